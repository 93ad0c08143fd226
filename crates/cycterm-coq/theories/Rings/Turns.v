(** Turning a ring, and the windows that show some of its states. *)

From Coq Require Import List Arith Lia BinPos.
From Cycterm Require Import Rewriting Systems Modes Tiles Stabilisation Occurrences.
Import ListNotations.

Lemma turn_add i j u : turn (i + j) u = turn j (turn i u).
Proof. revert u. induction i; cbn [turn Nat.add]; auto. Qed.

Lemma turn_swap i j u : turn i (turn j u) = turn j (turn i u).
Proof. now rewrite <- !turn_add, Nat.add_comm. Qed.

Lemma turn_app x : forall y, turn (length x) (x ++ y) = y ++ x.
Proof. induction x as [| a x IH]; intros y; cbn; [now flatten |]. rewrite <- app_assoc, IH. now flatten. Qed.

Lemma turn_conjugate i : forall u, conjugate u (turn i u).
Proof.
  induction i as [| i IH]; intros u; [apply conjugate_refl |]. refine (conjugate_trans _ _ _ _ (IH _)).
  exists (firstn 1 u), (tl u). now destruct u.
Qed.

Lemma conjugate_turn u v : conjugate u v -> exists i, v = turn i u.
Proof. intros (x & y & -> & ->). exists (length x). now rewrite turn_app. Qed.

Lemma turn_length i u : length (turn i u) = length u.
Proof. apply conjugate_length, turn_conjugate. Qed.

Lemma turn_period m u : turn (m * length u) u = u.
Proof.
  induction m as [| m IH]; [reflexivity |]. cbn [Nat.mul]. rewrite turn_add.
  pose proof (turn_app u []) as E. rewrite app_nil_r in E. now rewrite E.
Qed.

Lemma turn_mod i n u : length u = n -> turn (i mod n) u = turn i u.
Proof. intros <-. rewrite (Nat.div_mod_eq i (length u)) at 2. now rewrite turn_add, Nat.mul_comm, turn_period. Qed.

(** So many turns undo [i] turns of a ring of [n]. *)
Definition back (n i : nat) : nat := i * pred n.

Lemma turn_back n i u : length u = n -> turn (back n i) (turn i u) = u.
Proof.
  intros <-. destruct u as [| a u]; [now apply length_zero_iff_nil; rewrite !turn_length |].
  rewrite <- turn_add. replace (i + _) with (i * length (a :: u)) by (unfold back; cbn; lia). apply turn_period.
Qed.

Lemma turn_onto i v : exists u, v = turn i u.
Proof. exists (turn (back (length v) i) v). now rewrite turn_swap, turn_back. Qed.

Lemma turn_injective i u v : turn i u = turn i v -> u = v.
Proof.
  intros E. rewrite <- (turn_back (length u) i u), E by reflexivity. apply turn_back. now rewrite <- (turn_length i v), <- E, turn_length.
Qed.

Lemma state_turn i j u : state i (turn j u) = state (j + i) u.
Proof. unfold state. now rewrite turn_add. Qed.

Lemma state_nth i u : i < length u -> state i u = nth i u xH.
Proof.
  intros L. destruct (nth_split u xH L) as (x & y & E & N). unfold state. rewrite E at 1. rewrite <- N at 1. now rewrite turn_app.
Qed.

Lemma state_app i x y : i < length x -> state i (x ++ y) = nth i x xH.
Proof. intros L. rewrite state_nth by (rewrite app_length; lia). now apply app_nth1. Qed.

Lemma state_in i u : u <> [] -> In (state i u) u.
Proof.
  intros N. apply (conjugate_letters u (turn i u)); auto using turn_conjugate, incl_refl. unfold state.
  pose proof (turn_length i u). destruct (turn i u), u; cbn; auto; easy.
Qed.

Lemma same_states u v : length v = length u -> (forall i, state i v = state i u) -> v = u.
Proof. intros L H. apply (nth_ext _ _ xH xH L). intros i I. rewrite <- !state_nth by (unfold letter in *; lia). apply H. Qed.

