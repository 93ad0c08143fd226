(** Dependency pairs (Arts and Giesl, 2000), for plain string termination. The pairs are strict and have
    marked first letters; the rules are weak. The proof does not need the marks to be new letters. *)

From Coq Require Import List PArith FMapPositive Classical_Prop.
From Cycterm Require Import Rewriting Goals Halting Systems.
Import ListNotations.

Section Pairs.
  Context {A : Type} (R Q : system A) (mark : A -> A).

  Definition defined (a : A) : Prop := exists s l r, R s (a :: l) r.

  Hypothesis is_plain : plain R.
  Hypothesis has_rules : forall s l r, R s l r -> Q false l r.
  Hypothesis has_pairs : forall s a l x b v, R s (a :: l) (x ++ b :: v) -> defined b ->
    (exists p, l = p ++ b :: v) \/ Q true (mark a :: l) (mark b :: v).

  (** It is enough to look at the steps that rewrite the first letter. *)
  Lemma halts_cons a u : halts (rewrites R) u ->
    (forall s l r y, moves (rewrites R) false u (l ++ y) -> R s (a :: l) r -> halts (rewrites R) (r ++ y)) ->
    halts (rewrites R) (a :: u).
  Proof.
    intros Hu front.
    apply (halts_simulated _ (rewrites R) (fun w v => w = a :: v /\ moves (rewrites R) false u v)) with u; auto using stay.
    intros s ? v w [-> M] [(v' & H & ->) | (l & r & y & H & E & ->)]%rewrites_front.
    - right. exists v'. eauto 8 using one_move, moves_before.
    - destruct (is_plain _ _ _ H), l as [| b l]; [easy |]. injection E as <- ->. eauto.
  Qed.

  Lemma behind_mark a s u v : moves (rewrites R) s u v -> moves (rewrites Q) false (a :: u) (a :: v).
  Proof.
    assert (forall s u v, rewrites R s u v -> rewrites Q false (a :: u) (a :: v))
      by (destruct 1; apply rewrites_cons; constructor; eauto).
    induction 1; eauto using stay, any_move.
  Qed.

  Lemma chain_halts w : halts (rewrites Q) w ->
    forall a u, w = mark a :: u -> halts (rewrites R) u -> halts (rewrites R) (a :: u).
  Proof.
    induction 1 as [w _ IH]. intros a u -> Hu. apply halts_cons; [exact Hu |]. intros s l r y M H.
    pose proof (halts_moves _ _ _ _ Hu M) as Hl.
    enough (G : forall v x, r = x ++ v -> halts (rewrites R) (v ++ y)) by now apply (G r []).
    induction v as [| b v shorter]; intros x ->; [eauto using halts_suffix |].
    specialize (shorter (x ++ [b]) ltac:(now flatten)). destruct (classic (defined b)) as [D | N].
    - destruct (has_pairs _ _ _ _ _ _ H D) as [[p ->] | pair].
      + rewrite <- app_assoc in Hl. exact (halts_suffix _ _ _ Hl).
      + apply (IH (mark b :: v ++ y)); auto. apply (moves_after _ _ _ _ _ _ (behind_mark _ _ _ _ M)), one_move.
        exact (rewrite_at _ _ [] _ _ y pair).
    - apply halts_cons; [exact shorter |]. intros t l' r' ? _ ?. destruct N. now exists t, l', r'.
  Qed.

  Theorem pairs_suffice : (forall w, halts (rewrites Q) w) -> forall w, halts (rewrites R) w.
  Proof. intros H w. induction w; [now apply plain_halts_nil | eapply chain_halts; eauto]. Qed.
End Pairs.

Fixpoint is_suffix (v l : word) : bool :=
  if list_eq_dec Pos.eq_dec l v then true else match l with [] => false | _ :: l => is_suffix v l end.

Lemma is_suffix_sound v l : is_suffix v l = true -> exists p, l = p ++ v.
Proof.
  induction l as [| a l IH]; cbn [is_suffix]; destruct list_eq_dec; try (now exists []).
  intros [p ->]%IH. now exists (a :: p).
Qed.

Section Test.
  Context (marks : PositiveMap.t letter).

  Definition mark (a : letter) : letter := match PositiveMap.find a marks with Some b => b | None => a end.

  Fixpoint pairs (a : letter) (l r : word) : list rule :=
    match r with
    | [] => []
    | b :: v =>
      if if PositiveMap.mem b marks then is_suffix r l else true
      then pairs a l v
      else Rule (mark a :: l) (mark b :: v) true :: pairs a l v
    end.

  Lemma pairs_complete a l x b v : PositiveMap.mem b marks = true -> is_suffix (b :: v) l = false ->
    In (Rule (mark a :: l) (mark b :: v) true) (pairs a l (x ++ b :: v)).
  Proof.
    intros M S. induction x as [| c x IH]; cbn [app pairs]; [rewrite M, S; now left |].
    destruct (if PositiveMap.mem c marks then _ else _); cbn; auto.
  Qed.

  Definition with_pairs (rules : list rule) : list rule :=
    flat_map (fun r => match lhs r with a :: l => pairs a l (rhs r) | [] => [] end) rules
    ++ map (fun r => Rule (lhs r) (rhs r) false) rules.

  Definition test (g : goal) : option (list goal) :=
    match g with
    | Claim Strings rules =>
      if (is_plain rules && forallb (fun r => PositiveMap.mem (hd xH (lhs r)) marks) rules)%bool
      then Some [Claim Strings (with_pairs rules)]
      else None
    | _ => None
    end.

  Theorem test_sound : sound test.
  Proof.
    intros [[] rules] subgoals; try discriminate. unfold test.
    destruct is_plain eqn:P; [| discriminate]. destruct forallb eqn:marked; [| discriminate].
    rewrite forallb_forall in marked. intros [= <-] H%Forall_inv. apply string_halting.
    apply (pairs_suffice _ (listed (with_pairs rules)) mark); [now apply is_plain_sound | | | now apply string_halting].
    - intros s l r I. apply in_or_app. right. exact (in_map (fun r => Rule (lhs r) (rhs r) false) _ _ I).
    - intros s a l x b v I (t & l' & r' & D%marked).
      destruct (is_suffix (b :: v) l) eqn:S; [left; now apply is_suffix_sound | right].
      apply in_or_app. left. apply in_flat_map. eexists. split; [exact I | now apply pairs_complete].
  Qed.
End Test.

(** The hint has the first letter of each left side, with its marked copy. *)
Definition dependency_pairs (marks : list (letter * letter)) : step := Step (test (table marks)) (test_sound _).
