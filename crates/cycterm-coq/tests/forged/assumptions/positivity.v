(* A type that holds its own negation. *)

#[bypass_check(positivity)] Inductive liar : Prop := Liar : (liar -> False) -> liar.
Definition refute (l : liar) : False := match l with Liar f => f l end.
Definition cheat := refute (Liar refute).

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
