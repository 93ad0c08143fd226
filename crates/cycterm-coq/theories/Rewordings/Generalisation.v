(** Rules may be replaced by more general ones: a step with [x l y -> x r y] is a step with [l -> r], and
    a weak rule may become strict. The subgoal is about all derivations, whether they circulate or not. *)

From Coq Require Import List Bool.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Trie.
Import ListNotations.

Theorem terminates_generalised c (R Q : system letter) :
  (forall s l r, R s l r -> rewrites Q true l r \/ rewrites Q s l r) -> terminates c Q -> terminates c R.
Proof.
  intros H T w. generalize (T w). apply (halts_mapped _ _ (fun w => w)).
  intros ? ? ? [s x l r y I|x y E]; [apply moves_inside | now apply one_move, by_turn].
  destruct (H _ _ _ I); [destruct s|]; eauto using one_move, moves_weaken.
Qed.

(** Each hint is a new rule between the two words that were cut off. *)
Definition test (cuts : list (word * rule * word)) (g : goal) : option (list goal) :=
  let covered := set_of (map (fun '(x, q, y) => rule_key (Rule (x ++ lhs q ++ y) (x ++ rhs q ++ y) (strict q))) cuts) in
  if forallb (fun r => has covered (rule_key r) || has covered (rule_key (Rule (lhs r) (rhs r) true))) (rules_of g)
  then Some [in_full g (map (fun cut => snd (fst cut)) cuts)] else None.

Theorem test_sound cuts : sound (test cuts).
Proof.
  intros g subgoals. unfold test. set (covered := set_of _). destruct (forallb _ _) eqn:H; [|easy].
  intros [= <-]. apply holds_in_full, terminates_generalised. rewrite forallb_forall in H.
  assert (C : forall s l r, has covered (rule_key (Rule l r s)) = true ->
    rewrites (listed (map (fun cut => snd (fst cut)) cuts)) s l r).
  { intros s l r ([[x [u v t]] y] & [= <- <- <-]%rule_key_injective & I)%has_set_of%in_map_iff.
    constructor. exact (in_map (fun cut => snd (fst cut)) _ _ I). }
  intros s l r [|]%H%orb_prop; auto.
Qed.

Definition generalisation cuts : step := Step _ (test_sound cuts).
