(** The theorem on trace-decreasing matrices (section 4 of the paper), spelled out for each of its three
    semirings. Each letter has a matrix with the rows and columns [0], ..., [last], and [product] gives
    the entries of the matrix of a word. No proof by computation needs this file. *)

From Coq Require Import List Arith NArith ZArith Lia.
From Cycterm Require Import Rewriting Halting Systems Modes Semirings Products Matrices.
Import ListNotations.

(** For any semiring, in the form that removes rules: those that are not [kept] must decrease. *)
Theorem trace_removal K last matrix (rules kept : list rule) :
  (forall a, good K (entry K (matrix a) 0 0) = true) ->
  (forall r, In r rules -> everywhere K last matrix (at_most K) (rhs r) (lhs r)) ->
  (forall r, In r rules -> In r kept \/ decreases K last matrix 0 (lhs r) (rhs r)) ->
  cycle_terminating kept -> cycle_terminating rules.
Proof.
  intros G W D. rewrite !cycle_terminates. apply (trace_decreasing K last matrix); [exact G|].
  intros s l r I. split; [exact (W _ I) | destruct (D _ I); auto].
Qed.

Corollary trace_termination K last matrix (rules : list rule) :
  (forall a, good K (entry K (matrix a) 0 0) = true) ->
  (forall r, In r rules -> everywhere K last matrix (at_most K) (rhs r) (lhs r)) ->
  (forall r, In r rules -> strict r = true -> decreases K last matrix 0 (lhs r) (rhs r)) ->
  cycle_terminating rules.
Proof.
  intros G W D. apply (trace_removal K last matrix rules (filter (fun r => negb (strict r)) rules) G W).
  - intros r I. rewrite filter_In. destruct (strict r) eqn:S; auto.
  - intros w r H. exists 0. intros i _. destruct (H i) as [[_ S]%filter_In _]. now destruct (strict (r i)).
Qed.

(** The natural numbers with + and ×. *)
Theorem natural_matrices (last : nat) (matrix : letter -> list (list N)) (rules : list rule) :
  let value : word -> nat -> nat -> N := product natural (S last) matrix in
  (forall a, (0 < entry natural (matrix a) 0 0)%N) ->
  (forall r i j, In r rules -> i <= last -> j <= last -> (value (rhs r) i j <= value (lhs r) i j)%N) ->
  (forall r, In r rules -> strict r = true -> N.lt (value (rhs r) 0 0) (value (lhs r) 0 0)) ->
  cycle_terminating rules.
Proof.
  intros value G W D. apply (trace_termination natural last matrix).
  - intros a. apply N.ltb_lt, G.
  - intros r I i j ? ?. apply N.leb_le, W; auto; lia.
  - intros r I S. now apply N.ltb_lt, D.
Qed.

(** The order on the natural numbers and ∞, which is [None]. *)
Definition tropical_less (x y : option N) : Prop :=
  match x, y with Some m, Some n => (m < n)%N | Some _, None => True | None, _ => False end.

(** The natural numbers and ∞ with min and +. *)
Theorem tropical_matrices (last : nat) (matrix : letter -> list (list (option N))) (rules : list rule) :
  let value : word -> nat -> nat -> option N := product tropical (S last) matrix in
  (forall a, entry tropical (matrix a) 0 0 <> None) ->
  (forall r i j, In r rules -> i <= last -> j <= last ->
     let old := value (lhs r) i j in let new := value (rhs r) i j in
     tropical_less new old \/ new = old /\ (strict r = true -> old = None)) ->
  cycle_terminating rules.
Proof.
  intros value G H. apply (trace_termination tropical last matrix).
  1: intros a; specialize (G a); now destruct (entry _ _ _ _).
  1: intros r I i j ? ?. 2: intros r I S i j ? ?.
  all: specialize (H r i j I ltac:(lia) ltac:(lia)); unfold value in H; cbv zeta in H;
    destruct (product _ _ _ (rhs r) i j), (product _ _ _ (lhs r) i j); cbn in *; rewrite ?N.leb_le, ?N.ltb_lt;
    destruct H as [|[[=] F]]; try easy; try lia; now specialize (F S).
Qed.

(** The order on the integers and −∞, which is [None]. *)
Definition arctic_less (x y : option Z) : Prop :=
  match x, y with Some m, Some n => (m < n)%Z | None, Some _ => True | _, None => False end.

(** The integers and −∞ with max and +. The paper has the case that no entry is below zero. *)
Theorem arctic_matrices (last : nat) (matrix : letter -> list (list (option Z))) (rules : list rule) :
  let value : word -> nat -> nat -> option Z := product arctic (S last) matrix in
  (forall a, exists n, entry arctic (matrix a) 0 0 = Some n /\ (0 <= n)%Z) ->
  (forall r i j, In r rules -> i <= last -> j <= last ->
     let old := value (lhs r) i j in let new := value (rhs r) i j in
     arctic_less new old \/ new = old /\ (strict r = true -> old = None)) ->
  cycle_terminating rules.
Proof.
  intros value G H. apply (trace_termination arctic last matrix).
  1: intros a; destruct (G a) as (n & -> & L); now apply Z.leb_le.
  1: intros r I i j ? ?. 2: intros r I S i j ? ?.
  all: specialize (H r i j I ltac:(lia) ltac:(lia)); unfold value in H; cbv zeta in H;
    destruct (product _ _ _ (rhs r) i j), (product _ _ _ (lhs r) i j); cbn in *; rewrite ?Z.leb_le, ?Z.ltb_lt;
    destruct H as [|[[=] F]]; try easy; try lia; now specialize (F S).
Qed.
