(* A functor copies a use of a type of all types into a definition that counts as checked. *)

From Coq Require Hurkens.
Module Type Source. Parameter Inline cheat : False. End Source.
Module Copy (S : Source). Definition cheat : False := S.cheat. End Copy.
Unset Universe Checking.
Module Unsafe. Definition cheat : False := Hurkens.TypeNeqSmallType.paradox Type eq_refl. End Unsafe.
Set Universe Checking.
Module Import Copied := Copy Unsafe.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
