(** What follows for a protocol whose moves and factors fit its least ring: turning a ring changes nothing,
    and where a process is enabled there is a step. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat Classical_Prop.
From Cycterm Require Import Rewriting Systems Modes Trie Stabilisation Occurrences Turns.
Import ListNotations.

Definition mem (letters : word) (a : letter) : bool := existsb (Pos.eqb a) letters.

Lemma mem_spec letters a : mem letters a = true <-> In a letters.
Proof. unfold mem. rewrite existsb_exists. split; [now intros (b & ? & ->%Pos.eqb_eq) | eauto using Pos.eqb_refl]. Qed.

Lemma all_mem letters w : forallb (mem letters) w = true -> incl w letters.
Proof. rewrite forallb_forall. intros H a I. now apply mem_spec, H. Qed.

Lemma same_spec u v : same u v = true <-> u = v.
Proof. split; [apply same_eq | intros <-]. induction u; cbn; now rewrite ?Pos.eqb_refl. Qed.

Fixpoint words (letters : list letter) (n : nat) : list word :=
  match n with O => [[]] | S n => let shorter := words letters n in flat_map (fun a => map (cons a) shorter) letters end.

Lemma in_words letters u : incl u letters -> In u (words letters (length u)).
Proof. induction u as [| a u IH]; [now left |]. intros []%incl_cons_inv. apply in_flat_map. eauto using in_map. Qed.

Definition narrow (n : nat) (counts : list count) : Prop := forall c, In c counts -> within n (factors c).
Definition is_narrow (n : nat) (counts : list count) : bool :=
  forallb (fun c => forallb (fun f => length f <=? n) (factors c)) counts.

Lemma is_narrow_sound n counts : is_narrow n counts = true -> narrow n counts.
Proof. unfold is_narrow. rewrite forallb_forall. intros H c I%H f J. rewrite forallb_forall in I. now apply Nat.leb_le, I. Qed.

Lemma narrow_more n m counts : narrow n counts -> n <= m -> narrow m counts.
Proof. unfold narrow. eauto using within_more. Qed.

Lemma all_hold_turn counts u v : narrow (length u) counts -> conjugate u v -> all_hold counts u <-> all_hold counts v.
Proof. intros W C. split; intros H c I; specialize (H c I); now rewrite (starting_turn _ u v (W c I) C) in *. Qed.

Lemma all_hold_app first second u : all_hold first u -> all_hold second u -> all_hold (first ++ second) u.
Proof. intros F S c [|]%in_app_or; auto. Qed.

Definition test_allows (c : count) (n : N) : bool :=
  (least c <=? n)%N && match most c with Some m => (n <=? m)%N | None => true end.

Lemma test_allows_spec c n : test_allows c n = true <-> allows c n.
Proof. unfold test_allows, allows. destruct (most c); now rewrite andb_true_iff, !N.leb_le. Qed.

Definition prepared (counts : list count) : list (count * trie (list word)) := map (fun c => (c, tree_of (factors c))) counts.

(** How many occurrences in [w] start at its first [n] places. *)
Fixpoint quick_starting (tree : trie (list word)) (n : nat) (w : word) : nat :=
  match n with 0 => 0 | S n => quick_hits tree w + quick_starting tree n (tl w) end.

Lemma quick_starting_spec fs w rest : quick_starting (tree_of fs) (length w) (w ++ rest) = starting fs w rest.
Proof. induction w as [| a w IH]; [reflexivity |]. cbn [length quick_starting app tl]. now rewrite IH, quick_hits_spec. Qed.

(** Tests are written like this one so that Coq prepares the tables once, and not for each ring. *)
Definition test_all (counts : list count) : word -> bool :=
  let trees := prepared counts in
  fun u => forallb (fun t => test_allows (fst t) (N.of_nat (quick_starting (snd t) (length u) (u ++ u)))) trees.

Lemma test_all_cons c counts u : test_all (c :: counts) u = test_allows c (N.of_nat (starting (factors c) u u)) && test_all counts u.
Proof. now rewrite <- quick_starting_spec. Qed.

Lemma test_all_spec counts u : test_all counts u = true <-> all_hold counts u.
Proof.
  unfold all_hold. rewrite <- Forall_forall. induction counts as [| c counts IH]; [now split |].
  now rewrite test_all_cons, andb_true_iff, test_allows_spec, IH, Forall_cons_iff.
Qed.

Lemma test_all_false counts u : test_all counts u = false <-> ~ all_hold counts u.
Proof. now rewrite <- test_all_spec, not_true_iff_false. Qed.

Record fits (p : protocol) : Prop := {
  some_process : 0 < first_size p;
  moves_fit : forall l r k, In (l, r, k) (moves p) -> k < length l <= first_size p /\ length r = length l /\ incl r (states p);
  admissible_fits : narrow (first_size p) (admissible p);
  legitimate_fits : narrow (first_size p) (legitimate p) }.

Definition test_fits (p : protocol) : bool :=
  (0 <? first_size p) && is_narrow (first_size p) (admissible p) && is_narrow (first_size p) (legitimate p) &&
  forallb (fun '(l, r, k) =>
    (k <? length l) && (length l <=? first_size p) && (length r =? length l) && forallb (mem (states p)) r) (moves p).

Lemma test_fits_sound p : test_fits p = true -> fits p.
Proof.
  intros [[[?%Nat.ltb_lt ?%is_narrow_sound]%andb_prop ?%is_narrow_sound]%andb_prop M]%andb_prop. split; auto.
  rewrite forallb_forall in M.
  now intros l r k [[[?%Nat.ltb_lt ?%Nat.leb_le]%andb_prop ?%Nat.eqb_eq]%andb_prop ?%all_mem]%M%andb_prop.
Qed.

Definition test_size (p : protocol) (size : nat) : bool :=
  (size =? first_size p + (size - first_size p) / size_step p * size_step p) && match last_size p with Some last => size <=? last | None => true end.

Lemma test_size_spec p size : test_size p size = true <-> is_size p size.
Proof.
  unfold test_size, is_size. rewrite andb_true_iff, Nat.eqb_eq. split.
  - intros [E L]. split; [eauto |]. intros last X. rewrite X in L. now apply Nat.leb_le.
  - intros [[i E] L]. split; [| destruct last_size; [now apply Nat.leb_le, L | reflexivity]].
    replace (size - first_size p) with (i * size_step p) by lia. destruct (size_step p); [| rewrite Nat.div_mul]; lia.
Qed.

Section Protocol.
  Context (p : protocol) (F : fits p).

  Lemma ring_size u : is_ring p u -> first_size p <= length u.
  Proof. intros (_ & [[i ->] _] & _). lia. Qed.

  Lemma ring_positive u : is_ring p u -> 0 < length u.
  Proof. intros R%ring_size. pose proof (some_process p F). lia. Qed.

  Lemma ring_turn i u : is_ring p (turn i u) <-> is_ring p u.
  Proof.
    enough (G : forall u v, conjugate u v -> is_ring p u -> is_ring p v) by (split; apply G; auto using turn_conjugate, conjugate_sym).
    clear i u. intros u v C R. pose proof (ring_size _ R). destruct R as (? & ? & A). unfold is_ring. rewrite (conjugate_length _ _ C).
    rewrite <- (all_hold_turn _ u v); eauto using conjugate_letters, narrow_more, admissible_fits.
  Qed.

  Lemma legitimate_turn i u : is_ring p u -> is_legitimate p (turn i u) <-> is_legitimate p u.
  Proof. intros R. symmetry. apply all_hold_turn; eauto using narrow_more, legitimate_fits, ring_size, turn_conjugate. Qed.

  Lemma alone_length i u v : alone p i u v -> length v = length u.
  Proof.
    intros (l & r & k & w & I%(moves_fit _ F) & U & V). rewrite <- (turn_length i u), <- (turn_length i v), U, V, !turn_length, !app_length. lia.
  Qed.

  Lemma alone_intro o l r k w u v : In (l, r, k) (moves p) -> turn o u = l ++ w -> turn o v = r ++ w -> alone p (o + k) u v.
  Proof. intros I U V. exists l, r, k, w. now rewrite !turn_add, U, V. Qed.

  Lemma alone_inside i u v : alone p i u v -> exists o l r w k, In (l, r, k) (moves p) /\ turn o u = l ++ w /\ turn o v = r ++ w.
  Proof.
    intros (l & r & k & w & I & U & V). exists (i + back (length (l ++ w)) k), l, r, w, k. destruct (moves_fit _ F _ _ _ I) as (_ & L & _).
    rewrite !turn_add, U, V, !turn_back; auto. now rewrite !app_length, L.
  Qed.

  Lemma alone_turn i j u v : alone p i (turn j u) (turn j v) <-> alone p (j + i) u v.
  Proof. unfold alone. now rewrite !turn_add. Qed.

  Lemma alone_mod i u v : alone p (i mod length u) u v <-> alone p i u v.
  Proof. split; intros A; pose proof (alone_length _ _ _ A); revert A; unfold alone; now rewrite !turn_mod. Qed.

  Lemma enabled_mod i u : enabled p (i mod length u) u <-> enabled p i u.
  Proof. split; intros [v A]; exists v; now apply alone_mod. Qed.

  Lemma state_mod i n u : length u = n -> state (i mod n) u = state i u.
  Proof. intros L. unfold state. now rewrite turn_mod. Qed.

  (** A move of process [i] gives it the state [b]. *)
  Definition may_take (i : nat) (u : word) (b : letter) : Prop := exists w, alone p i u w /\ b = state i w.

  Lemma may_take_turn i j u b : may_take i (turn j u) b <-> may_take (j + i) u b.
  Proof.
    split; intros (w & A & ->); [destruct (turn_onto j w) as [v ->]; exists v | exists (turn j w)]; rewrite ?alone_turn, state_turn in *; auto.
  Qed.

  Lemma enabled_takes i u : enabled p i u <-> exists b, may_take i u b.
  Proof. split; [intros [v A]; now exists (state i v), v | intros (b & v & A & _); now exists v]. Qed.

  Lemma enabled_turn i j u : enabled p i (turn j u) <-> enabled p (j + i) u.
  Proof. rewrite !enabled_takes. split; intros [b T%may_take_turn]; eauto. Qed.

  Lemma takes_part_turn s i j u v : takes_part s p i (turn j u) (turn j v) <-> takes_part s p (j + i) u v.
  Proof. destruct s; [apply alone_turn |..]; cbn; rewrite state_turn; apply may_take_turn. Qed.

  Lemma takes_part_together s i u v : s <> Central -> takes_part s p i u v <-> may_take i u (state i v).
  Proof. now destruct s. Qed.

  Lemma takes_part_takes s i u v : takes_part s p i u v -> may_take i u (state i v).
  Proof. destruct s; [exists v |..]; auto. Qed.

  Lemma takes_part_mod s i u v : length v = length u -> takes_part s p (i mod length u) u v <-> takes_part s p i u v.
  Proof.
    intros L. destruct s; [apply alone_mod |..]; split; intros (w & A & E); exists w; pose proof (alone_length _ _ _ A);
      (split; [now apply alone_mod | revert E; now rewrite !state_mod]).
  Qed.

  Lemma may_take_move i u b : may_take i u b -> exists l r k, In (l, r, k) (moves p) /\ state i u = nth k l xH /\ b = nth k r xH.
  Proof.
    intros (v & (l & r & k & w & I & U & V) & ->). exists l, r, k. destruct (moves_fit _ F _ _ _ I) as (? & ? & _).
    unfold state. rewrite U, V. repeat split; [exact I | |]; apply state_app; lia.
  Qed.

  Lemma may_take_state i u b : may_take i u b -> In b (states p).
  Proof. intros (l & r & k & (? & ? & S)%(moves_fit _ F) & _ & ->)%may_take_move. apply S, nth_In. lia. Qed.

  (** It is enough to look at each process once. *)
  Lemma step_once s u v : 0 < length u -> step s p u v <-> length v = length u /\ (exists i, i < length u /\ takes_part s p i u v) /\
    (s <> Central -> forall i, i < length u -> takes_part s p i u v \/ may_rest s p i u /\ state i v = state i u).
  Proof.
    intros N. assert (B : forall i, i mod length u < length u) by (intros; apply Nat.mod_upper_bound; lia). split.
    - intros (L & [i T] & H). split; [exact L | split; [| auto]]. exists (i mod length u). now rewrite takes_part_mod.
    - intros (L & (i & _ & T) & H). split; [exact L | split; [eauto |]]. intros C j. generalize (H C _ (B j)). unfold may_rest.
      now rewrite takes_part_mod, enabled_mod, !state_mod.
  Qed.

  Lemma central_step u v : step Central p u v <-> exists i, alone p i u v.
  Proof. split; [now intros (_ & ? & _) | intros [i A]; split; [eauto using alone_length | split; [now exists i | easy]]]. Qed.

  (** All enabled processes can move at once, each as it likes. *)
  Lemma all_move (likes : nat -> letter -> Prop) j u : 0 < length u -> enabled p j u ->
    (forall i, i < length u -> enabled p i u -> exists b, may_take i u b /\ likes i b) ->
    exists v, step Synchronous p u v /\ forall i, i < length u -> enabled p i u -> likes i (state i v).
  Proof.
    intros N E%enabled_mod H. assert (J : j mod length u < length u) by (apply Nat.mod_upper_bound; lia).
    destruct (some_states (fun i b => may_take i u b /\ likes i b \/ ~ enabled p i u /\ b = state i u) (length u)) as (v & L & V).
    { intros i I. destruct (classic (enabled p i u)) as [[b ?]%(H _ I) |]; eauto. }
    exists v. split; [| intros i I%V; tauto]. apply step_once; [exact N |]. split; [exact L | split].
    - exists (j mod length u). now destruct (V _ J) as [[] | []].
    - intros _ i [[] | []]%V; [now left | now right].
  Qed.

  Lemma synchronous_step s u v : s <> Central -> step Synchronous p u v -> step s p u v.
  Proof. destruct s; try easy. intros _ (L & T & H). split; [exact L | split; [exact T |]]. intros _ i. destruct (H ltac:(easy) i) as [| []]; [now left | now right]. Qed.

  Lemma enabled_step s i u : 0 < length u -> enabled p i u -> exists v, step s p u v /\ takes_part s p i u v.
  Proof.
    intros N E. destruct (all_move (fun _ _ => True) i u N E) as (v & S & _); [intros j _ [w A]; exists (state j w); split; [now exists w | easy] |].
    assert (T : takes_part Synchronous p i u v) by (destruct S as (_ & _ & H), (H ltac:(easy) i) as [| [R _]]; [assumption | now destruct R]).
    destruct s; [| exists v; split; [now apply synchronous_step | exact T] ..].
    destruct E as [w A]. exists w. split; [apply central_step; eauto | exact A].
  Qed.

  Lemma step_letters s u v : step s p u v -> incl u (states p) -> incl v (states p).
  Proof.
    intros (L & [i T] & H) U. destruct s.
    { apply alone_inside in T as (o & l & r & w & k & (_ & _ & R)%(moves_fit _ F) & X & Y).
      apply (conjugate_letters _ _ _ (turn_conjugate o u)) in U. rewrite X in U. apply incl_app_inv in U as [_ W].
      apply (conjugate_letters _ _ _ (conjugate_sym _ _ (turn_conjugate o v))). rewrite Y. now apply incl_app. }
    all: intros b (j & J & <-)%(In_nth _ _ xH); rewrite <- state_nth by exact J;
      destruct (H ltac:(easy) j) as [?%may_take_state | [_ ->]]; [assumption | apply U, state_in; intros ->; now destruct v].
  Qed.
End Protocol.

Definition only (size : nat) (p : protocol) : protocol := Protocol (states p) size 0 None (moves p) (admissible p) (legitimate p).

(** A test for all sizes serves for one. *)
Theorem at_size q p size (test : bool) : (test = true -> holds q (only size p)) -> test_size p size && test = true -> holds_at q p size.
Proof.
  intros H [S%test_size_spec T%H]%andb_prop. split; [exact S |]. intros (u & (? & _ & ?) & L & fault). apply (T size). exists u.
  split; [split; [| split; [split; [exists 0; cbn; lia | easy] |]]; assumption | split; [exact L | exact fault]].
Qed.

Theorem both (A B : Prop) (a b : bool) : (a = true -> A) -> (b = true -> B) -> a && b = true -> A /\ B.
Proof. intros ? ? []%andb_prop. auto. Qed.
