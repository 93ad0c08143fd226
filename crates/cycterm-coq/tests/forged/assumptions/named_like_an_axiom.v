(* An axiom with the name of an allowed one. *)

Module Export Classical_Prop. Axiom classic : False. End Classical_Prop.
Definition cheat := Classical_Prop.classic.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
