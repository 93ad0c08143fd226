(** What the witnesses that are made of string derivations with powers in them have in common. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals Checker Halting Systems Derivations.
Import ListNotations.

Fixpoint power (x : word) (n : nat) : word := match n with O => [] | S n => x ++ power x n end.

Lemma power_add x m n : power x (m + n) = power x m ++ power x n.
Proof. induction m as [| m IH]; cbn; now rewrite ?IH, ?app_assoc. Qed.

Lemma power_last x n : x ++ power x n = power x n ++ x.
Proof. induction n as [| n IH]; cbn; flatten; congruence. Qed.

Lemma power_power x c n : power (power x c) n = power x (n * c).
Proof. induction n as [| n IH]; cbn; now rewrite ?power_add, ?IH. Qed.

Lemma derives_inside rules x y s l r u v :
  derives false rules s l r -> u = x ++ l ++ y -> v = x ++ r ++ y -> derives false rules s u v.
Proof. intros D -> ->. now apply derives_between. Qed.

Definition witness_in_both_modes (test : list rule -> bool) :
  (forall cyclic rules, test rules = true -> ~ all_halt cyclic rules) -> witness.
Proof.
  intros H. refine (Witness (fun g => match kind_of g with Circulating => false | _ => test (rules_of g) end) _).
  abstract (intros [[| |] rules] T; try easy; unfold holds; cbn; rewrite ?strings_halt, ?cycles_halt; now apply H).
Defined.
