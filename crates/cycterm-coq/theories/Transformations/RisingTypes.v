(** Let the types be numbers that do not fall from the left of a letter to its right, and rise along each
    rule. A cycle with a redex then has a gap at which they fall. No redex ever reaches over that gap, so
    the cycle is rewritten like a string. *)

From Coq Require Import List Arith Lia.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Schemas.
Import ListNotations.

Section Rising.
  Context (on_left on_right : letter -> nat) (R : system letter).
  Notation typed := (typed on_left on_right).
  Hypothesis letters_rise : forall a, on_left a <= on_right a.
  Hypothesis rules_rise : forall s l r, R s l r -> exists p q, typed p l q /\ typed p r q /\ p < q.

  (** The types at the two ends of a word, or [t] if it is empty. *)
  Definition first_type (w : word) (t : nat) : nat := fold_right (fun a _ => on_left a) t w.
  Definition last_type (w : word) (t : nat) : nat := fold_left (fun _ a => on_right a) w t.

  Lemma typed_ends w : forall p q t, w <> [] -> typed p w q -> first_type w t = p /\ last_type w t = q.
  Proof.
    induction w as [| a w IH]; [easy |]. intros p q t _ [-> H]. split; [reflexivity |].
    destruct w; [exact H | now apply (IH (on_right a) q (on_right a))].
  Qed.

  Lemma around x l y p q t : l <> [] -> typed p l q ->
    first_type (x ++ l ++ y) t = first_type x p /\ last_type (x ++ l ++ y) t = last_type y q.
  Proof.
    intros N H. unfold first_type, last_type. rewrite !fold_right_app, !fold_left_app.
    split; f_equal; now apply (typed_ends l p q).
  Qed.

  Lemma falls w : forall q p, p < q -> exists y x, w = y ++ x /\ first_type x p < last_type y q.
  Proof.
    induction w as [| a w IH]; intros q p L; [now exists [], [] |].
    destruct (le_lt_dec q (on_left a)); [| now exists [], (a :: w)].
    destruct (IH (on_right a) p) as (y & x & -> & ?); [specialize (letters_rise a); lia | now exists (a :: y), x].
  Qed.

  Definition is_cut (w : word) : Prop := first_type w 0 < last_type w 0.

  Lemma cut_around x l y p q : typed p l q -> p < q -> is_cut (x ++ l ++ y) <-> first_type x p < last_type y q.
  Proof. intros H L. unfold is_cut. destruct (around x l y p q 0) as [-> ->]; try easy. intros ->. cbn in H. lia. Qed.

  Lemma cut_halts v : halts (rewrites R) v -> is_cut v -> forall u, conjugate v u -> halts (in_mode true R) u.
  Proof.
    intros H cut u C. apply (halts_simulated _ (rewrites R) (fun u v => is_cut v /\ conjugate v u)) with v; auto.
    clear v u H cut C. intros s u v u' [cut C] step. right.
    destruct step as [s x l r y I | x y _]; [| exists v; repeat split; auto using stay; apply (conjugate_trans _ _ _ C); now exists x, y].
    destruct (rules_rise _ _ _ I) as (p & q & Hl & Hr & L).
    destruct (redex_position v l (y ++ x)) as [(x' & y' & -> & E) | (l1 & l2 & -> & N1 & N2 & ->)].
    - apply (conjugate_trans _ _ _ C). exists x, (l ++ y). now flatten.
    - exists (x' ++ r ++ y'). split; [now apply one_move |]. apply (cut_around _ _ _ p q Hl L) in cut.
      split; [now apply (cut_around _ _ _ p q) |]. apply conjugate_trans with (r ++ y ++ x); [rewrite E; exists x', (r ++ y') | exists (r ++ y), x]; now flatten.
    - exfalso. apply typed_app in Hl as (m & H1 & H2). unfold is_cut in cut.
      destruct (around [] l2 ((y ++ x) ++ l1) m q 0 N2 H2) as [F _], (around (l2 ++ y ++ x) l1 [] p m 0 N1 H1) as [_ G].
      revert F G cut. flatten. intros -> ->. apply Nat.lt_irrefl.
  Qed.

  Theorem cycles_like_strings : terminates false R -> terminates true R.
  Proof.
    intros H w. apply (halts_unless _ (fun _ => True)); auto. intros s u v _ [t x l r y I |]; auto. left.
    destruct (rules_rise _ _ _ I) as (p & q & _ & Hr & L), (falls (y ++ x) q p L) as (y' & x' & E & F).
    apply (cut_halts (x' ++ r ++ y')); [exact (halts_as_string _ _ _ (H _)) | now apply (cut_around _ _ _ p q) |].
    apply conjugate_trans with (r ++ y ++ x); [rewrite E; exists x', (r ++ y') | exists (r ++ y), x]; now flatten.
  Qed.
End Rising.
