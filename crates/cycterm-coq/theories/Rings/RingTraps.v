(** Rings of one size are finitely many, so a livelock ends in a trap: a set of steps that a run can take
    again and again. All proofs of YES show that there is no trap. *)

From Coq Require Import List Arith Lia BinPos Relation_Operators Classical_Prop.
From Cycterm Require Import Rewriting Stabilisation Turns Rings.
Import ListNotations.

Definition path : (word -> word -> Prop) -> word -> word -> Prop := clos_refl_trans_1n word.

Section Paths.
  Variable R : word -> word -> Prop.

  Lemma path_refl u : path R u u.
  Proof. constructor. Qed.

  Lemma path_step u v w : R u v -> path R v w -> path R u w.
  Proof. now apply rt1n_trans. Qed.

  Lemma path_trans u v w : path R u v -> path R v w -> path R u w.
  Proof. induction 1; eauto using path_step. Qed.

  Lemma path_further u v w : path R u v -> R v w -> path R u w.
  Proof. eauto using path_trans, path_step, path_refl. Qed.

  Lemma path_keeps (P : word -> Prop) u v : (forall a b, R a b -> P a -> P b) -> path R u v -> P u -> P v.
  Proof. induction 2; eauto. Qed.

  Definition connected : Prop := forall u v x y, R u v -> R x y -> path R v x.

  Lemma connected_next u v : connected -> R u v -> exists w, R v w.
  Proof. intros C S. destruct (C _ _ _ _ S S); eauto. Qed.

  Lemma connected_keeps (P : word -> Prop) u v x y : connected -> (forall a b, R a b -> P a -> P b) -> R u v -> R x y -> P u -> P x.
  Proof. intros C H U X K. exact (path_keeps P v x H (C _ _ _ _ U X) (H _ _ U K)). Qed.

  Lemma bottom all : forall u, (forall v, path R u v -> In v all) -> exists b, path R u b /\ forall v, path R b v -> path R v b.
  Proof.
    induction all as [all IH] using (induction_ltof1 _ (@length _)). intros u H.
    destruct (classic (exists v, path R u v /\ ~ path R v u)) as [(v & P & N) | N]; [| exists u; split; [apply path_refl | intros v P; apply NNPP; eauto]].
    destruct (IH (remove (list_eq_dec Pos.eq_dec) u all) (remove_length_lt _ _ _ (H _ (path_refl u))) v) as (b & ? & ?); [| eauto using path_trans].
    intros w W. apply in_in_remove; [congruence | eauto using path_trans].
  Qed.

  Definition from (b u v : word) : Prop := path R b u /\ R u v.
End Paths.

Lemma path_map (R Q : word -> word -> Prop) f u v : (forall a b, R a b -> Q (f a) (f b)) -> path R u v -> path Q (f u) (f v).
Proof. induction 2; eauto using path_refl, path_step. Qed.

Lemma bottom_connected R b : (forall v, path R b v -> path R v b) -> connected (from R b).
Proof.
  intros B u v x y [U S] [X _]. pose proof (path_further _ _ _ _ U S) as V. generalize (path_trans _ _ _ _ (B _ V) X). intros P. clear - V P.
  induction P as [| v w x S _ IH]; [apply path_refl |]. apply path_step with w; [now split | eauto using path_further].
Qed.

Lemma recurring {A} (f : nat -> A) all : (forall t, In (f t) all) -> exists start, forall t, start <= t -> again_and_again (fun later => f later = f t).
Proof.
  intros H. enough (exists start, forall t, start <= t -> In (f t) all -> again_and_again (fun later => f later = f t)) as [start ?] by eauto.
  clear H. induction all as [| a all [start IH]]; [now exists 0 |].
  destruct (classic (exists last, forall t, last <= t -> f t <> a)) as [[last L] | N].
  - exists (start + last). intros t T [E | I]; [destruct (L t) | apply IH]; auto; lia.
  - exists start. intros t T [<- | I]; [| auto]. intros time. apply NNPP. intros X. apply N. exists time. eauto.
Qed.

