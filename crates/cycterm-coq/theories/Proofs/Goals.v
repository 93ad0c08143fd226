(** Goals, and what a proof rule has to provide. No answer is stated in these terms. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting.

(** If the rules terminate on strings, no bad cycle derivation can be cut open: all circulate. *)
Definition circulating_terminating (rules : list rule) : Prop :=
  string_terminating rules -> cycle_terminating rules.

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
