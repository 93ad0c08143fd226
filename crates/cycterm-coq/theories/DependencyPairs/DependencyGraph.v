(** The test for a decomposition along the dependency graph. The hints give the heads, and number the
    strongly connected components so that no edge leads to a higher number. *)

From Coq Require Import List Bool PArith NArith FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Heads.
Import ListNotations.

(** One number for both sides of a rule, to look up its level with. *)
Fixpoint push (a key : positive) : positive :=
  match a with xH => key~1 | a~0 => (push a key)~0~0 | a~1 => (push a key)~1~0 end%positive.
Definition key (l r : word) : positive := fold_right (fun a => push (Pos.succ a)) (push 1 (fold_right push xH r)) l.

Section Test.
  Context (is_head : letter -> bool) (level : rule -> N) (cyclic : list N).

  Definition descend (rules : list rule) : bool :=
    let heads := filter (fun r => has_head is_head (lhs r)) rules in
    let lefts := map lhs (others is_head rules) in
    let rights := map rhs (others is_head rules) in
    let targets := map (fun q => (level q, lhs q, front rights (lhs q))) heads in
    forallb (fun p =>
      let n := level p in
      let bound := if existsb (N.eqb n) cyclic then N.succ n else n in
      let start := front lefts (rhs p) in
      forallb (fun '(m, l, kept) =>
        if (m <? bound)%N then true else if agree start l then negb (agree kept (rhs p)) else true) targets) heads.

  Definition test (g : goal) : option (list goal) :=
    match g with
    | Claim Strings rules =>
      if forallb (is_shaped is_head) rules && descend rules
      then Some (map (fun n => Claim Strings (component is_head rules level n)) cyclic)
      else None
    | _ => None
    end.

  Theorem test_sound : sound test.
  Proof.
    intros [[] rules] subgoals; try discriminate. unfold test.
    destruct forallb eqn:shaped; [| discriminate]. destruct descend eqn:D; [| discriminate].
    intros [= <-] H. rewrite Forall_map, Forall_forall in H. apply string_halting.
    apply (components_suffice _ _ shaped level (fun n => In n cyclic)); [| intros n w I; apply string_halting, (H _ I)].
    intros p q Ip Iq Hp Hq F G. unfold descend in D. rewrite forallb_forall in D.
    specialize (D p ltac:(now apply filter_In)). rewrite forallb_forall in D.
    specialize (D (level q, lhs q, front (map rhs (others is_head rules)) (lhs q))). cbv beta iota in D.
    rewrite F, G in D. destruct N.ltb eqn:L in D.
    - apply N.ltb_lt in L. destruct existsb eqn:C in L; [| auto].
      apply existsb_exists in C as (n & I & <-%N.eqb_eq). apply N.lt_succ_r, N.le_lteq in L. tauto.
    - discriminate D. apply in_map_iff. exists q. now rewrite filter_In.
  Qed.
End Test.

(** [levels] has the sides of the head rules whose level is not [usual], and [cyclic] the levels of the
    components that have a cycle. *)
Definition dependency_graph (heads : list letter) (usual : N) (levels : list (word * word * N)) (cyclic : list N) : step :=
  let heads := table (map (fun a => (a, tt)) heads) in
  let levels := table (map (fun '(l, r, n) => (key l r, n)) levels) in
  let level r := match PositiveMap.find (key (lhs r) (rhs r)) levels with Some n => n | None => usual end in
  Step (test (fun a => PositiveMap.mem a heads) level cyclic) (test_sound _ _ _).
