(** The moves and steps of one ring, and of a window on it, as Coq can compute them. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Systems Trie Stabilisation Occurrences Turns Rings.
Import ListNotations.

Definition move : Type := word * word * nat.
Definition move_index (p : protocol) : trie (list move) := index (fun m : move => fst (fst m)) (moves p).

Lemma in_move_index p l r k u : In (l, r, k) (matches (move_index p) u) <-> In (l, r, k) (moves p) /\ is_prefix l u = true.
Proof. apply in_matches. Qed.

Definition quick_turn (i : nat) (u : word) : word := skipn i u ++ firstn i u.

Lemma quick_turn_spec i u : i <= length u -> quick_turn i u = turn i u.
Proof. intros L. unfold quick_turn. now rewrite <- turn_app, firstn_skipn, firstn_length_le. Qed.

Lemma skip_prefix (l w : word) : skipn (length l) (l ++ w) = w.
Proof. now induction l. Qed.

Fixpoint product (choices : list (list letter)) : list word :=
  match choices with [] => [[]] | first :: later => let ws := product later in flat_map (fun a => map (cons a) ws) first end.

Lemma in_product choices (v : word) : forall start, (forall i, i < length v -> In (nth i v xH) (choices (start + i))) -> In v (product (map choices (seq start (length v)))).
Proof.
  induction v as [| a v IH]; intros start H; [now left |]. apply in_flat_map. exists a. split; [rewrite <- (Nat.add_0_r start); apply (H 0), Nat.lt_0_succ |].
  apply in_map, IH. intros i I%Nat.succ_lt_mono%H. now rewrite Nat.add_succ_r in I.
Qed.

Section Ring.
  (** For each move that a ring allows, its process and the ring after it. *)
  Definition effects (tree : trie (list move)) (u : word) : list (nat * word) :=
    let n := length u in
    flat_map (fun o => let t := quick_turn o u in
      map (fun '(l, r, k) => ((o + k) mod n, quick_turn (n - o) (r ++ skipn (length l) t))) (matches tree t)) (seq 0 n).

  Section Tests.
    Context (s : scheduler) (u : word) (es : list (nat * word)).

    Definition results (i : nat) : list word := map snd (filter (fun e => fst e =? i) es).

    Definition test_enabled (i : nat) : bool := if results i then false else true.

    Definition test_part (i : nat) (v : word) : bool :=
      existsb (match s with Central => same v | _ => fun w => Pos.eqb (nth i v xH) (nth i w xH) end) (results i).

    Definition test_rest (i : nat) : bool := match s with Synchronous => negb (test_enabled i) | _ => true end.

    Definition test_step (v : word) : bool :=
      let all := seq 0 (length u) in
      (length v =? length u) && existsb (fun i => test_part i v) all &&
      match s with Central => true | _ => forallb (fun i => test_part i v || test_rest i && Pos.eqb (nth i v xH) (nth i u xH)) all end.

    Definition successors : list word :=
      let choices i := nodup Pos.eq_dec ((if test_rest i then [nth i u xH] else []) ++ map (fun w => nth i w xH) (results i)) in
      match s with Central => map snd es | _ => filter test_step (product (map choices (seq 0 (length u)))) end.
  End Tests.

  Context (p : protocol) (F : fits p) (u : word) (N : 0 < length u).
  Notation es := (effects (move_index p) u).

  Lemma in_effects i v : In (i, v) es <-> i < length u /\ alone p i u v.
  Proof.
    assert (undo : forall o z, o < length u -> length z = length u -> turn o (quick_turn (length u - o) z) = z).
    { intros o z O Z. rewrite quick_turn_spec, <- turn_add by lia. replace (_ + o) with (length z) by lia. apply turn_whole. }
    assert (size : forall o l r k w, In (l, r, k) (moves p) -> turn o u = l ++ w -> length (r ++ w) = length u /\ k < length u).
    { intros o l r k w (? & ? & _)%(moves_fit _ F) E. rewrite <- (turn_length o u), E, !app_length. lia. }
    unfold effects. rewrite in_flat_map. split.
    - intros (o & O%in_seq & ([[l r] k] & [= <- <-] & [I [w W]%is_prefix_spec]%in_move_index)%in_map_iff).
      split; [apply Nat.mod_upper_bound; lia |]. rewrite W, skip_prefix. rewrite quick_turn_spec in W by lia.
      apply (alone_mod p F), (alone_intro p _ _ _ _ _ _ _ I W), undo; [lia | eapply size; eauto].
    - intros [I A]. pose proof (alone_length _ F _ _ _ A) as V. destruct A as (l & r & k & w & M & X & Y).
      assert (k < length u) by (apply (moves_fit _ F) in M; rewrite <- (turn_length i u), X, turn_length, app_length; lia).
      assert (exists o, o < length u /\ i = (o + k) mod length u) as (o & O & E).
      { destruct (le_lt_dec k i); [exists (i - k) | exists (i + length u - k)]; (split; [lia |]); [apply Nat.mod_unique with 0 | apply Nat.mod_unique with 1]; lia. }
      rewrite E, turn_mod, turn_add in X, Y by auto. apply turn_injective in X, Y. exists o. split; [apply in_seq; lia |].
      rewrite (quick_turn_spec o), X by lia. apply in_map_iff. exists (l, r, k). split; [| apply in_move_index; rewrite is_prefix_spec; eauto].
      rewrite skip_prefix, <- E. f_equal. apply (turn_injective o). rewrite Y. apply undo; [exact O | eapply size; eauto].
  Qed.

  Lemma in_results i v : i < length u -> In v (results es i) <-> alone p i u v.
  Proof.
    intros I. unfold results. rewrite in_map_iff. split.
    - intros ([j w] & <- & [[_ A]%in_effects <-%Nat.eqb_eq]%filter_In). exact A.
    - intros A. exists (i, v). rewrite filter_In, in_effects, Nat.eqb_eq. auto.
  Qed.

  Lemma test_enabled_spec i : i < length u -> test_enabled es i = true <-> enabled p i u.
  Proof.
    intros I. unfold test_enabled, enabled. pose proof (fun v => in_results i v I) as H.
    destruct results as [| w ?]; split; try easy; [now intros [v []%H] | exists w; apply H, in_eq].
  Qed.

  Lemma effects_none : es = [] <-> forall i, ~ enabled p i u.
  Proof.
    split.
    - intros E i [v A%(alone_mod p F)]. refine (eq_ind _ (In (i mod length u, v)) _ _ E). apply in_effects. split; [apply Nat.mod_upper_bound; lia | exact A].
    - intros H. pose proof in_effects as I. destruct es as [| [i v] ?]; [reflexivity |]. destruct (H i). exists v. now apply I, in_eq.
  Qed.

  Lemma test_part_spec s i v : i < length u -> length v = length u -> test_part s es i v = true <-> takes_part s p i u v.
  Proof.
    intros I V. unfold test_part. rewrite existsb_exists.
    destruct s; [split; [now intros (w & ?%in_results & ->%same_spec) | exists v; now rewrite in_results, same_spec] |..];
      split; intros (w & A & E); exists w; rewrite in_results in * by exact I; pose proof (alone_length _ F _ _ _ A);
      (split; [exact A |]); revert E; now rewrite Pos.eqb_eq, !state_nth by lia.
  Qed.

  Lemma test_rest_spec s i : i < length u -> test_rest s es i = true <-> may_rest s p i u.
  Proof. intros I. unfold may_rest. rewrite <- test_enabled_spec by exact I. destruct s; cbn; try easy. destruct test_enabled; intuition easy. Qed.

  Lemma test_step_spec s v : test_step s u es v = true <-> step s p u v.
  Proof.
    rewrite step_once by assumption. unfold test_step. rewrite !andb_true_iff, Nat.eqb_eq, and_assoc, existsb_exists.
    assert (range : forall i, In i (seq 0 (length u)) <-> i < length u) by (intros; rewrite in_seq; lia).
    assert (each : length v = length u -> forall i, i < length u ->
      test_part s es i v || test_rest s es i && Pos.eqb (nth i v xH) (nth i u xH) = true <-> takes_part s p i u v \/ may_rest s p i u /\ state i v = state i u).
    { intros V i I. now rewrite orb_true_iff, andb_true_iff, Pos.eqb_eq, test_part_spec, test_rest_spec, !state_nth by lia. }
    split; intros (V & (i & I%range & T) & H); (split; [exact V | split; [exists i |]]).
    - apply range in I as J. rewrite <- test_part_spec; auto; apply range; auto.
    - intros C j J. apply each; auto. apply range in J. revert j J. apply forallb_forall. now destruct s.
    - rewrite test_part_spec; auto; now apply range.
    - destruct s; [reflexivity |..]; apply forallb_forall; intros j J%range; now apply each, H.
  Qed.

  Lemma in_successors s v : In v (successors s u es) <-> step s p u v.
  Proof.
    assert (s = Central \/ s <> Central) as [-> | C] by (destruct s; auto; now right).
    - rewrite step_once by assumption. cbn [successors]. rewrite in_map_iff. split.
      + intros ([i w] & <- & [I A]%in_effects). split; [exact (alone_length _ F _ _ _ A) | split; [now exists i | easy]].
      + intros (_ & (i & I) & _). exists (i, v). now rewrite in_effects.
    - unfold successors. set (all := filter _ _). replace (match s with Central => _ | _ => all end) with all by now destruct s.
      unfold all. rewrite filter_In, test_step_spec. split; [easy |]. intros S. split; [| exact S]. destruct S as (V & _ & H).
      rewrite <- V. apply in_product. intros i I. apply nodup_In, in_or_app. cbn [Nat.add]. rewrite <- (state_nth i v) by exact I.
      assert (J : i < length u) by now rewrite <- V. destruct (H C i) as [(w & A & ->)%takes_part_takes | [R ->]].
      + right. rewrite state_nth by now rewrite (alone_length _ F _ _ _ A). now apply (in_map (fun w => nth i w xH)), in_results.
      + left. apply (test_rest_spec _ _ J) in R. rewrite R, state_nth by exact J. now left.
  Qed.
End Ring.

Section Window.
  (** The moves that a window allows the process at its [centre], each with the place at which it starts. *)
  Definition around (tree : trie (list move)) (centre : nat) (t : word) : list (nat * move) :=
    flat_map (fun o => map (pair o) (filter (fun m => o + snd m =? centre) (matches tree (skipn o t)))) (seq 0 (S centre)).

  Definition has_room (p : protocol) (centre width : nat) : bool :=
    forallb (fun '(l, _, k) => (k <=? centre) && (centre - k + length l <=? width)) (moves p).

  (** Whether the window after a step is as a move at that place leaves it. *)
  Definition is_shown (s : scheduler) (t : word) (made : nat * move) : bool :=
    let '(o, (_, r, k)) := made in
    match s with Central => is_prefix r (skipn o t) | _ => Pos.eqb (nth (o + k) t xH) (nth k r xH) end.

  Context (p : protocol) (F : fits p) (width : nat).

  Lemma move_takes o l r k w u : In (l, r, k) (moves p) -> turn o u = l ++ w -> may_take p (o + k) u (nth k r xH).
  Proof.
    intros I U. destruct (turn_onto o (r ++ w)) as [v V], (moves_fit _ F _ _ _ I) as (? & ? & _). exists v.
    split; [eauto using alone_intro | now rewrite <- state_turn, <- V, state_app by lia].
  Qed.

  Lemma central_shown o l r k w v : In (l, r, k) (moves p) -> o + length l <= width -> turn o v = r ++ w ->
    is_shown Central (window width v) (o, (l, r, k)) = true.
  Proof.
    intros (_ & L & _)%(moves_fit _ F) W V. cbn. rewrite window_prefix, V, is_prefix_spec; [eauto | | lia].
    rewrite <- (turn_length o v), V, app_length. lia.
  Qed.

  Lemma together_shown s o l r k v : s <> Central -> In (l, r, k) (moves p) -> o + length l <= width -> state (o + k) v = nth k r xH ->
    is_shown s (window width v) (o, (l, r, k)) = true.
  Proof. intros C (? & _)%(moves_fit _ F) W V. cbn. rewrite window_nth, V, Pos.eqb_refl by lia. now destruct s. Qed.

  Context (centre : nat) (room : has_room p centre width = true) (u : word) (U : first_size p <= length u).
  Notation here := (around (move_index p) centre (window width u)).

  Lemma move_has_room l r k : In (l, r, k) (moves p) -> k <= centre /\ centre - k + length l <= width.
  Proof. unfold has_room in room. rewrite forallb_forall in room. now intros [?%Nat.leb_le ?%Nat.leb_le]%room%andb_prop. Qed.

  Lemma in_around o l r k : In (o, (l, r, k)) here <-> In (l, r, k) (moves p) /\ o + k = centre /\ exists w, turn o u = l ++ w.
  Proof.
    assert (G : In (l, r, k) (moves p) -> o + k = centre -> is_prefix l (skipn o (window width u)) = is_prefix l (turn o u)).
    { intros I E. pose proof (move_has_room _ _ _ I). apply (moves_fit _ F) in I. apply window_prefix; lia. }
    unfold around. rewrite in_flat_map, <- is_prefix_spec. split.
    - intros (? & _ & (? & [= -> ->] & [[I P]%in_move_index E%Nat.eqb_eq]%filter_In)%in_map_iff). rewrite <- G; auto.
    - intros (I & E & P). exists o. split; [apply in_seq; lia |]. apply in_map, filter_In. rewrite in_move_index, Nat.eqb_eq, G; auto.
  Qed.

  Lemma alone_around v : alone p centre u v -> exists o l r k w, In (o, (l, r, k)) here /\ turn o v = r ++ w.
  Proof.
    intros (l & r & k & w & I & X & Y). destruct (move_has_room _ _ _ I) as [K _]. replace centre with (centre - k + k) in X, Y by lia.
    rewrite turn_add in X, Y. apply turn_injective in X, Y. exists (centre - k), l, r, k, w. rewrite in_around. repeat split; eauto. lia.
  Qed.

  Lemma around_enabled : ~ enabled p centre u -> here = [].
  Proof.
    pose proof in_around as H. destruct here as [| [o [[l r] k]] ?]; [reflexivity |]. intros [].
    destruct (proj1 (H o l r k) (in_eq _ _)) as (I & <- & w & W), (move_takes _ _ _ _ _ _ I W) as (v & ? & _). now exists v.
  Qed.

  Lemma takes_around b : may_take p centre u b -> exists o l r k, In (o, (l, r, k)) here /\ b = nth k r xH.
  Proof.
    intros (v & (o & l & r & k & w & I & V)%alone_around & ->). exists o, l, r, k. split; [exact I |].
    apply in_around in I as ((? & ? & _)%(moves_fit _ F) & <- & _). rewrite <- state_turn, V. apply state_app. lia.
  Qed.

  Lemma part_shown s v : takes_part s p centre u v -> existsb (is_shown s (window width v)) here = true.
  Proof.
    intros T. apply existsb_exists. destruct s; [apply alone_around in T as (o & l & r & k & w & I & V) | apply takes_around in T as (o & l & r & k & I & V) ..];
      exists (o, (l, r, k)); (split; [exact I |]); apply in_around in I as (I & E & _); pose proof (move_has_room _ _ _ I).
    1: apply central_shown with w; auto; lia.
    all: apply together_shown; rewrite ?E; try easy; lia.
  Qed.
End Window.
