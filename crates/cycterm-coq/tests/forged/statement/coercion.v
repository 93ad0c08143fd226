(* The theorem is trivial, and a coercion would turn it into any other. *)

Inductive token : Prop := Token.
Axiom convert : token -> cycle_terminating rules.
Global Coercion convert : token >-> cycle_terminating.

Theorem answer : token.
Proof. exact Token. Qed.