Section Traps.
  Context (q : question) (p : protocol) (F : fits p).
  Notation step := (step (scheduler_of q) p).
  Notation takes_part := (takes_part (scheduler_of q) p).

  (** There is neither an escape that matters nor a deadlock, and steps keep rings admissible. *)
  Record orderly : Prop := {
    stays_ring : forall u v, is_ring p u -> step u v -> is_ring p v;
    stays_legitimate : goal_of q = Stabilise -> forall u v, is_ring p u -> step u v -> is_legitimate p u -> is_legitimate p v;
    can_move : forall u, is_ring p u -> ~ is_legitimate p u -> exists i, enabled p i u }.

  Record trap (n : nat) (C : word -> word -> Prop) : Prop := {
    trap_step : forall u v, C u v -> is_ring p u /\ length u = n /\ step u v;
    trap_connected : connected C;
    some_illegitimate : exists u v, C u v /\ ~ is_legitimate p u;
    all_illegitimate : goal_of q = Stabilise -> forall u v, C u v -> ~ is_legitimate p u;
    trap_fair : fairness_of q <> Unfair -> forall i, exists u v, C u v /\ (enabled p i u -> takes_part i u v);
    trap_closed : fairness_of q = Random -> forall u v w, C u v -> step u w -> C u w }.

  Lemma trap_positive n C : trap n C -> 0 < n.
  Proof. intros T. destruct (some_illegitimate _ _ T) as (u & v & (R & <- & _)%(trap_step _ _ T) & _). now apply (ring_positive p). Qed.

  Lemma trap_rings n C u v : trap n C -> C u v -> (is_ring p u /\ length u = n) /\ is_ring p v /\ length v = n.
  Proof. intros T S. destruct (connected_next _ _ _ (trap_connected _ _ T) S) as [w W]. apply (trap_step _ _ T) in S, W. tauto. Qed.

  Lemma closed_is_fair n (C : word -> word -> Prop) u v : 0 < n -> length u = n -> C u v -> (forall w, step u w -> C u w) ->
    forall i, exists u v, C u v /\ (enabled p i u -> takes_part i u v).
  Proof.
    intros N <- S H i. destruct (classic (enabled p i u)) as [E | E]; [| now exists u, v].
    destruct (enabled_step p F (scheduler_of q) i u N E) as (w & ? & ?). exists u, w. auto.
  Qed.

  Hypothesis O : orderly.

  Lemma reached u v : is_ring p u -> path step u v -> is_ring p v /\ length v = length u.
  Proof.
    intros R P. apply (path_keeps _ (fun v => is_ring p v /\ length v = length u) _ _) with (2 := P); [| auto].
    intros a b S [A <-]. split; [exact (stays_ring O _ _ A S) | apply S].
  Qed.

  Lemma reached_finite u v : is_ring p u -> path step u v -> In v (words (states p) (length u)).
  Proof. intros R [V <-]%(reached _ _ R). apply in_words, V. Qed.

  Lemma none_legitimate n (C : word -> word -> Prop) : (forall u v, C u v -> is_ring p u /\ length u = n /\ step u v) -> connected C ->
    (exists u v, C u v /\ ~ is_legitimate p u) -> goal_of q = Stabilise -> forall u v, C u v -> ~ is_legitimate p u.
  Proof.
    intros S K (x & y & X & N) G u v U L. apply N, (connected_keeps C _ u v x y K); auto.
    intros a b (? & _ & ?)%S. now apply (stays_legitimate O G).
  Qed.

  Lemma random_trap u : is_ring p u -> (forall v, path step u v -> exists w, path step v w /\ ~ is_legitimate p w) -> exists C, trap (length u) C.
  Proof.
    intros R H. destruct (bottom step _ u (fun v => reached_finite u v R)) as (b & B & K%bottom_connected). exists (from step b).
    assert (S : forall x y, from step b x y -> is_ring p x /\ length x = length u /\ step x y)
      by (intros x y [X ?]; now destruct (reached u x R (path_trans _ _ _ _ B X))).
    destruct (H _ B) as (w & W & N), (reached u w R (path_trans _ _ _ _ B W)) as [Rw L], (can_move O w Rw N) as [i E].
    destruct (enabled_step p F (scheduler_of q) i w (ring_positive p F _ Rw) E) as (v & V & _).
    assert (I : exists u v, from step b u v /\ ~ is_legitimate p u) by now exists w, v.
    split; auto; [exact (none_legitimate _ _ S K I) | intros _ | now intros _ x y z []].
    now apply (closed_is_fair _ _ w v (ring_positive p F _ R) L).
  Qed.

  Lemma run_trap run : is_ring p (run 0) -> (forall t, step (run t) (run (S t))) -> again_and_again (fun t => ~ is_legitimate p (run t)) ->
    fairness_of q <> Random -> (fairness_of q = Weak -> is_fair (scheduler_of q) p run) -> exists C, trap (length (run 0)) C.
  Proof.
    intros R steps bad kind fair. set (edge t := (run t, run (S t))). set (C u v := again_and_again (fun t => edge t = (u, v))). exists C.
    assert (P : forall t, path step (run 0) (run t)) by (induction t; eauto using path_refl, path_further).
    destruct (recurring edge (list_prod (words (states p) (length (run 0))) (words (states p) (length (run 0))))) as [start late].
    { intros t. apply in_prod; now apply reached_finite. }
    assert (S : forall u v, C u v -> is_ring p u /\ length u = length (run 0) /\ step u v).
    { intros u v H. destruct (H 0) as (t & _ & [= <- <-]). now destruct (reached _ _ R (P t)). }
    assert (K : connected C).
    { intros u v x y U X. destruct (U start) as (t & T & [= <- <-]), (X (Datatypes.S t)) as (t' & T' & [= <- <-]).
      induction T' as [| t' ? IH]; [apply path_refl |]. apply path_further with (run t'); [| apply late; lia].
      apply IH, late. lia. }
    assert (I : exists u v, C u v /\ ~ is_legitimate p u) by (destruct (bad start) as (t & T%late & ?); eauto).
    split; auto; [exact (none_legitimate _ _ S K I) | | easy]. intros W i.
    destruct (fair ltac:(now destruct (fairness_of q)) i start) as (t & T%late & ?). eauto.
  Qed.

  Lemma no_fault size : (forall C, ~ trap size C) -> ~ fails q p size.
  Proof.
    intros N (u & R & <- & [(G & L & v & S & V) | [[L D] | L]]).
    - now apply V, (stays_legitimate O G u).
    - destruct (can_move O u R L) as [i E]. exact (D i E).
    - enough (exists C, trap (length u) C) as [C T] by exact (N _ T).
      destruct (fairness_of q) eqn:E; [| | now apply random_trap]; destruct L as (run & <- & ? & ? & ?); apply run_trap; auto; rewrite E; easy.
  Qed.