Lemma some_states (P : nat -> letter -> Prop) n : (forall i, i < n -> exists a, P i a) -> exists u, length u = n /\ forall i, i < n -> P i (state i u).
Proof.
  induction n as [| n IH]; intros H; [now exists [] |]. destruct IH as (u & <- & K); [auto |]. destruct (H (length u)) as [a A]; [auto |].
  assert (L : length (u ++ [a]) = S (length u)) by apply last_length. exists (u ++ [a]). split; [exact L |]. intros i I.
  rewrite state_nth by lia. destruct (Nat.eq_dec i (length u)) as [-> |]; [now rewrite nth_middle |].
  rewrite app_nth1, <- state_nth by lia. apply K. lia.
Qed.

(** What is seen from each of the first [n] processes. *)
Fixpoint along {A} (view : word -> A) (n : nat) (u : word) : list A :=
  match n with 0 => [] | S n => view u :: along view n (turn 1 u) end.

Lemma along_length {A} (view : word -> A) n : forall u, length (along view n u) = n.
Proof. induction n; cbn [along length]; auto. Qed.

Lemma along_add {A} (view : word -> A) n m : forall u, along view (n + m) u = along view n u ++ along view m (turn n u).
Proof. induction n as [| n IH]; intros u; [reflexivity |]. cbn [Nat.add along app]. now rewrite IH. Qed.

Lemma along_last {A} (view : word -> A) n u : along view (S n) u = along view n u ++ [view (turn n u)].
Proof. now rewrite <- Nat.add_1_r, along_add. Qed.

Lemma along_nth {A} (view : word -> A) d n : forall i u, i < n -> nth i (along view n u) d = view (turn i u).
Proof. induction n as [| n IH]; intros [| i] u L; try easy. apply (IH i (turn 1 u)). lia. Qed.

(** The first [width] states. A window may go round the ring more than once. *)
Definition window (width : nat) : word -> word := along (hd xH) width.

Lemma window_app x y : window (length x) (x ++ y) = x.
Proof. unfold window. revert y. induction x as [| a x IH]; intros y; [reflexivity |]. cbn. now rewrite <- app_assoc, IH. Qed.

Lemma window_last k u : window (S k) u = window k u ++ [state k u].
Proof. apply along_last. Qed.

Lemma window_whole u : window (length u) u = u.
Proof. rewrite <- (app_nil_r u) at 2. apply window_app. Qed.

Lemma window_nth width i u : i < width -> nth i (window width u) xH = state i u.
Proof. apply along_nth. Qed.

Lemma window_skip width o u : o <= width -> skipn o (window width u) = window (width - o) (turn o u).
Proof. revert width u. induction o as [| o IH]; intros [| width] u L; try easy. apply (IH width (turn 1 u)). lia. Qed.

Lemma window_prefix width o f u : length f <= length u -> o + length f <= width ->
  is_prefix f (skipn o (window width u)) = is_prefix f (turn o u).
Proof.
  rewrite <- (turn_length o u). intros (x & y & E & L)%split_at W. rewrite window_skip, E by lia.
  replace (width - o) with (length x + (width - o - length x)) by lia. unfold window. rewrite along_add.
  fold (window (length x)). now rewrite window_app, !is_prefix_app by lia.
Qed.

Lemma window_tiles k n : forall u,
  tiles (window k u) (window n (turn k u)) = along (window (S k)) n u /\ after (window k u) (window n (turn k u)) = window k (turn n u).
Proof.
  induction n as [| n IH]; intros u; [easy |]. change (window (S n) ?v) with (hd xH v :: window n (turn 1 v)). cbn [tiles after].
  replace (window k u ++ _) with (window (S k) u) by apply along_last. change (tl (window (S k) u)) with (window k (turn 1 u)).
  rewrite (turn_swap 1 k). now destruct (IH (turn 1 u)) as [-> ->].
Qed.

Lemma turn_whole u : turn (length u) u = u.
Proof. rewrite <- (Nat.mul_1_l (length u)). apply turn_period. Qed.

Lemma windows_read k u : reads true k (window k u) (turn k u) /\ tiles (window k u) (turn k u) = along (window (S k)) (length u) u.
Proof.
  destruct (window_tiles k (length u) u) as [T A]. rewrite turn_whole in A. rewrite <- (turn_length k u), window_whole in A.
  rewrite <- (turn_length k u), window_whole in T. rewrite turn_length in T. repeat split; auto. apply along_length.
Qed.
