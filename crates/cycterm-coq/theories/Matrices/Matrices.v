(** Trace-decreasing matrix interpretations (section 4 of the paper) over any of its semirings, and for
    strings the variant with the top-right entry. *)

From Coq Require Import List Bool Arith Lia BinInt FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Verdicts Trie Semirings Products.
Import ListNotations.

Section Interpretation.
  Variables (K : semiring) (last : nat) (matrix : letter -> list (list (number K))).
  Let d := S last.
  Let value := product K d matrix.

  Definition everywhere (order : number K -> number K -> bool) (r l : word) : Prop :=
    forall i j, i < d -> j < d -> order (value r i j) (value l i j) = true.

  Lemma everywhere_inside order : order (zero K) (zero K) = true ->
    (forall a b c e, order a b = true -> order c e = true -> order (plus K a c) (plus K b e) = true) ->
    (forall a b c, order a b = true -> order (times K a c) (times K b c) = true) ->
    forall x y r l, everywhere order r l -> everywhere order (x ++ r ++ y) (x ++ l ++ y).
  Proof.
    intros Z P T x y r l H i j I J. pose proof (sum_related K (fun a b => order a b = true) Z P d) as sums.
    unfold value. rewrite !(product_app _ _ _ x) by auto. apply sums. intros k L.
    rewrite !(times_comm K (product _ _ _ x _ _)), !product_app by auto. apply T, sums. auto.
  Qed.

  Definition weak_inside := everywhere_inside _ (at_most_zero K) (at_most_plus K) (at_most_times K).

  Lemma sum_less i f g : selective K = false -> i < d -> less K (f i) (g i) = true ->
    (forall k, k < d -> at_most K (f k) (g k) = true) -> less K (sum K d f) (sum K d g) = true.
  Proof.
    intros N I L H. rewrite (sum_pick K d i f), (sum_pick K d i g) by auto. apply less_plus; auto. rewrite N.
    apply (sum_related K (fun a b => at_most K a b = true)); auto using at_most_zero, at_most_plus.
    intros k ?. destruct (i =? k); auto using at_most_zero.
  Qed.

  Definition good_at (i : nat) : Prop := forall a, good K (entry K (matrix a) i i) = true.

  (** Over the naturals, a decrease of one entry is kept between positive diagonal entries. *)
  Lemma less_inside j x y r l : selective K = false -> j < d -> good_at 0 -> good_at j ->
    everywhere (at_most K) r l -> less K (value r 0 j) (value l 0 j) = true ->
    less K (value (x ++ r ++ y) 0 j) (value (x ++ l ++ y) 0 j) = true.
  Proof.
    intros N J G G' W L. assert (Z : 0 < d) by apply Nat.lt_0_succ. unfold value.
    rewrite !(product_app _ _ _ x) by auto. apply (sum_less 0); auto; intros; rewrite !(times_comm K (product _ _ _ x _ _)).
    - apply less_times; [|now rewrite N, product_good]. rewrite !product_app by auto.
      apply (sum_less j); auto using at_most_times. apply less_times; auto. now rewrite N, product_good.
    - now apply at_most_times, (weak_inside [] y r l).
  Qed.

  (** The rule decreases the measure that looks at column [j] of the first row. *)
  Definition decreases (j : nat) (l r : word) : Prop :=
    if selective K then everywhere (less K) r l else less K (value r 0 j) (value l 0 j) = true.

  Theorem trace_decreasing c (R kept : system letter) : good_at 0 ->
    (forall s l r, R s l r -> everywhere (at_most K) r l /\ (decreases 0 l r \/ kept s l r)) ->
    terminates c kept -> terminates c R.
  Proof.
    intros G H T w. assert (Z : 0 < d) by apply Nat.lt_0_succ.
    eapply (removal_by_values c R kept (fun w n => n = rank K (trace K d matrix w))); auto.
    - intros _ x y n ->. now rewrite trace_turn.
    - intros s x l r y m [W D]%H ->. eexists. split; [reflexivity|].
      assert (F : forall w, good K (trace K d matrix w) = true) by (intros; now apply good_plus, (product_good K d)).
      destruct (rank_order K _ _ (fun _ => conj (F (x ++ r ++ y)) (F (x ++ l ++ y)))) as [weak strong].
      pose proof (weak_inside x y r l W) as V. destruct D as [D|]; [left; apply strong | right; split; [apply weak|easy]].
      + unfold decreases in D. pose proof (less_plus K) as P. pose proof (less_times K) as M. pose proof (less_zero K) as O.
        destruct (selective K) eqn:N.
        * apply (sum_related K (fun a b => less K a b = true)); auto. intros. apply everywhere_inside; auto.
        * apply (sum_less 0); auto. now apply less_inside.
      + apply (sum_related K (fun a b => at_most K a b = true)); auto using at_most_zero, at_most_plus.
  Qed.

  Theorem corner_decreasing (R kept : system letter) : selective K = false -> good_at 0 -> good_at last ->
    (forall s l r, R s l r -> everywhere (at_most K) r l /\ (decreases last l r \/ kept s l r)) ->
    terminates false kept -> terminates false R.
  Proof.
    intros N G G' H T w. eapply (removal_by_values _ R kept (fun w n => n = rank K (value w 0 last))); auto; [easy|].
    intros s x l r y m [W D]%H ->. eexists. split; [reflexivity|]. unfold decreases in D. rewrite N in D.
    destruct (rank_order K (value (x ++ r ++ y) 0 last) (value (x ++ l ++ y) 0 last)) as [weak strong]; [congruence|].
    destruct D; [left; apply strong, less_inside; auto | right; split; auto].
    apply weak, weak_inside; unfold d; auto with arith.
  Qed.

  Definition all_entries (order : number K -> number K -> bool) (a b : list (list (number K))) : bool :=
    forallb (fun i => forallb (fun j => order (entry K a j i) (entry K b j i)) (seq 0 d)) (seq 0 d).

  Lemma all_entries_spec order r l :
    all_entries order (columns K d matrix r) (columns K d matrix l) = true -> everywhere order r l.
  Proof.
    intros H i j I J. unfold value. rewrite <- !columns_spec by auto.
    eapply forallb_forall in H; [eapply forallb_forall in H; [exact H|]|]; apply in_seq; lia.
  Qed.

  Definition judge (j : nat) (l r : word) : verdict :=
    let a := columns K d matrix r in let b := columns K d matrix l in
    if all_entries (at_most K) a b then
      if (if selective K then all_entries (less K) a b else less K (entry K a j 0) (entry K b j 0))
      then Decreases else Stays
    else Increases.

  Lemma judge_spec j l r (P : Prop) : j < d -> judge j l r = Decreases \/ judge j l r = Stays /\ P ->
    everywhere (at_most K) r l /\ (decreases j l r \/ P).
  Proof.
    intros J. unfold judge, decreases. rewrite !columns_spec by lia. fold value.
    destruct (all_entries (at_most K) _ _) eqn:W; [|intuition easy]. apply all_entries_spec in W.
    destruct (selective K); [destruct (all_entries _ _ _) eqn:D; [apply all_entries_spec in D|] | destruct (less _ _ _)];
      intuition easy.
  Qed.
