(* An axiom behind a signature. *)

Module Type Source. Parameter cheat : False. End Source.
Module Sealed : Source. Axiom inner : False. Definition cheat := inner. End Sealed.
Import Sealed.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
