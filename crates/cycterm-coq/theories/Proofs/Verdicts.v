(** What the steps that remove rules have in common. *)

From Coq Require Import List Arith Lia.
From Cycterm Require Import Rewriting Goals Halting Systems Removal Modes.
Import ListNotations.

(** Rule removal by natural numbers. A word may have several values, or none. *)
Theorem removal_by_values c (R kept : system letter) (value : word -> nat -> Prop) :
  (c = true -> forall x y n, value (x ++ y) n -> value (y ++ x) n) ->
  (forall s x l r y m, R s l r -> value (x ++ l ++ y) m ->
     exists n, value (x ++ r ++ y) n /\ (n < m \/ n <= m /\ kept s l r)) ->
  terminates c kept -> forall w n, value w n -> halts (in_mode c R) w.
Proof.
  intros turn lowers T w n V.
  apply (halts_removal _ (in_mode c kept) descends value) with n; auto using halts_descends.
  intros s u v m [t x l r y I|x y E] W.
  - destruct (lowers _ x l r y m I W) as (o & ? & [|[]]); exists o; auto using by_rule.
  - exists m. split; auto. right. split; [apply le_n | now apply by_turn].
Qed.

(** Rules after which every derivation terminates can be removed too. *)
Theorem removal_by_escape c (R kept : system letter) :
  (forall s l r, R s l r -> kept s l r \/ forall x y, halts (in_mode c R) (x ++ r ++ y)) ->
  terminates c kept -> terminates c R.
Proof.
  intros H T w. apply (halts_escape _ (in_mode c kept)), T.
  intros s u v [t x l r y I|x y E]; [destruct (H _ _ _ I)|]; auto using by_rule, by_turn.
Qed.

(** What a test finds out about a rule. *)
Inductive verdict := Decreases | Stays | Increases.

(** The rules that stay, if none increases. *)
Fixpoint remaining (judge : word -> word -> verdict) (rules : list rule) : option (list rule) :=
  match rules with
  | [] => Some []
  | r :: rest =>
      match judge (lhs r) (rhs r) with
      | Decreases => remaining judge rest
      | Stays => option_map (cons r) (remaining judge rest)
      | Increases => None
      end
  end.

Lemma remaining_spec judge rules : forall kept, remaining judge rules = Some kept ->
  incl kept rules /\
  forall s l r, listed rules s l r -> judge l r = Decreases \/ judge l r = Stays /\ listed kept s l r.
Proof.
  unfold listed. induction rules as [|q rest IH]; simpl; intros kept H.
  - injection H as <-. split; [apply incl_refl | tauto].
  - destruct (judge _ _) eqn:E, (remaining judge rest); try discriminate; injection H as <-;
      destruct (IH _ eq_refl) as [S K]; (split; [auto with datatypes|]); intros s u v [->|J]; simpl; auto.
    destruct (K _ _ _ J); tauto.
Qed.

(** The step that leaves the rules which a test keeps. *)
Definition leaving (test : goal -> option (list rule)) (g : goal) : option (list goal) :=
  option_map (fun rules => [Claim (kind_of g) rules]) (test g).

Lemma leaving_sound test :
  (forall g kept, test g = Some kept -> incl kept (rules_of g) /\ suffices kept g) -> sound (leaving test).
Proof.
  intros H g subgoals. unfold leaving. destruct (test g) as [kept|] eqn:E; [|easy]. intros [= <-].
  destruct (H _ _ E) as [I S]. apply holds_by_rules, S. intros _. apply terminates_subset. intros s l r. apply I.
Qed.
