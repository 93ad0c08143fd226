(** The product of the matrices of a word, over any semiring. *)

From Coq Require Import List Bool Arith Lia Ring.
From Cycterm Require Import Rewriting Semirings.
Import ListNotations.

Section Products.
  Variable K : semiring.
  Add Ring numbers : (laws K).
  Local Infix "⊕" := (plus K) (at level 50, left associativity).
  Local Infix "⊗" := (times K) (at level 40, left associativity).

  Fixpoint sum (n : nat) (f : nat -> number K) : number K :=
    match n with 0 => zero K | S n => f 0 ⊕ sum n (fun i => f (S i)) end.

  Lemma sum_related (P : number K -> number K -> Prop) :
    P (zero K) (zero K) -> (forall a b c d, P a b -> P c d -> P (a ⊕ c) (b ⊕ d)) ->
    forall n f g, (forall i, i < n -> P (f i) (g i)) -> P (sum n f) (sum n g).
  Proof. intros Z H. induction n; intros; simpl; auto with arith. Qed.

  Lemma sum_ext n f g : (forall i, i < n -> f i = g i) -> sum n f = sum n g.
  Proof. apply sum_related; congruence. Qed.

  Lemma sum_zero n : sum n (fun _ => zero K) = zero K.
  Proof. induction n as [|n IH]; simpl; rewrite ?IH; ring. Qed.

  Lemma sum_plus n : forall f g, sum n (fun i => f i ⊕ g i) = sum n f ⊕ sum n g.
  Proof. induction n as [|n IH]; intros; simpl; rewrite ?IH; ring. Qed.

  Lemma sum_times n c : forall f, sum n f ⊗ c = sum n (fun i => f i ⊗ c).
  Proof. induction n as [|n IH]; intros; simpl; rewrite <- ?IH; ring. Qed.

  Lemma sum_swap n m : forall f, sum n (fun i => sum m (f i)) = sum m (fun j => sum n (fun i => f i j)).
  Proof. induction n as [|n IH]; intros; simpl; now rewrite ?sum_zero, ?sum_plus, ?IH. Qed.

  Lemma sum_pick n : forall i f, i < n -> sum n f = f i ⊕ sum n (fun j => if i =? j then zero K else f j).
  Proof. induction n as [|n IH]; intros [|i] f L; try lia; simpl; [ring | rewrite (IH i) by lia; ring]. Qed.

  Lemma times_comm a b : a ⊗ b = b ⊗ a.
  Proof. ring. Qed.

  Variables (d : nat) (matrix : letter -> list (list (number K))).

  Definition entry (rows : list (list (number K))) (i j : nat) := nth j (nth i rows []) (zero K).

  Fixpoint product (w : word) (i j : nat) : number K :=
    match w with
    | [] => if i =? j then one K else zero K
    | a :: w => sum d (fun k => entry (matrix a) i k ⊗ product w k j)
    end.

  Lemma product_app u v j : forall i, i < d -> product (u ++ v) i j = sum d (fun k => product u i k ⊗ product v k j).
  Proof.
    induction u as [|a u IH]; intros i L; cbn [app product].
    - rewrite (sum_pick d i), Nat.eqb_refl, (sum_ext d _ (fun _ => zero K)), sum_zero; auto; [ring|].
      intros k _. destruct (i =? k); ring.
    - erewrite sum_ext; [rewrite sum_swap; apply sum_ext; intros k _; symmetry; apply sum_times|].
      intros k H. cbv beta. rewrite IH, times_comm, sum_times by auto. apply sum_ext. intros. ring.
  Qed.

  Definition trace (w : word) := sum d (fun i => product w i i).

  Theorem trace_turn u v : trace (u ++ v) = trace (v ++ u).
  Proof.
    unfold trace. rewrite (sum_ext _ _ _ (fun i => product_app u v i i)), sum_swap. apply sum_ext. intros i L.
    rewrite product_app by auto. apply sum_ext. intros. ring.
  Qed.

  Lemma product_good i w : i < d -> (forall a, good K (entry (matrix a) i i) = true) -> good K (product w i i) = true.
  Proof.
    intros L H. induction w; simpl; [rewrite Nat.eqb_refl; apply good_one|].
    rewrite (sum_pick d i) by auto. auto using good_plus, good_times.
  Qed.

  (** Products are computed a column at a time. *)
  Fixpoint dot (row column : list (number K)) : number K :=
    match column with [] => zero K | x :: column => hd (zero K) row ⊗ x ⊕ dot (tl row) column end.

  Lemma dot_sum n : forall row f, dot row (map f (seq 0 n)) = sum n (fun k => nth k row (zero K) ⊗ f k).
  Proof.
    induction n as [|n IH]; intros row f; auto. simpl. rewrite <- seq_shift, map_map, IH.
    destruct row; simpl; auto. f_equal. apply sum_ext. now intros [|].
  Qed.

  Definition columns (w : word) : list (list (number K)) :=
    let indices := seq 0 d in
    fold_right (fun a => let m := matrix a in map (fun column => map (fun i => dot (nth i m []) column) indices))
      (map (fun j => map (fun i => product [] i j) indices) indices) w.

  Lemma columns_spec w i j : i < d -> j < d -> entry (columns w) j i = product w i j.
  Proof.
    assert (N : forall A (f : nat -> A) x i, i < d -> nth i (map f (seq 0 d)) x = f i).
    { intros A f x k L. now rewrite (nth_indep _ x (f 0)), map_nth, seq_nth by now rewrite ?map_length, ?seq_length. }
    enough (E : columns w = map (fun j => map (fun i => product w i j) (seq 0 d)) (seq 0 d))
      by (intros; unfold entry; now rewrite E, !N).
    unfold columns. induction w as [|a w IH]; auto. cbn [fold_right]. rewrite IH, map_map.
    apply map_ext. intros. apply map_ext. intros. apply dot_sum.
  Qed.
End Products.
