(** String and cycle rewriting, and their relative termination, after section 2 of Sabel and Zantema,
    "Termination of Cycle Rewriting by Transformation and Matrix Interpretation", LMCS 13(1:11), 2017.
    Every answer is stated with these definitions alone. Unlike there, a left side may be empty, and
    words range over one infinite alphabet. *)

From Coq Require Import List BinNums.

Definition letter := positive.
Definition word := list letter.

(** A rule that is not strict is weak. *)
Record rule := Rule { lhs : word; rhs : word; strict : bool }.

Definition string_step (r : rule) (u v : word) : Prop :=
  exists x y, u = x ++ lhs r ++ y /\ v = x ++ rhs r ++ y.

(** Two words stand for the same cycle. *)
Definition conjugate (u v : word) : Prop :=
  exists x y, u = x ++ y /\ v = y ++ x.

Definition cycle_step (r : rule) (u v : word) : Prop :=
  exists w, conjugate u (lhs r ++ w) /\ conjugate (rhs r ++ w) v.

(** Every infinite derivation [w 0], [w 1], ... with the rules [r 0], [r 1], ... has only finitely
    many strict steps. If all rules are strict, this says that there is no infinite derivation. *)
Definition terminating (step : rule -> word -> word -> Prop) (rules : list rule) : Prop :=
  forall (w : nat -> word) (r : nat -> rule),
    (forall i, In (r i) rules /\ step (r i) (w i) (w (S i))) ->
    exists n, forall i, n <= i -> strict (r i) = false.

Definition string_terminating := terminating string_step.
Definition cycle_terminating := terminating cycle_step.
