(** Powers of cycles, and why the empty cycle can be ignored. *)

From Coq Require Import List Arith Lia BinPos.
From Cycterm Require Import Rewriting Halting Systems Removal Modes.
Import ListNotations.

Fixpoint power (w : word) (n : nat) : word := match n with 0 => [] | S n => w ++ power w n end.

Lemma power_shift x y n : power (x ++ y) n ++ x = x ++ power (y ++ x) n.
Proof. induction n as [|n IH]; cbn [power]; flatten; now rewrite ?IH. Qed.

Lemma power_last w n : power w (S n) = power w n ++ w.
Proof. pose proof (power_shift w [] n) as H. rewrite app_nil_r in H. now rewrite H. Qed.

Lemma power_turn x y n : power (x ++ y) (S n) = x ++ power (y ++ x) n ++ y.
Proof. now rewrite power_last, !app_assoc, power_shift. Qed.

Lemma power_length w n : w <> [] -> n <= length (power w n).
Proof. destruct w; [easy|]. intros _. induction n; simpl; rewrite ?app_length; lia. Qed.

Lemma power_turns R x y n : moves (in_mode true R) false (power (x ++ y) (S n)) (power (y ++ x) (S n)).
Proof. eapply turn_move; [apply power_turn|]. rewrite power_last. now flatten. Qed.

(** The copies of [u] are rewritten one by one, each beside at least [n] letters. *)
Lemma power_moves (Q : relative word) s u v n :
  (forall x y, (u <> [] -> v <> [] -> n <= length x + length y) -> moves Q s (x ++ u ++ y) (x ++ v ++ y)) ->
  moves Q s (power u (S n)) (power v (S n)).
Proof.
  intros H.
  assert (one : forall i j, i + j = n -> moves Q s (power v i ++ power u (S j)) (power v (S i) ++ power u j)).
  { intros i j E. rewrite (power_last v), <- app_assoc. apply H.
    intros U%(power_length u j) V%(power_length v i). lia. }
  enough (G : forall j i, i + j = n -> moves Q s (power v i ++ power u (S j)) (power v (S n))) by now apply (G n 0).
  induction j as [|j IH]; intros i E.
  - replace n with i by lia. rewrite <- (app_nil_r (power v (S i))). now apply one.
  - eapply moves_before; [now apply one | apply IH; lia].
Qed.

(** A step on a cycle gives steps on its powers. *)
Theorem halts_power R w n : halts (in_mode true R) (power w (S n)) -> halts (in_mode true R) w.
Proof.
  apply (halts_mapped _ _ (fun w => power w (S n))). intros s u v [t x l r y I|x y _]; [|apply power_turns].
  apply power_moves. intros p q _. now apply moves_inside, one_move.
Qed.

Section Empty.
  Variable R : system letter.

  Definition nonempty : relative word := fun s u v => in_mode true R s u v /\ u <> [] /\ v <> [].

  (** Every power of [u] occurs in a string that the empty string rewrites to. *)
  Let arises u := forall n, exists x y, moves (rewrites R) false [] (x ++ power u (S n) ++ y).

  Lemma arises_step s u v : in_mode true R s u v -> arises u ->
    forall n, exists x y, moves (rewrites R) s [] (x ++ power v (S n) ++ y).
  Proof.
    intros [t p l r q I|p q _] A n.
    - destruct (A n) as (x & y & H). exists x, y. apply (moves_after _ _ _ _ _ _ H).
      apply (moves_map (rewrites R) _ (fun u => x ++ u ++ y)); [auto using one_move, rewrites_between|].
      apply power_moves. intros. now apply one_move, rewrites_between.
    - destruct (A (S n)) as (x & y & H). exists (x ++ p), (q ++ y).
      rewrite power_turn, <- !app_assoc in H. now rewrite <- app_assoc.
  Qed.

  Lemma from_nothing s u v : moves (in_mode true R) s u v -> arises u -> exists w, moves (rewrites R) s [] w.
  Proof.
    induction 1 as [|a b c H _ _|s t a b c H _ IH]; intros A.
    - eauto using stay.
    - destruct (arises_step _ _ _ H A 0) as (x & y & M). eauto.
    - apply IH. intros n. destruct (arises_step _ _ _ H A n) as (x & y & M). eauto using moves_weaken.
  Qed.

  (** A strict step after the empty cycle would give a string loop, which runs beside any letter. *)
  Theorem ignore_empty : (forall w, halts nonempty w) -> terminates true R.
  Proof.
    intros T. assert (E : halts (in_mode true R) []).
    { constructor. intros v H. exfalso. apply from_nothing in H as [w L].
      - assert (S : halts (rewrites R) []).
        { generalize (T [xH]). apply (halts_mapped _ _ (cons xH)). intros ? ? ? [x l r y I].
          apply one_move. repeat split; try discriminate. exact (by_rule _ _ _ (xH :: x) l r y I). }
        revert S. generalize (@nil letter). induction 1 as [u _ IH]. apply (IH (w ++ u)).
        apply (moves_map _ (rewrites R) (fun v => [] ++ v ++ u)) in L; auto using one_move, rewrites_between.
      - intros n. exists [], []. induction n; [constructor | assumption]. }
    intros w. apply (halts_escape _ nonempty), T. intros s u v H.
    destruct v; auto. destruct u; [right; eauto using halts_moves, one_move | now left].
  Qed.
End Empty.
