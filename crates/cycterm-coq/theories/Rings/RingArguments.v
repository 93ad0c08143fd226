(** Steps that empty the graph of moves show that there is no livelock at any size. Rings of one size are
    finitely many, so a livelock would have a closed run. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat Relation_Operators.
From Cycterm Require Import Rewriting Systems Modes Tiles Stabilisation Occurrences Rings RingClosure Laps RingGraph.
From Cycterm Require Import RingWeights RingTrimming RingSteps.
Import ListNotations.

Fixpoint words (letters : list letter) (n : nat) : list word :=
  match n with O => [[]] | S n => flat_map (fun a => map (cons a) (words letters n)) letters end.

Lemma in_words letters u : incl u letters -> In u (words letters (length u)).
Proof. induction u as [| a u IH]; [now left |]. intros []%incl_cons_inv. apply in_flat_map. eauto using in_map. Qed.

Section Finite.
  Variable R : word -> word -> Prop.
  Notation reaches := (clos_refl_trans_1n _ R).

  Definition in_closed_run (u v : word) : Prop := R u v /\ reaches v u.

  Lemma reaches_trans u v w : reaches u v -> reaches v w -> reaches u w.
  Proof. induction 1; eauto using clos_refl_trans_1n. Qed.

  Lemma closed_runs_return : returns in_closed_run.
  Proof.
    assert (G : forall v u, reaches v u -> reaches u v -> clos_refl_trans_1n _ in_closed_run v u).
    { induction 1 as [| v w u S W IH]; intros B; [constructor |]. apply rt1n_trans with w; [split |]; eauto using reaches_trans, clos_refl_trans_1n. }
    intros u v []. eauto using clos_refl_trans_1n.
  Qed.

  Lemma no_closed_run : (forall u v, ~ in_closed_run u v) -> forall all u, (forall v, reaches u v -> In v all) -> Acc (fun v u => R u v) u.
  Proof.
    intros N all. induction all as [all IH] using (induction_ltof1 _ (@length _)). intros u H. constructor. intros v S.
    apply (IH (remove (list_eq_dec Pos.eq_dec) u all)); [apply remove_length_lt, H, rt1n_refl |].
    intros w W. apply in_in_remove; [intros ->; now apply (N u v) | eauto using clos_refl_trans_1n].
  Qed.
End Finite.

(** An anchor is a set of states that no move enters or leaves, and of which each ring has one. *)
Section Anchor.
  Context (p : protocol) (anchor : list letter).

  Definition is_first (a : letter) : bool := if anchor then true else mem anchor a.

  Definition is_anchor : bool :=
    forallb (fun '(l, r) => if list_eq_dec bool_dec (map is_first l) (map is_first r) then true else false) (moves p) &&
    if anchor then true else existsb (fun c => (0 <? least c)%N && forallb (existsb is_first) (factors c)) (admissible p).

  Hypotheses (F : fits p) (A : is_anchor = true).

  Lemma anchor_stays u v : move_in_place p u v -> is_first (hd xH v) = is_first (hd xH u).
  Proof.
    intros M. enough (E : map is_first u = map is_first v) by (destruct u, v; now inversion E).
    apply andb_prop in A as [K _]. rewrite forallb_forall in K.
    destruct M as [l r x y I%K | l1 l2 r1 r2 w I%K L]; (destruct list_eq_dec as [E |]; [| easy]); rewrite !map_app in *; [congruence |].
    apply Trie.app_same_length in E as [-> ->]; now rewrite ?map_length.
  Qed.

  Lemma anchor_found u : is_ring p u -> exists v, conjugate u v /\ is_first (hd xH v) = true.
  Proof.
    intros R. apply andb_prop in A as [_ K]. destruct anchor eqn:E; [exists u; unfold is_first; rewrite E; auto using conjugate_refl |].
    apply existsb_exists in K as (c & I & [L%N.ltb_lt K]%andb_prop). rewrite forallb_forall in K.
    destruct (starting_positive (factors c) u) as (f & w & (a & (x & y & ->)%in_split & ?)%K%existsb_exists & C).
    - apply (within_more (first_size p)); [now apply F | now apply ring_size].
    - destruct R as (_ & _ & H), (H c I). lia.
    - exists (a :: y ++ w ++ x). split; [| assumption]. apply (conjugate_trans _ _ _ C). exists x, (a :: y ++ w). now flatten.
  Qed.
End Anchor.

Fixpoint empties (p : protocol) (steps : list step) (k : nat) (g : graph) : bool :=
  match steps, trim g with
  | _, [] => true
  | [], _ => false
  | s :: steps, g => match apply_to s p k g with Some h => empties p steps (widens s + k) h | None => false end
  end.

Lemma empties_sound p C : fits p -> returns C -> (forall u v, C u v -> bad_move p u v) ->
  forall steps k g, empties p steps k g = true -> covers C k g -> forall u v, ~ C u v.
Proof.
  intros F R B. assert (empty : forall k, covers C k [] -> forall u v, ~ C u v) by (intros k (? & _ & H) u v (c & _ & W)%H; now inversion W).
  induction steps as [| s steps IH]; intros k g E H%(trim_covers _ _ _ R); cbn [empties] in E; (destruct (trim g); [eauto |]); [easy |].
  destruct apply_to eqn:S; [eauto using keeps | easy].
Qed.

Definition test_argument (p : protocol) (anchor : list letter) (steps : list step) : bool :=
  test_fits p && is_anchor p anchor &&
  match of_moves p (is_first anchor) with Some g => empties p steps 0 (relabel (fun a => (a, [a])) g) | None => false end.

Theorem argument_sound p anchor steps : test_argument p anchor steps = true -> forall u, is_ring p u -> converges p u.
Proof.
  intros [[F%test_fits_sound A]%andb_prop E]%andb_prop. destruct of_moves as [g |] eqn:G; [| easy].
  set (R u v := bad_move p u v /\ move_in_place p u v /\ is_first anchor (hd xH u) = true).
  assert (N : forall u v, ~ in_closed_run R u v).
  { apply (empties_sound p _ F (closed_runs_return R) ltac:(now intros u v [[]]) _ _ _ E). exists (map (fun a => (a, [a]))). split.
    - intros u N. exists [], u. repeat split; [apply conjugate_refl | exact N | |]; clear; induction u; cbn; f_equal; auto.
    - intros u v [(B & M & first) _]. apply relabel_lap, (of_moves_lap p _ _ _ _ F G M); [apply B | exact first]. }
  intros w Rw. destruct (anchor_found p anchor F A w Rw) as (u & C & first). apply (converges_turn p F u _ (conjugate_sym _ _ C)).
  assert (H : Acc (fun v u => R u v) u).
  { apply (no_closed_run R N (words (states p) (length u))). apply (ring_turn p F _ _ C) in Rw. clear - F Rw.
    induction 1 as [| u v z [(M & _ & ? & _) _]]; [apply in_words, Rw | rewrite <- (move_length p F _ _ M); auto]. }
  clear w Rw C. induction H as [u _ IH]. constructor. intros v B. destruct (place_move p u v F (proj1 B)) as (v' & M & C).
  apply (converges_turn p F v' _ (conjugate_sym _ _ C)), IH; [| now rewrite (anchor_stays p anchor A _ _ M)].
  split; [exact (bad_move_turn p F _ _ _ _ (conjugate_refl u) B C) | auto].
Qed.

Definition mirror_counts : list count -> list count := map (fun c => Count (map (@rev _) (factors c)) (least c) (most c)).

Definition mirror (p : protocol) : protocol :=
  Protocol (states p) (first_size p) (size_step p) (map (fun m => (rev (fst m), rev (snd m))) (moves p))
    (mirror_counts (admissible p)) (mirror_counts (legitimate p)).

Lemma mirror_holds counts u : all_hold (mirror_counts counts) (rev u) <-> all_hold counts u.
Proof.
  rewrite <- !test_all_spec. apply eq_iff_eq_true. induction counts as [| c counts IH]; [reflexivity |].
  apply (f_equal2 andb); [| exact IH]. cbn [factors]. now rewrite starting_mirror.
Qed.

Lemma mirror_ring p u : is_ring p u -> is_ring (mirror p) (rev u).
Proof. intros (I & ? & ?%mirror_holds). unfold is_ring. rewrite rev_length. split; [intros a ?%in_rev; now apply I | auto]. Qed.

Lemma mirror_converges p u : converges (mirror p) (rev u) -> converges p u.
Proof.
  remember (rev u) as w eqn:E. intros H. revert u E. induction H as [w _ IH]. intros u ->. constructor.
  intros v ((l & r & w & I & U & V) & [] & []). apply (IH (rev v)); [| reflexivity].
  split; [| unfold is_legitimate; cbn [mirror legitimate]; rewrite !mirror_holds; auto using mirror_ring].
  assert (G : forall u x y, conjugate u (x ++ y) -> conjugate (rev u) (rev x ++ rev y)).
  { intros z x y (a & b & -> & E). apply conjugate_trans with (rev (x ++ y)); [rewrite E; exists (rev b), (rev a) | exists (rev y), (rev x)];
      now rewrite !rev_app_distr. }
  exists (rev l), (rev r), (rev w). split; [exact (in_map (fun m => (rev (fst m), rev (snd m))) _ _ I) | auto using conjugate_sym].
Qed.

Theorem proves p (mirrored : bool) anchor steps :
  is_closed p && test_argument (if mirrored then mirror p else p) anchor steps = true -> stabilises p.
Proof.
  intros [C T]%andb_prop. apply (only_livelocks p C). intros _ u R. pose proof (argument_sound _ _ _ T).
  destruct mirrored; auto using mirror_converges, mirror_ring.
Qed.
