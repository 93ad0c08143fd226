(** Escapes and deadlocks, decided for all sizes at once. A finite memory reads the rings before and after a
    step, as an automaton spells them, and all that it can come to hold is searched. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat.
From Cycterm Require Import Rewriting Systems Modes Trie Stabilisation Occurrences Turns Rings RingTraps RingSymmetry Explore Laps.
From Cycterm Require Import RingGraph RingTogether RingSolos Tallies.
Import ListNotations.

(** An automaton that spells pairs of words. *)
Record speller := Speller {
  place : Type; of_place : code place; starts : list place; next : place -> list (place * (letter * letter)); is_final : place -> bool }.

Fixpoint spells (m : speller) (a : place m) (u v : word) : Prop :=
  match u, v with
  | [], [] => is_final m a = true
  | x :: u, y :: v => exists b, In (b, (x, y)) (next m a) /\ spells m b u v
  | _, _ => False
  end.

Section Search.
  Context (p : protocol) (before after : list count) (m : speller).

  Section Counter.
    Context (k : nat) (tick : nat -> option nat) (is_done : nat -> bool).

    Fixpoint counts_to (n more : nat) : Prop :=
      match more with 0 => is_done n = true | S more => exists later, tick n = Some later /\ counts_to later more end.

    Definition extend (old new : list (count * trie (list word))) (n : place m * reading * reading * nat) :=
      let '(a, u, v, size) := n in
      match tick size with
      | Some size => flat_map (fun '(b, (x, y)) => let u := read k old u x in if snd u then [(b, u, read k new v y, size, tt)] else []) (next m a)
      | None => []
      end.

    Definition search : bool :=
      let (old, new) := (prepared before, prepared after) in
      match explore (of_pair (of_pair (of_pair (of_place m) of_reading) of_reading) of_nat) (fun _ => false) (extend old new)
        (map (fun a => (a, read_word k before old [], read_word k after new [], 0)) (starts m)) with
      | Some entries => forallb (fun '(_, (a, u, v, size), _) =>
          if is_final m a && is_done size then if verdict k before old u then verdict k after new v else true else true) entries
      | None => false
      end.

    Lemma search_sound a x y : search = true -> In a (starts m) -> spells m a x y -> counts_to 0 (length x) ->
      verdict k before (prepared before) (read_word k before (prepared before) x) = true ->
      verdict k after (prepared after) (read_word k after (prepared after) y) = true.
    Proof.
      unfold search. cbv beta iota zeta. generalize (prepared before), (prepared after). intros old new H I.
      destruct explore as [entries |] eqn:E; [| easy]. apply explore_spec in E as (number & first & closed). rewrite forallb_forall in H.
      destruct (first _ (in_map _ _ _ I)) as [i N]. clear I first. revert a y i N.
      assert (E : forall counts trees w, read_word k counts trees w = fold_left (read k trees) w (read_word k counts trees [])) by reflexivity.
      intros a y. rewrite (E _ _ x), (E _ _ y). revert a y. generalize 0, (read_word k before old []), (read_word k after new []). clear E.
      induction x as [| b x IH]; intros size u v a [| c y] i (_ & edges & J & later)%closed W C V; try easy; cbn [fold_left] in *.
      - apply H in J. cbn in W, C. now rewrite W, C, V in J.
      - destruct W as (a' & I & W), C as (size' & T & C), (later (a', read k old u b, read k new v c, size') tt) as (j & N & _); [| eauto].
        cbn [extend]. rewrite T. apply in_flat_map. exists (a', (b, c)). split; [exact I |]. cbv beta iota zeta.
        destruct (snd (read k old u b)) eqn:O; [now left |]. unfold verdict in V. rewrite over_stays in V; [easy | now apply over_stays].
    Qed.
  End Counter.

  (** Whether [after] holds of the second word of each pair of rings if [before] holds of the first. The search
      is smaller if it leaves the last size aside, so that is tried first. *)
  Definition implies : bool :=
    let k := pred (list_max (map (@length _) (flat_map factors (before ++ after)))) in
    (k <? first_size p) && is_narrow (S k) before && is_narrow (S k) after &&
    if search k (advance p) (Nat.eqb (first_size p)) then true else
    match last_size p with Some last => search k (fun n => if n <? last then Some (S n) else None) (test_size p) | None => false end.

  Theorem implies_sound a o u v : implies = true -> In a (starts m) -> spells m a (turn o u) (turn o v) -> is_size p (length u) ->
    length v = length u -> all_hold before u -> all_hold after v.
  Proof.
    unfold implies. generalize (pred (list_max (map (@length _) (flat_map factors (before ++ after))))). intros k.
    intros [[[K%Nat.ltb_lt B%is_narrow_sound]%andb_prop A%is_narrow_sound]%andb_prop H]%andb_prop I W N L.
    assert (k < length u) by (destruct N as [[i ->] _]; lia).
    rewrite (all_hold_turn before u (turn o u)), (all_hold_turn after v (turn o v)) by (apply turn_conjugate || (apply (narrow_more (S k)); [assumption | lia])).
    rewrite <- (verdict_spec k _ _ _ eq_refl B), <- (verdict_spec k _ _ _ eq_refl A) by (rewrite turn_length; lia).
    destruct (search k (advance p) _) eqn:E; [apply (search_sound _ _ _ _ _ _ E I W) | destruct (last_size p) as [last |] eqn:X; [| easy]; apply (search_sound _ _ _ _ _ _ H I W)];
      rewrite turn_length.
    - assert (G : will_fit p 0 (length u)) by (split; [lia | apply N]). clear - G. revert G. generalize 0.
      induction (length u) as [| more IH]; intros n; [intros ->%will_fit_end; apply Nat.eqb_refl | intros (later & ? & ?)%will_fit_step; cbn; eauto].
    - change (is_size p (0 + length u)) in N. clear - N X. revert N. generalize 0. induction (length u) as [| more IH]; intros n N.
      + apply test_size_spec. now rewrite Nat.add_0_r in N.
      + exists (S n). rewrite Nat.add_succ_r in N. split; [| now apply IH]. apply N in X. now rewrite (proj2 (Nat.ltb_lt _ _)) by lia.
  Qed.
End Search.

(** Spells one of the [sides], which are zipped, and then any states twice. *)
Definition starting_with (p : protocol) (sides : list word) : speller :=
  Speller word (of_list of_positive) sides
    (fun rest => match rest with a :: b :: rest => [(rest, (a, b))] | _ => map (fun a => ([], (a, a))) (states p) end)
    (fun rest => if rest then true else false).

Lemma implies_sides p before after sides l r w o u v : implies p before after (starting_with p sides) = true -> In (zip l r) sides ->
  length r = length l -> turn o u = l ++ w -> turn o v = r ++ w -> incl u (states p) -> is_size p (length u) -> all_hold before u -> all_hold after v.
Proof.
  intros H I L U V W N. apply (implies_sound p _ _ _ _ o u v H I); [| exact N | now rewrite <- (turn_length o u), <- (turn_length o v), U, V, !app_length, L].
  apply (conjugate_letters _ _ _ (turn_conjugate o u)) in W. rewrite U in W |- *. rewrite V. apply incl_app_inv in W as [_ W]. clear - L W. revert r L.
  induction l as [| a l IH]; intros [| b r] L; try easy; [| exists (zip l r); split; [now left | auto]].
  induction w as [| a w IH]; [reflexivity |]. apply incl_cons_inv in W as [A W]. exists []. split; [exact (in_map (fun a => ([], (a, a))) _ _ A) | auto].
Qed.

Definition entails (p : protocol) (before after : list count) : bool := implies p before after (starting_with p [[]]).

Lemma entails_sound p before after u : entails p before after = true -> incl u (states p) -> is_size p (length u) -> all_hold before u -> all_hold after u.
Proof. intros H. now apply (implies_sides p _ _ _ [] [] u 0 u u H (in_eq _ _)). Qed.

(** Spells the laps of a graph. It remembers the node at which it has started. *)
Definition lapping (g : list (edge letter)) : speller :=
  let out := group (grouped (map (fun e => (source e, e)) g)) in
  Speller (positive * positive) (of_pair of_positive of_positive) (map (fun c => (c, c)) (filter is_odd (map source g)))
    (fun '(c, n) => flat_map (fun e =>
      if is_odd (target e) && negb (Pos.eqb c (target e)) then [] else [(c, target e, (Laps.before e, Laps.after e))]) (out n))
    (fun '(c, n) => Pos.eqb c n).

Lemma lapping_spells g u v : has_lap g u v -> exists a, In a (starts (lapping g)) /\ spells (lapping g) a u v.
Proof.
  intros (c & O & W). exists (c, c). split.
  - apply (in_map (fun c => (c, c))), filter_In. split; [| exact O]. inversion W as [? ? ? ? I | ? ? ? ? ? ? ? I]; exact (in_map source _ _ I).
  - assert (one : forall n m a b, In (Edge n m a b) g -> is_odd m && negb (Pos.eqb c m) = false -> In (c, m, (a, b)) (next (lapping g) (c, n))).
    { intros n m a b I E. apply in_flat_map. exists (Edge n m a b). split; [exact (proj2 (in_group _ _ _) (in_map (fun e => (source e, e)) _ _ I)) |].
      cbn. rewrite E. now left. }
    clear O. revert W. generalize c at 1 4. induction 1 as [n a b c I | n a b m x y c I O _ IH]; eexists; (split; [apply (one _ _ _ _ I) |]).
    + now rewrite Pos.eqb_refl, andb_false_r.
    + apply Pos.eqb_refl.
    + now rewrite O.
    + auto.
Qed.

Section Faults.
  Context (q : question) (p : protocol).
  Notation s := (scheduler_of q).

  Definition is_solo (counts : list count) : bool :=
    if is_local p && (left_reach p + right_reach p <? first_size p) then entails p counts [one_enabled p] else false.

  (** Whether [after] holds after each step from a ring of which [before] holds. *)
  Definition is_kept (before after : list count) : bool :=
    if match s with Central => true | _ => is_solo before end then implies p before after (starting_with p (sides_of p)) else
    match of_steps s p (is_first (some_anchor p)) with Some g => implies p before after (lapping g) | None => false end.

  Lemma is_kept_sound before after u v : fits p -> narrow (first_size p) before -> is_kept before after = true -> is_ring p u -> step s p u v ->
    all_hold before u -> all_hold after v.
  Proof.
    intros F N H R S B. unfold is_kept in H. destruct (match s with Central => true | _ => is_solo before end) eqn:E.
    - assert (step Central p u v) as (_ & [i (o & l & r & w & k & I & U & V)%(alone_inside _ F)] & _).
      { assert (s = Central \/ is_solo before = true) as [<- | solo] by (destruct s; auto); [exact S |]. unfold is_solo in solo.
        destruct andb eqn:X in solo; [| easy]. apply andb_prop in X as [local W%Nat.ltb_lt]. apply (solo_step p F W s); auto.
        intros x X C. apply (entails_sound p _ _ x solo); try apply X. apply (all_hold_turn _ u x); eauto using narrow_more, ring_size. }
      apply (implies_sides p _ _ _ l r w o u v H (in_sides _ _ _ _ I)); try apply R; auto. now apply (moves_fit _ F) in I.
    - destruct of_steps as [g |] eqn:G; [| easy]. destruct (anchor_found p _ F (some_anchor_spec p F) u R) as [o first].
      destruct (lapping_spells g (turn o u) (turn o v)) as (a & I & W); [| apply (implies_sound p _ _ _ a o u v H I W); [apply R | apply S | exact B]].
      apply (of_steps_lap _ _ _ _ _ _ F G); now rewrite ?ring_turn, ?step_turn.
  Qed.

  (** Mostly, as with roles, no count of admissibility tells a state from one that a move makes of it. *)
  Definition changes_nothing : bool :=
    implies p (admissible p) (admissible p) (starting_with p (map (fun '(l, r, k) => [nth k l xH; nth k r xH]) (moves p))).

  Lemma changes_nothing_sound u v : fits p -> changes_nothing = true -> s <> Central -> is_ring p u -> step s p u v -> all_hold (admissible p) v.
  Proof.
    intros F H C R (L & _ & S). specialize (S C).
    assert (G : forall i, i < length u -> nth i v xH = nth i u xH \/ exists l r k, In (l, r, k) (moves p) /\ nth i u xH = nth k l xH /\ nth i v xH = nth k r xH).
    { intros i I. rewrite <- !state_nth by lia. destruct (S i) as [?%takes_part_takes%(may_take_move p F) | []]; auto. }
    clear S. change (is_ring p ([] ++ u)) in R. change v with ([] ++ v). revert v L G R. generalize (@nil letter).
    induction u as [| a u IH]; intros x [| b v] L G R; try easy; [apply R |]. change (x ++ b :: v) with (x ++ [b] ++ v). rewrite app_assoc.
    apply IH; [auto | intros i I%Nat.succ_lt_mono; exact (G _ I) |]. rewrite <- app_assoc.
    destruct (G 0 (Nat.lt_0_succ _)) as [E | (l & r & k & I & A & B)]; cbn [nth] in *; [now rewrite E |]. destruct R as (X & N & R). split; [| split].
    - apply incl_app_inv in X as [X [_ U]%incl_cons_inv]. apply incl_app, incl_cons; auto. apply (moves_fit _ F) in I as (? & ? & I). subst b. apply I, nth_In. lia.
    - now rewrite app_length in *.
    - apply (implies_sides p _ _ _ [a] [b] (u ++ x) (length x) (x ++ a :: u) _ H); rewrite ?turn_app; auto. apply in_map_iff. exists (l, r, k). now subst.
  Qed.

  Definition stays_admissible : bool :=
    if admissible p then true else if match s with Central => false | _ => changes_nothing end then true else is_kept (admissible p) (admissible p).

  Definition no_move : count := Count (map (fun m => fst (fst m)) (moves p)) 0 (Some 0%N).

  Definition is_orderly : bool :=
    test_fits p && stays_admissible && entails p (no_move :: admissible p) (legitimate p) &&
    match goal_of q with Stabilise => is_kept (legitimate p ++ admissible p) (legitimate p) | EventuallyAlways => true end.

  Lemma is_orderly_sound : is_orderly = true -> fits p /\ orderly q p.
  Proof.
    intros [[[F%test_fits_sound A]%andb_prop D]%andb_prop E]%andb_prop. split; [exact F | split].
    - intros u v R S. split; [apply (step_letters p F _ _ _ S), R | split; [rewrite (proj1 S); apply R |]]. unfold stays_admissible in A.
      destruct (admissible p) eqn:X; [easy |]. rewrite <- X in *. destruct (match s with Central => false | _ => _ end) eqn:C.
      + apply (changes_nothing_sound u); auto; now destruct s.
      + apply (is_kept_sound _ _ u v F (admissible_fits _ F) A R S), R.
    - intros G u v R S L. rewrite G in E. refine (is_kept_sound _ _ u v F _ E R S (all_hold_app _ _ _ L _)); [| apply R].
      intros c [I | I]%in_app_or; [exact (legitimate_fits _ F c I) | exact (admissible_fits _ F c I)].
    - intros u R N. destruct (starting (factors no_move) u u) eqn:S.
      + destruct N. apply (entails_sound p _ _ u D); try apply R. intros c [<- | I]; [now rewrite S | now apply R].
      + destruct (starting_positive (factors no_move) u) as (? & w & ([[l r] k] & <- & I)%in_map_iff & [o U]%conjugate_turn); [| lia |].
        * intros ? ([[l r] k] & <- & I%(moves_fit _ F))%in_map_iff. apply ring_size in R. cbn. lia.
        * destruct (turn_onto o (r ++ w)) as [v V]. exists (o + k), v. now apply (alone_intro p o l r k w).
  Qed.

  Theorem only_livelocks (test : bool) : (test = true -> trapless q p) -> is_orderly && test = true -> settled q p.
  Proof. intros H [[]%is_orderly_sound ?%H]%andb_prop. now split. Qed.
End Faults.
