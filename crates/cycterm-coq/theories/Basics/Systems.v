(** String rewriting with any set of rules over any type of letters. *)

From Coq Require Import List Bool FMapPositive.
From Cycterm Require Import Rewriting Halting.
Import ListNotations.

(** [R s l r] says that [l -> r] is a rule, and [s] whether it is strict. *)
Definition system (A : Type) := relative (list A).

Inductive rewrites {A} (R : system A) (s : bool) : list A -> list A -> Prop :=
  rewrite_at x l r y : R s l r -> rewrites R s (x ++ l ++ y) (x ++ r ++ y).

Definition listed (rules : list rule) : system letter := fun s l r => In (Rule l r s) rules.

(** Associates all concatenations to the right. *)
Ltac flatten := repeat (progress (cbn [app map]; rewrite ?map_app, <- ?app_assoc, ?app_nil_r)).

Section Systems.
  Context {A : Type} (R : system A).

  Lemma rewrites_intro x y s l r u v : R s l r -> u = x ++ l ++ y -> v = x ++ r ++ y -> rewrites R s u v.
  Proof. intros H -> ->. now constructor. Qed.

  Lemma rewrites_inv s u v : rewrites R s u v -> exists x l r y, R s l r /\ u = x ++ l ++ y /\ v = x ++ r ++ y.
  Proof. destruct 1. eauto 7. Qed.

  Lemma rewrites_between x y s u v : rewrites R s u v -> rewrites R s (x ++ u ++ y) (x ++ v ++ y).
  Proof. destruct 1 as [p l r q H]. apply (rewrites_intro (x ++ p) (q ++ y) _ _ _ _ _ H); now flatten. Qed.

  Lemma rewrites_cons a s u v : rewrites R s u v -> rewrites R s (a :: u) (a :: v).
  Proof. destruct 1 as [x l r y H]. now apply (rewrite_at R s (a :: x)). Qed.

  Lemma halts_factor x y u : halts (rewrites R) (x ++ u ++ y) -> halts (rewrites R) u.
  Proof. apply (halts_mapped _ _ (fun u => x ++ u ++ y)). auto using one_move, rewrites_between. Qed.

  Lemma halts_suffix x u : halts (rewrites R) (x ++ u) -> halts (rewrites R) u.
  Proof. intros H. apply (halts_factor x []). now rewrite app_nil_r. Qed.

  Lemma rewrites_front s a u w : rewrites R s (a :: u) w ->
    (exists v, rewrites R s u v /\ w = a :: v) \/ (exists l r y, R s l r /\ a :: u = l ++ y /\ w = r ++ y).
  Proof.
    intros ([| b x] & l & r & y & H & E & ->)%rewrites_inv; [right; eauto 6 | left].
    injection E as -> ->. eexists. split; [constructor; exact H | reflexivity].
  Qed.

  (** A step in [u ++ v] is in [u], in [v], or has letters of both. *)
  Lemma rewrites_app s u v w : rewrites R s (u ++ v) w ->
    (exists u', rewrites R s u u' /\ w = u' ++ v) \/ (exists v', rewrites R s v v' /\ w = u ++ v') \/
    (exists x l1 l2 r y, R s (l1 ++ l2) r /\ l1 <> [] /\ l2 <> [] /\ u = x ++ l1 /\ v = l2 ++ y /\ w = x ++ r ++ y).
  Proof.
    intros (x & l & r & y & H & E & ->)%rewrites_inv.
    assert (behind : forall m, x = u ++ m -> v = m ++ l ++ y -> exists v', rewrites R s v v' /\ x ++ r ++ y = u ++ v').
    { intros m -> ->. exists (m ++ r ++ y). split; [now constructor | now flatten]. }
    assert (before : forall m, u = x ++ l ++ m -> y = m ++ v -> exists u', rewrites R s u u' /\ x ++ r ++ y = u' ++ v).
    { intros m -> ->. exists (x ++ r ++ m). split; [now constructor | now flatten]. }
    apply app_eq_app in E as [l1 [[-> E] | [? ?]]]; [| eauto].
    destruct l1 as [| a l1]; [right; left; apply (behind []); now rewrite ?app_nil_r |].
    apply app_eq_app in E as [l2 [[-> ->] | [E ?]]]; [| rewrite E in *; eauto].
    destruct l2 as [| b l2]; [left; apply (before []); now rewrite ?app_nil_r |].
    right. right. exists x, (a :: l1), (b :: l2), r, y. now repeat split.
  Qed.

  (** All rules are strict, and no left side is empty. *)
  Definition plain : Prop := forall s l r, R s l r -> s = true /\ l <> [].

  Lemma plain_moves s u v : plain -> rewrites R s u v -> moves (rewrites R) true u v.
  Proof. intros P H. apply one_move. destruct H as [x l r y H]. destruct (P _ _ _ H) as [-> _]. now constructor. Qed.

  Lemma plain_halts_nil : plain -> halts (rewrites R) [].
  Proof.
    intros P. apply halts_steps. intros s w (x & l & r & y & H & E & _)%rewrites_inv.
    destruct (P _ _ _ H), x, l; easy.
  Qed.

  (** In a word that halts, rewriting and dropping the first letter cannot go on for ever. *)
  Lemma suffix_induction (P : list A -> Prop) : plain ->
    (forall u, (forall s v, rewrites R s u v -> P v) -> (forall x v, x <> [] -> u = x ++ v -> P v) -> P u) ->
    forall u, halts (rewrites R) u -> P u.
  Proof.
    intros Pl step u H. enough (G : forall v x, u = x ++ v -> P v) by now apply (G u []).
    induction H as [u _ IH].
    enough (G : forall w z, u = z ++ w -> forall x v, w = x ++ v -> P v) by (intros v x; now apply (G u [])).
    assert (reduct : forall z v s v', u = z ++ v -> rewrites R s v v' -> P v').
    { intros z v s v' -> H. apply (rewrites_between z []) in H. rewrite !app_nil_r in H. eauto using plain_moves. }
    induction w as [| a w shorter]; intros z E x v F.
    - destruct x, v; try easy. apply step; [eauto | now intros [|]].
    - specialize (shorter (z ++ [a]) ltac:(now flatten)). destruct x as [| b x]; [| injection F; eauto].
      cbn in F. subst v. apply step; [eauto |]. intros [| b x] v N F; [easy | injection F; eauto].
  Qed.
End Systems.

(** Renaming letters, even if some become equal, turns derivations into derivations. *)
Lemma halts_renamed {A B} (R : system A) (Q : system B) (f : A -> B) :
  (forall s l r, R s l r -> Q s (map f l) (map f r)) -> forall w, halts (rewrites Q) (map f w) -> halts (rewrites R) w.
Proof. intros H. apply halts_mapped. destruct 1. apply one_move. rewrite !map_app. constructor. auto. Qed.

Lemma listed_steps rules s u v : rewrites (listed rules) s u v <-> steps_with string_step rules s u v.
Proof.
  split.
  - destruct 1 as [x l r y H]. exists (Rule l r s). repeat split; [exact H | now exists x, y].
  - intros ([l r t] & H & <- & x & y & -> & ->). now constructor.
Qed.

Lemma listed_halts rules w : halts (rewrites (listed rules)) w <-> halts (steps_with string_step rules) w.
Proof. split; apply (halts_mapped _ _ (fun w => w)); intros; now apply one_move, listed_steps. Qed.

Theorem string_halting rules : string_terminating rules <-> forall w, halts (rewrites (listed rules)) w.
Proof.
  split; intros H; [intros w; now apply listed_halts, terminating_halts |].
  apply halting_terminates. intros w. now apply listed_halts.
Qed.

Definition is_plain (rules : list rule) : bool :=
  forallb (fun r => match lhs r with [] => false | _ => strict r end) rules.

Lemma is_plain_sound rules : is_plain rules = true -> plain (listed rules).
Proof. unfold is_plain. rewrite forallb_forall. intros H s l r I%H. now destruct l. Qed.

(** A hint about letters, as a map. *)
Definition table {V} (entries : list (letter * V)) : PositiveMap.t V :=
  fold_left (fun map entry => PositiveMap.add (fst entry) (snd entry) map) entries (PositiveMap.empty V).
