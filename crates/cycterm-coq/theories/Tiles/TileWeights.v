(** Rule removal by weights of tiles. A rule is padded on the left, in all ways, until both sides hold a
    state. Its loss is then a sum of three parts that are minimised apart: left, inside and right. *)

From Coq Require Import List Arith ZArith Lia.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Verdicts Trie Tiles Margins.
Import ListNotations.

(** A cycle weighs the sum over its tiles, and so does a string that is read from some state. *)
Theorem removal_by_weights c k T (R kept : system letter) (weight : word -> Z) :
  (forall t, 0 <= weight t)%Z ->
  (forall s x l r y, R s l r -> length x = k -> length y = k ->
     Forall T (tiles x (l ++ y)) -> Forall T (tiles x (r ++ y)) ->
     let loss := (total weight (tiles x (l ++ y)) - total weight (tiles x (r ++ y)))%Z in
     (0 < loss)%Z \/ (0 <= loss)%Z /\ kept s (x ++ l ++ y) (x ++ r ++ y)) ->
  terminates c kept -> terminates c (padded k T R).
Proof.
  intros P H K. assert (N : forall ts, (0 <= total weight ts)%Z).
  { induction ts as [|t ts]; simpl; [|specialize (P t)]; lia. }
  apply long_words. intros s w S.
  eapply (removal_by_values c _ kept (fun w n => exists s, reads c k s w /\ n = Z.to_nat (total weight (tiles s w))));
    eauto; clear s w S.
  - intros -> x y n (s & [S E]%reads_turn & ->). exists (after s x). split; auto.
    now rewrite E, tiles_app, !total_app, Z.add_comm.
  - intros t p ? ? q m [x l r y I X Y L Q] (s & [S E] & ->).
    destruct (tiles_around s p x l y q) as [-> A], (tiles_around s p x r y q) as [B C]; try congruence.
    eexists. split; [exists s; repeat split; auto; now rewrite C, <- A|].
    rewrite B, !total_app. specialize (H _ _ _ _ _ I X Y L Q). cbv zeta in H.
    pose proof (N (tiles s (p ++ x))). pose proof (N (tiles x (r ++ y))). pose proof (N (tiles y q)).
    destruct H as [|[]]; [left | right; split; auto]; lia.
Qed.

(** Tiles on the left of a state are tiles on the right of its mirror image. *)
Lemma tiles_left x : forall s u t v, length t = length s -> x ++ s = t ++ v -> u = rev x ->
  tiles t v = rev (map (@rev _) (tiles (rev s) u)).
