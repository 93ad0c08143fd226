(** Finite maps whose keys are words, and what else the tests need to be quick. *)

From Coq Require Import List Bool Arith Lia BinPos Pnat FMapPositive.
From Cycterm Require Import Rewriting.
Import ListNotations.

Inductive trie (A : Type) := Node { root : option A; branches : PositiveMap.t (trie A) }.
Arguments Node {A}. Arguments root {A}. Arguments branches {A}.

Section Tries.
  Context {A : Type}.

  Definition bare : trie A := Node None (PositiveMap.empty _).

  Definition branch (a : letter) (t : trie A) : trie A :=
    match PositiveMap.find a (branches t) with Some t => t | None => bare end.

  Fixpoint below (w : word) (t : trie A) : trie A :=
    match w with [] => t | a :: w => below w (branch a t) end.

  Definition lookup (w : word) (t : trie A) : option A := root (below w t).

  Definition has (t : trie A) (w : word) : bool := if lookup w t then true else false.

  Fixpoint store (w : word) (x : A) (t : trie A) : trie A :=
    match w with
    | [] => Node (Some x) (branches t)
    | a :: w => Node (root t) (PositiveMap.add a (store w x (branch a t)) (branches t))
    end.

  Lemma lookup_bare w : lookup w bare = None.
  Proof.
    unfold lookup. induction w as [|a w I]; auto. cbn [below]. unfold branch.
    cbn [branches bare]. now rewrite PositiveMap.gempty.
  Qed.

  Lemma lookup_store v w x t :
    lookup v (store w x t) = if list_eq_dec Pos.eq_dec v w then Some x else lookup v t.
  Proof.
    destruct (list_eq_dec Pos.eq_dec v w) as [->|N]; unfold lookup.
    - revert t. induction w as [|a w I]; intros t; auto. cbn [store below]. unfold branch at 1.
      cbn [branches]. now rewrite PositiveMap.gss.
    - revert v t N. induction w as [|a w I]; intros [|b v] t N; try easy. cbn [store below]. unfold branch at 1.
      cbn [branches]. destruct (Pos.eq_dec b a) as [->|].
      + rewrite PositiveMap.gss. apply I. congruence.
      + now rewrite PositiveMap.gso.
  Qed.

  Lemma lookup_last s a t : lookup (s ++ [a]) t = root (branch a (below s t)).
  Proof. unfold lookup. revert t. induction s; simpl; auto. Qed.

  (** The letters that may follow [s], each with the part of [t] below it. *)
  Definition followers (s : word) (t : trie A) := PositiveMap.elements (branches (below s t)).

  Lemma followers_spec s a t x : lookup (s ++ [a]) t = Some x ->
    exists u, In (a, u) (followers s t) /\ root u = Some x.
  Proof.
    rewrite lookup_last. unfold branch. destruct (PositiveMap.find _ _) as [u|] eqn:E; [|discriminate].
    exists u. split; auto. now apply PositiveMap.elements_correct.
  Qed.

  Definition tabulate (f : word -> A) (ws : list word) : trie A :=
    fold_right (fun w => store w (f w)) bare ws.

  Lemma lookup_tabulate f ws w : In w ws -> lookup w (tabulate f ws) = Some (f w).
  Proof.
    induction ws as [|v ws I]; [easy|]. intros H. cbn [tabulate fold_right]. rewrite lookup_store.
    destruct (list_eq_dec Pos.eq_dec w v) as [->|N]; auto. apply I. now destruct H as [->|].
  Qed.

  Lemma has_tabulate f ws w : has (tabulate f ws) w = true <-> In w ws.
  Proof.
    unfold has. split; [|intros H; now rewrite lookup_tabulate].
    induction ws as [|v ws I]; cbn [tabulate fold_right]; [now rewrite lookup_bare|].
    rewrite lookup_store. destruct (list_eq_dec Pos.eq_dec w v); simpl; auto.
  Qed.

  Definition of_pairs (pairs : list (word * A)) : trie A :=
    fold_right (fun p => store (fst p) (snd p)) bare pairs.
End Tries.

Definition set_of (ws : list word) : trie unit := tabulate (fun _ => tt) ws.

Lemma has_set_of ws w : has (set_of ws) w = true <-> In w ws.
Proof. apply has_tabulate. Qed.

