(** The steps of an argument against livelocks keep its invariant. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat BinInt FMapPositive.
From Cycterm Require Import Rewriting Systems Trie Tiles Stabilisation Occurrences Turns Rings RingTraps Explore Tallies Laps RingWeights.
Import ListNotations.

(** A step gets and gives a graph whose labels show [k + 1] states. It may pass to a trap for another question. *)
Record proof_step := Step {
  apply_to : question -> protocol -> nat -> graph -> option graph;
  widens : nat;
  asks : question -> question;
  keeps : forall q p n C k g h, fits p -> trap q p n C -> apply_to q p k g = Some h -> covers n C k g ->
    exists D, trap (asks q) p n D /\ covers n D (widens + k) h }.

Definition same_trap apply_to widens :
  (forall q p n C k g h, fits p -> trap q p n C -> apply_to q p k g = Some h -> covers n C k g -> covers n C (widens + k) h) -> proof_step.
Proof. intros H. refine (Step apply_to widens (fun q => q) _). abstract eauto. Defined.

(** Certificates go by the place of a node or label among those in use. *)
Definition by_place {V} (used : list positive) (values : list V) : PositiveMap.t V :=
  let set := fold_left (fun m p => PositiveMap.add p tt m) used (PositiveMap.empty _) in
  let down := fst (Pos.iter (fun '(l, p) => (if PositiveMap.mem p set then p :: l else l, Pos.succ p)) ([], xH) (fold_left Pos.max used xH)) in
  table (combine (rev_append down []) values).

Definition labels_of {L} (g : list (edge (L * word))) : list L := flat_map (fun e => [fst (before e); fst (after e)]) g.

Definition place_of (g : graph) : label -> positive :=
  let used := labels_of g in
  let place := find_or xH (by_place used (rev_append (snd (fold_left (fun '(n, l) _ => (Pos.succ n, n :: l)) used (xH, []))) [])) in
  fun a => place (fst a).

Definition weights (num den : positive) (of_labels of_nodes : list Z) : proof_step.
Proof.
  refine (same_trap (fun _ _ _ g =>
    Some (weigh num den (find_or Z0 (by_place (labels_of g) of_labels)) (find_or Z0 (by_place (map source g) of_nodes)) g)) 0 _).
  abstract (intros q p n C k g h _ T [= <-]; apply weigh_covers, T).
Defined.

(** New labels come with names, and get numbers in the order in which they are met. *)
Definition numbered (g : list (edge (word * word))) : graph :=
  let numbers := snd (fold_left (fun '(n, t) name => if has t name then (n, t) else (Pos.succ n, store name n t)) (labels_of g) (xH, bare)) in
  relabel (fun '(name, window) => (match lookup name numbers with Some n => n | None => xH end, window)) g.

Lemma numbered_lap g : exists f, (forall x, map snd (map f x) = map snd x) /\ forall x y, has_lap g x y -> has_lap (numbered g) (map f x) (map f y).
Proof. eexists. split; [| intros x y; apply relabel_lap]. intros x. rewrite map_map. apply map_ext. now intros []. Qed.

Lemma shown_ring p n k shift labels u : fits p -> shows n k shift labels -> is_ring p u -> length u = n ->
  exists s z, is_ring p z /\ (is_legitimate p z <-> is_legitimate p u) /\ reads true k s z /\ map snd (labels u) = tiles s z.
Proof.
  intros F H R L. destruct (windows_read k (turn shift u)) as [? T]. exists (window k (turn shift u)), (turn k (turn shift u)).
  now rewrite T, turn_length, L, !legitimate_turn, !ring_turn, H by (rewrite ?ring_turn; assumption).
Qed.

(** The laps that a memory accepts, with their old labels. *)
Section Filter.
  Context {M : Type} (c : code M) (start : positive -> M) (next : M -> label -> M) (passes : M -> option positive -> bool).

  Definition filtered : graph -> option graph := with_memories c start next passes (fun _ a _ => a).

  Lemma filtered_covers q p n C k g h : fits p -> trap q p n C ->
    (forall u s x cut, is_ring p u -> (goal_of q = Stabilise -> ~ is_legitimate p u) -> reads true k s u -> map snd x = tiles s u ->
      accepts next passes cut (start cut) x) ->
    filtered g = Some h -> covers n C k g -> covers n C k h.
  Proof.
    intros F T A H (labels & [shift S] & L). exists labels. split; [eauto |]. intros u v I.
    assert (same : forall x m, outputs next (fun _ a _ => a) m x = x) by (induction x; cbn; congruence).
    assert (G : forall cut u v, C u v -> accepts next passes cut (start cut) (labels u)).
    { intros cut x y X. destruct (trap_step _ _ _ _ T _ _ X) as (R & N & _), (shown_ring p _ _ _ _ x F S R N) as (s & z & ? & E & ? & ?).
      apply (A z s); auto. rewrite E. pose proof (all_illegitimate _ _ _ _ T). eauto. }
    destruct (with_memories_lap _ _ _ _ _ _ _ _ _ H (L _ _ I)) as [cut lap]; [| now rewrite !same in lap].
    destruct (connected_next _ _ _ (trap_connected _ _ _ _ T) I). eauto.
  Qed.
End Filter.

Definition is_back (start : positive) (ends : option positive) : bool := match ends with Some cut => Pos.eqb start cut | None => true end.

Definition split : proof_step.
Proof.
  refine (same_trap (fun _ _ _ => filtered of_positive (fun n => n) (fun n _ => n) is_back) 0 _).
  abstract (intros q p n C k g h F T; apply (filtered_covers _ _ _ _ _ _ _ _ _ _ _ F T); intros u s x cut _ _ _ _;
    induction x as [| a [|]]; cbn [accepts is_back]; auto using Pos.eqb_refl).
Defined.

Definition sized (p : protocol) : graph -> option graph :=
  filtered (of_option of_nat) (fun _ => Some 0) (fun n _ => match n with Some n => advance p n | None => None end)
    (fun n ends => match n with Some n => if ends then n =? first_size p else true | None => false end).

Lemma sized_covers q p n C k g h : fits p -> trap q p n C -> sized p g = Some h -> covers n C k g -> covers n C k h.
Proof.
  intros F T. apply (filtered_covers _ _ _ _ _ _ _ _ _ _ _ F T). clear T. intros u s x cut R%will_fit_ring _ _. revert s x R. generalize 0.
  induction u as [| a u IH]; intros m s [| b x] R T; try easy. injection T as _ T. apply will_fit_step in R as (o & A & R). cbn [accepts]. rewrite A.
  split; [| eauto]. destruct x, u; try easy. now apply Nat.eqb_eq, will_fit_end.
Qed.

Definition size : proof_step := same_trap (fun _ p _ => sized p) 0 sized_covers.

(** The laps on both of whose rings the counts all hold, or on both of which they do not. *)
Definition tallied (counts : list count) (hold : bool) (k : nat) (g : graph) : option graph :=
  let trees := prepared counts in
  let start := no_hits counts in
  if is_narrow (S k) counts then
    filtered of_tally (fun _ => start) (fun t a => add_tile trees t (snd a))
      (fun t ends => if ends then eqb (will_hold counts t []) hold else if t then true else negb hold) g
  else None.

Lemma tallied_covers counts hold q p n C k g h : fits p -> trap q p n C -> narrow (first_size p) counts ->
  (forall u, is_ring p u -> (goal_of q = Stabilise -> ~ is_legitimate p u) -> test_all counts u = hold) ->
  tallied counts hold k g = Some h -> covers n C k g -> covers n C k h.
Proof.
  intros F B N H. unfold tallied. destruct is_narrow eqn:K; [| easy]. apply (filtered_covers _ _ _ _ _ _ _ _ _ _ _ F B).
  intros u s x cut R L S T. specialize (H u R L).
  rewrite <- (will_hold_ring _ k s), <- T in H by eauto using is_narrow_sound, narrow_more, ring_size.
  clear T. revert H. generalize (no_hits counts). induction x as [| a x IH]; intros t H; [exact I |].
  cbn [map] in H. rewrite <- will_hold_step in H. split; [| now apply IH].
  destruct x; [now apply eqb_true_iff |]. destruct add_tile; [reflexivity | now subst hold].
Qed.

Definition only_illegitimate (q : question) (p : protocol) (k : nat) (g : graph) : option graph :=
  match goal_of q with Stabilise => tallied (legitimate p) false k g | EventuallyAlways => None end.

Lemma illegitimate_covers q p n C k g h : fits p -> trap q p n C -> only_illegitimate q p k g = Some h -> covers n C k g -> covers n C k h.
Proof.
  intros F T. unfold only_illegitimate. destruct (goal_of q) eqn:G; [| easy].
  apply (tallied_covers _ _ q p); auto using legitimate_fits. intros u _ L. now apply test_all_false, L.
Qed.

Definition illegitimate : proof_step := same_trap only_illegitimate 0 illegitimate_covers.

Definition nth_count (i : nat) (p : protocol) : list count := match nth_error (admissible p) i with Some c => [c] | None => [] end.

Lemma admissible_covers i q p n C k g h : fits p -> trap q p n C -> tallied (nth_count i p) true k g = Some h -> covers n C k g -> covers n C k h.
Proof.
  intros F T. assert (I : incl (nth_count i p) (admissible p)).
  { unfold nth_count. destruct nth_error eqn:E; [| easy]. intros ? [<- | []]. exact (nth_error_In _ _ E). }
  apply (tallied_covers _ _ q p); auto; [intros c J%I; now apply F |]. intros u R _. apply test_all_spec. intros c J%I. now apply R.
Qed.

Definition admissible_count (i : nat) : proof_step := same_trap (fun _ p => tallied (nth_count i p) true) 0 (admissible_covers i).

(** A trap has an illegitimate ring. So there is none if each lap starts from a legitimate one. *)
Definition only_legitimate (p : protocol) (k : nat) (g : graph) : option graph :=
  let trees := prepared (legitimate p) in
  let read '(cut, t) (a _ : label) (ends : option positive) :=
    let t := add_tile trees t (snd a) in
    if if ends then is_back cut ends && negb (will_hold (legitimate p) t []) else true then Some (cut, t, (tt, tt)) else None in
  match with_memory (of_pair of_positive of_tally) (fun cut => (cut, no_hits (legitimate p))) read g with
  | Some h => if is_narrow (S k) (legitimate p) && forallb (fun e => negb (is_odd (target e))) h then Some [] else None
  | None => None
  end.

Lemma legitimate_covers q p n C k g h : fits p -> trap q p n C -> only_legitimate p k g = Some h -> covers n C k g -> covers n C k h.
Proof.
  intros F T. unfold only_legitimate. destruct with_memory as [bad |] eqn:H; [| easy]. destruct andb eqn:E; [| easy].
  apply andb_prop in E as [K%is_narrow_sound E]. rewrite forallb_forall in E. intros _ (labels & [shift S] & L). exfalso.
  destruct (some_illegitimate _ _ _ _ T) as (u & v & U & N), (trap_step _ _ _ _ T _ _ U) as (R & size & _).
  destruct (shown_ring p _ _ _ _ u F S R size) as (s & z & Z & same & ? & tiled). rewrite <- same in N. apply test_all_false in N.
  rewrite <- (will_hold_ring _ k s), <- tiled in N by eauto using narrow_more, legitimate_fits, ring_size.
  destruct (with_memory_lap _ _ _ _ _ _ _ H (L _ _ U)) as [cut lap], (L _ _ U) as (? & _ & [M _]%walk_length).
  destruct (lap (map (fun _ => tt) (labels u)) (map (fun _ => tt) (labels u))) as (c & O & W).
  - clear - N M. revert N M. generalize (labels v), (no_hits (legitimate p)). induction (labels u) as [| a x IH]; intros [| b y] t N M; try easy. injection M as M.
    cbn [map] in N. rewrite <- will_hold_step in N. eexists. split; [| exact (IH _ _ N M)].
    destruct x; [| reflexivity]. cbn [map is_back] in *. now rewrite N, Pos.eqb_refl.
  - clear - O W E. revert W. generalize c at 1. induction 1 as [? ? ? ? I%E |]; [cbn in I; now rewrite O in I | auto].
Qed.

Definition all_legitimate : proof_step := same_trap (fun _ => only_legitimate) 0 legitimate_covers.

(** Each label takes in the state of an automaton, which reads the labels from one end. *)
Section Observer.
  Context (backwards : bool) (transitions : list (positive * positive * positive)).

  Definition note (m : positive) (a : label) (is_last : bool) : word * word := ([fst a; m; if is_last then 1 else 2]%positive, snd a).

  Definition transition (g : graph) : positive -> label -> positive :=
    let place := place_of g in
    let next := of_pairs (map (fun '(m, a, n) => ([m; a], n)) transitions) in
    fun m a => match lookup [m; place a] next with Some n => n | None => m end.

  Definition facing (g : graph) : graph := if backwards then reverse g else g.

  Definition observed (g : graph) : option graph :=
    option_map (fun h => facing (numbered h)) (with_memories of_positive (fun _ => xH) (transition g) (fun _ _ => true) note (facing g)).

  Lemma observed_covers size C k g h : observed g = Some h -> covers size C k g -> covers size C k h.
  Proof.
    unfold observed. generalize (transition g). intros next. destruct with_memories as [named |] eqn:H; intros [= <-] (labels & [shift S] & L).
    destruct (numbered_lap named) as (f & same & lap). set (face (x : list label) := if backwards then rev x else x).
    assert (turned : forall g x y, has_lap g x y -> has_lap (facing g) (face x) (face y))
      by (unfold facing, face; destruct backwards; auto using reverse_lap).
    exists (fun u => face (map f (outputs next note xH (face (labels u))))). split.
    - assert (E : forall x m, map snd (outputs next note m x) = map snd x) by (induction x; cbn; congruence).
      exists shift. intros u <-%S. unfold face.
      destruct backwards; now rewrite ?map_rev, same, E, ?map_rev, ?rev_involutive.
    - intros u v I%L%turned. destruct (with_memories_lap _ _ _ _ _ _ _ _ _ H I); [| auto].
      assert (forall n x m, accepts next (fun _ _ => true) n m x) by (induction x; cbn; auto). auto.
  Qed.

  Definition observer : proof_step := same_trap (fun _ _ _ => observed) 0 (fun _ _ n C k g h _ _ => observed_covers n C k g h).
End Observer.
