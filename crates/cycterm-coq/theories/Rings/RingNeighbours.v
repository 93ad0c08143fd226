(** Labels that take in that of a neighbour. For the right one, the edges are reversed for the while. *)

From Coq Require Import List PeanoNat BinPos.
From Cycterm Require Import Rewriting Explore Stabilisation Turns Rings RingTraps Laps RingWeights RingSteps.
Import ListNotations.

Section Neighbours.
  (** Makes a new label of the one before it on the walk, and the old one. *)
  Variable join : label -> label -> word * word.

  Fixpoint joined (left : label) (x : list label) : list (word * word) :=
    match x with [] => [] | a :: x => join left a :: joined a x end.

  Definition of_label : code label := of_pair of_positive (of_list of_positive).

  Definition wider_edges (out : positive -> graph) (n : positive * (label * label)) :=
    map (fun e => (target e, (before e, after e), (join (fst (snd n)) (before e), join (snd (snd n)) (after e)))) (out (fst n)).

  Definition widen (g : graph) : option (list (edge (word * word))) :=
    let g := Edges.sort g in
    graph_from (of_pair of_positive (of_pair of_label of_label)) (fun n => is_odd (fst n)) (wider_edges (leaving g))
      (map (fun e => (target e, (before e, after e))) g).

  Definition final (x : list label) : label := last x blank.

  Lemma widen_lap g h x y : widen g = Some h -> has_lap g x y -> has_lap h (joined (final x) x) (joined (final y) y).
  Proof.
    intros H (c & O & W).
    assert (G : forall p x y q, walks g p x y q -> (exists m, In (Edge m q (final x) (final y)) g) /\ forall a b,
      leads (fun n => is_odd (fst n)) (wider_edges (leaving (Edges.sort g))) (p, (a, b)) (joined a x) (joined b y) (q, (final x, final y))).
    { clear. induction 1 as [p a b q I | p a b m x y q I O W [? IH]].
      - split; [now exists p |]. intros. apply last_edge, in_map_iff. exists (Edge p q a b). split; [reflexivity | exact (in_leaving _ _ I)].
      - destruct (walk_length _ _ _ _ _ _ W) as (_ & ? & ?), x, y; try easy. split; [assumption |]. intros.
        apply first_edge with (m, (a, b)); [| exact O | apply IH].
        apply in_map_iff. exists (Edge p m a b). split; [reflexivity | exact (in_leaving _ _ I)]. }
    destruct (G _ _ _ _ W) as [[m I%in_sorted] L]. refine (graph_from_lap _ _ _ _ _ _ _ _ _ _ _ H _ (L _ _) O (L _ _)).
    apply in_map_iff. eexists. split; [| exact I]. reflexivity.
  Qed.
End Neighbours.

Definition with_left (left own : label) : word * word := ([fst left; fst own], firstn 1 (snd left) ++ snd own).
Definition with_right (right own : label) : word * word := ([fst right; fst own], firstn 1 (snd own) ++ snd right).

Lemma joined_windows k n : forall x left u, snd left = window (S k) u -> map snd x = along (window (S k)) n (turn 1 u) ->
  map snd (joined with_left left x) = along (window (S (S k))) n u.
Proof.
  induction n as [| n IH]; intros [| own x] left u L T; try easy. pose proof (f_equal (hd []) T) as E. apply (f_equal (@tl _)) in T.
  apply (f_equal2 cons); [| exact (IH _ _ _ E T)]. exact (f_equal2 (fun l r => firstn 1 l ++ r) L E).
Qed.

Lemma left_windows k n u x : length u = S n -> map snd x = along (window (S k)) (S n) u ->
  map snd (joined with_left (final x) x) = along (window (S (S k))) (S n) (turn n u).
Proof.
  intros L T. apply joined_windows; [| now rewrite <- turn_add, Nat.add_1_r, <- L, turn_whole, L].
  rewrite along_last in T. apply map_eq_app in T as (y & [| own [|]] & -> & _ & T); try easy. unfold final. rewrite last_last. exact (f_equal (hd []) T).
Qed.

(** These are the same windows as for the left neighbour, from the second on. *)
Lemma right_windows k n u x : length u = S n -> map snd x = along (window (S k)) (S n) u ->
  map snd (rev (joined with_right (final (rev x)) (rev x))) = along (window (S (S k))) (S n) u.
Proof.
  assert (same : forall y a b, rev (map snd (joined with_right b (rev y ++ [a]))) = map snd (joined with_left a (y ++ [b]))).
  { clear. induction y as [| c y IH] using rev_ind; intros a b; [reflexivity |]. rewrite rev_unit. cbn [app joined map rev]. rewrite IH.
    clear IH. revert a. induction y as [| d y IH]; intros a; [reflexivity |]. cbn [app joined map]. now rewrite IH. }
  intros L T. destruct x as [| first x]; [easy |]. pose proof (f_equal (hd []) T) as E. apply (f_equal (@tl _)) in T.
  cbn [rev]. unfold final at 1. rewrite last_last, map_rev, same. apply joined_windows; [exact E |].
  rewrite map_app, along_last, <- turn_add. cbn [Nat.add]. rewrite <- L, turn_whole. apply (f_equal2 (@app _) T), (f_equal (fun w => [w]) E).
Qed.

Lemma left_covers q p n C k g h : fits p -> trap q p n C -> option_map numbered (widen with_left g) = Some h -> covers n C k g -> covers n C (S k) h.
Proof.
  intros F N%(trap_positive _ _ F). destruct n as [| n]; [easy |].
  destruct widen as [named |] eqn:H; intros [= <-] (labels & [shift S] & L). destruct (numbered_lap named) as (f & same & lap).
  exists (fun u => map f (joined with_left (final (labels u)) (labels u))). split; [| eauto using widen_lap].
  exists (shift + n). intros u U. rewrite same, turn_add. apply left_windows, S, U. now rewrite turn_length.
Qed.

Lemma right_covers q p n C k g h : fits p -> trap q p n C ->
  option_map (fun h => reverse (numbered h)) (widen with_right (reverse g)) = Some h -> covers n C k g -> covers n C (S k) h.
Proof.
  intros F N%(trap_positive _ _ F). destruct n as [| n]; [easy |].
  destruct widen as [named |] eqn:H; intros [= <-] (labels & [shift S] & L). destruct (numbered_lap named) as (f & same & lap).
  exists (fun u => rev (map f (joined with_right (final (rev (labels u))) (rev (labels u))))). split.
  - exists shift. intros u U. rewrite <- map_rev, same. apply right_windows, S, U. now rewrite turn_length.
  - intros u v I. now apply reverse_lap, lap, (widen_lap _ _ _ _ _ H), reverse_lap, L.
Qed.

Definition on_left : proof_step := same_trap _ 1 left_covers.
Definition on_right : proof_step := same_trap _ 1 right_covers.
