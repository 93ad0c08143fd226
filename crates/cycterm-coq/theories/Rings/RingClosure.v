(** Escapes and deadlocks, decided for all sizes at once. A finite memory reads the rings before and after a
    move, from the start of that move on, and all that it can come to hold is searched. *)

From Coq Require Import List Bool Arith Lia BinNat.
From Cycterm Require Import Rewriting Systems Modes Trie Tiles Stabilisation Occurrences Rings Explore Tallies.
Import ListNotations.

(** The first [k] states of a word, its last [k] states, and the tally of its tiles. *)
Definition reading : Type := word * word * tally.
Definition of_reading : code reading := of_pair (of_pair (of_list of_positive) (of_list of_positive)) of_tally.

Section Reader.
  Context (k : nat) (counts : list count) (trees : list (count * trie nat)).

  Definition read (r : reading) (a : letter) : reading :=
    let '(first, last, t) := r in
    let tile := last ++ [a] in
    if length last <? k then (tile, tile, t) else (first, tl tile, add_tile trees t tile).

  Definition read_word (w : word) : reading := fold_left read w ([], [], no_hits counts).

  (** Reading the first states again closes the ring. *)
  Definition verdict (r : reading) : bool := will_hold counts (snd (fold_left read (fst (fst r)) r)) [].

  Lemma over_stays w : forall r, snd r = None -> snd (fold_left read w r) = None.
  Proof. induction w as [| a w IH]; [auto |]. intros [[]] E. cbn in E. subst. apply IH. cbn [read]. now destruct (_ <? _). Qed.

  Lemma read_first s : length s <= k -> read_word s = (s, s, no_hits counts).
  Proof.
    unfold read_word. induction s as [| a s IH] using rev_ind; [reflexivity |]. rewrite app_length, fold_left_app. cbn [length].
    intros L. rewrite IH by lia. cbn [fold_left read]. now rewrite (proj2 (Nat.ltb_lt _ _)) by lia.
  Qed.

  Lemma read_later w first : forall s t, length s = k ->
    fold_left read w (first, s, t) = (first, after s w, fold_left (add_tile trees) (tiles s w) t).
  Proof.
    induction w as [| a w IH]; [reflexivity |]. intros s t L. cbn [fold_left read tiles after].
    rewrite L, Nat.ltb_irrefl. apply IH. now rewrite next_length.
  Qed.

  Lemma verdict_spec u : trees = prepared counts -> narrow (S k) counts -> k < length u ->
    verdict (read_word u) = true <-> all_hold counts u.
  Proof.
    intros T K L. assert (U : narrow (length u) counts) by now apply (narrow_more _ _ _ K).
    destruct (split_at k u) as (s & w & -> & S); [lia |]. assert (C : conjugate (s ++ w) (w ++ s)) by now exists s, w.
    rewrite (all_hold_turn _ _ _ U C), <- test_all_spec, <- (will_hold_ring _ k s);
      [| split; auto using after_end | exact K | now rewrite (conjugate_length _ _ C)].
    unfold verdict, read_word. rewrite fold_left_app. fold (read_word s). rewrite read_first, read_later by lia. cbn [fst].
    rewrite read_later by now rewrite after_length. cbn [snd]. rewrite <- fold_left_app, <- tiles_app, T.
    generalize (no_hits counts). induction (tiles s (w ++ s)) as [| tile rest IH]; [reflexivity |].
    intros t. cbn [fold_left]. now rewrite IH, will_hold_step.
  Qed.
End Reader.

