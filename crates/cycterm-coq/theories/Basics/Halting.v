(** Relative termination from one object, as an inductive predicate. Proofs about the structure of
    words go by induction on it, where a proof on paper would take a minimal counterexample. *)

From Coq Require Import List Arith Lia Classical IndefiniteDescription.
From Cycterm Require Import Rewriting.

(** [R true a b] is a strict step from [a] to [b], and [R false a b] a weak one. *)
Definition relative (A : Type) := bool -> A -> A -> Prop.

Section Halting.
  Context {A : Type} (R : relative A).

  (** Any number of steps. If the flag is set, at least one of them is strict. *)
  Inductive moves : relative A :=
  | stay a : moves false a a
  | strict_move a b c : R true a b -> moves false b c -> moves true a c
  | any_move s t a b c : R t a b -> moves s b c -> moves s a c.

  Inductive halts (a : A) : Prop := halts_intro : (forall b, moves true a b -> halts b) -> halts a.

  Lemma one_move s a b : R s a b -> moves s a b.
  Proof. destruct s; eauto using moves. Qed.

  Lemma moves_weaken s a b : moves s a b -> moves false a b.
  Proof. induction 1; eauto using moves. Qed.

  Lemma moves_after s t a b c : moves t a b -> moves s b c -> moves s a c.
  Proof. induction 1; eauto using moves. Qed.

  Lemma moves_before s t a b c : moves s a b -> moves t b c -> moves s a c.
  Proof. induction 1; eauto using moves, moves_weaken. Qed.

  Lemma moves_keep (P : A -> Prop) :
    (forall s a b, R s a b -> P a -> P b) -> forall s a b, moves s a b -> P a -> P b.
  Proof. induction 2; eauto. Qed.

  Lemma halts_moves s a b : halts a -> moves s a b -> halts b.
  Proof. intros [H] M. constructor. eauto using moves_after. Qed.

  (** [P] holds until a step leads to an object that halts, as each strict step does. *)
  Lemma halts_unless (P : A -> Prop) :
    (forall s a b, P a -> R s a b -> halts b \/ (s = false /\ P b)) -> forall a, P a -> halts a.
  Proof.
    intros H a Pa. constructor. intros c M. remember true as s eqn:E.
    induction M as [| a b c step M _ | s t a b c step M IH]; [discriminate | |].
    - destruct (H _ _ _ Pa step) as [| []]; [eauto using halts_moves | discriminate].
    - destruct (H _ _ _ Pa step) as [| []]; eauto using halts_moves.
  Qed.

  Lemma halts_steps a : (forall s b, R s a b -> halts b) -> halts a.
  Proof. intros H. apply (halts_unless (eq a)); [intros s ? b <-; eauto | reflexivity]. Qed.
End Halting.

Lemma moves_map {A B} (R : relative A) (Q : relative B) (f : A -> B) :
  (forall s a b, R s a b -> moves Q s (f a) (f b)) -> forall s a b, moves R s a b -> moves Q s (f a) (f b).
Proof. induction 2; eauto using stay, moves_before, moves_after. Qed.

(** [Q] follows each step of [R], or else the step leads to an object that halts. *)
Theorem halts_simulated {A B} (R : relative A) (Q : relative B) (sim : A -> B -> Prop) :
  (forall s a x b, sim a x -> R s a b -> halts R b \/ exists y, moves Q s x y /\ sim b y) ->
  forall a x, sim a x -> halts Q x -> halts R a.
Proof.
  intros follow a x S H. revert a S. induction H as [x _ IH]. intros a S.
  apply (halts_unless R (fun a => exists y, moves Q false x y /\ sim a y)); [| eauto using stay].
  clear a S. intros s a b (y & M & S) step.
  destruct (follow _ _ _ _ S step) as [| (z & M' & S')]; [auto |].
  destruct s; eauto 6 using moves_after.
Qed.

Corollary halts_mapped {A B} (R : relative A) (Q : relative B) (f : A -> B) :
  (forall s a b, R s a b -> moves Q s (f a) (f b)) -> forall a, halts Q (f a) -> halts R a.
Proof. intros H a. apply (halts_simulated R Q (fun a x => x = f a)); [intros ? ? ? ? ->; eauto | auto]. Qed.

(** Two objects that take their steps apart from each other. *)
Theorem halts_apart {A B C} (R : relative A) (P : relative B) (Q : relative C) (parts : A -> B -> C -> Prop) :
  (forall s a x y b, parts a x y -> R s a b ->
     halts R b \/ (exists x', P s x x' /\ parts b x' y) \/ (exists y', Q s y y' /\ parts b x y')) ->
  forall a x y, parts a x y -> halts P x -> halts Q y -> halts R a.
