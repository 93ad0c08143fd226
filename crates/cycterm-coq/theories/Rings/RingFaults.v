(** Runs that show a fault of a protocol. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Trie Explore Stabilisation Turns Rings RingSuccessors RingTraps RingTrimming.
Import ListNotations.

Section Faults.
  Context (q : question) (p : protocol).
  Notation s := (scheduler_of q).

  Section Tests.
    Context (tree : trie (list move)) (legit : word -> bool).

    (** The run goes through the rings, and from the last back to [u]. *)
    Definition test_run (u : word) (later : list word) : bool :=
      let steps := map (fun '(x, y) => (x, effects tree x, y)) (combine (u :: later) (later ++ [u])) in
      negb (legit u) && forallb (fun '(x, es, y) => (length x =? length u) && test_step s x es y) steps &&
      match fairness_of q with
      | Weak => forallb (fun i => existsb (fun '(_, es, y) => negb (test_enabled es i) || test_part s es i y) steps) (seq 0 (length u))
      | _ => true
      end.

    (** Each ring that [u] reaches is illegitimate, or has a step to one that is nearer to those. *)
    Definition test_hopeless (u : word) : bool :=
      let next x := successors s x (effects tree x) in
      match explore (of_list of_positive) (fun _ => false) (fun x => map (fun y => (y, tt)) (next x)) [u] with
      | Some entries =>
        let rings := map (fun '(_, x, _) => x) entries in
        let known := set_of rings in
        let numbers := of_pairs (map (fun '(i, x, _) => (x, i)) entries) in
        let near := nearness (flat_map (fun '(i, _, edges) => map (fun e => (i, fst e)) edges) entries)
          (flat_map (fun '(i, x, _) => if legit x then [] else [i]) entries) in
        let distance x := match lookup x numbers with Some i => near i | None => xH end in
        has known u && forallb (fun x => let ys := next x in
          (length x =? length u) && forallb (has known) ys && if legit x then existsb (fun y => (distance y <? distance x)%positive) ys else true) rings
      | None => false
      end.
  End Tests.

  Hypothesis F : fits p.

  Lemma closed_run u later : 0 < length u -> fairness_of q <> Random -> test_run (move_index p) (test_all (legitimate p)) u later = true -> livelock s p (fairness_of q) u.
  Proof.
    intros N kind [[L%negb_true_iff%test_all_false steps]%andb_prop fair]%andb_prop. rewrite forallb_forall in steps.
    set (m := S (length later)). set (run t := nth (t mod m) (u :: later) []). set (pairs := combine _ _) in *.
    assert (B : forall t, t mod m < m) by (intros; now apply Nat.mod_upper_bound).
    assert (size : length pairs = m) by (unfold pairs; rewrite combine_length, last_length; apply Nat.min_id).
    assert (at_time : forall t, nth (t mod m) pairs ([], []) = (run t, run (S t))).
    { intros t. unfold pairs, run. rewrite combine_nth by now rewrite last_length. f_equal. pose proof (Nat.div_mod_eq t m). specialize (B t).
      destruct (Nat.eq_dec (t mod m) (length later)) as [E |].
      - rewrite <- (Nat.mod_unique (S t) m (S (t / m)) 0), E, nth_middle by (unfold m in *; lia). reflexivity.
      - rewrite <- (Nat.mod_unique (S t) m (t / m) (S (t mod m))), app_nth1 by (unfold m in *; lia). reflexivity. }
    assert (again : forall j time, j < m -> exists t, time <= t /\ j = t mod m)
      by (intros j time J; exists (m * time + j); split; [unfold m | apply Nat.mod_unique with time]; lia).
    assert (fine : forall t, length (run t) = length u /\ step s p (run t) (run (S t))).
    { intros t. assert (I : In (run t, run (S t)) pairs) by (rewrite <- at_time; apply nth_In; now rewrite size).
      apply (in_map (fun '(x, y) => (x, effects (move_index p) x, y))), steps, andb_prop in I as [E%Nat.eqb_eq I]. apply test_step_spec in I; auto. lia. }
    enough (exists run, run 0 = u /\ (forall t, step s p (run t) (run (S t))) /\ again_and_again (fun t => ~ is_legitimate p (run t)) /\
      (fairness_of q = Weak -> is_fair s p run)) by now destruct (fairness_of q).
    exists run. split; [unfold run; now rewrite Nat.mod_small by apply Nat.lt_0_succ | split; [apply fine | split]].
    - intros time. destruct (again 0 time (Nat.lt_0_succ _)) as (t & T & E). exists t. unfold run. now rewrite <- E.
    - intros W i time. rewrite W, forallb_forall in fair. assert (I : i mod length u < length u) by (apply Nat.mod_upper_bound; lia).
      destruct (proj1 (existsb_exists _ _) (fair (i mod length u) ltac:(apply in_seq; lia))) as (? & ([x y] & <- & (j & J & E)%(In_nth _ _ ([], [])))%in_map_iff & H).
      destruct (again j time ltac:(now rewrite <- size)) as (t & T & ->), (fine t) as (X & Y & _). apply (eq_trans (eq_sym (at_time t))) in E. injection E as <- <-.
      exists t. split; [exact T |]. rewrite <- X in N, I, H. rewrite <- enabled_mod, <- takes_part_mod, <- test_enabled_spec, <- test_part_spec by assumption.
      intros E. now rewrite E in H.
  Qed.

  Lemma hopeless u : 0 < length u -> test_hopeless (move_index p) (test_all (legitimate p)) u = true -> livelock s p Random u.
  Proof.
    intros N. unfold test_hopeless. destruct explore as [entries |]; [| easy]. set (near := nearness _ _). set (numbers := of_pairs _). set (rings := map (fun '(_, x, _) => x) entries).
    set (distance x := match lookup x numbers with Some i => near i | None => xH end). clearbody rings near numbers.
    intros [U%has_set_of H]%andb_prop. rewrite forallb_forall in H.
    assert (closed : forall x y, step s p x y -> In x rings -> In y rings).
    { intros x y S [[L%Nat.eqb_eq K]%andb_prop _]%H%andb_prop. rewrite forallb_forall in K. apply has_set_of, K, in_successors; auto. lia. }
    intros v P. apply (path_keeps _ (fun x => In x rings) _ _ closed) in P; [| exact U].
    induction v as [v IH] using (induction_ltof1 _ (fun x => Pos.to_nat (distance x))). pose proof (H _ P) as [[L%Nat.eqb_eq _]%andb_prop K]%andb_prop.
    destruct test_all eqn:E; [| exists v; split; [apply path_refl | now apply test_all_false]].
    apply existsb_exists in K as (y & S & D%Pos.ltb_lt%Pnat.Pos2Nat.inj_lt). apply in_successors in S; [| exact F | lia].
    destruct (IH y D (closed _ _ S P)) as (w & W & ?). exists w. split; [exact (path_step _ _ _ _ S W) | assumption].
  Qed.
End Faults.

(** Only an escape and a closed run have further rings. *)
Inductive fault := Escape (v : word) | Deadlock | Livelock (later : list word).

Definition test_fault (q : question) (p : protocol) (u : word) (f : fault) : bool :=
  let tree := move_index p in
  let legit := test_all (legitimate p) in
  match f, goal_of q, fairness_of q with
  | Escape v, Stabilise, _ => legit u && negb (legit v) && test_step (scheduler_of q) u (effects tree u) v
  | Escape _, _, _ => false
  | Deadlock, _, _ => negb (legit u) && if effects tree u then true else false
  | Livelock _, _, Random => test_hopeless q tree legit u
  | Livelock later, _, _ => test_run q tree legit u later
  end.

Theorem refutes q p size u f :
  test_fits p && forallb (mem (states p)) u && (length u =? size) && test_all (admissible p) u && test_size p size && test_fault q p u f = true -> fails q p size.
Proof.
  intros [[[[[F%test_fits_sound ?%all_mem]%andb_prop <-%Nat.eqb_eq]%andb_prop ?%test_all_spec]%andb_prop ?%test_size_spec]%andb_prop T]%andb_prop.
  assert (R : is_ring p u) by (unfold is_ring; auto). pose proof (ring_positive p F _ R) as N.
  exists u. split; [exact R | split; [reflexivity |]]. unfold test_fault in T. destruct f as [v | | later].
  - destruct (goal_of q); [| easy]. apply andb_prop in T as [[?%test_all_spec ?%negb_true_iff%test_all_false]%andb_prop S].
    apply test_step_spec in S; auto. left. repeat (split; [easy |]). eauto.
  - apply andb_prop in T as [?%negb_true_iff%test_all_false T]. right. left. split; [assumption |]. apply effects_none; auto. now destruct effects.
  - right. right. pose proof (closed_run q p F u later N) as C. destruct (fairness_of q); [now apply C | now apply C | now apply hopeless].
Qed.
