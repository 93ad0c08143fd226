(** Type introduction (section 3.1 of Sabel and Zantema). Each letter has a type on its left and one on its
    right, and in a typed word neighbours agree. Overlap closures of typed rules are typed, so it is
    enough to look at typed words. *)

From Coq Require Import List.
From Cycterm Require Import Halting Systems OverlapClosures.
Import ListNotations.

Section Typing.
  Context {A T : Type} (on_left on_right : A -> T).

  Fixpoint typed (t : T) (w : list A) (t' : T) : Prop :=
    match w with [] => t = t' | a :: w => t = on_left a /\ typed (on_right a) w t' end.

  Lemma typed_app u v : forall t t', typed t (u ++ v) t' <-> exists m, typed t u m /\ typed m v t'.
  Proof.
    induction u as [| a u IH]; intros t t'; cbn; [split; [eauto | now intros (m & -> & H)] |].
    rewrite IH. firstorder.
  Qed.

  Lemma typed_join m u v t t' : typed t u m -> typed m v t' -> typed t (u ++ v) t'.
  Proof. intros. apply typed_app. eauto. Qed.

  Lemma typed_unique w : forall p q t t', w <> [] -> typed p w q -> typed t w t' -> p = t /\ q = t'.
  Proof.
    induction w as [| a w IH]; [easy |]. intros p q t t' _ [-> H] [-> H']. split; [reflexivity |].
    destruct w; [cbn in *; congruence | now apply (IH _ _ _ _ ltac:(easy) H H')].
  Qed.

  Lemma typed_copies {B} (f : B -> A) t w : (forall b, t = on_left (f b) /\ t = on_right (f b)) -> typed t (map f w) t.
  Proof. intros H. induction w as [| b w]; [reflexivity |]. destruct (H b) as [L R]. cbn. now rewrite <- R. Qed.

  Definition is_typed (w : list A) : Prop := exists t t', typed t w t'.

  Lemma typed_context x l y p q : l <> [] -> typed p l q ->
    forall t t', typed t (x ++ l ++ y) t' -> typed t x p /\ typed q y t'.
  Proof.
    intros N L t t' (m & Hx & (n & Hl & Hy)%typed_app)%typed_app. now destruct (typed_unique l _ _ _ _ N L Hl) as [-> ->].
  Qed.

  Context (R : system A).
  Hypothesis rules_typed : forall s l r, R s l r -> l <> [] /\ exists p q, typed p l q /\ typed p r q.

  Lemma step_typed s u v t t' : rewrites R s u v -> typed t u t' -> typed t v t'.
  Proof.
    intros [x l r y (N & p & q & L & Hr)%rules_typed] [Hx Hy]%(typed_context _ _ _ _ _ N L). eauto using typed_join.
  Qed.

  Lemma closures_typed w : overlap_closure R (fun _ => True) w -> is_typed w.
  Proof.
    induction 1 as [a _ | s u v _ (t & t' & Hu) step | s x l1 m l2 r y _ (t & ? & Hx) _ (? & t' & Hy) I N1 N2].
    - now exists (on_left a), (on_right a).
    - exists t, t'. eauto using step_typed.
    - destruct (rules_typed _ _ _ I) as (_ & p & q & (p' & L1 & (q' & _ & L2)%typed_app)%typed_app & Hr).
      apply typed_app in Hx as (? & Hx & H1), Hy as (? & H2 & Hy).
      destruct (typed_unique _ _ _ _ _ N1 L1 H1) as [<- _], (typed_unique _ _ _ _ _ N2 L2 H2) as [_ <-].
      exists t, t'. eauto using typed_join.
  Qed.

  Theorem typed_words_suffice (a : A) : (forall w, is_typed w -> halts (rewrites R) w) -> forall w, halts (rewrites R) w.
  Proof.
    intros H w. apply (overlap_closures_suffice R (fun _ => True) (fun u F => H u (closures_typed u F)) a I).
    now apply Forall_forall.
  Qed.
End Typing.

Lemma typed_map {A B T} (on_left on_right : B -> T) (f : A -> B) w : forall t t',
  typed on_left on_right t (map f w) t' -> typed (fun a => on_left (f a)) (fun a => on_right (f a)) t w t'.
Proof. induction w; cbn; intuition. Qed.