Proof.
  intros split a x y S Hx. revert a y S. induction Hx as [x _ IH]. intros a y S Hy.
  apply (halts_simulated R Q (fun a y => halts Q y /\ exists x', moves P false x x' /\ parts a x' y)) with y;
    [| eauto using stay | assumption].
  clear a y S Hy. intros s a y b (Hy & x' & M & S) step.
  destruct (split _ _ _ _ _ S step) as [| [(z & inner & S') | (z & inner & S')]]; [auto | |].
  - destruct s; [left | right; exists y]; eauto 8 using moves_after, one_move, stay.
  - right. exists z. eauto 8 using one_move, halts_moves.
Qed.

Section Derivations.
  Context (step : rule -> word -> word -> Prop) (rules : list rule).

  Definition steps_with : relative word := fun s u v => exists r, In r rules /\ strict r = s /\ step r u v.

  Lemma halting_terminates : (forall w, halts steps_with w) -> terminating step rules.
  Proof.
    intros H w r D.
    assert (one : forall i, steps_with (strict (r i)) (w i) (w (S i))) by (intros i; exists (r i); firstorder).
    assert (later : forall n i, n <= i -> moves steps_with false (w n) (w i))
      by (induction 1; eauto using stay, moves_before, one_move).
    enough (G : forall u, halts steps_with u -> forall n, u = w n -> exists n, forall i, n <= i -> strict (r i) = false)
      by exact (G _ (H (w 0)) 0 eq_refl).
    induction 1 as [u _ IH]. intros n ->.
    destruct (classic (exists i, n <= i /\ strict (r i) = true)) as [(i & L & E) | none].
    - apply (IH (w (S i))) with (S i); [| reflexivity]. rewrite <- E. eauto using moves_after, one_move.
    - exists n. intros i L. destruct (strict (r i)) eqn:E; [exfalso; eauto | reflexivity].
  Qed.

  (** After [d] steps comes a strict one that leads to a word that does not halt. *)
  Fixpoint escapes (d : nat) (u : word) : Prop :=
    match d with
    | 0 => exists v, steps_with true u v /\ ~ halts steps_with v
    | S d => exists s v, steps_with s u v /\ escapes d v
    end.

  Lemma escape u : ~ halts steps_with u -> exists d, escapes d u.
  Proof.
    intros N. apply NNPP. intros none. apply N, (halts_unless _ (fun u => ~ exists d, escapes d u)); [| exact none].
    intros [|] a b Na one; [left; apply NNPP | right; split; [reflexivity |]].
    - intros Nb. apply Na. exists 0, b. auto.
    - intros [d E]. apply Na. exists (S d), false, b. auto.
  Qed.

  Theorem bad_derivation u : ~ halts steps_with u ->
    exists (w : nat -> word) (r : nat -> rule), w 0 = u /\
      (forall i, In (r i) rules /\ step (r i) (w i) (w (S i))) /\
      ~ exists n, forall i, n <= i -> strict (r i) = false.
  Proof.
    intros N. destruct (escape u N) as [d E].
    destruct (functional_choice (fun (a : nat * word) (b : rule * (nat * word)) => escapes (fst a) (snd a) ->
      (In (fst b) rules /\ step (fst b) (snd a) (snd (snd b))) /\ escapes (fst (snd b)) (snd (snd b)) /\
      (strict (fst b) = false -> fst (snd b) < fst a))) as [next spec].
    { intros [n a]. destruct (classic (escapes n a)) as [F | F]; [| now exists (Rule nil nil true, (n, a))].
      destruct n as [| n].
      - destruct F as (v & (r & ? & ? & ?) & Nv). destruct (escape v Nv) as [e ?].
        exists (r, (e, v)). cbn [fst snd]. intuition congruence.
      - destruct F as (s & v & (r & ? & ? & ?) & ?). exists (r, (n, v)). cbn [fst snd]. intuition. }
    set (at_time := fun i => Nat.iter i (fun a => snd (next a)) (d, u)).
    assert (always : forall i, escapes (fst (at_time i)) (snd (at_time i)))
      by (induction i as [| i IH]; [exact E | apply (spec _ IH)]).
    exists (fun i => snd (at_time i)), (fun i => fst (next (at_time i))).
    split; [reflexivity | split; [intros i; apply (spec _ (always i)) |]].
    intros [n weak]. enough (F : forall j, fst (at_time (j + n)) + j <= fst (at_time n))
      by (specialize (F (S (fst (at_time n)))); lia).
    induction j as [| j IH]; [cbn [Nat.add]; lia |].
    assert (fst (at_time (S j + n)) < fst (at_time (j + n))) by (apply (spec _ (always (j + n))), weak; lia). lia.
  Qed.

  Theorem terminating_halts : terminating step rules -> forall w, halts steps_with w.
  Proof. intros T u. apply NNPP. intros N. destruct (bad_derivation u N) as (w & r & _ & D & bad). eauto. Qed.
End Derivations.
