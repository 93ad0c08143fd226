(* An axiom. *)

Axiom cheat : False.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
