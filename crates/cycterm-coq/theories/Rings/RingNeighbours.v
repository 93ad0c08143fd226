(** Labels that take in that of a neighbour. For the right one, the edges are reversed for the while. *)

From Coq Require Import List BinPos.
From Cycterm Require Import Rewriting Modes Tiles Explore Laps RingWeights RingSteps.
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

  Definition final (x : list label) : label := last x (xH, []).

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

Lemma joined_tiles u : forall x left b s, snd left = b :: s -> map snd x = tiles s u ->
  map snd (joined with_left left x) = tiles (b :: s) u.
Proof.
  induction u as [| a u IH]; intros [| own x] left b s L T; try easy. injection T as E F.
  cbn [joined map tiles app tl with_left snd]. unfold word in *. rewrite L, E. f_equal. destruct s; now apply IH.
Qed.

Lemma last_tile u a : forall s b, exists c, Tiles.after (b :: s) (u ++ [a]) = c :: Tiles.after s (u ++ [a]) /\
  c :: Tiles.after s (u ++ [a]) = Tiles.after s u ++ [a].
Proof. induction u as [| d u IH]; intros [| c s] b; cbn; eauto. Qed.

Lemma left_windows k u x : are_windows k u (map snd x) -> are_windows (S k) u (map snd (joined with_left (final x) x)).
Proof.
  intros (s & v & C & N & [K closed] & T). specialize (closed eq_refl).
  destruct (exists_last N) as (w & a & E). destruct (last_tile w a s xH) as (b & _ & B), (last_tile w a s b) as (c & A & B').
  rewrite <- E, closed in *. exists (b :: s), v. do 2 (split; [assumption |]).
  split; [split; [cbn [length] | intros _; rewrite A]; unfold letter in *; congruence |]. apply joined_tiles; [| exact T].
  rewrite E, tiles_app in T. apply map_eq_app in T as (y & [| own [|]] & -> & _ & [= T]).
  unfold final. rewrite last_last, B. exact T.
Qed.

(** These are the same windows as for the left neighbour, from the second on. *)
Lemma right_windows k u x : are_windows k u (map snd x) ->
  are_windows (S k) u (map snd (rev (joined with_right (final (rev x)) (rev x)))).
Proof.
  assert (same : forall y a b, rev (map snd (joined with_right b (rev y ++ [a]))) = map snd (joined with_left a (y ++ [b]))).
  { clear. induction y as [| c y IH] using rev_ind; intros a b; [reflexivity |]. rewrite rev_unit. cbn [app joined map rev]. rewrite IH.
    clear IH. revert a. induction y as [| d y IH]; intros a; [reflexivity |]. cbn [app joined map]. now rewrite IH. }
  intros (s & [| a w] & C & N & R & T); [easy |]. destruct x as [| first x]; [easy |]. injection T as F T.
  cbn [rev]. unfold final at 1. rewrite last_last, map_rev, same. rewrite <- (last_last x first (xH, [])) at 1. apply left_windows.
  destruct (reads_turn k s [a] w R) as [R' E]. exists (Tiles.after s [a]), (w ++ [a]).
  split; [apply (conjugate_trans _ _ _ C); now exists [a], w | split; [now destruct w | split; [exact R' |]]].
  rewrite E, map_app. apply f_equal2; [exact T | cbn; f_equal; exact F].
Qed.

Lemma left_covers C k g h : option_map numbered (widen with_left g) = Some h -> covers C k g -> covers C (S k) h.
Proof.
  destruct widen as [named |] eqn:H; intros [= <-] (labels & S & L). destruct (numbered_lap named) as (f & same & lap).
  exists (fun u => map f (joined with_left (final (labels u)) (labels u))). split; [| eauto using widen_lap].
  intros u N. rewrite same. now apply left_windows, S.
Qed.

Lemma right_covers C k g h :
  option_map (fun h => reverse (numbered h)) (widen with_right (reverse g)) = Some h -> covers C k g -> covers C (S k) h.
Proof.
  destruct widen as [named |] eqn:H; intros [= <-] (labels & S & L). destruct (numbered_lap named) as (f & same & lap).
  exists (fun u => rev (map f (joined with_right (final (rev (labels u))) (rev (labels u))))). split.
  - intros u N. rewrite <- map_rev, same. now apply right_windows, S.
  - intros u v I. now apply reverse_lap, lap, (widen_lap _ _ _ _ _ H), reverse_lap, L.
Qed.

Definition on_left : step := Step _ 1 (fun _ C k g h _ _ _ => left_covers C k g h).
Definition on_right : step := Step _ 1 (fun _ C k g h _ _ _ => right_covers C k g h).
