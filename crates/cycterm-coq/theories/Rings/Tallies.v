(** Finite memories that tell whether the counts hold of a ring, and whether its size is allowed. *)

From Coq Require Import List Bool Arith Lia NArith.
From Cycterm Require Import Rewriting Systems Modes Trie Tiles Stabilisation Occurrences Rings Explore.
Import ListNotations.

(** The occurrences so far, or nothing once one is over its upper bound. A count without an upper bound stops
    at its lower one. *)
Definition tally := option (list N).
Definition of_tally : code tally := of_option (of_list of_number).

Definition no_hits (counts : list count) : tally := Some (map (fun _ => 0%N) counts).

Fixpoint add_each (counts : list (count * trie (list word))) (ns : list N) (tile : word) : tally :=
  match counts, ns with
  | (c, tree) :: counts, n :: ns =>
    let n := (n + N.of_nat (quick_hits tree tile))%N in
    match most c with
    | Some m => if (n <=? m)%N then option_map (cons n) (add_each counts ns tile) else None
    | None => option_map (cons (N.min n (least c))) (add_each counts ns tile)
    end
  | _, _ => Some []
  end.

Definition add_tile counts (t : tally) (tile : word) : tally := match t with Some ns => add_each counts ns tile | None => None end.

(** Whether all counts hold if just these tiles are still to come. *)
Fixpoint each_holds (rest : list word) (counts : list count) (ns : list N) : bool :=
  match counts, ns with
  | c :: counts, n :: ns => test_allows c (n + N.of_nat (list_sum (map (hits (factors c)) rest))) && each_holds rest counts ns
  | _, _ => true
  end.

Definition will_hold counts (t : tally) (rest : list word) : bool := match t with Some ns => each_holds rest counts ns | None => false end.

Lemma will_hold_step counts t tile rest : will_hold counts (add_tile (prepared counts) t tile) rest = will_hold counts t (tile :: rest).
Proof.
  destruct t as [ns |]; [| reflexivity]. cbn [add_tile will_hold]. revert ns.
  induction counts as [| c counts IH]; intros [| n ns]; try reflexivity. cbn [prepared map add_each each_holds].
  fold (prepared counts). rewrite <- IH, quick_hits_spec. change (list_sum (?a :: ?l)) with (a + list_sum l).
  apply eq_true_iff_eq. rewrite andb_true_iff, test_allows_spec. unfold allows.
  destruct (most c) as [m |] eqn:M; [destruct (N.leb_spec (n + N.of_nat (hits (factors c) tile)) m); [| cbn; lia] |];
    (destruct add_each; cbn [option_map will_hold each_holds]; [| easy]);
    rewrite andb_true_iff, test_allows_spec; unfold allows; rewrite M; apply and_iff_compat_r; lia.
Qed.

Lemma will_hold_ring counts k s u : reads true k s u -> narrow (S k) counts -> narrow (length u) counts ->
  will_hold counts (no_hits counts) (tiles s u) = test_all counts u.
Proof.
  unfold narrow. intros R. induction counts as [| c counts IH]; [reflexivity |]. intros K U. rewrite test_all_cons, <- IH by auto using in_cons. cbn.
  rewrite (starting_tiles _ k); auto using in_eq, in_cons.
Qed.

(** The first [k] states of a word, its last [k] states, and the tally of its tiles. *)
Definition reading : Type := word * word * tally.
Definition of_reading : code reading := of_pair (of_pair (of_list of_positive) (of_list of_positive)) of_tally.

Section Reader.
  Context (k : nat) (counts : list count) (trees : list (count * trie (list word))).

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

Section Sizes.
  Variable p : protocol.

  (** The counter stays below [first_size + size_step], and is [first_size] at just the allowed sizes. *)
  Definition advance (n : nat) : option nat :=
    if (n <? first_size p) || (S n <? first_size p + size_step p) then Some (S n)
    else if size_step p then None else Some (first_size p).

  (** The size is allowed if so many more processes come. *)
  Definition will_fit (n more : nat) : Prop :=
    (n <= first_size p \/ n < first_size p + size_step p) /\ exists i, n + more = first_size p + i * size_step p.

  Lemma will_fit_step n more : will_fit n (S more) -> exists m, advance n = Some m /\ will_fit m more.
  Proof.
    unfold advance, will_fit. intros [B [i E]].
    destruct (Nat.ltb_spec n (first_size p)), (Nat.ltb_spec (S n) (first_size p + size_step p)); cbn [orb];
      try (exists (S n); split; [reflexivity | split; [| exists i]; lia]).
    destruct (size_step p) as [| d], i as [| i]; try lia. exists (first_size p). split; [reflexivity | split; [| exists i]; lia].
  Qed.

  Lemma will_fit_end n : will_fit n 0 -> n = first_size p.
  Proof. intros [B [[| i] E]]; lia. Qed.

  Lemma will_fit_ring u : is_ring p u -> will_fit 0 (length u).
  Proof. intros (_ & [H _] & _). split; [lia | exact H]. Qed.
End Sizes.