End Traps.

Definition trapless (q : question) (p : protocol) : Prop := fits p -> forall n C, ~ trap q p n C.

Definition settled (q : question) (p : protocol) : Prop := fits p /\ orderly q p /\ trapless q p.

Theorem concludes q p (test : bool) : (test = true -> settled q p) -> test = true -> holds q p.
Proof. intros H (F & O & N)%H size. apply no_fault; auto. Qed.

Theorem by_stabilising g s f p (test : bool) : (test = true -> settled (Question Stabilise s f) p) -> test = true -> settled (Question g s f) p.
Proof.
  intros H (F & O & N)%H. split; [exact F | split; [destruct O as [R L D]; split; [exact R | exact (fun _ => L eq_refl) | exact D] |]].
  intros _ n C [S K I _ ? ?]. apply (N F n C). split; auto. exact (none_legitimate _ _ O n C S K I).
Qed.

(** Of a trap with illegitimate rings only, any choice of steps that has one for each ring holds a smaller trap. *)
Lemma smaller_trap q p n C (R : word -> word -> Prop) s f : fits p -> trap q p n C -> goal_of q = Stabilise ->
  (forall u v, C u v -> exists w, R u w) -> (forall u v w, C u v -> R u w -> C u w /\ step s p u w) ->
  (f <> Unfair -> forall u v, step s p u v -> R u v) ->
  exists D, trap (Question Stabilise s f) p n D /\ forall u v, D u v -> C u v /\ R u v.
Proof.
  intros F T G total inside all. destruct (some_illegitimate _ _ _ _ T) as (u & v & U & _).
  assert (stays : forall x, path R u x -> exists y, C x y).
  { intros x P. apply (path_keeps _ (fun x => exists y, C x y) _ _) with (2 := P); [| eauto].
    intros a b S [c A]. apply (connected_next C a), (inside _ _ _ A S). apply T. }
  destruct (bottom R (words (states p) n) u) as (b & B & K%bottom_connected).
  { intros x [y (X & <- & _)%(trap_step _ _ _ _ T)]%stays. apply in_words, X. }
  assert (D : forall x y, from R b x y -> C x y /\ step s p x y).
  { intros x y [X S]. destruct (stays x (path_trans _ _ _ _ B X)). eauto. }
  destruct (stays b B) as [c Cb], (total _ _ Cb) as [w W]. assert (first : from R b b w) by (split; auto using path_refl).
  exists (from R b). split; [split; cbn | intros x y S; split; [now apply D | apply S]].
  - intros x y [X ?]%D. apply (trap_step _ _ _ _ T) in X. tauto.
  - exact K.
  - exists b, w. eauto using all_illegitimate.
  - intros _ x y []%D. eauto using all_illegitimate.
  - intros N. apply (closed_is_fair (Question Stabilise s f) p F n _ b w); [eauto using trap_positive | apply (trap_step _ _ _ _ T _ _ Cb) | exact first |].
    split; auto using path_refl.
  - intros -> x y z [X _] S. split; [exact X | now apply all].
Qed.
