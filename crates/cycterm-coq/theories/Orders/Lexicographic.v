(** Orders given by a function that compares, and their lexicographic combinations. Only the answers
    [Gt] and [Eq] mean anything, so no such function has to be shown transitive or total. *)

From Coq Require Import List Arith NArith Lia.
From Cycterm Require Import Halting Removal.
Import ListNotations.

Definition falls {A} (c : A -> A -> comparison) : relative A := fun s a b => c a b = if s then Gt else Eq.

Definition grounded {A} (c : A -> A -> comparison) : Prop := forall a, halts (falls c) a.

Lemma grounded_numbers : grounded N.compare.
Proof.
  intros n. apply (halts_mapped _ descends N.to_nat); [| apply halts_descends].
  intros [|] a b H; apply one_move; cbn; [apply N.compare_gt_iff in H | apply N.compare_eq in H]; lia.
Qed.

Section Lists.
  Context {A : Type} (c : A -> A -> comparison).

  (** The first place at which two lists differ decides. *)
  Fixpoint lex (u v : list A) : comparison :=
    match u, v with
    | [], [] => Eq
    | a :: u, b :: v => match c a b with Eq => lex u v | other => other end
    | _, _ => Lt
    end.

  Lemma lex_prefix x u v : (forall a, c a a = Eq) -> lex (x ++ u) (x ++ v) = lex u v.
  Proof. intros same. induction x; cbn; now rewrite ?same. Qed.

  Lemma lex_same x : (forall a, c a a = Eq) -> lex x x = Eq.
  Proof. intros same. induction x; cbn; now rewrite ?same. Qed.

  Lemma lex_suffix y u : (forall a, c a a = Eq) -> forall v, lex u v <> Lt -> lex (u ++ y) (v ++ y) = lex u v.
  Proof.
    intros same. induction u as [| a u IH]; intros [| b v]; cbn; try easy; [auto using lex_same |].
    destruct (c a b); auto.
  Qed.

  Lemma halts_lex n : grounded c -> forall u, halts (fun s u v => length v <= n /\ falls lex s u v) u.
  Proof.
    intros G. induction n as [| n IH]; intros u.
    - apply (halts_unless _ (fun _ => True)); [| easy]. intros [|] a [|] _ [L F]; [now destruct a | easy | auto | easy].
    - destruct u as [| a u].
      + apply (halts_unless _ (eq [])); [| easy]. intros [|] ? [|] <- [L F]; try easy. auto.
      + apply (halts_removal _ (fun s u v => length (tl v) <= n /\ falls lex s (tl u) (tl v)) (falls c)
          (fun u a => hd_error u = Some a)) with a; [| | easy | apply G].
        * unfold falls. intros s [| x p] [| y q] m [L F] [= <-]; [now destruct s |]. exists y. cbn in *.
          split; [easy |]. destruct (c x y); [right; repeat split; [lia | easy] | now destruct s | now left].
        * intros w _ _. apply (halts_mapped _ _ (@tl A)) with (2 := IH _). intros s p q H. now apply one_move.
  Qed.
End Lists.

Section Combinations.
  Context {A : Type}.

  Definition then_by (first second : A -> A -> comparison) (a b : A) : comparison :=
    match first a b with Eq => second a b | other => other end.

  Lemma grounded_then first second :
    grounded first -> (forall a, halts (fun s a b => first a b = Eq /\ falls second s a b) a) ->
    grounded (then_by first second).
  Proof.
    intros F S a. apply (halts_removal _ (fun s a b => first a b = Eq /\ falls second s a b) (falls first) eq) with a; auto.
    unfold falls, then_by. intros s u v ? H <-. exists v. destruct (first u v); auto. now destruct s.
  Qed.

  Lemma grounded_image {B} (f : A -> B) c : grounded c -> grounded (fun a b => c (f a) (f b)).
  Proof. intros G a. apply (halts_mapped _ (falls c) f); [| apply G]. intros s u v H. now apply one_move. Qed.

  (** Lists cannot fall for ever while a bound on their length stays the same. *)
  Lemma halts_bounded {B} (size : A -> nat) (f : A -> list B) c (R : relative A) :
    grounded c -> (forall a, length (f a) <= size a) ->
    (forall s a b, R s a b -> size b = size a /\ falls (lex c) s (f a) (f b)) -> forall a, halts R a.
  Proof.
    intros G bound H a.
    apply (halts_simulated _ _ (fun b x => x = f b /\ size b = size a)) with (3 := halts_lex c (size a) G (f a)); [| easy].
    intros s u ? v [-> E] [L F]%H. right. exists (f v). specialize (bound v).
    split; [apply one_move; split; [lia | easy] | split; [easy | lia]].
  Qed.
End Combinations.
