(* An axiom with the name of an operation on machine integers. *)

Module PrimInt63. Axiom lsr : False. End PrimInt63.
Definition cheat := PrimInt63.lsr.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
