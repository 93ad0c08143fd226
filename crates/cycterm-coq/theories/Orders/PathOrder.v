(** Rule removal by a recursive path order (Dershowitz, 1982), for strings only. Each letter is erased
    or gets a rank, and words of ranks are compared. *)

From Coq Require Import List NArith FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems.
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
  - specialize (IHu (b :: v)). destruct (compare u (b :: v)); rewrite ?IHu; auto using below.
  - destruct (compare (a :: u) v); auto using below.
Qed.

Definition ranked (ranks : PositiveMap.t N) : word -> list N :=
  flat_map (fun a => match PositiveMap.find a ranks with Some n => [n] | None => [] end).

Lemma ranked_app ranks u v : ranked ranks (u ++ v) = ranked ranks u ++ ranked ranks v.
Proof. apply flat_map_app. Qed.

Definition test (precedence : list (letter * N)) (g : goal) : option (list goal) :=
  let ranks := table precedence in
  let verdict r := compare (ranked ranks (lhs r)) (ranked ranks (rhs r)) in
  match g with
  | Claim Strings rules =>
    if forallb (fun r => match verdict r with Lt => false | _ => true end) rules
    then Some [Claim Strings (filter (fun r => match verdict r with Gt => false | _ => true end) rules)]
    else None
  | _ => None
  end.

Theorem test_sound precedence : sound (test precedence).
Proof.
  intros [[] rules] subgoals; try discriminate. unfold test. set (ranks := table precedence).
  destruct forallb eqn:oriented; [| discriminate]. rewrite forallb_forall in oriented.
  set (kept := filter _ rules). intros [= <-] H%Forall_inv. apply string_halting. intros w.
  remember (ranked ranks w) as value eqn:E. revert w E.
  induction value as [value IH] using (well_founded_ind below_well_founded). intros w E.
  apply (halts_simulated _ (rewrites (listed kept)) (fun u v => v = u /\ value = ranked ranks u)) with w;
    [| auto | now apply string_halting].
  clear w E. intros s u ? v [-> ->] (x & l & r & y & I & -> & ->)%rewrites_inv.
  specialize (oriented _ I). pose proof (compare_sound (ranked ranks l) (ranked ranks r)) as C.
  cbn [lhs rhs] in oriented. destruct compare eqn:verdict; [right | discriminate | left].
  - exists (x ++ r ++ y). rewrite !ranked_app, C. repeat split.
    apply one_move. constructor. apply filter_In. cbn [lhs rhs]. now rewrite verdict.
  - eapply IH; [| reflexivity]. rewrite !ranked_app. now apply below_between.
Qed.

Definition path_order precedence : step := Step (test precedence) (test_sound precedence).
