(** A pivot [p] crosses each block [b] by [b p ->* p phi(b)]. If [phi^k] of the first block has that block and
    then [k] pivots, there is a loop (after Waldmann). That word is never built: a scanner is run on it
    round by round. A product of blocks is a list of their indices. *)

From Coq Require Import List Bool Arith Lia BinNat.
From Cycterm Require Import Rewriting Halting Systems Derivations Loops Powers.
Import ListNotations.

Section Pivot.
  (** Each block comes with its image and its crossing. *)
  Context (blocks : list (word * list nat * derivation)) (pivot : list nat) (rounds : nat).

  Let entry (b : nat) := nth b blocks ([], [], ([], [])).
  Definition product : list nat -> word := flat_map (fun b => fst (fst (entry b))).
  Definition image (b : nat) : list nat := snd (fst (entry b)).
  Definition images (k : nat) : list nat -> list nat := Nat.iter k (flat_map image).
  Notation P := (product pivot).

  Definition crosses (rules : list rule) (b : nat) : bool :=
    match replay false rules (snd (entry b)) with
    | Some (Rule l r s) => same_word l (product [b] ++ P) && same_word r (P ++ product (image b)) && implb (b =? 0) s
    | None => false
    end.

  (** The length of the longest suffix with which the pivot starts. *)
  Fixpoint matched (w : list nat) : nat :=
    if list_eq_dec Nat.eq_dec w (firstn (length w) pivot) then length w else match w with [] => 0 | _ :: w => matched w end.

  (** State 0 waits for the first block, and state [S s] has just read [s] blocks of the pivot. An effect is the
      next state and the number of pivots that were counted. *)
  Definition scan (b state : nat) : nat * N :=
    match state with
    | O => (if b then 1 else 0, 0%N)
    | S s => let m := matched (firstn s pivot ++ [b]) in if m =? length pivot then (1, 1%N) else (S m, 0%N)
    end.

  Definition tabulated (f : nat -> nat -> nat * N) : nat -> nat -> nat * N :=
    let rows := map (fun b => map (f b) (seq 0 (S (length pivot)))) (seq 0 (length blocks)) in
    fun b state => nth state (nth b rows []) (0, 0%N).

  Fixpoint scan_all (f : nat -> nat -> nat * N) (w : list nat) (state : nat) : nat * N :=
    match w with [] => (state, 0%N) | b :: w => let (s, m) := f b state in let (t, n) := scan_all f w s in (t, (m + n)%N) end.

  Fixpoint effects (k : nat) : nat -> nat -> nat * N :=
    match k with O => tabulated scan | S k => let f := effects k in tabulated (fun b => scan_all f (image b)) end.

  Definition is_pivot (rules : list rule) : bool :=
    forallb (crosses rules) (0 :: seq 0 (length blocks)) && (0 <? rounds) && (N.of_nat rounds <=? snd (effects rounds 0 0))%N.

  Variable rules : list rule.
  Notation "u ->* v" := (derives false rules false u v) (at level 70).
  Hypothesis all_cross : forall b, In b (0 :: seq 0 (length blocks)) -> crosses rules b = true.

  Lemma product_app u v : product (u ++ v) = product u ++ product v.
  Proof. apply flat_map_app. Qed.

  Lemma images_app k u v : images k (u ++ v) = images k u ++ images k v.
  Proof. unfold images. induction k as [| k IH]; simpl; now rewrite ?IH, ?flat_map_app. Qed.

  Lemma images_nil k : images k [] = [].
  Proof. unfold images. induction k as [| k IH]; simpl; now rewrite ?IH. Qed.

  Lemma images_first k b : images (S k) [b] = images k (image b).
  Proof. unfold images. induction k as [| k IH]; simpl in *; [apply app_nil_r | now rewrite IH]. Qed.

  Lemma cross_block b : derives false rules (b =? 0) (product [b] ++ P) (P ++ product (image b)).
  Proof.
    destruct (in_dec Nat.eq_dec b (0 :: seq 0 (length blocks))) as [C%all_cross | N].
    - unfold crosses in C. destruct replay as [[l r s] |] eqn:R; [apply replay_sound in R | easy].
      apply andb_prop in C as [[->%same_word_spec ->%same_word_spec]%andb_prop S].
      destruct (b =? 0); [cbn in S; now subst | exact (moves_weaken _ _ _ _ R)].
    - cbn [In] in N. rewrite in_seq in N. destruct b; [lia |]. unfold image. cbn [product flat_map]. unfold entry.
      rewrite nth_overflow by lia. cbn. flatten. apply stay.
  Qed.

  Lemma cross w : product w ++ P ->* P ++ product (flat_map image w).
  Proof.
    induction w as [| b w IH]; [cbn; flatten; apply stay |]. change (b :: w) with ([b] ++ w) at 1. cbn [flat_map]. rewrite !product_app.
    eapply moves_after; [apply (derives_inside _ (product [b]) [] _ _ _ _ _ IH); [now flatten | reflexivity] |].
    eapply moves_weaken, (derives_inside _ [] (product (flat_map image w)) _ _ _ _ _ (cross_block b)); now flatten.
  Qed.

  Lemma cross_often w k : product w ++ power P k ->* power P k ++ product (images k w).
  Proof.
    induction k as [| k IH]; cbn [power]; [flatten; apply stay |]. rewrite power_last.
    eapply moves_after; [apply (derives_inside _ [] P _ _ _ _ _ IH); [now flatten | reflexivity] |].
    apply (derives_inside _ (power P k) [] _ _ _ _ _ (cross (images k w))); now flatten.
  Qed.

  (** The first block and [c] pivots can be brought together. *)
  Let gathers (c : nat) (z : list nat) := exists y rest, product z ->* y ++ product [0] ++ power P c ++ product rest.

  Lemma gathers_more c z w : gathers c z -> gathers c (z ++ w).
  Proof. intros (y & rest & D). exists y, (rest ++ w). rewrite !product_app. apply (derives_inside _ [] (product w) _ _ _ _ _ D); now flatten. Qed.

  Lemma gathers_pivot c z : gathers c z -> gathers (S c) (z ++ pivot).
  Proof.
    intros (y & rest & D). exists y, (flat_map image rest). cbn [power]. rewrite product_app, power_last.
    eapply moves_after; [apply (derives_inside _ [] P _ _ _ _ _ D); reflexivity |].
    apply (derives_inside _ (y ++ product [0] ++ power P c) [] _ _ _ _ _ (cross rest)); now flatten.
  Qed.

  Let means (state c : nat) (z : list nat) :=
    match state with O => c = 0 \/ gathers c z | S s => exists y, gathers c y /\ z = y ++ firstn s pivot end.
  Let transfers (w : list nat) (state : nat) (effect : nat * N) :=
    forall c z, means state c z -> means (fst effect) (c + N.to_nat (snd effect)) (z ++ w).

  Lemma forget state c z : means state c z -> c = 0 \/ gathers c z.
  Proof. destruct state; [auto | intros (y & ? & ->); auto using gathers_more]. Qed.

  Lemma matched_spec w : exists y, w = y ++ firstn (matched w) pivot.
  Proof. induction w as [| b w [y IH]]; cbn [matched]; destruct list_eq_dec; try now exists []. exists (b :: y). cbn. congruence. Qed.

  Lemma scan_transfers b state : transfers [b] state (scan b state).
  Proof.
    intros c z. destruct state as [| s]; cbn [scan].
    - destruct b; cbn [fst snd means]; rewrite Nat.add_0_r; [| intros []; auto using gathers_more].
      intros H. exists (z ++ [0]). split; [| now rewrite app_nil_r]. destruct H as [-> |]; [| now apply gathers_more].
      exists (product z), []. rewrite product_app. cbn [power]. rewrite app_nil_r. apply stay.
    - intros (y & G & ->). destruct (matched_spec (firstn s pivot ++ [b])) as [x E]. rewrite <- app_assoc. revert E.
      generalize (matched (firstn s pivot ++ [b])). intros m ->. apply (gathers_more _ _ x) in G.
      destruct (Nat.eqb_spec m (length pivot)) as [-> |]; cbn [fst snd means].
      + exists ((y ++ x) ++ pivot). rewrite firstn_all, Nat.add_1_r. split; [now apply gathers_pivot | cbn [firstn]; now flatten].
      + exists (y ++ x). now rewrite Nat.add_0_r, app_assoc.
  Qed.

  Lemma nth_tabulated {A} (f : nat -> A) n i d : nth i (map f (seq 0 n)) d = f i \/ nth i (map f (seq 0 n)) d = d.
  Proof.
    destruct (le_lt_dec n i); [right; apply nth_overflow | left; rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth]; now rewrite ?map_length, ?seq_length.
  Qed.

  Lemma tabulated_transfers f w b state : transfers w state (f b state) -> transfers w state (tabulated f b state).
  Proof.
    assert (nothing : transfers w state (0, 0%N)) by (intros c z []%forget; cbn; rewrite Nat.add_0_r; auto using gathers_more).
    unfold tabulated. destruct (nth_tabulated (fun b => map (f b) (seq 0 (S (length pivot)))) (length blocks) b []) as [-> | ->]; [| now destruct state].
    now destruct (nth_tabulated (f b) (S (length pivot)) state (0, 0%N)) as [-> | ->].
  Qed.

  Lemma effects_transfer k : forall b state, transfers (images k [b]) state (effects k b state).
  Proof.
    induction k as [| k IH]; intros b state; apply tabulated_transfers; [apply scan_transfers |]. fold effects.
    rewrite images_first. revert state. induction (image b) as [| a w rest]; intros state c z M; cbn [scan_all].
    - rewrite images_nil, app_nil_r. cbn. now rewrite Nat.add_0_r.
    - apply (IH a) in M. destruct (effects k a state) as [s m]. apply rest in M. cbn [fst snd] in M. destruct scan_all as [t n].
      change (a :: w) with ([a] ++ w). cbn [fst snd] in *. now rewrite images_app, app_assoc, Nnat.N2Nat.inj_add, Nat.add_assoc.
  Qed.

  Lemma pivot_loops cyclic : 0 < rounds -> rounds <= N.to_nat (snd (effects rounds 0 0)) -> ~ all_halt cyclic rules.
  Proof.
    intros some enough. destruct (forget _ _ _ (effects_transfer rounds 0 0 0 [] (or_introl eq_refl))) as [| (y & rest & D)]; [lia |].
    cbn [app Nat.add] in D. rewrite <- (Nat.sub_add _ _ enough), Nat.add_comm, power_add in D. revert D.
    generalize (power P (N.to_nat (snd (effects rounds 0 0)) - rounds)). intros extra D.
    apply (loop_endless _ _ (product [0] ++ power P rounds) (power P rounds ++ y) (extra ++ product rest)).
    apply moves_before with false (power P rounds ++ product (images rounds [0]));
      [| apply (derives_inside _ (power P rounds) [] _ _ _ _ _ D); now flatten].
    destruct rounds as [| k]; [easy |]. rewrite images_first. cbn [power].
    eapply moves_before; [apply (derives_inside _ [] (power P k) _ _ _ _ _ (cross_block 0)); [now flatten | reflexivity] |].
    apply (derives_inside _ P [] _ _ _ _ _ (cross_often (image 0) k)); now flatten.
  Qed.
End Pivot.

Theorem pivot_sound blocks p rounds cyclic rules : is_pivot blocks p rounds rules = true -> ~ all_halt cyclic rules.
Proof.
  intros [[C ?%Nat.ltb_lt]%andb_prop ?%N.leb_le]%andb_prop. rewrite forallb_forall in C. apply (pivot_loops _ _ rounds _ C); lia.
Qed.

Definition pivot blocks p rounds := witness_in_both_modes _ (pivot_sound blocks p rounds).
