(** Lemmas and tactics for the rules of a transformation, which are lists built from a few schemas. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Simulation.
Import ListNotations.

Lemma equal_conjugate u v : u = v -> conjugate u v.
Proof. intros ->. apply conjugate_refl. Qed.

Lemma conjugate_steps rules s u v w :
  conjugate u v -> steps_with cycle_step rules s v w -> steps_with cycle_step rules s u w.
Proof. intros C (r & I & E & z & L & R). exists r. repeat split; auto. exists z. eauto using conjugate_trans. Qed.

Lemma step_inside rules r x y u v : In r rules -> u = x ++ lhs r ++ y -> v = x ++ rhs r ++ y ->
  steps_with cycle_step rules (strict r) u v.
Proof.
  intros I -> ->. exists r. repeat split; auto. exists (y ++ x).
  split; [exists x, (lhs r ++ y) | exists (rhs r ++ y), x]; split; now flatten.
Qed.

(** The redex of a cycle is a factor of the word, or wraps round its ends. *)
Lemma redex_position u l w : conjugate u (l ++ w) ->
  (exists x y, u = x ++ l ++ y /\ w = y ++ x) \/ (exists p q, l = p ++ q /\ p <> [] /\ q <> [] /\ u = q ++ w ++ p).
Proof.
  intros (x & y & -> & (z & [[-> ->] | [-> ->]])%app_eq_app); [| left; eauto].
  destruct y as [| a y]; [left; exists [], w; now flatten |].
  destruct z as [| b z]; [left; exists w, []; now flatten |].
  right. exists (a :: y), (b :: z). now rewrite <- app_assoc.
Qed.

Lemma in_schema {A B} (f : A -> list B) l a b : In a l -> In b (f a) -> In b (flat_map f l).
Proof. intros. apply in_flat_map. eauto. Qed.

Lemma each_schema {A B} (P : B -> Prop) (f : A -> list B) l : (forall a, In a l -> Forall P (f a)) -> Forall P (flat_map f l).
Proof. intros H. now apply Forall_flat_map, Forall_forall. Qed.

Lemma part_erased {A B C} (h : B -> list C) (f : A -> B) w : (forall a, h (f a) = []) -> flat_map h (map f w) = [].
Proof. intros H. induction w; cbn; now rewrite ?H. Qed.

Lemma part_kept {A B} (h : B -> list A) (f : A -> B) w : (forall a, h (f a) = [a]) -> flat_map h (map f w) = w.
Proof. intros H. induction w; cbn; rewrite ?H; cbn; congruence. Qed.

(** Shows that a rule is in such a list. *)
Ltac find_rule :=
  lazymatch goal with
  | |- In _ (_ :: _) => (left; reflexivity) + (right; find_rule)
  | |- In _ (_ ++ _) => apply in_or_app; (left + right); find_rule
  | |- In _ (flat_map _ _) => eapply in_schema; [multimatch goal with H : In _ _ |- _ => exact H end | cbv beta iota zeta; find_rule]
  | |- In _ ?rules => progress (let rules' := eval red in rules in change rules with rules'); find_rule
  end.

(** Turns a claim on all rules of such a list into a goal for each schema. *)
Ltac each_rule :=
  repeat first [apply Forall_nil | apply Forall_cons | apply Forall_app; split | apply each_schema; intros ? ?].

Ltac find_types :=
  lazymatch goal with
  | |- typed _ _ _ [] _ => cbn; reflexivity
  | |- typed _ _ _ (_ :: _) _ => split; [cbn; reflexivity | find_types]
  | |- typed _ _ _ (_ ++ _) _ => eapply typed_join; find_types
  | |- _ => apply typed_copies; intros; cbn; split; reflexivity
  end.

(** Computes the parts of a word, given those that its context lacks. *)
Ltac find_parts :=
  repeat (progress (cbn; rewrite ?flat_map_app; rewrite ?part_erased by reflexivity; rewrite ?part_kept by reflexivity));
  repeat match goal with H : flat_map _ _ = [] |- _ => rewrite ?H; clear H end; flatten.

(** Types a rule, and puts it between [x] and [y]. *)
Ltac enter_context x y :=
  do 2 eexists; split; [find_types | split; [find_types |]]; intros x y;
  let Hx := fresh in let Hy := fresh in intros Hx%Forall_fold_right Hy%Forall_fold_right; cbn in Hx, Hy;
  repeat match goal with H : _ /\ _ |- _ => destruct H end.

Tactic Notation "move_by" uconstr(x) uconstr(l) uconstr(r) uconstr(y) :=
  refine (auxiliary_move _ _ _ x l r y _ _ _ _ _ _); [now find_rule | now flatten | flatten].

(** Splits the hypotheses on the letters of words. *)
Ltac own_letters :=
  repeat match goal with
  | H : incl (_ ++ _) _ |- _ => apply incl_app_inv in H as []
  | H : incl (_ :: _) _ |- _ => apply incl_cons_inv in H as []
  end.

(** The side condition of a sweep over letters of the old system. *)
Ltac each_letter letters :=
  let a := fresh in intros a ?; assert (In a letters) by auto; now find_rule.
