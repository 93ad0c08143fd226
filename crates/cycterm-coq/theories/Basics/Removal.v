(** Rule removal (section 4.1 of the paper), for any relation. An object may have several values, or
    none. Each step lowers a value, or is kept and does not raise it. *)

From Coq Require Import Arith Lia.
From Cycterm Require Import Halting.

Theorem halts_removal {A B} (R kept : relative A) (order : relative B) (value : A -> B -> Prop) :
  (forall s a b m, R s a b -> value a m ->
     exists n, value b n /\ (order true m n \/ order false m n /\ kept s a b)) ->
  (forall a m, value a m -> halts kept a) ->
  forall a m, value a m -> halts order m -> halts R a.
Proof.
  intros lowers rest a m V H. revert a V. induction H as [m _ IH]. intros a V.
  apply (halts_simulated R kept (fun a x => x = a /\ exists n, moves order false m n /\ value a n)) with a;
    eauto using stay.
  intros s u ? v (-> & n & M & W) step. destruct (lowers _ _ _ _ step W) as (o & X & [L|[L K]]).
  - left. eauto using moves_after, one_move.
  - right. exists v. repeat split; eauto using moves_after, one_move.
Qed.

Definition descends : relative nat := fun s m n => if s then n < m else n <= m.

Lemma halts_descends n : halts descends n.
Proof.
  assert (H : forall s m n, moves descends s m n -> descends s m n).
  { induction 1 as [| |[] []]; simpl in *; lia. }
  induction n using lt_wf_ind. constructor. intros m S%H. auto.
Qed.

(** Steps that lead to an object that halts may be left out. *)
Theorem halts_escape {A} (R kept : relative A) :
  (forall s a b, R s a b -> kept s a b \/ halts R b) -> forall a, halts kept a -> halts R a.
Proof.
  intros H a. apply (halts_simulated R kept eq); auto. intros s u ? v <- [|]%H; eauto using one_move.
Qed.
