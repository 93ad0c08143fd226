(* A proof that is left out. *)

Theorem answer : cycle_terminating rules.
Admitted.
