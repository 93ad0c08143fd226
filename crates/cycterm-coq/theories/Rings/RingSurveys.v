(** A protocol with finitely many sizes, decided by visiting every ring. The rings get ranks that no step
    lowers, so a trap lies within one rank. Then each rank needs a reason why it holds none. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat Pnat FMapPositive.
From Cycterm Require Import Rewriting Modes Trie Stabilisation Occurrences Turns Rings RingSuccessors RingTraps RingSymmetry RingTrimming Tallies.
Import ListNotations.

Fixpoint is_before (u v : word) : bool :=
  match u, v with
  | [], _ => true
  | _, [] => false
  | a :: u, b :: v => match Pos.compare a b with Eq => is_before u v | Lt => true | Gt => false end
  end.

Lemma before_total u : forall v, is_before u v = false -> is_before v u = true.
Proof. induction u as [| a u IH]; intros [| b v]; try easy. cbn. rewrite (Pos.compare_antisym a b). destruct (Pos.compare a b); cbn; auto. Qed.

Lemma before_trans u : forall v w, is_before u v = true -> is_before v w = true -> is_before u w = true.
Proof.
  induction u as [| a u IH]; intros [| b v] [| c w]; try easy. cbn.
  destruct (Pos.compare_spec a b), (Pos.compare_spec b c), (Pos.compare_spec a c); try easy; try lia. apply IH.
Qed.

Lemma before_same u : forall v, is_before u v = true -> is_before v u = true -> u = v.
Proof.
  induction u as [| a u IH]; intros [| b v]; try easy. cbn. rewrite (Pos.compare_antisym a b).
  destruct (Pos.compare_spec a b); try easy. intros. f_equal; auto.
Qed.

Definition least_turn (u : word) : word :=
  fold_right (fun i best => let v := quick_turn i u in if is_before v best then v else best) u (seq 0 (length u)).

Lemma least_turn_spec u : (exists i, least_turn u = turn i u) /\ forall j, is_before (least_turn u) (turn j u) = true.
Proof.
  assert (refl : forall v, is_before v v = true) by (intros v; destruct (is_before v v) eqn:E; [| rewrite <- E; apply before_total]; auto).
  assert (G : forall places, (forall i, In i places -> i < length u) ->
    let best := fold_right (fun i best => let v := quick_turn i u in if is_before v best then v else best) u places in
    (exists i, best = turn i u) /\ forall j, In j places -> is_before best (turn j u) = true).
  { induction places as [| i places IH]; intros H; [split; [now exists 0 | easy] |]. destruct IH as [T B]; [auto using in_cons |]. cbn in *.
    rewrite quick_turn_spec by (apply Nat.lt_le_incl; auto). destruct is_before eqn:E in |- *; (split; [eauto | intros j [<- | J]]); eauto using before_trans, before_total. }
  destruct (G (seq 0 (length u))) as [T B]; [now intros i []%in_seq |]. split; [exact T |]. intros j. destruct u as [| a u]; [reflexivity |].
  rewrite <- (turn_mod j _ _ eq_refl). apply B, in_seq. split; [apply Nat.le_0_l | now apply Nat.mod_upper_bound].
Qed.

Lemma least_turn_turn i u : least_turn (turn i u) = least_turn u.
Proof.
  destruct (least_turn_spec u) as [[j J] U], (least_turn_spec (turn i u)) as [[k K] V]. apply before_same.
  - specialize (V (back (length u) i + j)). now rewrite turn_add, turn_back, <- J in V.
  - rewrite K, <- turn_add. apply U.
Qed.

Section Enumeration.
  Context (letters : list letter) (k : nat) (counts : list count) (trees : list (count * trie (list word))) (is_wanted : word -> bool).

  (** Adds the wanted rings of which the counts hold, with [n] more states after those that [r] has read.
      These are in [w], the last first. The next one is among [allowed]. *)
  Fixpoint gather (n : nat) (allowed : list letter) (r : reading) (w : word) (found : list word) : list word :=
    match n with
    | O => if verdict k counts trees r then if is_wanted (rev_append w []) then rev_append w [] :: found else found else found
    | S n => fold_right (fun a found => let r := read k trees r a in if snd r then gather n letters r (a :: w) found else found) found allowed
    end.

  Lemma gather_keeps u n : forall allowed r w found, In u found -> In u (gather n allowed r w found).
  Proof.
    induction n as [| n IH]; intros allowed r w found I; cbn [gather]; [destruct verdict; [destruct is_wanted |]; cbn; auto |].
    induction allowed; cbn [fold_right]; [| destruct (snd _)]; auto.
  Qed.

  Lemma gather_finds x : forall allowed r w found, incl x letters -> incl (firstn 1 x) allowed -> verdict k counts trees (fold_left (read k trees) x r) = true ->
    is_wanted (rev_append w x) = true -> In (rev_append w x) (gather (length x) allowed r w found).
  Proof.
    induction x as [| a x IH]; intros allowed r w found X A V W; cbn [gather length fold_left] in *; [rewrite V, W; now left |].
    specialize (A a (in_eq _ _)). apply incl_cons_inv in X as [_ X]. induction allowed as [| b others J]; [easy |]. cbn [fold_right]. destruct A as [-> | A].
    - destruct (snd (read k trees r a)) eqn:O; [| unfold verdict in V; rewrite over_stays in V; [easy | now apply over_stays]].
      apply (IH letters _ (a :: w)); auto. destruct x; [easy | intros ? [<- | []]; now apply X, in_eq].
    - destruct (snd _); auto using gather_keeps.
  Qed.

  Lemma gather_wanted u n : forall allowed r w found, In u (gather n allowed r w found) -> In u found \/ is_wanted u = true.
  Proof.
    induction n as [| n IH]; intros allowed r w found; cbn [gather].
    - destruct verdict; [| auto]. destruct (is_wanted (rev_append w [])) eqn:E; [intros [<- |] |]; auto.
    - induction allowed; cbn [fold_right]; [| destruct (snd _); [intros [|]%IH |]]; auto.
  Qed.
End Enumeration.

(** A ring with its number, whether it is legitimate, and the numbers of the rings after its steps. *)
Record row := Row { ring : word; number : positive; is_good : bool; next : list positive }.

Section Reasons.
  Context (q : question) (tree : trie (list move)) (number_of : word -> positive) (rank near : positive -> positive).
  Notation s := (scheduler_of q).

  Definition leaves (r : row) (j : positive) : bool := (rank (number r) <? rank j)%positive.

  (** The processes that are enabled, and take part in no step within the rank. *)
  Definition starved (r : row) : list nat :=
    let es := effects tree (ring r) in
    let inside := filter (fun v => negb (leaves r (number_of v))) (successors s (ring r) es) in
    filter (fun i => test_enabled es i && negb (existsb (test_part s es i) inside)) (seq 0 (length (ring r))).

  Definition has_reason (rows : list row) : bool :=
    if forallb is_good rows then true else if forallb (fun r => forallb (leaves r) (next r)) rows then true else
    match fairness_of q with
    | Unfair => false
    | Weak => let all := map starved rows in existsb (fun i => forallb (existsb (Nat.eqb i)) all) (hd [] all)
    | Random => forallb (fun r => existsb (fun j => leaves r j || (near j <? near (number r))%positive) (next r)) rows
    end.
End Reasons.

Section Survey.
  Context (q : question) (p : protocol) (n : nat).
  Notation s := (scheduler_of q).

  (** Rings start with a state of an anchor. Without one they are turned, unless fairness has to tell processes apart. *)
  Definition standard : word -> word := match fairness_of q, some_anchor p with (Unfair | Random), [] => least_turn | _, _ => fun u => u end.

  Definition overlap : nat := pred (list_max (map (@length _) (flat_map factors (admissible p)))).

  Lemma overlap_spec : fits p -> narrow (S overlap) (admissible p) /\ overlap < first_size p.
  Proof.
    intros F. unfold overlap. set (all := map _ _). split.
    - intros c C f I. enough (length f <= list_max all) by lia. apply (proj1 (Forall_forall _ _) (proj1 (list_max_le all _) (le_n _))), in_map, in_flat_map. eauto.
    - enough (list_max all <= first_size p) by (destruct F; lia). apply list_max_le, Forall_map, Forall_forall. intros f (c & C & I)%in_flat_map. now apply (admissible_fits _ F c).
  Qed.

  Definition all_rings : list word :=
    let '(standard, is_admissible, trees) := (standard, test_all (admissible p), prepared (admissible p)) in
    gather (states p) overlap (admissible p) trees (fun u => if same (standard u) u then is_admissible u else false)
      n (filter (is_first (some_anchor p)) (states p)) (read_word overlap (admissible p) trees []) [] [].

  Definition numbering (rings : list word) : trie positive :=
    snd (fold_left (fun '(i, t) u => (Pos.succ i, store u i t)) rings (xH, bare)).

  Definition number_in (numbers : trie positive) (u : word) : positive := match lookup u numbers with Some i => i | None => xH end.

  (** A ring's row, and whether it is free of escapes, deadlocks and steps to rings that are not admissible. *)
  Definition visit (standard : word -> word) (tree : trie (list move)) (known good : trie unit) (numbers : trie positive) (u : word) : row * bool :=
    let es := effects tree u in
    let vs := map standard (successors s u es) in
    (Row u (number_in numbers u) (has good u) (map (number_in numbers) vs),
     forallb (has known) vs &&
     if has good u then match goal_of q with Stabilise => forallb (has good) vs | EventuallyAlways => true end else if es then false else true).

  Definition check (standard : word -> word) (tree : trie (list move)) (numbers : trie positive) (rank near : positive -> positive) (rows : list row) : bool :=
    forallb (fun r => forallb (fun j => (rank (number r) <=? rank j)%positive) (next r)) rows &&
    forallb (fun part => has_reason q tree (fun v => number_in numbers (standard v)) rank near (snd part))
      (PositiveMap.elements (grouped (map (fun r => (rank (number r), r)) rows))).

  Definition survey : bool :=
    let '(rings, standard, tree) := (all_rings, standard, move_index p) in
    let numbers := numbering rings in
    let visits := map (visit standard tree (set_of rings) (set_of (filter (test_all (legitimate p)) rings)) numbers) rings in
    let rows := map fst visits in
    let arrows := flat_map (fun r => map (pair (number r)) (number r :: next r)) rows in
    let rank := components arrows in
    let near := nearness arrows match fairness_of q with Random => map number (filter (fun r => existsb (leaves rank r) (next r)) rows) | _ => [] end in
    forallb snd visits && check standard tree numbers rank near rows.

  Hypothesis F : fits p.

  Lemma standard_spec u : exists i, standard u = turn i u /\ (forall v, standard (turn i v) = standard v) /\
    is_first (some_anchor p) (state i u) = is_first (some_anchor p) (hd xH u).
  Proof.
    unfold standard. destruct (least_turn_spec u) as [[i I] _].
    destruct (fairness_of q), (some_anchor p); try (now exists 0); exists i; auto using least_turn_turn.
  Qed.

  Definition is_visited (u : word) : Prop := is_ring p u /\ length u = n /\ is_first (some_anchor p) (hd xH u) = true.

  Lemma standard_found u : is_visited u -> In (standard u) all_rings.
  Proof.
    intros (R & N & A). destruct (standard_spec u) as (i & E & S & B). rewrite E. apply (ring_turn p F i) in R. unfold all_rings.
    destruct (overlap_spec F) as [W K]. pose proof (ring_size _ _ R). rewrite <- N, <- (turn_length i u). apply (gather_finds _ _ _ _ _ (turn i u) _ _ []); [apply R | | |].
    - rewrite <- B in A. unfold state in A. destruct R as [X _], (turn i u); [easy |]. intros ? [<- | []]. apply filter_In. auto using in_eq.
    - apply (verdict_spec _ _ _ _ eq_refl W); [lia | apply R].
    - cbn [rev_append]. rewrite S, E, (proj2 (same_spec _ _) eq_refl). apply test_all_spec, R.
  Qed.

  Lemma standard_step u : is_visited u -> exists i, standard u = turn i u /\ forall v, standard (turn i v) = standard v /\
    (In (turn i v) (successors s (turn i u) (effects (move_index p) (turn i u))) <-> step s p u v).
  Proof.
    intros [R _]. destruct (standard_spec u) as (i & E & S & _). exists i. split; [exact E |]. intros v. split; [apply S |].
    rewrite in_successors by (rewrite ?turn_length; eauto using ring_positive). now apply step_turn.
  Qed.

  Let good := set_of (filter (test_all (legitimate p)) all_rings).
  Let visited u := visit standard (move_index p) (set_of all_rings) good (numbering all_rings) (standard u).

  Lemma good_spec u : is_visited u -> has good (standard u) = true <-> is_legitimate p u.
  Proof.
    intros U. pose proof (standard_found u U). unfold good. rewrite has_set_of, filter_In, test_all_spec.
    destruct (standard_spec u) as (i & E & _). rewrite <- (legitimate_turn p F i u), <- E by apply U. unfold is_legitimate. tauto.
  Qed.

  Lemma visited_next u j : is_visited u -> In j (next (fst (visited u))) <-> exists v, step s p u v /\ j = number (fst (visited v)).
  Proof.
    intros (i & E & H)%standard_step. cbn [visited visit fst next number]. rewrite map_map, in_map_iff, E. split.
    - intros (z & <- & I). destruct (turn_onto i z) as [v ->], (H v) as [-> S]. exists v. now rewrite <- S.
    - intros (v & S & ->). exists (turn i v). now destruct (H v) as [-> ->].
  Qed.

  Lemma visited_step u v : is_visited u -> snd (visited u) = true -> step s p u v ->
    is_visited v /\ (goal_of q = Stabilise -> is_legitimate p u -> is_legitimate p v).
  Proof.
    intros U [K L]%andb_prop S. destruct (standard_step u U) as (i & E & H), (H v) as [V I%proj2]. apply (in_map standard) in I; [| exact S].
    rewrite V, <- E in I. rewrite forallb_forall in K. assert (is_visited v).
    { pose proof I as [[] | A]%K%has_set_of%gather_wanted. destruct same; [| easy]. apply test_all_spec in A.
      destruct U as (R & N & first), (standard_spec v) as (j & J & _). rewrite J in A. pose proof (proj1 S) as size.
      split; [| now rewrite (anchor_stays p _ F (some_anchor_spec p F) _ _ _ S), size].
      split; [apply (step_letters p F _ _ _ S), R | split; [rewrite size; apply R |]]. revert A. apply all_hold_turn, turn_conjugate.
      rewrite size. eauto using narrow_more, admissible_fits, ring_size. }
    split; [assumption |]. intros G X%(good_spec u U). rewrite X, G, forallb_forall in L. apply good_spec; auto.
  Qed.

  Lemma survey_orderly u : (forall u, is_visited u -> snd (visited u) = true) -> is_ring p u -> length u = n ->
    (forall v, step s p u v -> is_ring p v /\ (goal_of q = Stabilise -> is_legitimate p u -> is_legitimate p v)) /\
    (~ is_legitimate p u -> exists i, enabled p i u).
  Proof.
    intros H R N. destruct (anchor_found p _ F (some_anchor_spec p F) u R) as [o first].
    assert (U : is_visited (turn o u)) by (unfold is_visited; now rewrite ring_turn, turn_length). split.
    - intros v S%(step_turn p F o _ _ _ R). destruct (visited_step _ _ U (H _ U) S) as [[V _] L]. rewrite (ring_turn p F) in V. now rewrite !legitimate_turn in L.
    - rewrite <- (legitimate_turn p F o _ R), <- (good_spec _ U). intros L%not_true_is_false. pose proof (H _ U) as [_ D]%andb_prop. rewrite L in D.
      destruct (standard_spec (turn o u)) as (i & E & _). rewrite E, <- turn_add in D. destruct effects as [| [j v] ?] eqn:X; [easy |].
      exists (o + i + j). apply enabled_turn. exists v. apply (in_effects p F); [rewrite turn_length; eauto using ring_positive | rewrite X; now left].
  Qed.

  Lemma survey_trapless rank near C :
    check standard (move_index p) (numbering all_rings) rank near (map (fun u => fst (visit standard (move_index p) (set_of all_rings) good (numbering all_rings) u)) all_rings) = true ->
    ~ trap q p n C.
  Proof.
    unfold check. set (rows := map _ all_rings). intros [rising reasons]%andb_prop (D & T & first)%(anchored_trap p _ F (some_anchor_spec p F)). clear C.
    rewrite forallb_forall in rising, reasons. set (row u := fst (visited u)). set (height u := rank (number (row u))).
    assert (V : forall u v, D u v -> is_visited u /\ step s p u v) by (intros u v U; destruct (trap_step _ _ _ _ T _ _ U) as (? & ? & ?); unfold is_visited; eauto).
    assert (listed : forall u v, D u v -> In (row u) rows) by (intros u v [I%standard_found _]%V; apply in_map_iff; now exists (standard u)).
    assert (arrow : forall u v, D u v -> In (number (row v)) (next (row u))) by (intros u v [U S]%V; apply visited_next; eauto).
    assert (above : forall u v x y, D u v -> D x y -> (height u <= height x)%positive).
    { intros u v x y U X. apply (connected_keeps D (fun x => height u <= height x)%positive u v x y (trap_connected _ _ _ _ T)); auto; [| lia].
      intros a b A. pose proof (rising _ (listed _ _ A)) as H. rewrite forallb_forall in H. pose proof (H _ (arrow _ _ A)) as ?%Pos.leb_le. unfold height. lia. }
    assert (stays : forall u v, D u v -> leaves rank (row u) (number (row v)) = false).
    { intros u v U. destruct (connected_next _ _ _ (trap_connected _ _ _ _ T) U) as [w W]. apply Pos.ltb_ge, (above _ _ _ _ W U). }
    destruct (some_illegitimate _ _ _ _ T) as (u & v & U & bad). set (parts := grouped _) in reasons.
    assert (member : forall x y, D x y -> In (row x) (group parts (height u))).
    { intros x y X. apply in_group, in_map_iff. exists (row x). split; [f_equal; apply Pos.le_antisym; eapply above; eauto | eauto]. }
    unfold group in member. destruct PositiveMap.find as [part |] eqn:P; [| exact (member _ _ U)].
    apply PositiveMap.elements_correct, reasons in P. unfold has_reason in P. cbn [snd] in P.
    destruct (forallb is_good part) eqn:G. { rewrite forallb_forall in G. apply bad, good_spec, (G _ (member _ _ U)). now apply V in U. }
    clear G. destruct (forallb _ part) eqn:G in P.
    { rewrite forallb_forall in G. specialize (G _ (member _ _ U)). rewrite forallb_forall in G. apply diff_false_true. rewrite <- (stays _ _ U). auto. }
    clear G. destruct (fairness_of q) eqn:kind; [easy | |].
    - apply existsb_exists in P as (i & _ & P). rewrite forallb_forall in P.
      destruct (trap_fair _ _ _ _ T ltac:(now rewrite kind) i) as (x & y & X & fair), (V _ _ X) as [[R%(ring_positive p F) _] S].
      pose proof (P _ (in_map _ _ _ (member _ _ X))) as (? & [[_ I]%in_seq [E N%negb_true_iff]%andb_prop]%filter_In & <-%Nat.eqb_eq)%existsb_exists.
      replace (ring (row x)) with x in * by (cbn; unfold standard; now rewrite kind). apply test_enabled_spec, fair in E; auto.
      apply not_true_iff_false in N. apply N, existsb_exists. exists y. split; [| apply test_part_spec; auto; apply S].
      apply filter_In. split; [now apply in_successors | now apply negb_true_iff, stays].
    - rewrite forallb_forall in P. clear bad. revert U. generalize u at 1 as x. intros x. revert v.
      induction x as [x IH] using (induction_ltof1 _ (fun x => Pos.to_nat (near (number (row x))))). intros y X.
      pose proof (P _ (member _ _ X)) as (j & (z & Z & ->)%visited_next & H)%existsb_exists; [| now apply V in X].
      apply (trap_closed _ _ _ _ T kind _ _ _ X) in Z. fold (row z) in H. rewrite (stays _ _ Z) in H. apply Pos.ltb_lt, Pos2Nat.inj_lt in H.
      destruct (connected_next _ _ _ (trap_connected _ _ _ _ T) Z) as [w W]. exact (IH _ H _ W).
  Qed.

  Lemma survey_spec : survey = true -> (forall u, is_visited u -> snd (visited u) = true) /\ forall C, ~ trap q p n C.
  Proof.
    unfold survey. cbv beta iota zeta. intros [H K]%andb_prop. rewrite forallb_forall in H. split.
    - intros u I%standard_found. apply H. unfold visited. now apply in_map.
    - intros C. rewrite map_map in K. exact (survey_trapless _ _ C K).
  Qed.
End Survey.

Definition largest (p : protocol) : option nat := if size_step p then Some (first_size p) else last_size p.

Theorem proves q p :
  test_fits p && match largest p with Some last => forallb (survey q p) (filter (test_size p) (seq 0 (S last))) | None => false end = true -> settled q p.
Proof.
  intros [F%test_fits_sound H]%andb_prop. destruct largest as [last |] eqn:L; [| easy]. rewrite forallb_forall in H.
  assert (G : forall u, is_ring p u -> survey q p (length u) = true).
  { intros u (_ & S & _). apply H, filter_In. split; [apply in_seq | now apply test_size_spec]. destruct S as [[i E] B]. unfold largest in L.
    destruct (size_step p); [injection L as <- | apply B in L]; lia. }
  pose proof (fun u R => survey_orderly q p _ F u (proj1 (survey_spec q p _ F (G u R))) R eq_refl) as O.
  split; [exact F | split; [split |]].
  - intros u v R S. now apply (O u R).
  - intros ? u v R S. now apply (proj1 (O u R) v S).
  - intros u R. now apply (O u R).
  - intros _ n C T. destruct (some_illegitimate _ _ _ _ T) as (u & v & (R & <- & _)%(trap_step _ _ _ _ T) & _). exact (proj2 (survey_spec q p _ F (G u R)) C T).
Qed.
