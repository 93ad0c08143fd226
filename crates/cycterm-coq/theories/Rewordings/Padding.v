(** A rule [l -> r] may be replaced by [l a -> r a] for each letter [a] of the rules. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Trie Tiles AllTiles.
Import ListNotations.

Theorem terminates_padded c own (R Q : system letter) : own <> [] ->
  (forall s l r, R s l r -> incl l own /\ incl r own) ->
  (forall s l r, R s l r -> Q s l r \/ forall a, In a own -> Q s (l ++ [a]) (r ++ [a])) ->
  terminates c Q -> terminates c R.
Proof.
  intros N O H T. apply (padding _ 1). intros w. eapply (halts_image (to_own own)), T.
  intros s ? ? [x l r [|a [|]] I _ Y _ _]; try easy. destruct (O _ _ _ I) as [L K].
  rewrite !map_app, (to_own_same own l L), (to_own_same own r K). destruct (H _ _ _ I) as [|P]; [now constructor|].
  apply (rewrites_intro _ (map (to_own own) x) [] _ _ _ _ _ (P _ (to_own_incl own [a] N _ (or_introl eq_refl))));
    now flatten.
Qed.

(** The flag of a chosen rule says that it stays beside its instances, as a second copy of it does. *)
Definition instances (chosen : trie bool) (own : list letter) (r : rule) : list rule :=
  match lookup (rule_key r) chosen with
  | Some false => map (fun a => Rule (lhs r ++ [a]) (rhs r ++ [a]) (strict r)) own
  | Some true => r :: map (fun a => Rule (lhs r ++ [a]) (rhs r ++ [a]) (strict r)) own
  | None => [r]
  end.

Definition test (chosen : list (rule * bool)) (g : goal) : option (list goal) :=
  let marks := of_pairs (map (fun '(r, stays) => (rule_key r, stays)) chosen) in
  match letters_of (rules_of g) with
  | [] => None
  | own => Some [Claim (kind_of g) (flat_map (instances marks own) (rules_of g))]
  end.

Theorem test_sound chosen : sound (test chosen).
Proof.
  intros g subgoals. unfold test. set (marks := of_pairs _). pose proof (in_letters_of (rules_of g)) as O.
  destruct (letters_of _) as [|b own] eqn:E; [easy|]. assert (N : b :: own <> []) by easy.
  revert N O. generalize (b :: own). clear b own E. intros own N O [= <-]. apply holds_by_rules.
  - intros _ S w. eapply halts_instances, S. intros s l r ([u v t] & I & J)%in_flat_map. unfold instances in J.
    destruct (lookup _ _) as [[]|]; [destruct J as [J|J] | | destruct J as [J|[]]];
      try (injection J as <- <- <-; now apply rule_rewrites);
      apply in_map_iff in J as (a & [= <- <- <-] & _); exact (rewrite_at (system_of g) t [] u v [a] I).
  - intros _. apply (terminates_padded _ own); auto. intros s l r I.
    assert (S : incl (instances marks own (Rule l r s)) (flat_map (instances marks own) (rules_of g)))
      by (intros q J; apply in_flat_map; eauto).
    unfold instances at 1 in S. destruct (lookup _ _) as [[]|]; try (left; apply S; now left).
    right. intros a J. apply S, in_map_iff. now exists a.
Qed.

Definition padding chosen : step := Step _ (test_sound chosen).
