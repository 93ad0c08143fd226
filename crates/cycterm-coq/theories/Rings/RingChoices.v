(** Under random fairness a trap has all steps from its rings. So the proof may choose among them, in any way
    that leaves each ring a step: by the labels of the ring, or by passing to a stricter scheduler. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Systems Trie Tiles Stabilisation Occurrences Turns Rings RingSuccessors RingTraps RingSymmetry Explore Laps.
From Cycterm Require Import RingWeights RingSteps RingTogether RingSolos.
Import ListNotations.

Lemma step_enabled s p u v : step s p u v -> exists i, enabled p i u.
Proof. intros (_ & [i (w & A & _)%takes_part_takes] & _). now exists i, w. Qed.

Definition keeps_rest (x y : word) (made : nat * move) : bool :=
  let '(o, (l, _, _)) := made in same (firstn o x) (firstn o y) && same (skipn (o + length l) x) (skipn (o + length l) y).

(** A window that holds no process twice shows a single move in one place only. *)
Lemma rest_kept width o l r m w u v : width <= length u -> o + length l <= width -> length r = length l ->
  turn o u = l ++ w -> turn o v = r ++ w -> keeps_rest (window width u) (window width v) (o, (l, r, m)) = true.
Proof.
  intros W O R U V. rewrite <- (turn_length o u), U, app_length in W.
  destruct (split_at (length w - o) w) as (later & x & -> & L); [lia |]. rewrite app_length in *.
  destruct (split_at (width - o - length l) later) as (y & z & -> & Y); [lia |]. replace o with (length x) in * by lia.
  assert (parts : forall t side, length side = length l -> turn (length x) t = side ++ (y ++ z) ++ x ->
    firstn (length x) (window width t) = x /\ skipn (length x + length l) (window width t) = y).
  { intros t side S T. rewrite app_assoc, <- turn_app in T. apply turn_injective in T as ->.
    replace width with (length (x ++ side ++ y)) by (rewrite !app_length; lia).
    replace (x ++ side ++ y ++ z) with ((x ++ side ++ y) ++ z) by now rewrite <- !app_assoc.
    rewrite window_app, <- S. clear. split; induction x; cbn; try congruence. now induction side. }
  unfold keeps_rest. destruct (parts u l eq_refl U) as [-> ->], (parts v r R V) as [-> ->]. apply andb_true_intro. split; now apply same_spec.
Qed.

Section Obeying.
  (** A label may have a move, with the place in its window at which that starts. If the test is [exact],
      the rest of the window must stay as it is. *)
  Context (s : scheduler) (exact : bool) (pick : label -> option (nat * move)).

  Definition follows (a b : label) : bool :=
    match pick a with Some made => is_shown s (snd b) made && (if exact then keeps_rest (snd a) (snd b) made else true) | None => true end.

  Fixpoint first_follows (x y : list label) : Prop :=
    match x, y with a :: x, b :: y => if pick a then follows a b = true else first_follows x y | _, _ => True end.

  Definition obeys (x y : list label) : Prop :=
    match s with Central => first_follows x y | _ => forall i, i < length x -> follows (nth i x blank) (nth i y blank) = true end.

  Definition read_choice (met : bool) (a b : label) (_ : option positive) : option (bool * (label * label)) :=
    if met then Some (true, (a, b)) else if follows a b then Some (if pick a then true else false, (a, b)) else None.

  Definition obeying (g : graph) : option graph :=
    match s with Central => with_memory of_bool (fun _ => false) read_choice g | _ => Some (filter (fun e => follows (before e) (after e)) g) end.

  Lemma obeying_lap g h x y : obeying g = Some h -> has_lap g x y -> obeys x y -> has_lap h x y.
  Proof.
    unfold obeying, obeys. destruct s eqn:E; [| intros [= <-]; apply lap_filter ..]. intros H L O.
    destruct (with_memory_lap _ _ _ _ _ _ _ H L) as [cut T], L as (? & _ & [L _]%walk_length). apply T. clear T.
    assert (G : false = false -> first_follows x y) by auto. clear O. revert y L G. generalize false at 1 3.
    induction x as [| a x IH]; intros met [| b y] L G; try easy. injection L as L. cbn [turns_into first_follows] in *. unfold read_choice at 1.
    destruct met; [exists true; split; [reflexivity | now apply IH] |]. specialize (G eq_refl). unfold follows in *.
    destruct (pick a); [rewrite G |]; eexists; (split; [reflexivity | now apply IH]).
  Qed.

  Lemma first_choice x : exists i, forall y, (i < length x -> follows (nth i x blank) (nth i y blank) = true) -> first_follows x y.
  Proof.
    induction x as [| a x [i IH]]; [now exists 0 |]. cbn [first_follows]. destruct (pick a); [exists 0 | exists (S i)]; intros [| b y] H; try easy.
    - apply H, Nat.lt_0_succ.
    - apply IH. intros I%Nat.succ_lt_mono. exact (H I).
  Qed.

  Context (p : protocol) (F : fits p) (k centre : nat).
  Hypothesis valid : forall a o l r m, pick a = Some (o, (l, r, m)) ->
    In (l, r, m) (moves p) /\ o + length l <= S k /\ is_prefix l (skipn o (snd a)) = true /\ (s <> Central -> o + m = centre).
  Hypothesis narrow : exact = true -> s = Central /\ S k <= first_size p.

  Lemma obeying_step n shift labels u j : shows n k shift labels -> is_ring p u -> length u = n -> enabled p j u ->
    exists v, step s p u v /\ obeys (labels u) (labels v).
  Proof.
    intros S R N E. pose proof (ring_positive p F _ R) as P. unfold obeys.
    assert (stands : forall i o l r m, i < n -> pick (nth i (labels u) blank) = Some (o, (l, r, m)) -> exists w, turn o (turn (shift + i) u) = l ++ w).
    { intros i o l r m I (M%(moves_fit _ F) & W & H & _)%valid. apply is_prefix_spec. apply ring_size in R.
      rewrite (shows_nth _ _ _ _ _ _ S), window_prefix in H; rewrite ?turn_length; auto; lia. }
    assert (s = Central \/ s <> Central) as [C | C] by (destruct s; auto; now right).
    - destruct (first_choice (labels u)) as [i first]. rewrite (shows_length _ _ _ _ _ S N) in first. unfold follows in first. rewrite C in *.
      destruct (enabled_step p F Central j u P E) as (any & ? & _). destruct (le_lt_dec n i) as [| I]; [exists any; split; [| apply first; lia]; assumption |].
      destruct (pick (nth i (labels u) blank)) as [[o [[l r] m]] |] eqn:H'; [| exists any; auto].
      destruct (stands _ _ _ _ _ I H') as [w U], (valid _ _ _ _ _ H') as (M & W & _), (turn_onto (shift + i + o) (r ++ w)) as [v V].
      rewrite <- turn_add in U. pose proof (alone_intro p _ _ _ _ _ _ _ M U (eq_sym V)) as A. exists v. split; [apply central_step; eauto |].
      apply first. intros _. rewrite !(shows_nth _ _ _ _ _ _ S) by (rewrite ?(alone_length _ F _ _ _ A); assumption).
      rewrite turn_add in U, V. apply andb_true_intro. split; [now apply (central_shown p F) with w |].
      destruct exact; [| reflexivity]. destruct narrow as [_ K]; [reflexivity |]. apply ring_size in R.
      apply rest_kept with w; auto; [rewrite turn_length; lia | apply (moves_fit _ F _ _ _ M)].
    - assert (takes : forall i o l r m, i < n -> pick (nth i (labels u) blank) = Some (o, (l, r, m)) -> may_take p i (turn (shift + centre) u) (nth m r xH)).
      { intros i o l r m I H. destruct (stands _ _ _ _ _ I H) as [w U], (valid _ _ _ _ _ H) as (M & _ & _ & O). specialize (O C).
        apply (move_takes p F _ _ _ _ _ _ M) in U. rewrite may_take_turn in U. rewrite may_take_turn. now replace (shift + centre + i) with (shift + i + (o + m)) by lia. }
      destruct (all_move p F (fun i b => forall o l r m, pick (nth i (labels u) blank) = Some (o, (l, r, m)) -> b = nth m r xH)
        (back n (shift + centre) + j) (turn (shift + centre) u)) as (z & Z & H); rewrite ?turn_length, ?N in *.
      + exact P.
      + now rewrite <- enabled_turn, turn_back.
      + intros i I [b T]%enabled_takes. specialize (takes i). destruct pick as [[o [[l r] m]] |]; [| now exists b].
        exists (nth m r xH). split; [eauto | now intros ? ? ? ? [= <- <- <- <-]].
      + destruct (turn_onto (shift + centre) z) as [v ->]. apply (proj1 (step_turn p F _ _ _ _ R)) in Z. exists v. split; [now apply synchronous_step |].
        enough (forall i, i < length (labels u) -> follows (nth i (labels u) blank) (nth i (labels v) blank) = true) by now destruct s.
        rewrite (shows_length _ _ _ _ _ S N). intros i I. unfold follows. destruct pick as [[o [[l r] m]] |] eqn:X; [| reflexivity].
        destruct exact; [now destruct narrow |]. rewrite andb_true_r.
        rewrite (shows_nth _ _ _ _ _ _ S) by (destruct Z; congruence). destruct (valid _ _ _ _ _ X) as (M & W & _ & O). specialize (O C).
        apply (together_shown p F); auto. rewrite <- (H i I) with (2 := X), !state_turn by (apply enabled_takes; eauto). f_equal. lia.
  Qed.
End Obeying.

Section Choices.
  (** Each choice has the place of a label, a place in its window, and the number of a move. *)
  Context (centre : nat) (choices : list (positive * nat * nat)).

  (** A choice that does not fit is none. *)
  Definition picked (s : scheduler) (p : protocol) (k : nat) (g : graph) : label -> option (nat * move) :=
    let place := place_of g in
    let table := of_pairs (map (fun '(a, o, i) => ([a], (o, i))) choices) in
    fun a => match lookup [place a] table with
    | Some (o, i) => match nth_error (moves p) i with
      | Some (l, r, m) =>
        if (o + length l <=? S k) && is_prefix l (skipn o (snd a)) && match s with Central => true | _ => o + m =? centre end
        then Some (o, (l, r, m)) else None
      | None => None
      end
    | None => None
    end.

  Definition is_exact (s : scheduler) (p : protocol) (k : nat) : bool := match s with Central => S k <=? first_size p | _ => false end.

  Definition chosen (q : question) (p : protocol) (k : nat) (g : graph) : option graph :=
    match q with Question Stabilise s Random => obeying s (is_exact s p k) (picked s p k g) g | _ => None end.

  Definition unfair (q : question) : question := Question Stabilise (scheduler_of q) Unfair.

  Lemma chosen_covers q p n C k g h : fits p -> trap q p n C -> chosen q p k g = Some h -> covers n C k g ->
    exists D, trap (unfair q) p n D /\ covers n D k h.
  Proof.
    destruct q as [[] s []]; try easy. cbn [chosen]. intros F T H (labels & [shift S] & L).
    destruct (smaller_trap _ p n C (fun u v => step s p u v /\ obeys s (is_exact s p k) (picked s p k g) (labels u) (labels v)) s Unfair F T eq_refl) as (D & ? & inside).
    - intros u v (R & N & [j E]%step_enabled)%(trap_step _ _ _ _ T). apply (obeying_step _ _ _ p F k centre) with n shift j; auto.
      2: { destruct s; try easy. now intros ?%Nat.leb_le. }
      intros a o l r m. unfold picked. destruct lookup as [[? i] |]; [| easy]. destruct nth_error as [[[? ?] ?] |] eqn:I; [| easy].
      destruct andb eqn:X; intros [= -> -> -> ->]. apply andb_prop in X as [[?%Nat.leb_le ?]%andb_prop X]. apply nth_error_In in I.
      repeat split; auto. destruct s; try easy; intros _; now apply Nat.eqb_eq.
    - intros u v w U [W _]. split; [exact (trap_closed _ _ _ _ T eq_refl _ _ _ U W) | exact W].
    - easy.
    - exists D. split; [assumption |]. exists labels. split; [eauto |]. intros u v (U%L & _ & O)%inside. exact (obeying_lap _ _ _ _ _ _ _ H U O).
  Qed.

  Definition choose : proof_step := Step chosen 0 unfair chosen_covers.
End Choices.

(** With random choices, the distributed scheduler can do what either of the others does. *)
Theorem stricter s p (test : bool) : (test = true -> trapless (Question Stabilise s Random) p) ->
  is_local p && test = true -> trapless (Question Stabilise Distributed Random) p.
Proof.
  intros H [local N%H]%andb_prop F n C T.
  destruct (smaller_trap _ p n C (step s p) s Random F T eq_refl) as (D & T' & _); [| | auto | exact (N F _ _ T')].
  - intros u v (R%(ring_positive p F) & _ & [j E]%step_enabled)%(trap_step _ _ _ _ T). destruct (enabled_step p F s j u R E) as (w & ? & _). eauto.
  - intros u v w U W. split; [| exact W]. apply (trap_closed _ _ _ _ T eq_refl _ _ _ U). apply (trap_step _ _ _ _ T) in U as [R _].
    destruct s; [now apply central_is_distributed | exact W | now apply synchronous_step].
Qed.
