(** Steps in which one process moves. They are distributed steps, and where no two processes are enabled,
    as on most legitimate rings, there are no others. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat Classical_Prop.
From Cycterm Require Import Rewriting Systems Trie Tiles Stabilisation Occurrences Turns Rings RingSuccessors RingSymmetry RingTogether.
Import ListNotations.

(** No move writes to a neighbour. *)
Definition is_local (p : protocol) : bool :=
  forallb (fun '(l, r, k) => same (firstn k l) (firstn k r) && same (skipn (S k) l) (skipn (S k) r)) (moves p).

Lemma central_is_distributed p u v : fits p -> is_local p = true -> is_ring p u -> step Central p u v -> step Distributed p u v.
Proof.
  intros F local R (N & [i A] & _). apply (step_turn p F i); [exact R |]. pose proof (ring_positive p F _ R).
  assert (T : takes_part Distributed p 0 (turn i u) (turn i v)) by (apply takes_part_turn; rewrite Nat.add_0_r; now exists v).
  apply step_once; rewrite ?turn_length; auto. split; [exact N | split; [now exists 0 |]]. intros _ [| j] J; [now left | right; split; [easy |]].
  rewrite !state_nth by (rewrite turn_length; lia). destruct A as (l & r & k & w & I & -> & ->), (moves_fit _ F _ _ _ I) as (? & ? & _).
  unfold is_local in local. rewrite forallb_forall in local. apply local, andb_prop in I as [X%same_eq Y%same_eq].
  destruct (@nth_split _ k l xH) as (x & y & E & K), (@nth_split _ k r xH) as (x' & y' & E' & K'); try (unfold letter in *; lia).
  assert (parts : forall (x y : word) a, length x = k -> firstn k (x ++ a :: y) = x /\ skipn (S k) (x ++ a :: y) = y /\ turn k ((x ++ a :: y) ++ w) = a :: y ++ w ++ x).
  { clear. intros x y a <-. rewrite <- app_assoc, turn_app. flatten. repeat split; induction x; cbn; now f_equal. }
  rewrite E, E' in X, Y |- *. destruct (parts x y (nth k l xH) K) as (P1 & P2 & ->), (parts x' y' (nth k r xH) K') as (Q1 & Q2 & ->).
  replace x' with x by congruence. now replace y' with y by congruence.
Qed.

Section Solo.
  Context (p : protocol) (F : fits p).
  Notation centre := (left_reach p).
  Notation width := (S (left_reach p + right_reach p)).

  Definition one_enabled : count :=
    let tree := move_index p in
    Count (filter (fun t => if around tree centre t then false else true) (words (states p) width)) 0 (Some 1%N).

  Hypothesis wide : width <= first_size p.

  Lemma enabled_hit u z : is_ring p u -> enabled p centre u -> 0 < hits (factors one_enabled) (u ++ z).
  Proof.
    intros R [v (o & l & r & k & _ & I & _)%(alone_around p F _ _ (room_in_reach p) _ (ring_size _ _ R))]. pose proof (ring_size _ _ R).
    destruct (split_at width u) as (t & w & -> & L); [lia |]. rewrite <- L, window_app in I. unfold hits.
    enough (J : In t (filter (fun f => is_prefix f ((t ++ w) ++ z)) (factors one_enabled))) by (destruct filter in J |- *; [easy | apply Nat.lt_0_succ]).
    apply filter_In. split; [apply filter_In; split | apply is_prefix_spec; exists (w ++ z); now flatten]; [| now destruct around].
    rewrite <- L. destruct R as [[T _]%incl_app_inv _]. now apply in_words.
  Qed.

  Lemma only_enabled d u : is_ring p u -> all_hold [one_enabled] u -> enabled p centre u -> enabled p (d + centre) u -> d < length u -> d = 0.
  Proof.
    intros R H first second D. destruct (H _ (in_eq _ _)) as [_ M]. change (N.of_nat (starting (factors one_enabled) u u) <= 1)%N in M.
    apply (enabled_hit _ u R) in first. rewrite <- enabled_turn in second. rewrite <- (ring_turn p F d) in R.
    destruct (split_at d u) as (x & y & -> & <-); [lia |]. rewrite turn_app in *. apply (enabled_hit _ y R) in second.
    rewrite app_length in D. rewrite starting_app in M. rewrite <- !app_assoc in first, second. revert M first second. generalize (factors one_enabled). intros fs.
    destruct x as [| a x], y as [| b y]; try (cbn in *; lia). rewrite !starting_cons. cbn [app]. lia.
  Qed.

  Lemma solo_step s u v : is_local p = true -> is_ring p u -> (forall x, is_ring p x -> conjugate u x -> all_hold [one_enabled] x) ->
    step s p u v -> step Central p u v.
  Proof.
    intros local R H S. assert (s = Central \/ s <> Central) as [<- | C] by (destruct s; auto; now right); [exact S |].
    pose proof S as (_ & [i T] & _). set (o := back (length u) centre + i).
    assert (P : takes_part s p centre (turn o u) (turn o v)).
    { destruct S as [L _]. rewrite takes_part_turn. replace (o + centre) with (i + centre * length u) by (apply (ring_positive p F) in R; unfold o, back; destruct (length u); cbn [pred]; lia).
      rewrite Nat.add_comm, <- takes_part_turn, turn_period, <- L, turn_period. exact T. }
    apply (step_turn p F o _ _ _ R). apply (step_turn p F o _ _ _ R) in S. apply (ring_turn p F o) in R. specialize (H _ R (turn_conjugate o u)).
    revert R S P H. generalize (turn o u), (turn o v). clear T o i u v. intros u v R (L & _ & V) (w & A & E)%takes_part_takes H.
    assert (W : step Central p u w) by (apply central_step; eauto). replace v with w; [exact W |].
    apply central_is_distributed in W as (M & _ & W); try assumption. apply (turn_injective centre), (nth_ext _ _ xH xH); rewrite !turn_length; [congruence |].
    intros d D. rewrite <- !state_nth, !state_turn, Nat.add_comm by (rewrite turn_length; unfold letter in *; lia).
    destruct (classic (enabled p (d + centre) u)) as [X | X]; [rewrite (only_enabled d u); auto; [now exists w | congruence] |].
    destruct (V C (d + centre)) as [(z & ? & _)%takes_part_takes | [_ ->]], (W ltac:(easy) (d + centre)) as [(z' & ? & _) | [_ ->]];
      try reflexivity; destruct X; eexists; eassumption.
  Qed.
End Solo.
