(** Goals, and what a proof rule has to provide. No answer is stated in these terms. *)

From Coq Require Import List Arith.
From Cycterm Require Import Rewriting.

Definition finitely_strict (r : nat -> rule) : Prop :=
  exists n, forall i, n <= i -> strict (r i) = false.

(** A cycle derivation that says where each step happens. Cycle [i] is [lhs (r i) ++ c i]. The step
    gives [rhs (r i) ++ c i], and moving [k i] letters from the front to the back gives the next. *)
Definition placed (rules : list rule) (r : nat -> rule) (c : nat -> word) (k : nat -> nat) : Prop :=
  forall i, In (r i) rules /\ lhs (r i) ++ c i <> nil /\
    exists x y, length x = k i /\ rhs (r i) ++ c i = x ++ y /\ lhs (r (S i)) ++ c (S i) = y ++ x.

(** From step [n] on a mark stays in one gap, which is never strictly inside a redex. At step [i] it
    stands behind the first [m i] letters of [c i]. *)
Definition survives (r : nat -> rule) (c : nat -> word) (k : nat -> nat) (n : nat) (m : nat -> nat) : Prop :=
  forall i, n <= i ->
    let size := length (rhs (r i) ++ c i) in
    m i <= length (c i) /\
    (length (rhs (r i)) + m i) mod size = (k i + length (lhs (r (S i))) + m (S i)) mod size.

Definition circulates r c k : Prop := forall n m, ~ survives r c k n m.

Definition circulating_terminating (rules : list rule) : Prop :=
  forall r c k, placed rules r c k -> circulates r c k -> finitely_strict r.

(** The derivations that a goal speaks of. *)
Inductive kind := Strings | Cycles | Circulating.

Record goal := Claim { kind_of : kind; rules_of : list rule }.

Definition holds (g : goal) : Prop :=
  match kind_of g with
  | Strings => string_terminating (rules_of g)
  | Cycles => cycle_terminating (rules_of g)
  | Circulating => circulating_terminating (rules_of g)
  end.

(** A step of a termination proof: a test that gives the subgoals, and the theorem that they suffice. *)
Definition sound (test : goal -> option (list goal)) : Prop :=
  forall g subgoals, test g = Some subgoals -> Forall holds subgoals -> holds g.

Record step := Step { subgoals_of : goal -> option (list goal); step_sound : sound subgoals_of }.

(** A step of a refutation: if the new goal fails, so does the old one. *)
Definition complete (test : goal -> option goal) : Prop :=
  forall g reduced, test g = Some reduced -> holds g -> holds reduced.

Record reduction := Reduction { reduce : goal -> option goal; reduction_complete : complete reduce }.
