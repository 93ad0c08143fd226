(** Which tiles can be left out of cycles, if the rules terminate on strings: those that no step
    consumes, that no step creates, or that lie on no closed path. *)

From Coq Require Import List Bool Arith ZArith Lia.
From Cycterm Require Import Rewriting Halting Systems Removal Modes Tiles AllTiles Margins TileWeights Tiling Cuts.
Import ListNotations.

Lemma last_of_tiles w : forall s, map (fun t => last t xH) (tiles s w) = w.
Proof. induction w as [|a w IH]; intros; simpl; now rewrite ?last_last, ?IH. Qed.

Lemma tiles_of_factor (T : word -> Prop) s p x m q : length x = length s ->
  Forall T (tiles s (p ++ (x ++ m) ++ q)) -> Forall T (tiles x m).
Proof.
  intros L. rewrite <- app_assoc, app_assoc, tiles_app, after_end, (tiles_app m), !Forall_app by auto. tauto.
Qed.

Section Pruning.
  Variables (R : system letter) (k : nat).
  Hypothesis strings : terminates false R.

  (** [P] holds of the tiles before and after each step within [T]. *)
  Definition each_step (T : word -> Prop) (P : list word -> list word -> Prop) : Prop :=
    forall s x l r y, R s l r -> length x = k -> length y = k ->
      Forall T (tiles x (l ++ y)) -> Forall T (tiles x (r ++ y)) -> P (tiles x (l ++ y)) (tiles x (r ++ y)).

  Let cycles T := in_mode true (padded k T R).

  (** As a letter of the tiled rules, a tile that is never consumed is closed. *)
  Lemma all_consumed T (consumed : word -> bool) : each_step T (fun lost _ => Forall (fun t => consumed t = true) lost) ->
    forall s w, reads true k s w -> halts (cycles T) w \/ Forall (fun t => consumed t = true) (tiles s w).
  Proof.
    intros H s w S. set (code := fun t => if consumed t then xO (last t xH) else xI (last t xH)).
    set (closed := fun a => match a with xI _ => true | _ => false end).
    assert (C : forall ts, count closed (map code ts) = 0 <-> Forall (fun t => consumed t = true) ts).
    { intros ts. rewrite count_none, <- Forall_forall, Forall_map.
      split; apply Forall_impl; intros t; unfold code; now destruct (consumed t). }
    destruct (Nat.eq_dec (count closed (map code (tiles s w))) 0) as [Z%C|N]; [now right | left].
    apply (halts_tiled _ _ _ _ (fun b l r => count closed l = 0 /\ rewrites R b (map Pos.div2 l) (map Pos.div2 r)) code)
      with s; auto.
    - intros b x l r y I X Y P Q. split; [apply C; eauto|].
      rewrite !map_map, !(map_ext (fun t => Pos.div2 (code t)) (fun t => last t xH)), !last_of_tiles
        by (intros t; unfold code; now destruct (consumed t)).
      exact (rewrite_at R b [] l r y I).
    - apply (cut_open closed); [now left | | exact N]. intros v. eapply (halts_image Pos.div2), strings. tauto.
  Qed.

  Lemma restrict T (U : word -> Prop) : (forall s w, reads true k s w -> halts (cycles T) w \/ Forall U (tiles s w)) ->
    terminates true (padded k U R) -> terminates true (padded k T R).
  Proof.
    intros H K w. eapply halts_escape, K. intros b u v step. pose proof (one_move _ _ _ _ step) as M.
    destruct step as [b p ? ? q [x l r y I X Y _ _]|]; [|left; now apply by_turn].
    assert (G : forall m, halts (cycles T) (p ++ (x ++ m) ++ q) \/ Forall U (tiles x m)).
    { intros m. destruct (reads_long true k (p ++ (x ++ m) ++ q)) as [s S]; [rewrite !app_length; lia|].
      destruct (H _ _ S) as [|F]; auto. right. destruct S. eapply tiles_of_factor, F. congruence. }
    destruct (G (l ++ y)); [eauto using halts_moves|]. destruct (G (r ++ y)); auto. left. now apply by_rule, pad.
  Qed.

  (** A cycle cannot come back from a higher rank. *)
  Lemma all_level (rank : word -> positive) w : forall s,
    Forall (fun t => rank (removelast t) <= rank (tl t))%positive (tiles s w) ->
    (rank s <= rank (after s w))%positive /\
    (rank s = rank (after s w) -> Forall (fun t => rank (removelast t) = rank (tl t)) (tiles s w)).
  Proof.
    induction w as [|a w IH]; intros s; cbn [tiles after]; [split; [lia | constructor]|].
    intros [L [M H]%IH]%Forall_cons_iff. rewrite removelast_last in L. split; [lia|].
    constructor; [rewrite removelast_last | apply H]; lia.
  Qed.

  Lemma only_created (T : word -> Prop) (created : word -> bool) :
    each_step T (fun _ gained => Forall (fun t => created t = true) gained) ->
    terminates true (padded k (fun t => T t /\ created t = true) R) -> terminates true (padded k T R).
  Proof.
    intros H. set (weight := fun t => if created t then 0%Z else 1%Z).
    assert (W : forall ts, (0 <= total weight ts)%Z /\ (total weight ts = 0%Z <-> Forall (fun t => created t = true) ts)).
    { induction ts as [|t ts [P E]]; [now repeat split|]. rewrite Forall_cons_iff, <- E. cbn [total].
      unfold weight at 1 3. destruct (created t); intuition (easy || lia). }
    apply (removal_by_weights _ _ _ _ _ weight); [intros t; unfold weight; now destruct (created t)|].
    intros s x l r y I X Y P Q. specialize (H _ _ _ _ _ I X Y P Q). cbv beta zeta in *.
    rewrite (proj2 (proj2 (W _)) H). destruct (W (tiles x (l ++ y))) as [N E].
    destruct (Z.eq_dec (total weight (tiles x (l ++ y))) 0) as [F%E|]; [right | lia].
    split; [lia | apply pad; auto using Forall_and].
  Qed.

  Theorem prune (T U : word -> Prop) (consumed created : word -> bool) (rank : word -> positive) :
    each_step T (fun lost gained =>
      Forall (fun t => consumed t = true) lost /\ Forall (fun t => created t = true) gained) ->
    (forall t, consumed t = true -> T t /\ rank (removelast t) <= rank (tl t))%positive ->
    (forall t, consumed t = true -> created t = true -> rank (removelast t) = rank (tl t) -> U t) ->
    terminates true (padded k U R) -> terminates true (padded k T R).
  Proof.
    intros H M I K. apply (restrict T (fun t => consumed t = true /\ rank (removelast t) = rank (tl t))).
    - intros s w S. destruct (all_consumed T consumed) with (2 := S) as [|C]; auto.
      { intros b x l r y J X Y P Q. apply (H _ _ _ _ _ J X Y P Q). }
      right. apply Forall_and; auto. apply all_level; [revert C; apply Forall_impl, M | now rewrite (proj2 S)].
    - apply (only_created _ created).
      + intros b x l r y J X Y P Q. apply (H _ _ _ _ _ J X Y); [revert P | revert Q]; apply Forall_impl; intros t []; now apply M.
      + revert K. apply terminates_subset. intros b ? ? [x l r y J X Y P Q].
        apply pad; auto; [revert P | revert Q]; apply Forall_impl; intros t [[]]; auto.
  Qed.

  (** The next width starts from the words whose two factors are tiles. *)
  Theorem widen (T : word -> bool) (U : word -> Prop) :
    (forall t a, T t = true -> T (tl t ++ [a]) = true -> U (t ++ [a])) ->
    terminates true (padded (S k) U R) -> terminates true (padded k (fun t => T t = true) R).
  Proof.
    intros H K. set (tile := fun t => T t = true).
    assert (W : forall m s c, Forall tile (tiles s (c :: m)) -> Forall U (tiles (s ++ [c]) m)).
    { induction m as [|a m IH]; [constructor|]. intros s c [A P]%Forall_cons_iff. cbn [tiles].
      constructor; [exact (H _ _ A (Forall_inv P))|]. apply IH in P. now destruct s. }
    apply (padding _ 1). intros w. eapply halts_escape, K. intros b u v step. pose proof (one_move _ _ _ _ step) as M.
    destruct step as [b p ? ? q [a ? ? e [x l r y I X Y _ _] A E _ _]|]; [|left; now apply by_turn].
    assert (G : forall m, halts (in_mode true (padded 1 any_tile (padded k tile R))) (p ++ (a ++ (x ++ m ++ y) ++ e) ++ q)
      \/ Forall U (tiles (a ++ x) (m ++ y ++ e))).
    { intros m. destruct (reads_long true k (p ++ (a ++ (x ++ m ++ y) ++ e) ++ q)) as [s S]; [rewrite !app_length; lia|].
      destruct (all_consumed tile T) with (2 := S) as [F|F]; [easy | left | right].
      - revert F. apply halts_instances. now intros ? ? ? [].
      - destruct (@exists_last _ (a ++ x)) as (z & c & Z); [now destruct a|].
        rewrite Z. apply W, (tiles_of_factor _ s p _ _ q).
        + apply (f_equal (@length _)) in Z. rewrite last_length, app_length in Z. destruct S. lia.
        + change (c :: m ++ y ++ e) with ([c] ++ m ++ y ++ e). rewrite (app_assoc z), <- Z. revert F. now flatten. }
    destruct (G l) as [|P]; [eauto using halts_moves|]. destruct (G r) as [|Q]; auto. left. apply by_rule.
    pose proof (pad (S k) U R b (a ++ x) l r (y ++ e) I) as F. rewrite !app_length, <- !app_assoc in F.
    flatten. apply F; auto; lia.
  Qed.
End Pruning.