Fixpoint same (u v : word) : bool :=
  match u, v with
  | [], [] => true
  | a :: u, b :: v => if Pos.eqb a b then same u v else false
  | _, _ => false
  end.

Lemma same_eq u : forall v, same u v = true -> u = v.
Proof.
  induction u as [|a u I]; intros [|b v]; try easy. simpl.
  destruct (Pos.eqb_spec a b); [|easy]. intros H. f_equal; auto.
Qed.

Lemma app_same_length {A} (u v x y : list A) : length u = length v -> u ++ x = v ++ y -> u = v /\ x = y.
Proof.
  revert v. induction u as [|a u I]; intros [|b v] L E; try easy. injection E as -> E.
  destruct (I v) as [-> ->]; auto.
Qed.

(** One key for two words. *)
Definition pair_key (p : word * word) : word := Pos.of_succ_nat (length (fst p)) :: fst p ++ snd p.

Lemma pair_key_injective p q : pair_key p = pair_key q -> p = q.
Proof.
  destruct p, q. intros [= L E]. apply SuccNat2Pos.inj in L. now destruct (app_same_length _ _ _ _ L E) as [-> ->].
Qed.

Definition rule_key (r : rule) : word := (if strict r then xH else xO xH) :: pair_key (lhs r, rhs r).

Lemma rule_key_injective r q : rule_key r = rule_key q -> r = q.
Proof.
  intros E. pose proof (f_equal (@tl _) E) as K%pair_key_injective. injection E as S _.
  destruct r as [? ? []], q as [? ? []]; try easy; now injection K as -> ->.
Qed.

(** A list without its repetitions. *)
Section Distinct.
  Context {A : Type} (key : A -> word).

  Fixpoint unseen (seen : trie unit) (xs : list A) : list A :=
    match xs with
    | [] => []
    | x :: xs => let k := key x in if has seen k then unseen seen xs else x :: unseen (store k tt seen) xs
    end.

  Definition distinct := unseen bare.

  Lemma in_distinct xs x : (forall x y, key x = key y -> x = y) -> In x xs -> In x (distinct xs).
  Proof.
    intros K. unfold distinct. generalize (@lookup_bare unit (key x)). generalize (@bare unit).
    induction xs as [|y xs I]; intros seen N H; [easy|]. cbn [unseen]. unfold has.
    destruct (list_eq_dec Pos.eq_dec (key x) (key y)) as [E|E].
    - apply K in E as <-. rewrite N. now left.
    - destruct H as [->|H]; [easy|]. destruct (lookup (key y) seen); auto. right. apply I; auto.
      rewrite lookup_store. now destruct (list_eq_dec Pos.eq_dec _ _).
  Qed.
End Distinct.

(** The values of a list of pairs, by their keys. *)
Section Groups.
  Context {A : Type}.

  Definition group (groups : PositiveMap.t (list A)) (k : positive) : list A :=
    match PositiveMap.find k groups with Some xs => xs | None => [] end.

  Definition grouped (pairs : list (positive * A)) : PositiveMap.t (list A) :=
    fold_right (fun p m => PositiveMap.add (fst p) (snd p :: group m (fst p)) m) (PositiveMap.empty _) pairs.

  Lemma in_group pairs k x : In x (group (grouped pairs) k) <-> In (k, x) pairs.
  Proof.
    induction pairs as [|[j y] pairs I]; unfold group; cbn [grouped fold_right fst snd In].
    - now rewrite PositiveMap.gempty.
    - rewrite <- I. destruct (Pos.eq_dec k j) as [->|].
      + rewrite PositiveMap.gss. simpl. intuition congruence.
      + rewrite PositiveMap.gso by auto. unfold group. intuition congruence.
  Qed.
End Groups.

Definition find_or {A} (default : A) (m : PositiveMap.t A) (k : positive) : A :=
  match PositiveMap.find k m with Some x => x | None => default end.

(** The letters of some rules, each once. *)
Definition letters_of (rules : list rule) : list letter :=
  distinct (fun a => [a]) (flat_map (fun r => lhs r ++ rhs r) rules).

Lemma in_letters_of rules s l r : In (Rule l r s) rules -> incl l (letters_of rules) /\ incl r (letters_of rules).
Proof.
  intros H. split; intros a I; (apply in_distinct; [congruence|]); apply in_flat_map;
    exists (Rule l r s); auto with datatypes.
Qed.
