(** The least loss of weight over all contexts on the right of two states, found one letter at a time.
    Results are remembered, since rules share them. *)

From Coq Require Import List Arith ZArith Lia FMapPositive.
From Cycterm Require Import Rewriting Systems Trie Tiles.
Import ListNotations.
Local Open Scope Z_scope.

(** A lower bound. [None] says that there is nothing to bound. *)
Definition bounds (bound : option Z) (z : Z) : Prop := match bound with Some b => b <= z | None => False end.

Definition least (a b : option Z) : option Z :=
  match a, b with Some x, Some y => if x <? y then a else b | None, _ => b | _, None => a end.

Definition shifted (d : Z) (b : option Z) : option Z := match b with Some y => Some (d + y) | None => None end.

Lemma least_bounds a b z : bounds a z \/ bounds b z -> bounds (least a b) z.
Proof. destruct a as [x|], b as [y|]; simpl; try tauto. destruct (Z.ltb_spec x y); simpl; lia. Qed.

(** The least result for a list of cases, which share a memory [M]. *)
Fixpoint least_of {A M} (f : A -> M -> option Z * M) (cases : list A) (best : option Z) (m : M) : option Z * M :=
  match cases with [] => (best, m) | a :: cases => let (b, m) := f a m in least_of f cases (least best b) m end.

Lemma least_of_spec {A M} (f : A -> M -> option Z * M) (valid : M -> Prop) (occurs : A -> Z -> Prop) :
  (forall a m, valid m -> valid (snd (f a m)) /\ forall z, occurs a z -> bounds (fst (f a m)) z) ->
  forall cases best m, valid m -> valid (snd (least_of f cases best m)) /\
    forall z, bounds best z \/ (exists a, In a cases /\ occurs a z) -> bounds (fst (least_of f cases best m)) z.
Proof.
  intros H. induction cases as [|a cases IH]; intros best m V; simpl.
  - split; auto. now intros z [|(? & [] & _)].
  - destruct (H a m V) as [W B], (f a m) as [b n], (IH (least best b) n W) as [X C]. split; auto.
    intros z [|(c & [<-|] & ?)]; eauto 6 using least_bounds.
Qed.

Fixpoint total (weight : word -> Z) (ts : list word) : Z :=
  match ts with [] => 0 | t :: ts => weight t + total weight ts end.

Lemma total_app weight ts us : total weight (ts ++ us) = total weight ts + total weight us.
Proof. induction ts; simpl; lia. Qed.

Definition memory := trie (option Z).

Section Contexts.
  Variables (weights : trie Z) (weight : word -> Z) (T : word -> Prop).
  Hypothesis stored : forall t, T t -> lookup t weights = Some (weight t).

  (** The loss if [s] becomes [t] before some [n] letters that make tiles with both. *)
  Definition loses (n : nat) (s t : word) (z : Z) : Prop :=
    exists y, length y = n /\ Forall T (tiles s y) /\ Forall T (tiles t y) /\
      z = total weight (tiles s y) - total weight (tiles t y).

  Fixpoint context (n : nat) (s t : word) (m : memory) : option Z * memory :=
    match n with
    | O => (Some 0, m)
    | S shorter =>
        if same s t then (Some 0, m) else
        let key := Pos.of_succ_nat shorter :: pair_key (s, t) in
        match lookup key m with
        | Some b => (b, m)
        | None =>
            let others := below t weights in
            let (b, m) := least_of (fun '(a, u) m =>
              match root u, root (branch a others) with
              | Some lost, Some gained =>
                  let (b, m) := context shorter (tl (s ++ [a])) (tl (t ++ [a])) m in (shifted (lost - gained) b, m)
              | _, _ => (None, m)
              end) (followers s weights) None m in
            (b, store key b m)
        end
    end.

  Definition valid (m : memory) : Prop := forall n s t b z,
    lookup (Pos.of_succ_nat n :: pair_key (s, t)) m = Some b -> loses (S n) s t z -> bounds b z.

  Lemma valid_bare : valid bare.
  Proof. intros n s t b z. now rewrite lookup_bare. Qed.

  Lemma context_spec n : forall s t m, valid m ->
    valid (snd (context n s t m)) /\ forall z, loses n s t z -> bounds (fst (context n s t m)) z.
  Proof.
    induction n as [|n IH]; intros s t m V; cbn [context].
    { split; auto. now intros z ([|] & ? & _ & _ & ->). }
    destruct (same s t) eqn:E.
    { apply same_eq in E as <-. split; auto. intros z (y & _ & _ & _ & ->). simpl. lia. }
    destruct (lookup _ m) as [b|] eqn:K; [split; eauto|]. clear K E.
    match goal with |- context [least_of ?f ?letters None m] =>
      destruct (least_of_spec f valid (fun '(a, u) z => exists lost gained,
        root u = Some lost /\ lookup (t ++ [a]) weights = Some gained /\
        loses n (tl (s ++ [a])) (tl (t ++ [a])) (z - (lost - gained))))
        with (cases := letters) (best := @None Z) (2 := V) as [W B]; [|destruct (least_of f letters None m) as [b o]] end.
    { intros [a u] o W. rewrite <- lookup_last.
      destruct (root u), (lookup _ weights); try (split; [exact W | now intros ? (? & ? & ? & ? & _)]).
      destruct (IH (tl (s ++ [a])) (tl (t ++ [a])) o W) as [X B], (context n _ _ o) as [b p]. split; auto.
      intros d (? & ? & [= <-] & [= <-] & L%B). destruct b; simpl in *; lia. }
    cbn [fst snd] in *. assert (C : forall z, loses (S n) s t z -> bounds b z).
    { intros z ([|a y] & [= L] & P & Q & ->). apply B. right. cbn [tiles total] in *.
      apply Forall_cons_iff in P as [(u & I & U)%stored%followers_spec P], Q as [G%stored Q].
      exists (a, u). split; auto. do 2 eexists. repeat split; eauto. exists y. repeat split; auto. lia. }
    split; auto. intros i u v c z. rewrite lookup_store. destruct (list_eq_dec _ _ _) as [E|]; [|apply W].
    pose proof (f_equal (@tl _) E) as [= -> ->]%pair_key_injective.
    injection E as ->%SuccNat2Pos.inj. intros [= <-]. apply C.
  Qed.

  (** The weight of the tiles of [s ++ w], if all are stored. *)
  Fixpoint walk (s w : word) (sum : Z) : option (Z * word) :=
    match w with
    | [] => Some (sum, s)
    | a :: w =>
        let t := s ++ [a] in match lookup t weights with Some z => walk (tl t) w (sum + z) | None => None end
    end.

  Lemma walk_spec w : forall s sum, Forall T (tiles s w) ->
    walk s w sum = Some (sum + total weight (tiles s w), after s w).
  Proof.
    induction w as [|a w IH]; intros s sum H; cbn [walk tiles total after] in *; [now rewrite Z.add_0_r|].
    apply Forall_cons_iff in H as [->%stored H]. now rewrite IH, Z.add_assoc.
  Qed.
End Contexts.
