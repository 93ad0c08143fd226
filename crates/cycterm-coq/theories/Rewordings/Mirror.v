(** Reversing every word turns derivations into derivations. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals Halting Systems Modes.
Import ListNotations.

Theorem terminates_reversed c (R Q : system letter) :
  (forall s l r, R s l r -> Q s (rev l) (rev r)) -> terminates c Q -> terminates c R.
Proof.
  intros H T w. generalize (T (rev w)). apply (halts_mapped _ _ (@rev _)).
  intros s u v [t x l r y I|x y E]; rewrite !rev_app_distr, <- ?app_assoc; auto using one_move, by_rule, by_turn.
Qed.

Definition mirrored (rules : list rule) : list rule :=
  map (fun r => Rule (rev (lhs r)) (rev (rhs r)) (strict r)) rules.

Lemma terminates_mirrored c rules : terminates c (listed (mirrored rules)) <-> terminates c (listed rules).
Proof.
  split; apply terminates_reversed; intros s l r.
  - intros H. apply in_map_iff. now exists (Rule l r s).
  - intros ([] & [= <- <- <-] & H)%in_map_iff. now rewrite !rev_involutive.
Qed.

Theorem mirror_sound : sound (fun g => Some [Claim (kind_of g) (mirrored (rules_of g))]).
Proof. intros g ? [= <-]. apply holds_by_rules; intros _; apply terminates_mirrored. Qed.

Definition mirror : step := Step _ mirror_sound.
