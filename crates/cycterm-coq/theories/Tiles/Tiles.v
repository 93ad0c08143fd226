(** Tiles are words of [k + 1] letters, and states are words of [k] letters. A rule is padded with [k]
    letters on either side, so that it holds all the tiles that its step changes. *)

From Coq Require Import List Arith Lia.
From Cycterm Require Import Rewriting Goals Halting Systems Modes.
Import ListNotations.

(** The tiles of [s ++ w], for a state [s], and its last state. *)
Fixpoint tiles (s w : word) : list word :=
  match w with [] => [] | a :: w => let t := s ++ [a] in t :: tiles (tl t) w end.

Fixpoint after (s w : word) : word := match w with [] => s | a :: w => after (tl (s ++ [a])) w end.

Lemma tiles_app u : forall s v, tiles s (u ++ v) = tiles s u ++ tiles (after s u) v.
Proof. induction u as [|a u IH]; intros; simpl; now rewrite ?IH. Qed.

Lemma after_app u : forall s v, after s (u ++ v) = after (after s u) v.
Proof. induction u; simpl; auto. Qed.

Lemma next_length (s : word) a : length (tl (s ++ [a])) = length s.
Proof. destruct s; simpl; rewrite ?app_length; simpl; lia. Qed.

Lemma after_length w : forall s, length (after s w) = length s.
Proof. induction w as [|a w IH]; intros; simpl; now rewrite ?IH, ?next_length. Qed.

Lemma after_suffix w : forall s p t, s ++ w = p ++ t -> length t = length s -> after s w = t.
Proof.
  induction w as [|a w IH]; intros s p t E L; pose proof (f_equal (@length _) E) as N;
    rewrite !app_length in N; destruct p as [|b p]; simpl in *; try lia.
  - now rewrite app_nil_r in E.
  - apply (IH _ p); [|now rewrite next_length]. destruct s; injection E as _ E; rewrite <- E; cbn; now flatten.
Qed.

Lemma after_end s u t : length t = length s -> after s (u ++ t) = t.
Proof. apply (after_suffix _ _ (s ++ u)). now flatten. Qed.

Lemma split_at {A} n (w : list A) : n <= length w -> exists u v, w = u ++ v /\ length u = n.
Proof. exists (firstn n w), (skipn n w). now rewrite firstn_skipn, firstn_length_le. Qed.

Lemma split_before {A} n (w : list A) : n <= length w -> exists u v, w = u ++ v /\ length v = n.
Proof.
  intros H. destruct (split_at (length w - n) w) as (u & v & -> & L); [lia|].
  exists u, v. rewrite app_length in *. split; [easy | lia].
Qed.

(** A step changes only the tiles of its padded rule. *)
Lemma tiles_around s p x l y q : length x = length s -> length y = length s ->
  tiles s (p ++ (x ++ l ++ y) ++ q) = tiles s (p ++ x) ++ tiles x (l ++ y) ++ tiles y q /\
  after s (p ++ (x ++ l ++ y) ++ q) = after y q.
Proof.
  intros X Y. replace (p ++ (x ++ l ++ y) ++ q) with ((p ++ x) ++ (l ++ y) ++ q) by now flatten.
  rewrite (tiles_app (p ++ x)), (after_app (p ++ x)), (tiles_app (l ++ y)), (after_app (l ++ y)).
  now rewrite (after_end s), (after_end x) by congruence.
Qed.

(** A word is read from a state, and a cycle from the state that it ends in. *)
Definition reads (cyclic : bool) (k : nat) (s w : word) : Prop := length s = k /\ (cyclic = true -> after s w = s).

Lemma reads_turn k s x y : reads true k s (x ++ y) ->
  reads true k (after s x) (y ++ x) /\ tiles (after s x) (y ++ x) = tiles (after s x) y ++ tiles s x.
Proof.
  intros [L E]. specialize (E eq_refl). rewrite after_app in E. unfold reads.
  now rewrite after_length, after_app, tiles_app, E.
Qed.

Lemma reads_long c k w : k <= length w -> exists s, reads c k s w.
Proof. intros (u & s & -> & L)%split_before. exists s. split; auto using after_end. Qed.

Inductive padded (k : nat) (T : word -> Prop) (R : system letter) (s : bool) : word -> word -> Prop :=
  pad x l r y : R s l r -> length x = k -> length y = k ->
    Forall T (tiles x (l ++ y)) -> Forall T (tiles x (r ++ y)) -> padded k T R s (x ++ l ++ y) (x ++ r ++ y).

Lemma padded_terminates c k T R : terminates c R -> terminates c (padded k T R).
Proof. intros H w. apply (halts_instances c _ R), H. now intros s ? ? []. Qed.

(** It is enough to look at the words that have a state to be read from. *)
Lemma long_words c k T R :
  (forall s w, reads c k s w -> halts (in_mode c (padded k T R)) w) -> terminates c (padded k T R).
Proof.
  intros H w. apply (halts_unless _ (fun _ => True)); auto. intros s u v _ [t p ? ? q [x l r y]|]; auto.
  left. destruct (reads_long c k (p ++ (x ++ r ++ y) ++ q)); eauto. rewrite !app_length. lia.
Qed.

(** A way to find the tiles that a bad derivation needs. *)
Record scope := Scope {
  overlap : nat;
  tiles_for : goal -> option (list word);
  scope_sound : forall g T, tiles_for g = Some T -> assumed g ->
    terminates (is_cyclic g) (padded overlap (fun t => In t T) (system_of g)) ->
    terminates (is_cyclic g) (system_of g) }.
