(** A trap carries over to any picture of the rings that keeps their moves. So rings may be mirrored, and
    read from a process that is easy to tell. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat.
From Cycterm Require Import Rewriting Systems Modes Trie Tiles Stabilisation Occurrences Turns Rings RingTraps.
Import ListNotations.

Section Picture.
  (** Process [j] of the picture is process [i] of the ring if they are [paired]. *)
  Context (p p' : protocol) (F : fits p) (F' : fits p') (n : nat) (f : word -> word) (paired : nat -> nat -> Prop).
  Hypotheses (same_length : forall u, length (f u) = length u) (onto : forall v, exists u, v = f u).
  Hypotheses (forth : forall i, exists j, paired i j) (and_back : forall j, exists i, paired i j).
  Hypothesis same_state : forall i j u, paired i j -> length u = n -> state j (f u) = state i u.
  Hypothesis same_move : forall i j u v, paired i j -> is_ring p u -> length u = n -> length v = n -> alone p' j (f u) (f v) <-> alone p i u v.

  Lemma picture_takes i j u b : paired i j -> is_ring p u -> length u = n -> may_take p' j (f u) b <-> may_take p i u b.
  Proof.
    intros P R L. split; intros (w & A & ->).
    - destruct (onto w) as [v ->]. pose proof (alone_length _ F' _ _ _ A) as V. rewrite !same_length, L in V.
      exists v. split; [now apply (same_move i j) | now apply same_state].
    - pose proof (alone_length _ F _ _ _ A) as V. rewrite L in V. exists (f w). split; [now apply (same_move i j) | symmetry; now apply same_state].
  Qed.

  Lemma picture_enabled i j u : paired i j -> is_ring p u -> length u = n -> enabled p' j (f u) <-> enabled p i u.
  Proof.
    intros P R L. split; intros [w A].
    - destruct (proj1 (picture_takes i j u (state j w) P R L)) as (v & ? & _); [now exists w | now exists v].
    - destruct (proj2 (picture_takes i j u (state i w) P R L)) as (v & ? & _); [now exists w | now exists v].
  Qed.

  Lemma picture_part s i j u v : paired i j -> is_ring p u -> length u = n -> length v = n ->
    takes_part s p' j (f u) (f v) <-> takes_part s p i u v.
  Proof. intros P R U V. destruct s; [now apply same_move |..]; rewrite !takes_part_together, (same_state i j) by easy; now apply picture_takes. Qed.

  Lemma picture_step s u v : is_ring p u -> length u = n -> step s p' (f u) (f v) <-> step s p u v.
  Proof.
    intros R U. unfold step, may_rest. rewrite !same_length, U. split; intros (V & [i T] & H); (split; [exact V | split]).
    - destruct (and_back i) as [j P]. exists j. now apply (picture_part s j i).
    - intros C j. destruct (forth j) as [k P]. generalize (H C k). now rewrite (picture_part s j k), (picture_enabled j k), !(same_state j k).
    - destruct (forth i) as [j P]. exists j. now apply (picture_part s i j).
    - intros C k. destruct (and_back k) as [j P]. generalize (H C j). now rewrite (picture_part s j k), (picture_enabled j k), !(same_state j k).
  Qed.

  Definition image (C : word -> word -> Prop) (x y : word) : Prop := exists u v, C u v /\ x = f u /\ y = f v.

  Lemma picture_trap q C : (forall u, is_ring p u -> is_ring p' (f u) /\ (is_legitimate p' (f u) -> is_legitimate p u)) ->
    trap q p n C -> trap q p' n (image C).
  Proof.
    intros rings T. pose proof (trap_step _ _ _ _ T) as S.
    assert (I : forall u v, C u v -> image C (f u) (f v)) by (intros u v ?; now exists u, v). split.
    - intros ? ? (u & v & (R & L & ?)%S & -> & ->). rewrite same_length, picture_step by assumption. now split; [apply rings |].
    - intros ? ? ? ? (u & v & U & -> & ->) (x & y & X & -> & ->). apply (path_map C); [exact I | now apply (trap_connected _ _ _ _ T u v x y)].
    - destruct (some_illegitimate _ _ _ _ T) as (u & v & U & N). exists (f u), (f v). split; [auto |]. apply S in U as [[]%rings _]. auto.
    - intros G ? ? (u & v & U & -> & ->) L. apply (all_illegitimate _ _ _ _ T G _ _ U), rings, L. now apply S in U.
    - intros W j. destruct (and_back j) as [i P], (trap_fair _ _ _ _ T W i) as (u & v & U & H). exists (f u), (f v). split; [auto |].
      destruct (trap_rings _ _ _ _ _ _ T U) as ([] & _ & ?). now rewrite (picture_enabled i j), (picture_part _ i j).
    - intros W ? ? z (u & v & U & -> & ->). destruct (onto z) as [w ->], (S _ _ U) as (? & ? & _). rewrite picture_step by assumption.
      intros Z. exact (I _ _ (trap_closed _ _ _ _ T W _ _ _ U Z)).
  Qed.
End Picture.

Section Turning.
  Context (p : protocol) (F : fits p) (d : nat).

  Let turned n i j := forall u, length u = n -> turn j (turn d u) = turn i u.

  Local Lemma turned_forth n i : exists j, turned n i j.
  Proof. exists (back n d + i). intros u L. now rewrite turn_add, turn_back. Qed.

  Local Lemma turned_back n j : exists i, turned n i j.
  Proof. exists (d + j). intros u _. now rewrite turn_add. Qed.

  Local Lemma turned_state n i j u : turned n i j -> length u = n -> state j (turn d u) = state i u.
  Proof. intros P L. unfold state. now rewrite P. Qed.

  Local Lemma turned_move n i j u v : turned n i j -> is_ring p u -> length u = n -> length v = n -> alone p j (turn d u) (turn d v) <-> alone p i u v.
  Proof. intros P _ U V. unfold alone. now rewrite !P. Qed.

  Lemma step_turn s u v : is_ring p u -> step s p (turn d u) (turn d v) <-> step s p u v.
  Proof.
    intros R. now apply (picture_step p p F F _ _ _ (turn_length d) (turn_onto d) (turned_forth (length u)) (turned_back _) (turned_state _) (turned_move _)).
  Qed.

  Lemma trap_turn q n C : trap q p n C -> trap q p n (image (turn d) C).
  Proof.
    apply (picture_trap p p F F _ _ _ (turn_length d) (turn_onto d) (turned_forth n) (turned_back _) (turned_state _) (turned_move _)).
    intros u R. now rewrite ring_turn, legitimate_turn.
  Qed.
End Turning.

(** An anchor is a set of states that no move enters or leaves, and of which each ring has one. *)
Section Anchor.
  Context (p : protocol) (anchor : list letter).

  Definition is_first (a : letter) : bool := if anchor then true else mem anchor a.

  Definition is_anchor : bool :=
    forallb (fun '(l, r, _) => if list_eq_dec bool_dec (map is_first l) (map is_first r) then true else false) (moves p) &&
    if anchor then true else existsb (fun c => (0 <? least c)%N && forallb (existsb is_first) (factors c)) (admissible p).

  Hypotheses (F : fits p) (A : is_anchor = true).

  Lemma anchor_stays s u v : step s p u v -> is_first (hd xH v) = is_first (hd xH u).
  Proof.
    apply andb_prop in A as [K _]. rewrite forallb_forall in K.
    assert (turned : forall i x y, map is_first x = map is_first y -> map is_first (turn i x) = map is_first (turn i y)).
    { induction i as [| i IH]; [auto |]. intros [| a x] [| b y] [=]; apply IH; cbn; rewrite ?map_app; cbn; congruence. }
    assert (G : forall i w, alone p i u w -> is_first (hd xH w) = is_first (hd xH u)).
    { intros i w M. enough (E : map is_first u = map is_first w) by (destruct u, w; now inversion E). pose proof (alone_length _ F _ _ _ M) as L.
      apply (alone_inside _ F) in M as (o & l & r & z & k & I%K & U & W). destruct list_eq_dec as [E |]; [| easy].
      rewrite <- (turn_back _ o u eq_refl), <- (turn_back _ o w L), U, W. apply turned. now rewrite !map_app, E. }
    intros (_ & [i T] & H). destruct s; [eauto |..]; (destruct (H ltac:(easy) 0) as [(w & M%G & E) | [_ E]]; unfold state in E; cbn in E; congruence).
  Qed.

  Lemma anchor_found u : is_ring p u -> exists i, is_first (state i u) = true.
  Proof.
    intros R. apply andb_prop in A as [_ K]. destruct anchor eqn:E; [exists 0; unfold is_first; now rewrite E |].
    apply existsb_exists in K as (c & I & [L%N.ltb_lt K]%andb_prop). rewrite forallb_forall in K.
    destruct (starting_positive (factors c) u) as (f & w & (a & (x & y & ->)%in_split & ?)%K%existsb_exists & [i C]%conjugate_turn).
    - apply (within_more (first_size p)); [now apply F | now apply ring_size].
    - destruct R as (_ & _ & H), (H c I). lia.
    - exists (i + length x). unfold state. now rewrite turn_add, <- C, <- app_assoc, turn_app.
  Qed.

  Lemma anchored_trap q n C : trap q p n C -> exists D, trap q p n D /\ forall u v, D u v -> is_first (hd xH u) = true.
  Proof.
    intros T. destruct (some_illegitimate _ _ _ _ T) as (u & v & U & _), (anchor_found u) as [i I]; [now apply (trap_step _ _ _ _ T) in U |].
    apply (trap_turn p F i) in T. eexists. split; [exact T |]. intros x y X.
    apply (connected_keeps _ (fun u => is_first (hd xH u) = true) (turn i u) (turn i v) x y (trap_connected _ _ _ _ T)); [| now exists u, v | exact X | exact I].
    now intros a b (_ & _ & ->%anchor_stays)%(trap_step _ _ _ _ T).
  Qed.
End Anchor.

Definition some_anchor (p : protocol) : list letter :=
  match find (is_anchor p) (map (fun c => map (hd xH) (factors c)) (admissible p)) with Some anchor => anchor | None => [] end.

Lemma some_anchor_spec p : fits p -> is_anchor p (some_anchor p) = true.
Proof.
  intros F. unfold some_anchor. destruct find eqn:E; [now apply find_some in E | clear E]. apply andb_true_intro. split; [| reflexivity].
  apply forallb_forall. intros [[l r] k] (_ & L & _)%(moves_fit _ F). destruct list_eq_dec as [| []]; [reflexivity |].
  revert r L. induction l; intros [|] [=]; cbn; f_equal; auto.
Qed.

Definition mirror_counts : list count -> list count := map (fun c => Count (map (@rev _) (factors c)) (least c) (most c)).
Definition mirror_move (m : word * word * nat) : word * word * nat := let '(l, r, k) := m in (rev l, rev r, length l - S k).

Definition mirror (p : protocol) : protocol :=
  Protocol (states p) (first_size p) (size_step p) (last_size p) (map mirror_move (moves p)) (mirror_counts (admissible p)) (mirror_counts (legitimate p)).

Lemma mirror_holds counts u : all_hold (mirror_counts counts) (rev u) <-> all_hold counts u.
Proof.
  rewrite <- !test_all_spec. apply eq_iff_eq_true. induction counts as [| c counts IH]; [reflexivity |].
  cbn [mirror_counts map]. rewrite !test_all_cons. apply (f_equal2 andb); [| exact IH]. cbn [factors]. now rewrite starting_mirror.
Qed.

Lemma turn_mirror n i j m u : length u = n -> i + j = m * n -> turn j (rev u) = rev (turn i u).
Proof.
  intros L E. assert (one : forall x, turn 1 (rev (turn 1 x)) = rev x) by (intros [| a x]; [reflexivity | cbn [turn tl firstn]; now rewrite rev_unit]).
  assert (G : forall i x, turn i (rev (turn i x)) = rev x).
  { clear - one. induction i as [| i IH]; intros x; [reflexivity |]. rewrite <- (Nat.add_1_r i) at 1. rewrite turn_add.
    change (turn (S i) x) with (turn i (turn 1 x)). now rewrite IH. }
  apply (turn_injective i). rewrite G, <- turn_add, Nat.add_comm, E, <- L, <- rev_length. apply turn_period.
Qed.

(** The ring as its mirror image is read from the same process on. *)
Definition facing_back (u : word) : word := rev (turn 1 u).

Lemma mirror_side k l w : k < length l -> facing_back (turn k (l ++ w)) = turn (length l - S k) (rev l ++ rev w).
Proof.
  intros K. unfold facing_back. rewrite <- turn_add, <- (turn_mirror _ _ (length (rev w) + (length l - S k)) 1 _ eq_refl).
  - now rewrite rev_app_distr, turn_add, turn_app.
  - rewrite app_length, rev_length. lia.
Qed.

Lemma mirror_trap q p n C : fits p -> fits (mirror p) -> trap q p n C -> trap q (mirror p) n (image (@rev _) C).
Proof.
  intros F F' T. pose proof (trap_positive _ _ F _ _ T) as N. set (paired i j := exists m, i + 1 + j = m * n).
  assert (other : forall i, i + 1 + (i + 1) * pred n = (i + 1) * n) by (destruct n; cbn [pred]; lia).
  assert (view : forall i j u, paired i j -> length u = n -> turn j (rev u) = facing_back (turn i u)).
  { intros i j u [m E] L. unfold facing_back. rewrite <- turn_add. now apply (turn_mirror n _ _ m). }
  assert (injective : forall u v, facing_back u = facing_back v -> u = v).
  { intros u v E%(f_equal (@rev _)). unfold facing_back in E. rewrite !rev_involutive in E. exact (turn_injective _ _ _ E). }
  apply (picture_trap p (mirror p) F F' n _ paired); [apply rev_length | | | | | | | exact T].
  - intros v. exists (rev v). now rewrite rev_involutive.
  - intros i. eexists _, _. apply other.
  - intros j. exists ((j + 1) * pred n), (j + 1). specialize (other j). lia.
  - intros i j u P L. unfold state. rewrite (view i j u P L). unfold facing_back. destruct (turn i u); [reflexivity |]. cbn [turn tl firstn]. now rewrite rev_unit.
  - intros i j u v P _ U V. unfold alone. rewrite !(view i j) by assumption. split.
    + intros (? & ? & ? & w & ([[l r] k] & [= <- <- <-] & I)%in_map_iff & X & Y). destruct (moves_fit _ F _ _ _ I) as (? & L & _).
      exists l, r, k, (rev w). split; [exact I |]. split; apply injective; rewrite mirror_side, rev_involutive, ?L by lia; assumption.
    + intros (l & r & k & w & I & -> & ->). destruct (moves_fit _ F _ _ _ I) as (? & L & _). exists (rev l), (rev r), (length l - S k), (rev w).
      split; [exact (in_map mirror_move _ _ I) |]. now rewrite !mirror_side, L by lia.
  - intros u (I & ? & ?%mirror_holds). split; [| apply mirror_holds]. unfold is_ring. rewrite rev_length. split; [intros a ?%in_rev; now apply I | auto].
Qed.