End Interpretation.

(** The dimension is [S last]. Letters without a matrix get one of ones. *)
Definition test (K : semiring) (corner : bool) (last : nat) (given : list (letter * list (list (option Z))))
    (g : goal) : option (list rule) :=
  let matrices := table (map (fun '(a, rows) => (a, map (map (of_entry K)) rows)) given) in
  let ones := repeat (repeat (one K) (S last)) (S last) in
  let j := if corner then last else 0 in
  if forallb (fun m => good K (entry K m 0 0) && good K (entry K m j j)) (ones :: map snd (PositiveMap.elements matrices))
     && negb (corner && (selective K || is_cyclic g))
  then remaining (judge K last (find_or ones matrices) j) (rules_of g) else None.

Theorem test_sound K corner last given : sound (leaving (test K corner last given)).
Proof.
  apply leaving_sound. intros g kept. unfold test. set (matrices := table _). set (ones := repeat _ _).
  set (j := if corner then last else 0). destruct (forallb _ _) eqn:A; [|easy]. destruct (negb _) eqn:C; [|easy].
  intros [I H]%remaining_spec. split; auto. intros _.
  assert (G : good_at K (find_or ones matrices) 0 /\ good_at K (find_or ones matrices) j).
  { rewrite forallb_forall in A. enough (F : forall a, In (find_or ones matrices a) (ones :: map snd (PositiveMap.elements matrices)))
      by (split; intros a; apply (andb_prop _ _ (A _ (F a)))).
    intros a. unfold find_or. destruct (PositiveMap.find _ _) eqn:E; [right | now left].
    exact (in_map snd _ _ (PositiveMap.elements_correct _ _ E)). }
  destruct G, corner.
  - apply negb_true_iff, orb_false_elim in C as [N ->]. apply (corner_decreasing K last (find_or ones matrices)); auto.
    intros s l r J%H. apply judge_spec; auto.
  - apply (trace_decreasing K last (find_or ones matrices)); auto. intros s l r J%H. apply judge_spec; auto with arith.
Qed.

Definition matrices K corner last given : step := Step _ (test_sound K corner last given).