Proof.
  induction x as [|a x IH] using rev_ind; intros s u t v L E ->.
  - rewrite <- (app_nil_r s) in E at 1. now destruct (app_same_length s t [] v (eq_sym L) E) as [_ <-].
  - destruct (split_before 1 (a :: s)) as (s' & [|b [|]] & F & B); simpl; try easy; try lia.
    destruct (split_before 1 v) as (v' & [|b' [|]] & -> & B'); try easy.
    { apply (f_equal (@length _)) in E. rewrite !app_length in E. simpl in E. lia. }
    rewrite <- app_assoc in E. cbn [app] in E. rewrite F, !app_assoc in E. apply app_inj_tail in E as [E <-].
    assert (S : length s' = length s) by (apply (f_equal (@length _)) in F; rewrite last_length in F; simpl in F; lia).
    rewrite rev_unit, tiles_app, (after_suffix v' t x s'), (IH s' (rev x) t v') by congruence.
    cbn [tiles map rev]. change (rev s ++ [a]) with (rev (a :: s)). now rewrite rev_involutive, F, rev_unit.
Qed.

Section Margin.
  Variables (k : nat) (T : list word) (weight : word -> Z) (forward backward : trie Z) (paddings : list (list word)).
  Let tile t := In t T.
  Hypothesis forward_spec : forall t, tile t -> lookup t forward = Some (weight t).
  Hypothesis backward_spec : forall t, tile (rev t) -> lookup t backward = Some (weight (rev t)).
  Hypothesis paddings_spec : forall x p a, tile ((x ++ p) ++ [a]) -> length (x ++ p) = k -> p <> [] ->
    In p (nth (length x) paddings []).

  Let valid_both (m : memory * memory) :=
    valid (fun t => weight (rev t)) (fun t => tile (rev t)) (fst m) /\ valid weight tile (snd m).

  (** Both sides are long enough, and [n] letters on their left matter. *)
  Definition long_margin (n : nat) (l r : word) (m : memory * memory) : option Z * (memory * memory) :=
    let s := firstn k l in let t := firstn k r in
    match walk forward s (skipn k l) 0 with None => (None, m) | Some (lost, s') =>
    match walk forward t (skipn k r) 0 with None => (None, m) | Some (gained, t') =>
      let (left, m1) := context backward n (rev s) (rev t) (fst m) in
      let (right, m2) := context forward k s' t' (snd m) in
      (match left with Some z => shifted (z + lost - gained) right | None => None end, (m1, m2))
    end end.

  (** The rule loses [z] between some [x] and [y]. *)
  Let occurs n l r z := exists x y u u', length x = n /\ length y = k /\ k <= length l /\ k <= length r /\
    exists v, length v = k /\ x ++ l = v ++ u /\ x ++ r = v ++ u' /\
    Forall tile (tiles v (u ++ y)) /\ Forall tile (tiles v (u' ++ y)) /\
    z = (total weight (tiles v (u ++ y)) - total weight (tiles v (u' ++ y)))%Z.

  Lemma three_parts x l y v u : k <= length l -> length v = k -> x ++ l = v ++ u -> Forall tile (tiles v (u ++ y)) ->
    let s := firstn k l in let s' := after s (skipn k l) in
    Forall (fun t => tile (rev t)) (tiles (rev s) (rev x)) /\ Forall tile (tiles s' y) /\
    walk forward s (skipn k l) 0 = Some (total weight (tiles v (u ++ y))
      - total (fun t => weight (rev t)) (tiles (rev s) (rev x)) - total weight (tiles s' y), s')%Z.
  Proof.
    intros L V E H s s'. assert (S : length s = k) by now apply firstn_length_le.
    destruct (split_at k (x ++ s)) as (w & d & F & W); [rewrite app_length; lia|].
    rewrite <- (firstn_skipn k l), app_assoc in E. fold s in E. rewrite F, <- app_assoc in E.
    apply app_same_length in E as [-> <-]; [|congruence]. revert H.
    rewrite <- app_assoc, !tiles_app, (after_suffix d v x s), (tiles_left x s (rev x) v d) by congruence.
    rewrite !Forall_app, !total_app. intros (A%Forall_rev & B & C). rewrite rev_involutive, Forall_map in A.
    repeat split; auto. rewrite (walk_spec _ _ _ forward_spec) by auto. do 2 f_equal.
    enough (G : forall ts, total weight (rev (map (@rev _) ts)) = total (fun t => weight (rev t)) ts)
      by (rewrite G; unfold s'; lia).
    induction ts; simpl; rewrite ?total_app; simpl; lia.
  Qed.

  Lemma long_margin_spec n l r m : valid_both m ->
    valid_both (snd (long_margin n l r m)) /\ forall z, occurs n l r z -> bounds (fst (long_margin n l r m)) z.
  Proof.
    intros [V W]. unfold long_margin.
    pose proof (context_spec _ _ _ backward_spec n (rev (firstn k l)) (rev (firstn k r)) _ V) as [V' A].
    pose proof (fun s t => context_spec _ _ _ forward_spec k s t _ W) as B.
    destruct (context backward _ _ _ _) as [left m1]. split.
    - destruct (walk forward (firstn k l) (skipn k l) 0) as [[? s]|]; [|now split].
      destruct (walk forward (firstn k r) (skipn k r) 0) as [[? t]|]; [|now split].
      destruct (B s t), (context forward _ _ _ _). now split.
    - intros z (x & y & u & u' & X & Y & L & R & v & K & E & F & P & Q & ->).
      destruct (three_parts x l y v u L K E P) as (P1 & P2 & ->), (three_parts x r y v u' R K F Q) as (Q1 & Q2 & ->).
      rewrite <- rev_length in X. specialize (A _ (ex_intro _ _ (conj X (conj P1 (conj Q1 eq_refl))))).
      pose proof (proj2 (B _ _) _ (ex_intro _ _ (conj Y (conj P2 (conj Q2 eq_refl))))) as C.
      destruct (context forward _ _ _ _) as [[|] m2], left; simpl in *; try easy. unfold word in *. lia.
  Qed.

  Definition margin (l r : word) : memory * memory -> option Z * (memory * memory) :=
    let n := Nat.min k (Nat.min (length l) (length r)) in
    least_of (fun p => long_margin n (p ++ l) (p ++ r)) (if n =? k then [[]] else nth n paddings []) None.

  Definition at_least (b : option Z) (l r : word) : Prop := forall x y, length x = k -> length y = k ->
    Forall tile (tiles x (l ++ y)) -> Forall tile (tiles x (r ++ y)) ->
    bounds b (total weight (tiles x (l ++ y)) - total weight (tiles x (r ++ y))).

  Lemma margin_spec l r m : valid_both m -> valid_both (snd (margin l r m)) /\ at_least (fst (margin l r m)) l r.
  Proof.
    intros V. unfold margin. set (n := Nat.min _ _).
    edestruct (least_of_spec _ valid_both _ (fun p => long_margin_spec n (p ++ l) (p ++ r))) as [W B]; [exact V|].
    split; [exact W|]. intros v y X Y P Q. apply B. right.
    destruct (split_at n v) as (x & p & -> & N); [lia|]. pose proof X as L. rewrite app_length in L. exists p. split.
    - destruct (Nat.eqb_spec n k); [destruct p; [now left | simpl in L; lia]|].
      destruct (l ++ y) as [|a w] eqn:E; [apply app_eq_nil in E as [_ ->]; simpl in Y; lia|].
      rewrite <- N. apply (paddings_spec x p a (Forall_inv P) X). intros ->. simpl in L. lia.
    - exists x, y, l, r. rewrite !app_length. repeat split; try lia. exists (x ++ p). repeat split; auto; now flatten.
  Qed.

  Fixpoint kept_rules (rules : list rule) (m : memory * memory) : option (list rule) :=
    match rules with
    | [] => Some []
    | r :: rest =>
        let (b, m) := margin (lhs r) (rhs r) m in
        match b with
        | Some Z0 => option_map (cons r) (kept_rules rest m)
        | Some (Zneg _) => None
        | _ => kept_rules rest m
        end
    end.

  Lemma kept_rules_spec rules : forall m kept, valid_both m -> kept_rules rules m = Some kept ->
    incl kept rules /\ forall s l r, listed rules s l r ->
      at_least (Some 1%Z) l r \/ at_least (Some 0%Z) l r /\ listed kept s l r.
  Proof.
    unfold listed. induction rules as [|q rest IH]; cbn [kept_rules]; intros m kept V H.
    { injection H as <-. split; [apply incl_refl | easy]. }
    destruct (margin_spec (lhs q) (rhs q) m V) as [W B], (margin _ _ m) as [b o]. specialize (IH o).
    destruct b as [[]|], (kept_rules rest o); try discriminate; injection H as <-;
      destruct (IH _ W eq_refl) as [S K]; (split; [auto with datatypes|]); intros s u v [->|J]; simpl; auto.
    1: destruct (K _ _ _ J); tauto.
    all: left; intros x y X Y P Q; specialize (B x y X Y P Q); cbn [fst bounds lhs rhs] in *; lia.
  Qed.
End Margin.

(** The distinct suffixes of some states, from the longest. *)
Fixpoint suffixes (n : nat) (states : list word) : list (list word) :=
  match n with O => [] | S n => let ws := distinct (fun w => w) states in ws :: suffixes n (map (@tl _) ws) end.

Lemma in_suffixes x p : forall n states, In (x ++ p) states -> length x < n -> In p (nth (length x) (suffixes n states) []).
Proof.
  induction x as [|a x IH]; intros [|n] states I%(in_distinct (fun w => w)) L; simpl in *; auto; try lia.
  apply IH; [exact (in_map (@tl _) _ _ I) | lia].
Qed.

Definition test (tiling : scope) (weights : list (word * N)) (g : goal) : option (list rule) :=
  match tiles_for tiling g with
  | None => None
  | Some T =>
      let k := overlap tiling in
      let given := of_pairs weights in
      let weight t := match lookup t given with Some n => Z.of_N n | None => 0%Z end in
      kept_rules k (tabulate weight T) (tabulate (fun t => weight (rev t)) (map (@rev _) T))
        (suffixes k (map (@removelast _) T)) (rules_of g) (bare, bare)
  end.

Theorem test_sound tiling weights : sound (leaving (test tiling weights)).
Proof.
  apply leaving_sound. intros g kept. unfold test. destruct (tiles_for tiling g) as [T|] eqn:E; [|easy].
  set (weight := fun t => match lookup t (of_pairs weights) with Some n => Z.of_N n | None => 0%Z end).
  intros H. apply (kept_rules_spec _ T weight) in H as [I H].
  - split; auto. intros A K. apply (scope_sound _ _ _ E A).
    apply (removal_by_weights _ _ _ _ (padded (overlap tiling) (fun t => In t T) (listed kept)) weight).
    + intros t. unfold weight. destruct (lookup _ _); lia.
    + intros s x l r y [B|[B J]]%H X Y P Q; specialize (B x y X Y P Q); cbn [bounds] in B;
        [left; lia | right; now split].
    + now apply padded_terminates.
  - intros t. apply (lookup_tabulate weight).
  - intros t J%(in_map (@rev _)). rewrite rev_involutive in J. now apply (lookup_tabulate (fun t => weight (rev t))).
  - intros x p a J%(in_map (@removelast _)) L N. rewrite removelast_last in J. apply in_suffixes; auto.
    rewrite app_length in L. destruct p; [easy | simpl in L; lia].
  - split; apply valid_bare.
Qed.

Definition tile_weights tiling weights : step := Step _ (test_sound tiling weights).
