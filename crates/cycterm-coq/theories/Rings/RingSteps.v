(** The steps of an argument against livelocks keep its invariant. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat BinInt FMapPositive.
From Cycterm Require Import Rewriting Systems Trie Tiles Stabilisation Occurrences Rings Explore Tallies Laps RingWeights.
Import ListNotations.

(** A step gets and gives a graph whose labels show [k + 1] states. *)
Record step := Step {
  apply_to : protocol -> nat -> graph -> option graph;
  widens : nat;
  keeps : forall p C k g h, fits p -> returns C -> (forall u v, C u v -> bad_move p u v) ->
    apply_to p k g = Some h -> covers C k g -> covers C (widens + k) h }.

(** Certificates go by the place of a node or label among those in use. *)
Definition by_place {V} (used : list positive) (values : list V) : PositiveMap.t V :=
  let set := fold_left (fun m p => PositiveMap.add p tt m) used (PositiveMap.empty _) in
  let down := fst (Pos.iter (fun '(l, p) => (if PositiveMap.mem p set then p :: l else l, Pos.succ p)) ([], xH) (fold_left Pos.max used xH)) in
  table (combine (rev_append down []) values).

Definition labels_of {L} (g : list (edge (L * word))) : list L := flat_map (fun e => [fst (before e); fst (after e)]) g.

Definition weights (num den : positive) (of_labels of_nodes : list Z) : step.
Proof.
  refine (Step (fun _ _ g =>
    Some (weigh num den (find_or Z0 (by_place (labels_of g) of_labels)) (find_or Z0 (by_place (map source g) of_nodes)) g)) 0 _).
  abstract (intros p C k g h _ R _ [= <-]; now apply weigh_covers).
Defined.

(** New labels come with names, and get numbers in the order in which they are met. *)
Definition numbered (g : list (edge (word * word))) : graph :=
  let numbers := snd (fold_left (fun '(n, t) name => if has t name then (n, t) else (Pos.succ n, store name n t)) (labels_of g) (xH, bare)) in
  relabel (fun '(name, window) => (match lookup name numbers with Some n => n | None => xH end, window)) g.

Lemma numbered_lap g : exists f, (forall x, map snd (map f x) = map snd x) /\ forall x y, has_lap g x y -> has_lap (numbered g) (map f x) (map f y).
Proof. eexists. split; [| intros x y; apply relabel_lap]. intros x. rewrite map_map. apply map_ext. now intros []. Qed.

(** The laps that a memory accepts, with their old labels. *)
Section Filter.
  Context {M : Type} (c : code M) (start : positive -> M) (next : M -> label -> M) (passes : M -> option positive -> bool).

  Definition filtered : graph -> option graph := with_memory c start next passes (fun _ a _ => a).

  Lemma filtered_covers p (C : word -> word -> Prop) k g h : fits p -> (forall u v, C u v -> bad_move p u v) ->
    (forall u s x n, is_ring p u -> ~ is_legitimate p u -> reads true k s u -> map snd x = tiles s u -> accepts next passes n (start n) x) ->
    filtered g = Some h -> covers C k g -> covers C k h.
  Proof.
    intros F B A H (labels & S & L). exists labels. split; [exact S |]. intros u v I.
    assert (same : forall x m, outputs next (fun _ a _ => a) m x = x) by (induction x; cbn; congruence).
    assert (G : forall n u, is_ring p u /\ ~ is_legitimate p u -> accepts next passes n (start n) (labels u)).
    { intros n w [R ?]. destruct (S w) as (s & z & T & _ & ? & ?); [intros ->; apply ring_size in R; destruct F; cbn in R; lia |].
      apply (A z s); auto; [exact (ring_turn p F _ _ T R) | now rewrite <- (legitimate_turn p F _ _ R T)]. }
    destruct (with_memory_lap _ _ _ _ _ _ _ _ _ H (L _ _ I)) as [n lap]; [| now rewrite !same in lap].
    intros n. split; apply G, (B _ _ I).
  Qed.
End Filter.

Definition split_cuts : graph -> option graph :=
  filtered of_positive (fun n => n) (fun n _ => n) (fun n ends => match ends with Some m => Pos.eqb n m | None => true end).

Definition split : step.
Proof.
  refine (Step (fun _ _ => split_cuts) 0 _).
  abstract (intros p C k g h F _ B; apply (filtered_covers _ _ _ _ p _ _ _ _ F B); intros u s x n _ _ _ _;
    induction x as [| a [|]]; cbn [accepts]; auto using Pos.eqb_refl).
Defined.

Definition sized (p : protocol) : graph -> option graph :=
  filtered (of_option of_nat) (fun _ => Some 0) (fun n _ => match n with Some n => advance p n | None => None end)
    (fun n ends => match n with Some n => if ends then n =? first_size p else true | None => false end).

Lemma sized_covers p (C : word -> word -> Prop) k g h : fits p -> (forall u v, C u v -> bad_move p u v) -> sized p g = Some h -> covers C k g -> covers C k h.
Proof.
  intros F B. apply (filtered_covers _ _ _ _ p _ _ _ _ F B). intros u s x n R%will_fit_ring _ _. revert s x R. generalize 0.
  induction u as [| a u IH]; intros m s [| b x] R T; try easy. injection T as _ T. apply will_fit_step in R as (o & A & R). cbn [accepts]. rewrite A.
  split; [| eauto]. destruct x, u; try easy. now apply Nat.eqb_eq, will_fit_end.
Qed.

Definition size : step := Step (fun p _ => sized p) 0 (fun p C k g h F _ => sized_covers p C k g h F).

(** The laps on both of whose rings the counts all hold, or on both of which they do not. *)
Definition tallied (counts : list count) (hold : bool) (k : nat) (g : graph) : option graph :=
  let trees := prepared counts in
  let start := no_hits counts in
  if is_narrow (S k) counts then
    filtered of_tally (fun _ => start) (fun t a => add_tile trees t (snd a))
      (fun t ends => if ends then eqb (will_hold counts t []) hold else if t then true else negb hold) g
  else None.

Lemma tallied_covers p counts hold (C : word -> word -> Prop) k g h : fits p -> (forall u v, C u v -> bad_move p u v) -> narrow (first_size p) counts ->
  (forall u, is_ring p u -> ~ is_legitimate p u -> test_all counts u = hold) ->
  tallied counts hold k g = Some h -> covers C k g -> covers C k h.
Proof.
  intros F B N H. unfold tallied. destruct is_narrow eqn:K; [| easy]. apply (filtered_covers _ _ _ _ p _ _ _ _ F B).
  intros u s x n R L S T. specialize (H u R L).
  rewrite <- (will_hold_ring _ k s), <- T in H by eauto using is_narrow_sound, narrow_more, ring_size.
  clear T. revert H. generalize (no_hits counts). induction x as [| a x IH]; intros t H; [exact I |].
  cbn [map] in H. rewrite <- will_hold_step in H. split; [| now apply IH].
  destruct x; [now apply eqb_true_iff |]. destruct add_tile; [reflexivity | now subst hold].
Qed.

Lemma illegitimate_covers p C k g h : fits p -> returns C -> (forall u v, C u v -> bad_move p u v) ->
  tallied (legitimate p) false k g = Some h -> covers C k g -> covers C k h.
Proof. intros F _ B. apply (tallied_covers p); auto using legitimate_fits. intros u _. apply test_all_false. Qed.

Definition illegitimate : step := Step (fun p => tallied (legitimate p) false) 0 illegitimate_covers.

Definition nth_count (n : nat) (p : protocol) : list count := match nth_error (admissible p) n with Some c => [c] | None => [] end.

Lemma admissible_covers n p C k g h : fits p -> returns C -> (forall u v, C u v -> bad_move p u v) ->
  tallied (nth_count n p) true k g = Some h -> covers C k g -> covers C k h.
Proof.
  intros F _ B. assert (I : incl (nth_count n p) (admissible p)).
  { unfold nth_count. destruct nth_error eqn:E; [| easy]. intros ? [<- | []]. exact (nth_error_In _ _ E). }
  apply (tallied_covers p); auto; [intros c J%I; now apply F |]. intros u R _. apply test_all_spec. intros c J%I. now apply R.
Qed.

Definition admissible_count (n : nat) : step := Step (fun p => tallied (nth_count n p) true) 0 (admissible_covers n).

(** Each label takes in the state of an automaton, which reads the labels from one end. *)
Section Observer.
  Context (backwards : bool) (transitions : list (positive * positive * positive)).

  Definition note (m : positive) (a : label) (is_last : bool) : word * word := ([fst a; m; if is_last then 1 else 2]%positive, snd a).

  Definition transition (g : graph) : positive -> label -> positive :=
    let used := labels_of g in
    let place := find_or xH (by_place used (rev_append (snd (fold_left (fun '(n, l) _ => (Pos.succ n, n :: l)) used (xH, []))) [])) in
    let next := of_pairs (map (fun '(m, a, n) => ([m; a], n)) transitions) in
    fun m a => match lookup [m; place (fst a)] next with Some n => n | None => m end.

  Definition facing (g : graph) : graph := if backwards then reverse g else g.

  Definition observed (g : graph) : option graph :=
    option_map (fun h => facing (numbered h)) (with_memory of_positive (fun _ => xH) (transition g) (fun _ _ => true) note (facing g)).

  Lemma observed_covers C k g h : observed g = Some h -> covers C k g -> covers C k h.
  Proof.
    unfold observed. generalize (transition g). intros next. destruct with_memory as [named |] eqn:H; intros [= <-] (labels & S & L).
    destruct (numbered_lap named) as (f & same & lap). set (face (x : list label) := if backwards then rev x else x).
    assert (turned : forall g x y, has_lap g x y -> has_lap (facing g) (face x) (face y))
      by (unfold facing, face; destruct backwards; auto using reverse_lap).
    exists (fun u => face (map f (outputs next note xH (face (labels u))))). split.
    - assert (E : forall x m, map snd (outputs next note m x) = map snd x) by (induction x; cbn; congruence).
      intros u W%S. refine (eq_ind _ (are_windows k u) W _ _). unfold face.
      destruct backwards; now rewrite ?map_rev, same, E, ?map_rev, ?rev_involutive.
    - intros u v I%L%turned. destruct (with_memory_lap _ _ _ _ _ _ _ _ _ H I); [| auto].
      assert (forall n x m, accepts next (fun _ _ => true) n m x) by (induction x; cbn; auto). auto.
  Qed.

  Definition observer : step := Step (fun _ _ => observed) 0 (fun _ C k g h _ _ _ => observed_covers C k g h).
End Observer.
