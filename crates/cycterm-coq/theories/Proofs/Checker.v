(** Whole proofs: steps that close all goals, or reductions that lead to a goal with a witness. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals.

(** Each step replaces the first open goal by its subgoals. *)
Fixpoint closes (steps : list step) (open : list goal) : bool :=
  match steps, open with
  | _, nil => true
  | nil, _ => false
  | s :: steps, g :: open =>
      match subgoals_of s g with Some subgoals => closes steps (subgoals ++ open) | None => false end
  end.

Lemma closes_sound steps : forall open, closes steps open = true -> Forall holds open.
Proof.
  induction steps as [|s steps IH]; intros [|g open] H; cbn in H; try easy.
  destruct (subgoals_of s g) as [subgoals|] eqn:E; [|easy].
  apply IH, Forall_app in H as [Hs Ho]. constructor; [exact (step_sound s _ _ E Hs)|exact Ho].
Qed.

Theorem proves k rules steps : closes steps (Claim k rules :: nil) = true -> holds (Claim k rules).
Proof. intros H. exact (Forall_inv (closes_sound _ _ H)). Qed.

Definition test_no_strict_rule (g : goal) : option (list goal) :=
  if existsb strict (rules_of g) then None else Some nil.

Lemma no_strict_rule_sound : sound test_no_strict_rule.
Proof.
  unfold test_no_strict_rule. intros [k rules] subgoals H _. cbn in H.
  destruct (existsb strict rules) eqn:E; [easy|].
  assert (W : forall r, In r rules -> strict r = false).
  { intros r Hr. destruct (strict r) eqn:S; [|easy]. rewrite <- E. symmetry. apply existsb_exists. eauto. }
  destruct k; repeat intro; exists 0; intros i _; apply W;
    match goal with D : _ |- _ => apply D end.
Qed.

Definition no_strict_rule : step := Step _ no_strict_rule_sound.

(** A witness of non-termination: a test, and the theorem that a goal which passes it fails. *)
Record witness := Witness {
  refutes : goal -> bool;
  witness_sound : forall g, refutes g = true -> ~ holds g }.

Fixpoint leads_to (reductions : list reduction) (w : witness) (g : goal) : bool :=
  match reductions with
  | nil => refutes w g
  | r :: reductions => match reduce r g with Some reduced => leads_to reductions w reduced | None => false end
  end.

Theorem disproves k rules reductions w : leads_to reductions w (Claim k rules) = true -> ~ holds (Claim k rules).
Proof.
  generalize (Claim k rules). induction reductions as [|r reductions IH]; intros g H; cbn in H.
  - exact (witness_sound w g H).
  - destruct (reduce r g) as [reduced|] eqn:E; [|easy].
    intros Hg. exact (IH _ H (reduction_complete r _ _ E Hg)).
Qed.
