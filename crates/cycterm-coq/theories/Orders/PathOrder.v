(** The recursive path order on words of ranks (Dershowitz, 1982), in a form that computes on words
    with unknown letters. The proofs about transformations use it. Rules are removed in [Wreath]. *)

From Coq Require Import List NArith.
Import ListNotations.

Inductive below : list N -> list N -> Prop :=
| below_tail a u : below u (a :: u)
| below_suffix a u v : below v u -> below v (a :: u)
| below_rank a b u v : (b < a)%N -> below v (a :: u) -> below (b :: v) (a :: u)
| below_same a u v : below v u -> below (a :: v) (a :: u).

Lemma accessible_cons a : forall u, Acc below u -> Acc below (a :: u).
Proof.
  induction a as [a lower] using (well_founded_ind N.lt_wf_0). induction 1 as [u Hu shorter].
  constructor. intros v H. remember (a :: u) as w eqn:E.
  induction H; injection E as -> ->; auto using Acc_intro.
Qed.

Lemma below_well_founded : well_founded below.
Proof. intros w. induction w; [constructor; inversion 1 | now apply accessible_cons]. Qed.

Lemma below_between x y u v : below v u -> below (x ++ v ++ y) (x ++ u ++ y).
Proof. intros H. induction x; [induction H |]; cbn in *; auto using below. Qed.

Lemma nil_below u : forall a, below [] (a :: u).
Proof. induction u; auto using below. Qed.

(** The order is total, so the first letters say which case to try. *)
Fixpoint compare (u : list N) : list N -> comparison :=
  fix with_u v :=
    match u, v with
    | [], [] => Eq
    | [], _ => Lt
    | _, [] => Gt
    | a :: u', b :: v' =>
      match (a ?= b)%N with
      | Eq => compare u' v'
      | Gt => match with_u v' with Gt => Gt | _ => Lt end
      | Lt => match compare u' v with Lt => Lt | _ => Gt end
      end
    end.

Lemma compare_sound u : forall v, match compare u v with Eq => v = u | Gt => below v u | Lt => True end.
Proof.
  induction u as [| a u IHu]; [now intros [|] |]. induction v as [| b v IHv]; [apply nil_below |].
  change (compare (a :: u) (b :: v)) with
    match (a ?= b)%N with
    | Eq => compare u v
    | Gt => match compare (a :: u) v with Gt => Gt | _ => Lt end
    | Lt => match compare u (b :: v) with Lt => Lt | _ => Gt end
    end.
  destruct (N.compare_spec a b) as [<- | |].
  - specialize (IHu v). destruct (compare u v); subst; auto using below.
  - specialize (IHu (b :: v)). destruct (compare u (b :: v)); [rewrite IHu | |]; auto using below.
  - destruct (compare (a :: u) v); auto using below.
Qed.
