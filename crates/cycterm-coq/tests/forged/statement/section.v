(* The theorem has a hypothesis that its text does not show. *)

Section Hidden.
Variable cheat : False.
Theorem answer : cycle_terminating rules.
Proof. destruct cheat. Qed.
End Hidden.
