(** Labelling by a finite model. Words act on values from right to left, and each letter is labelled with
    the value on its right. Some power of a cycle maps a value to itself. *)

From Coq Require Import List Bool Arith Lia BinPos FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Cycles Trie.
Import ListNotations.

Lemma repeats n : forall (f : nat -> nat) values, length values <= n -> (forall i, In (f i) values) ->
  exists i p, f (S p + i) = f i.
Proof.
  induction n as [|n IH]; intros f values L H; [destruct values; [destruct (H 0) | simpl in L; lia]|].
  destruct (Classical_Prop.classic (exists p, f (S p) = f 0)) as [[p E]|N]; [exists 0, p; now rewrite Nat.add_0_r|].
  destruct (IH (fun i => f (S i)) (remove Nat.eq_dec (f 0) values)) as (i & p & E).
  - pose proof (remove_length_lt Nat.eq_dec _ _ (H 0)). lia.
  - intros i. apply in_in_remove; eauto.
  - exists (S i), p. now rewrite Nat.add_succ_r.
Qed.

Section Model.
  Variables (size : nat) (act : letter -> nat -> nat) (label : letter -> nat -> letter) (rank : nat -> nat).
  Hypothesis stays : forall a v, v < size -> act a v < size /\ rank (act a v) <= rank v.

  Definition value (w : word) (v : nat) : nat := fold_right act v w.

  Fixpoint labelled (w : word) (v : nat) : word :=
    match w with [] => [] | a :: w => label a (value w v) :: labelled w v end.

  Lemma value_app x y v : value (x ++ y) v = value x (value y v).
  Proof. apply fold_right_app. Qed.

  Lemma labelled_app x y v : labelled (x ++ y) v = labelled x (value y v) ++ labelled y v.
  Proof. induction x as [|a x IH]; simpl; now rewrite ?value_app, ?IH. Qed.

  Lemma value_stays w v : v < size -> value w v < size /\ rank (value w v) <= rank v.
  Proof. intros L. induction w as [|a w [IH ?]]; simpl; [|destruct (stays a _ IH)]; lia. Qed.

  (** A cycle cannot come back from a lower rank, so such instances are not needed. *)
  Theorem labelling_sound c (R Q : system letter) : 0 < size ->
    (forall s l r v, R s l r -> v < size ->
       value l v = value r v /\ ((c = true -> rank (value l v) = rank v) -> Q s (labelled l v) (labelled r v))) ->
    terminates c Q -> terminates c R.
  Proof.
    intros N H T. assert (G : forall w v, v < size -> (c = true -> value w v = v) -> halts (in_mode c R) w).
    { intros w v L E. generalize (T (labelled w v)).
      apply (halts_simulated _ _ (fun w u => exists v, v < size /\ (c = true -> value w v = v) /\ u = labelled w v));
        [clear w v L E | eauto].
      intros s u ? w (v & L & E & ->) step. right. destruct step as [s x l r y I|x y C]; rewrite !value_app in E.
      - destruct (value_stays y v L) as [Y ?], (H _ _ _ _ I Y) as [F K].
        eexists. split; [|exists v; repeat split; auto; now rewrite !value_app, <- F].
        rewrite !labelled_app, !value_app, <- F. apply one_move, by_rule, K. intros C%E.
        destruct (value_stays l _ Y) as [Z ?], (value_stays x _ Z) as [_ X]. rewrite C in X. lia.
      - eexists. split; [|exists (value y v); repeat split; [now apply value_stays | now rewrite value_app, E]].
        rewrite !labelled_app, E by auto. now apply one_move, by_turn. }
    intros w. destruct c; [|now apply (G w 0)].
    destruct (repeats size (fun i => value (power w i) 0) (seq 0 size)) as (i & p & E).
    - now rewrite seq_length.
    - intros i. apply in_seq. split; [lia | now apply value_stays].
    - apply (halts_power _ _ p), (G _ (value (power w i) 0)); [now apply value_stays|]. intros _.
      rewrite <- E at 2. generalize (S p) as n. induction n as [|n IH]; cbn [power Nat.add]; now rewrite ?value_app, ?IH.
  Qed.
End Model.

(** For each letter and value, [model] has the labelled letter and the image. Each value has a rank. *)
Definition test (ranks : list nat) (model : list (letter * list (letter * nat))) (g : goal) : option (list goal) :=
  let size := length ranks in
  let rank v := nth v ranks 0 in
  let rows := find_or [] (table model) in
  let act a v := let u := snd (nth v (rows a) (a, v)) in if (u <? size) && (rank u <=? rank v) then u else v in
  let label a v := fst (nth v (rows a) (a, v)) in
  let forget := find_or xH (table (flat_map (fun '(a, row) => map (fun e => (fst e, a)) row) model)) in
  let instances := list_prod (rules_of g) (seq 0 size) in
  let labelled := labelled act label in
  if (0 <? size) && forallb (fun '(r, v) => (value act (lhs r) v =? value act (rhs r) v) &&
       (same (map forget (labelled (lhs r) v)) (lhs r) && same (map forget (labelled (rhs r) v)) (rhs r))) instances
  then Some [Claim (kind_of g) (map (fun '(r, v) => Rule (labelled (lhs r) v) (labelled (rhs r) v) (strict r))
    (filter (fun '(r, v) => implb (is_cyclic g) (rank (value act (lhs r) v) =? rank v)) instances))]
  else None.

Theorem test_sound ranks model : sound (test ranks model).
Proof.
  intros g subgoals. cbv beta delta [test].
  repeat match goal with |- (let x := ?v in @?body x) = ?s -> ?P => let y := fresh x in pose (y := v); change (body y = s -> P); cbv beta end.
  destruct (0 <? size) eqn:N; [|easy]. destruct (forallb _ _) eqn:H; [|easy]. rewrite forallb_forall in H.
  intros [= <-]. apply holds_by_rules.
  - intros _ S w. eapply (halts_image forget), S.
    intros s l r ([[u v t] n] & [= <- <- <-] & [I _]%filter_In)%in_map_iff.
    destruct (andb_prop _ _ (H _ I)) as [_ [L%same_eq R%same_eq]%andb_prop]. cbn [lhs rhs] in L, R.
    refine (rewrites_intro _ [] [] t u v _ _ _ _ _); rewrite ?app_nil_r; [|exact L|exact R]. now apply in_prod_iff in I.
  - intros _. apply (labelling_sound size act label rank); [|now apply Nat.ltb_lt|].
    + intros a v L. unfold act. destruct (_ && _) eqn:E; auto. now apply andb_prop in E as [?%Nat.ltb_lt ?%Nat.leb_le].
    + intros s l r v I L. assert (J : In (Rule l r s, v) instances) by (apply in_prod, in_seq; [exact I | lia]).
      split; [now destruct (andb_prop _ _ (H _ J)) as [?%Nat.eqb_eq _]|]. intros E.
      apply in_map_iff. exists (Rule l r s, v). split; auto. apply filter_In. split; auto.
      destruct (is_cyclic g); auto. now apply Nat.eqb_eq, E.
Qed.

Definition labelling ranks model : step := Step _ (test_sound ranks model).
