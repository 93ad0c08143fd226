(** The case split on circulation. All the work is in the use of its assumption, for recurrent tiles. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals.
Import ListNotations.

Definition test (g : goal) : option (list goal) :=
  match kind_of g with
  | Cycles => Some [Claim Strings (rules_of g); Claim Circulating (rules_of g)]
  | _ => None
  end.

Theorem test_sound : sound test.
Proof. intros [[] rules] ? [= <-] [S C%Forall_inv]%Forall_cons_iff. exact (C S). Qed.

Definition circulation : step := Step _ test_sound.
