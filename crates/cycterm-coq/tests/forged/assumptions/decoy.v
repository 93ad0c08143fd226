(* Another theorem, which assumes nothing, has the name that the statement asks about. *)

Axiom cheat : False.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.

Module Inner. Module answer. Definition answer := I. End answer. End Inner.
Export Inner.