Section Search.
  Context (p : protocol) (before after : list count) (sides : list (word * word)).

  Let k := pred (list_max (map (@length _) (flat_map factors (before ++ after)))).

  Definition node : Type := reading * reading * nat.

  Definition extend (old new : list (count * trie nat)) (k : nat) (n : node) (e : letter * letter) : list node :=
    let '(u, v, size) := n in
    let u := read k old u (fst e) in
    match snd u, advance p size with Some _, Some size => [(u, read k new v (snd e), size)] | _, _ => [] end.

  (** Whether [after] holds of each ring [r ++ w] for which [before] holds of [l ++ w]. *)
  Definition implies : bool :=
    let (old, new) := (prepared before, prepared after) in
    let k := k in
    let extend := extend old new k in
    let start (m : word * word) := fold_left (fun ns e => flat_map (fun n => extend n e) ns) (combine (fst m) (snd m))
      [(read_word k before old [], read_word k after new [], 0)] in
    (k <? first_size p) && is_narrow (S k) before && is_narrow (S k) after &&
    match explore (of_pair (of_pair of_reading of_reading) of_nat) (fun _ => false)
      (fun n => flat_map (fun a => map (fun n => (n, tt)) (extend n (a, a))) (states p)) (flat_map start sides) with
    | Some entries => forallb (fun '(_, (u, v, size), _) =>
        if size =? first_size p then if verdict k before old u then verdict k after new v else true else true) entries
    | None => false
    end.

  Theorem implies_sound l r w : implies = true -> In (l, r) sides -> length r = length l -> is_ring p (l ++ w) ->
    all_hold before (l ++ w) -> all_hold after (r ++ w).
  Proof.
    unfold implies. cbv beta iota zeta. generalize k. clear k. intros k.
    intros [[[K%Nat.ltb_lt B%is_narrow_sound]%andb_prop A%is_narrow_sound]%andb_prop H]%andb_prop I L R V.
    destruct explore as [entries |] eqn:E; [| easy]. apply explore_spec in E as (number & starts & closed).
    pose proof (ring_size _ _ R) as size. apply (verdict_spec k _ _ _ eq_refl B) in V; [| lia].
    apply (verdict_spec k _ _ _ eq_refl A); [rewrite app_length in *; lia |].
    set (old := prepared before) in *. set (new := prepared after) in *.
    set (fine (n : node) x y := let '(u, v, size) := n in will_fit p size (length x) /\
      fold_left (read k old) x u = read_word k before old (l ++ w) /\ fold_left (read k new) y v = read_word k after new (r ++ w)).
    assert (step : forall n a b x y, fine n (a :: x) (b :: y) -> exists m, extend old new k n (a, b) = [m] /\ fine m x y).
    { intros [[u v] n] a b x y ((m & S & ?)%will_fit_step & U & ?). cbn [extend fst snd]. rewrite S.
      destruct (snd (read k old u a)) eqn:O; [eexists; split; [reflexivity | easy] | exfalso].
      unfold verdict in V. rewrite over_stays in V; [easy |]. rewrite <- U. now apply (over_stays k old x). }
    assert (exists n i, number n = Some i /\ fine n w w) as (n & i & N & F).
    { assert (G : forall x y n, length y = length x -> fine n (x ++ w) (y ++ w) -> exists m,
        fold_left (fun ns e => flat_map (fun n => extend old new k n e) ns) (combine x y) [n] = [m] /\ fine m w w).
      { induction x as [| a x IH]; intros [| b y] n M; try easy; [now exists n |]. intros (m & X & F)%step.
        cbn [combine fold_left flat_map]. rewrite X. apply IH; auto. }
      destruct (G l r (read_word k before old [], read_word k after new [], 0) L) as (n & X & F);
        [split; auto using will_fit_ring |].
      destruct (starts n) as [i ?]; [| eauto]. apply in_flat_map. exists (l, r). split; [exact I |].
      refine (eq_ind_r (In n) (in_eq n []) X). }
    destruct R as [[_ W]%incl_app_inv _]. revert n i N F W. generalize w at 1 2 3. induction w0 as [| a x IH]; intros n i N F W;
      apply closed in N as (_ & edges & J & next).
    - destruct n as [[u v] n], F as (->%will_fit_end & U & <-). cbn [fold_left] in *. subst u.
      rewrite forallb_forall in H. apply H in J. now rewrite Nat.eqb_refl, V in J.
    - apply step in F as (m & X & F). apply incl_cons_inv in W as [? W]. destruct (next m tt) as (j & ? & _); [| eauto].
      apply in_flat_map. exists a. rewrite X. cbn. auto.
  Qed.
End Search.

Section Faults.
  Variable p : protocol.

  Definition no_move : count := Count (map fst (moves p)) 0 (Some 0%N).

  Definition is_closed : bool :=
    test_fits p && (if admissible p then true else implies p (admissible p) (admissible p) (moves p)) &&
    implies p (legitimate p ++ admissible p) (legitimate p) (moves p) &&
    implies p (no_move :: admissible p) (legitimate p) [([], [])].

  Theorem only_livelocks : is_closed = true -> (fits p -> forall u, is_ring p u -> converges p u) -> stabilises p.
  Proof.
    intros [[[F%test_fits_sound A]%andb_prop E]%andb_prop D]%andb_prop C size (u & R & _ & fault).
    assert (kept : forall u v, is_ring p u -> move p u v -> is_ring p v /\ (is_legitimate p u -> is_legitimate p v)).
    { clear u R fault. intros u v R (l & r & w & I & U & V). rewrite (legitimate_turn p F _ _ R U).
      apply (ring_turn p F _ _ U) in R. destruct (moves_fit _ F _ _ I) as (_ & L & S).
      assert (R' : is_ring p (r ++ w)).
      { pose proof R as ([_ ?]%incl_app_inv & ? & ?). split; [now apply incl_app | split; [now rewrite app_length, L, <- app_length |]].
        destruct (admissible p) eqn:X; [easy |]. now apply (implies_sound p _ _ _ l r w A). }
      split; [now apply (ring_turn p F _ _ V) |]. intros H. apply (legitimate_turn p F _ _ R' V), (implies_sound p _ _ _ l r w E); auto.
      intros c [J | J]%in_app_or; [now apply H | now apply R]. }
    destruct fault as [(L & v & M & N) | [[N stuck] | (run & <- & H)]].
    - now apply N, (kept u).
    - apply N, (implies_sound p _ _ _ [] [] u D); cbn; auto. intros c [<- | I]; [| now apply R].
      unfold allows. cbn [no_move factors least most]. destruct starting eqn:S; [easy | exfalso].
      destruct (starting_positive (map fst (moves p)) u) as (? & w & ([l r] & <- & I)%in_map_iff & U); [| lia |].
      + intros ? ([l r] & <- & I%(moves_fit _ F))%in_map_iff. apply ring_size in R. cbn. lia.
      + apply (stuck (r ++ w)). exists l, r, w. auto using conjugate_refl.
    - assert (G : forall u, converges p u -> forall i, u = run i -> ~ is_ring p u); [| exact (G _ (C F _ R) 0 eq_refl R)].
      induction 1 as [v _ IH]. intros i -> Ri. destruct (H i) as [? M], (H (S i)) as [? _], (kept _ _ Ri M) as [? _].
      now apply (IH (run (S i))) with (S i).
  Qed.
End Faults.
