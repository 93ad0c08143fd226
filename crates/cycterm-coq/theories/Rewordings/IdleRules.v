(** A weak rule with equal sides may be dropped: its steps change nothing. *)

From Coq Require Import List Bool BinPos.
From Cycterm Require Import Rewriting Goals Halting Systems Modes.
Import ListNotations.

Definition is_active (r : rule) : bool := strict r || if list_eq_dec Pos.eq_dec (lhs r) (rhs r) then false else true.

Definition test (g : goal) : option (list goal) := Some [in_full g (filter is_active (rules_of g))].

Theorem test_sound : sound test.
Proof.
  intros g subgoals [= <-]. apply holds_in_full. intros T w. generalize (T w). apply (halts_mapped _ _ (fun w => w)).
  intros ? ? ? [s x l r y I|x y E]; [|now apply one_move, by_turn].
  destruct (is_active (Rule l r s)) eqn:A; [now apply one_move, by_rule, filter_In|].
  unfold is_active in A. cbn [strict lhs rhs] in A. destruct s; [easy|].
  destruct (list_eq_dec Pos.eq_dec l r) as [->|]; [apply stay | easy].
Qed.

Definition idle_rules : step := Step _ test_sound.
