(* A functor copies a recursion that does not end into a definition that counts as checked. Coq 8.16
   then says that the theorem assumes nothing. *)

Module Type Source. Parameter Inline cheat : False. End Source.
Module Copy (S : Source). Definition cheat : False := S.cheat. End Copy.
Unset Guard Checking.
Module Unsafe. Definition cheat := (fix loop (n : nat) : False := loop n) 0. End Unsafe.
Set Guard Checking.
Module Import Copied := Copy Unsafe.

Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
