(** Narrower tables with the same rings and the same moves on them have the same faults. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat.
From Cycterm Require Import Rewriting Systems Trie Tiles Stabilisation Occurrences Turns Rings RingSuccessors RingTraps RingSymmetry RingGraph RingClosure.
Import ListNotations.

(** The word [t] after a move at place [o]. *)
Definition rewritten (t : word) (o : nat) (r : word) : word := firstn o t ++ r ++ skipn (o + length r) t.

(** Whether a move of the process at [centre] makes [result] of [t]. *)
Definition can_make (tree : trie (list move)) (centre : nat) (t result : word) : bool :=
  existsb (fun '(o, (_, r, _)) => same (rewritten t o r) result) (around tree centre t).

Lemma can_make_sound p centre t result w o u v : fits p -> can_make (move_index p) centre t result = true ->
  turn o u = t ++ w -> turn o v = result ++ w -> alone p (o + centre) u v.
Proof.
  intros F ([j [[l r] k]] & (? & _ & (? & [= -> ->] & [[I [y E]%is_prefix_spec]%in_move_index <-%Nat.eqb_eq]%filter_In)%in_map_iff)%in_flat_map & <-%same_eq)%existsb_exists U V.
  destruct (moves_fit _ F _ _ _ I) as (K & L & _). cbn [snd]. rewrite Nat.add_assoc. unfold rewritten in V.
  assert (J : length (firstn j t) = j).
  { apply firstn_length_le. destruct (le_lt_dec j (length t)); [assumption |]. rewrite skipn_all2 in E by lia. now destruct l. }
  assert (T : t = firstn j t ++ l ++ y) by now rewrite <- E, firstn_skipn. revert V T J. generalize (firstn j t). intros x V -> <-.
  rewrite L, <- app_length, (app_assoc x l), skip_prefix in V.
  apply (alone_intro p _ l r k (y ++ w ++ x) _ _ I); rewrite turn_add; [rewrite U | rewrite V]; rewrite <- app_assoc, turn_app; now flatten.
Qed.

Lemma alone_from p p' u v : fits p ->
  (forall o l r k w, In (l, r, k) (moves p) -> turn o u = l ++ w -> turn o v = r ++ w -> alone p' (o + k) u v) -> forall i, alone p i u v -> alone p' i u v.
Proof.
  intros F H i A. pose proof (alone_length _ F _ _ _ A) as L. destruct A as (l & r & k & w & I & U & V).
  assert (E : forall x z, length x = length u -> turn i x = turn k z -> turn (i + back (length u) k) x = z).
  { intros x z X E. rewrite turn_add, E. apply turn_back. now rewrite <- (turn_length k), <- E, turn_length. }
  generalize (H _ _ _ _ _ I (E _ _ eq_refl U) (E _ _ L V)). unfold alone. now rewrite !(turn_add _ k), (E _ _ eq_refl U), (E _ _ L V), U, V.
Qed.

(** Whether no ring of which the counts hold has one of the words. *)
Definition excludes (p : protocol) (counts : list count) (ws : list word) : bool :=
  implies p counts [Count [] 1 None] (starting_with p (map (fun t => zip t t) ws)).

Lemma excludes_sound p counts ws t w o u : excludes p counts ws = true -> In t ws -> turn o u = t ++ w ->
  incl u (states p) -> is_size p (length u) -> ~ all_hold counts u.
Proof.
  intros H I U S N A. destruct (implies_sides p _ _ _ t t w o u u H (in_map _ _ _ I) eq_refl U U S N A _ (in_eq _ _)) as [L _].
  replace (starting _ u u) with 0 in L; [easy |]. clear. generalize u at 2. induction u; cbn; auto.
Qed.

Definition count_eq_dec (c d : count) : {c = d} + {c <> d}.
Proof. repeat decide equality. Defined.

(** A count that forbids its factors is tested on rings that start with one, so its width does not matter. *)
Definition follow (p : protocol) (known wanted : list count) : bool :=
  forallb (fun c => if in_dec count_eq_dec c known then true else
    match least c, most c with 0%N, Some 0%N => excludes p known (factors c) | _, _ => entails p known [c] end) wanted.

Lemma follow_sound p known wanted u : follow p known wanted = true -> narrow (first_size p) wanted ->
  incl u (states p) -> is_size p (length u) -> all_hold known u -> all_hold wanted u.
Proof.
  unfold follow. rewrite forallb_forall. intros H W S N A c I. specialize (H c I). destruct in_dec; [auto |].
  assert (G : entails p known [c] = true -> allows c (N.of_nat (starting (factors c) u u))) by (intros E; exact (entails_sound p _ _ u E S N A c (in_eq _ _))).
  unfold allows in *. destruct (least c), (most c) as [[|] |]; auto. destruct (starting (factors c) u u) eqn:E; [easy | exfalso].
  destruct (starting_positive (factors c) u) as (f & w & J & [o U]%conjugate_turn); [| lia | exact (excludes_sound p _ _ f w o u H J (eq_sym U) S N A)].
  apply (within_more _ _ _ (W c I)). destruct N as [[i ->] _]. lia.
Qed.

Section Simpler.
  (** The moves stay if no new ones are given. Each of those comes with how far the old ones look to either side of it. *)
  Context (q : question) (p : protocol) (new_moves : option (list (move * nat * nat))) (new_admissible new_legitimate : list count).

  Definition simpler : protocol :=
    Protocol (states p) (first_size p) (size_step p) (last_size p)
      match new_moves with Some ms => map (fun m => fst (fst m)) ms | None => moves p end new_admissible new_legitimate.

  (** The surroundings of a new move in which no old one does the same. *)
  Definition gaps (tree : trie (list move)) (m : move * nat * nat) : list word :=
    let '(l, r, k, before, beyond) := m in
    flat_map (fun x => flat_map (fun y => let t := x ++ l ++ y in if can_make tree (before + k) t (x ++ r ++ y) then [] else [t])
      (words (states p) beyond)) (words (states p) before).

  Definition has_same_moves : bool :=
    match new_moves with
    | Some ms =>
      let tree := move_index simpler in
      forallb (fun '(l, r, k) => can_make tree k l r) (moves p) &&
      forallb (fun '(l, _, _, before, beyond) => before + length l + beyond <=? first_size p) ms &&
      excludes p new_admissible (flat_map (gaps (move_index p)) ms)
    | None => true
    end.

  Definition is_simpler : bool :=
    test_fits p && has_same_moves && (follow p (admissible p) new_admissible && follow p new_admissible (admissible p)) &&
    (follow p (new_legitimate ++ new_admissible) (legitimate p) &&
     match goal_of q with Stabilise => follow p (legitimate p ++ new_admissible) new_legitimate | EventuallyAlways => true end).

  Lemma same_moves i u v : fits p -> fits simpler -> has_same_moves = true -> is_ring simpler u -> alone simpler i u v <-> alone p i u v.
  Proof.
    intros F F' H R. unfold has_same_moves in H. assert (M : moves simpler = match new_moves with Some ms => map (fun m => fst (fst m)) ms | None => moves p end) by reflexivity.
    destruct new_moves as [ms |] in H, M; [| unfold alone; now rewrite M].
    apply andb_prop in H as [[old room]%andb_prop none]. rewrite forallb_forall in old, room.
    split; apply alone_from; try assumption; intros o l r k w I U V; [| exact (can_make_sound _ _ _ _ _ _ _ _ F' (old _ I) U V)].
    rewrite M in I. apply in_map_iff in I as ([[m before] beyond] & E & I). cbn in E. subst m. pose proof (room _ I) as B%Nat.leb_le.
    pose proof (ring_size _ _ R) as N. rewrite <- (turn_length o), U, app_length in N. cbn in N.
    destruct (split_at beyond w) as (y & z & -> & Y); [lia |]. rewrite app_length in N. destruct (split_before before z) as (w & x & -> & X); [lia |].
    assert (turned : forall u s, turn o u = s ++ y ++ w ++ x -> turn (o + length (s ++ y ++ w)) u = (x ++ s ++ y) ++ w).
    { intros a s E. rewrite turn_add, E. replace (s ++ y ++ w ++ x) with ((s ++ y ++ w) ++ x) by now flatten. rewrite turn_app. now flatten. }
    assert (L : length r = length l) by (apply (moves_fit _ F' l r k); rewrite M; exact (in_map (fun m => fst (fst m)) _ _ I)).
    pose proof (turned _ _ U) as U'. pose proof (turned _ _ V) as V'. rewrite app_length, L, <- app_length in V'.
    destruct (can_make (move_index p) (before + k) (x ++ l ++ y) (x ++ r ++ y)) eqn:C.
    - generalize (can_make_sound _ _ _ _ _ _ _ _ F C U' V'). unfold alone. rewrite <- X, !(turn_add _ (_ + k)), U', V', !turn_add, U, V.
      rewrite <- !(app_assoc x), !turn_app. now flatten.
    - exfalso. apply (excludes_sound p _ _ _ _ _ u none) with (2 := U'); try apply R.
      destruct R as [S%(conjugate_letters _ _ _ (turn_conjugate (o + length (l ++ y ++ w)) u)) _]. rewrite U' in S.
      apply incl_app_inv in S as [[Sx [_ Sy]%incl_app_inv]%incl_app_inv _]. apply in_flat_map. eexists. split; [exact I |].
      apply in_flat_map. exists x. split; [rewrite <- X; now apply in_words |]. apply in_flat_map. exists y. split; [rewrite <- Y; now apply in_words |].
      cbv zeta. rewrite C. now left.
  Qed.

  Theorem simplifies (test : bool) : (test = true -> settled q simpler) -> is_simpler && test = true -> settled q p.
  Proof.
    intros H [[[[F%test_fits_sound M]%andb_prop A]%andb_prop L]%andb_prop (F' & O & N)%H]%andb_prop.
    assert (rings : forall u, is_ring simpler u <-> is_ring p u).
    { apply andb_prop in A as [A B]. intros u. split; intros (I & S & X); (split; [exact I | split; [exact S |]]).
      - exact (follow_sound p _ _ u B (admissible_fits _ F) I S X).
      - exact (follow_sound p _ _ u A (admissible_fits _ F') I S X). }
    assert (good : forall u, is_ring p u -> (is_legitimate simpler u -> is_legitimate p u) /\ (goal_of q = Stabilise -> is_legitimate p u -> is_legitimate simpler u)).
    { apply andb_prop in L as [L G]. intros u (I & S & X)%rings. split; [| intros E; rewrite E in G]; intros Y.
      - exact (follow_sound p _ _ u L (legitimate_fits _ F) I S (all_hold_app _ _ _ Y X)).
      - exact (follow_sound p _ _ u G (legitimate_fits _ F') I S (all_hold_app _ _ _ Y X)). }
    assert (moves : forall n i j u v, i = j -> is_ring p u -> length u = n -> length v = n -> alone simpler j u v <-> alone p i u v)
      by (intros n i j u v <- R%rings _ _; now apply same_moves).
    assert (steps : forall u v, is_ring p u -> step (scheduler_of q) simpler u v <-> step (scheduler_of q) p u v).
    { intros u v R. apply (picture_step p simpler F F' (length u) (fun u => u) eq); eauto. now intros ? ? ? ->. }
    split; [exact F | split; [split |]].
    - intros u v R S. apply rings, (stays_ring _ _ O u); [now apply rings | now apply steps].
    - intros G u v R S%(steps _ _ R) X%(good _ R); [| exact G]. apply rings in R.
      apply good; [apply rings, (stays_ring _ _ O u v R S) | exact (stays_legitimate _ _ O G u v R S X)].
    - intros u R X. destruct (can_move _ _ O u) as (i & v & V); [now apply rings | now intros ?%good |]. exists i, v. apply same_moves; auto. now apply rings.
    - intros _ n C T. apply (N F' n (image (fun u => u) C)), (picture_trap p simpler F F' n _ eq); eauto; [now intros ? ? ? -> |].
      intros u R. split; [now apply rings | now apply good].
  Qed.
End Simpler.
