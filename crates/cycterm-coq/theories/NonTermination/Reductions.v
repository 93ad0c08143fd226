(** Changes of the rules such that non-termination of the new ones implies that of the old ones. *)

From Coq Require Import List Arith IndefiniteDescription.
From Cycterm Require Import Rewriting Goals Checker Halting Systems Derivations.
Import ListNotations.

Definition in_same_mode (change : list rule -> option (list rule)) (g : goal) : option goal :=
  match kind_of g with
  | Circulating => None
  | k => option_map (Claim k) (change (rules_of g))
  end.

Lemma in_same_mode_complete change :
  (forall cyclic rules new, change rules = Some new -> all_halt cyclic rules -> all_halt cyclic new) ->
  complete (in_same_mode change).
Proof.
  intros H [[| |] rules] reduced; unfold in_same_mode; cbn; [| | easy];
    destruct (change rules) eqn:E; intros [= <-]; unfold holds; cbn; rewrite ?strings_halt, ?cycles_halt; eauto.
Qed.

(** A string derivation can be replayed inside any string or cycle, so it may serve as a rule. *)
Lemma derived_halt cyclic rules new :
  (forall r, In r new -> derived false rules r) -> all_halt cyclic rules -> all_halt cyclic new.
Proof.
  intros D H w. generalize (H w). apply (halts_mapped _ _ (fun w => w)).
  intros s a b [[x l r y I] | rotation]; [apply derives_between, (D _ I) | apply one_move; now right].
Qed.

Lemma own_rule rules r : In r rules -> derived false rules r.
Proof. intros I%(derives_rule false _ _ [] []). now rewrite !app_nil_r in I. Qed.

(** Keeps some of the rules, in any order. *)
Lemma restrict_complete kept :
  complete (in_same_mode (fun rules => if forallb (fun r => has_rule r rules) kept then Some kept else None)).
Proof.
  apply in_same_mode_complete. intros cyclic rules new. destruct (forallb _ _) eqn:E; intros [= <-].
  rewrite forallb_forall in E. apply derived_halt. auto using own_rule, has_rule_sound.
Qed.

Definition restrict kept := Reduction _ (restrict_complete kept).

(** Appends a rule for each derivation. Each may use those before it. *)
Fixpoint with_lemmas (ds : list derivation) (rules : list rule) : option (list rule) :=
  match ds with
  | [] => Some rules
  | d :: ds => match replay false rules d with Some r => with_lemmas ds (rules ++ [r]) | None => None end
  end.

Lemma lemmas_complete ds : complete (in_same_mode (with_lemmas ds)).
Proof.
  apply in_same_mode_complete. intros cyclic. induction ds as [| d ds IH]; intros rules new; cbn; [now intros [= <-] |].
  destruct (replay false rules d) as [r |] eqn:E; [| easy]. intros W H. apply (IH _ _ W). revert H. apply derived_halt.
  intros o [I | [<- | []]]%in_app_or; eauto using own_rule, replay_sound.
Qed.

Definition lemmas ds := Reduction _ (lemmas_complete ds).

(** Keeps the rules and lemmas with these indices. *)
Lemma select_complete (indices : list nat) :
  complete (in_same_mode (fun rules =>
    Some (flat_map (fun i => match nth_error rules i with Some r => [r] | None => [] end) indices))).
Proof.
  apply in_same_mode_complete. intros cyclic rules new [= <-]. apply derived_halt. intros r (i & _ & I)%in_flat_map.
  destruct (nth_error rules i) eqn:E; [destruct I as [<- | []] | easy]. eauto using own_rule, nth_error_In.
Qed.

Definition select indices := Reduction _ (select_complete indices).

Lemma mirror_complete :
  complete (in_same_mode (fun rules => Some (map (fun r => Rule (rev' (lhs r)) (rev' (rhs r)) (strict r)) rules))).
Proof.
  apply in_same_mode_complete. intros cyclic rules new [= <-] H w. generalize (H (rev w)). apply halts_mapped.
  intros s a b [[x l r y (o & [= <- <- <-] & I)%in_map_iff] | (-> & -> & x & y & -> & ->)].
  - unfold rev'. rewrite <- !rev_alt, !rev_app_distr, !rev_involutive, <- !app_assoc. now apply derives_rule.
  - rewrite !rev_app_distr. apply derives_rotation, conjugate_app.
Qed.

Definition mirror := Reduction _ mirror_complete.

(** If the weak rules alone terminate, every infinite derivation has infinitely many strict steps. *)
Definition all_strict := map (fun r => Rule (lhs r) (rhs r) true).
Definition weak_alone rules := all_strict (filter (fun r => negb (strict r)) rules).

Lemma weak_and_strict (step : rule -> word -> word -> Prop) rules :
  (forall r u v, step (Rule (lhs r) (rhs r) true) u v -> step r u v) ->
  terminating step (weak_alone rules) -> terminating step rules -> terminating step (all_strict rules).
Proof.
  intros same weak relative w r D. exfalso.
  destruct (functional_choice (fun i o => Rule (lhs o) (rhs o) true = r i /\ In o rules)) as [o O].
  { intros i. apply in_map_iff, D. }
  destruct (relative w o) as [n late].
  { intros i. destruct (O i) as [E I]. split; [exact I |]. apply same. rewrite E. apply D. }
  destruct (weak (fun i => w (i + n)) (fun i => r (i + n))) as [m never].
  { intros i. split; [| apply D]. apply in_map_iff. exists (o (i + n)). rewrite filter_In, late by apply Nat.le_add_l.
    repeat split; apply O. }
  specialize (never m (le_n m)). now rewrite <- (proj1 (O (m + n))) in never.
Qed.

Lemma weak_rules_terminate_complete steps : complete (fun g =>
  if closes steps [Claim (kind_of g) (weak_alone (rules_of g))] then in_same_mode (fun r => Some (all_strict r)) g
  else None).
Proof.
  intros [k rules] reduced. cbn [kind_of rules_of]. destruct (closes _ _) eqn:E; [apply proves in E | easy].
  destruct k; intros [= <-]; now apply weak_and_strict.
Qed.

Definition weak_rules_terminate steps := Reduction _ (weak_rules_terminate_complete steps).
