(** What the transformations of Sabel and Zantema (section 3) have in common. The new system has
    auxiliary rules, which only move markers about, and rules that each complete a step of the old one. *)

From Coq Require Import List NArith.
From Cycterm Require Import Rewriting Halting Systems PathOrder Typing.
Import ListNotations.

Section Stages.
  Context {S : Type}.

  (** Path orders, tried one after the other. Each has a word of ranks for a symbol, and may read from the right. *)
  Definition value (stage : bool * (S -> list N)) (w : list S) : list N :=
    flat_map (snd stage) (if fst stage then rev w else w).

  Fixpoint decreases (stages : list (bool * (S -> list N))) (l r : list S) : Prop :=
    match stages with
    | [] => False
    | stage :: stages =>
      match compare (value stage l) (value stage r) with Gt => True | Eq => decreases stages l r | Lt => False end
    end.

  Lemma decreases_well_founded stages :
    well_founded (fun v u => exists x l r y, decreases stages l r /\ u = x ++ l ++ y /\ v = x ++ r ++ y).
  Proof.
    induction stages as [| stage stages later]; intros w; [constructor; now intros ? (? & ? & ? & ? & [] & _) |].
    remember (value stage w) as n eqn:E. revert w E.
    induction n as [n lower] using (well_founded_ind below_well_founded).
    induction w as [w IH] using (well_founded_ind later). intros ->. constructor. intros ? (x & l & r & y & D & -> & ->).
    assert (exists p q, forall u, value stage (x ++ u ++ y) = p ++ value stage u ++ q) as (p & q & around).
    { unfold value. destruct stage as [[|] f]; cbn [fst snd];
        [exists (flat_map f (rev y)), (flat_map f (rev x)) | exists (flat_map f x), (flat_map f y)];
        intros u; now rewrite ?rev_app_distr, !flat_map_app, <- ?app_assoc. }
    cbn [decreases] in D. pose proof (compare_sound (value stage l) (value stage r)) as C. destruct compare; [| easy |].
    - apply IH; [now exists x, l, r, y | now rewrite !around, C].
    - eapply lower; [| reflexivity]. rewrite !around. now apply below_between.
  Qed.
End Stages.

Section Simulation.
  Context {S : Type} (counts : bool) (auxiliary : list (list S * list S)) (simulating : list (list S * list S * bool)).

  (** In the plain form of a transformation the auxiliary rules count as strict. *)
  Definition transformed : system S := fun s l r => (s = counts /\ In (l, r) auxiliary) \/ In (l, r, s) simulating.
  Notation Q := (rewrites transformed).

  Lemma auxiliary_move x l r y s u v :
    In (l, r) auxiliary -> u = x ++ l ++ y -> moves Q s (x ++ r ++ y) v -> moves Q s u v.
  Proof. intros I ->. apply any_move with counts. constructor. now left. Qed.

  Lemma simulating_move x l r y s u v :
    In (l, r, s) simulating -> u = x ++ l ++ y -> moves Q false (x ++ r ++ y) v -> moves Q s u v.
  Proof. intros I ->. apply moves_before, one_move. constructor. now right. Qed.

  Lemma sweep_right x (head : list S) (f g : letter -> S) w y s u v :
    (forall a, In a w -> In (head ++ [f a], g a :: head) auxiliary) ->
    u = x ++ head ++ map f w ++ y -> moves Q s (x ++ map g w ++ head ++ y) v -> moves Q s u v.
  Proof.
    intros I ->. revert x. induction w as [| a w IH]; intros x M; [exact M |].
    apply (auxiliary_move x _ _ (map f w ++ y) _ _ _ (I a (in_eq _ _))); [now flatten |].
    specialize (IH (fun b H => I b (in_cons _ _ _ H)) (x ++ [g a])). revert IH. flatten. auto.
  Qed.

  Lemma sweep_left x (head : list S) (f g : letter -> S) w y s u v :
    (forall a, In a w -> In (f a :: head, head ++ [g a]) auxiliary) ->
    u = x ++ map f w ++ head ++ y -> moves Q s (x ++ head ++ map g w ++ y) v -> moves Q s u v.
  Proof.
    intros I ->. revert x. induction w as [| a w IH] in y, I |- * using rev_ind; intros x M; [exact M |].
    apply (auxiliary_move (x ++ map f w) _ _ y _ _ _ (I a (in_elt _ _ _))); [now flatten |].
    flatten. apply IH; [auto using in_or_app | revert M; now flatten].
  Qed.

  (** The converse: each typed word stands for a word of the old system, which auxiliary steps leave as it
      is. That word is put together from parts, some of which are empty before or behind a type. *)
  Context {T K : Type} (on_left on_right : S -> T) (part : K -> S -> word) (empty_before empty_behind : T -> list K).
  Context (source : relative word) (same : word -> word -> Prop) (meaning : list S -> word) (good : list S -> Prop).
  Context (stages : list (bool * (S -> list N))).
  Notation typed := (typed on_left on_right).

  Definition lacks (ks : list K) (w : list S) : Prop := Forall (fun k => flat_map (part k) w = []) ks.

  Definition in_context (P : list S -> list S -> Prop) (l r : list S) : Prop :=
    l <> [] /\ exists p q, typed p l q /\ typed p r q /\
      forall x y, lacks (empty_before p) x -> lacks (empty_behind q) y -> P (x ++ l ++ y) (x ++ r ++ y).

  Hypothesis parts_before : forall a,
    Forall (fun k => In k (empty_before (on_left a)) /\ part k a = []) (empty_before (on_right a)).
  Hypothesis parts_behind : forall a,
    Forall (fun k => In k (empty_behind (on_right a)) /\ part k a = []) (empty_behind (on_left a)).
  Hypothesis same_steps : forall s u v w, same u v -> source s v w -> source s u w.
  Hypothesis auxiliary_ends : Forall (fun '(l, r) => decreases stages l r) auxiliary.
  Hypothesis auxiliary_keeps :
    Forall (fun '(l, r) => in_context (fun u v => good u -> good v /\ same (meaning u) (meaning v)) l r) auxiliary.
  Hypothesis simulating_steps :
    Forall (fun '(l, r, s) => in_context (fun u v => good v /\ source s (meaning u) (meaning v)) l r) simulating.
  Hypothesis all_count : counts = true -> forall s u v, source s u v -> s = true.

  Lemma lacks_before x : forall t t', typed t x t' -> lacks (empty_before t') x.
  Proof.
    unfold lacks. induction x as [| a x IH] using rev_ind; intros t t'; [intros _; now apply Forall_forall |].
    intros (m & Hx%IH & -> & <-)%typed_app. generalize (parts_before a). apply Forall_impl. intros k [I E].
    rewrite Forall_forall in Hx. rewrite flat_map_app, Hx by exact I. cbn. now rewrite E.
  Qed.

  Lemma lacks_behind y : forall t t', typed t y t' -> lacks (empty_behind t) y.
  Proof.
    unfold lacks. induction y as [| a y IH]; intros t t'; [intros _; now apply Forall_forall |].
    intros [-> Hy%IH]. generalize (parts_behind a). apply Forall_impl. intros k [I E].
    rewrite Forall_forall in Hy. cbn. now rewrite E, Hy.
  Qed.

  Lemma in_any_context P l r x y : in_context P l r -> is_typed on_left on_right (x ++ l ++ y) ->
    is_typed on_left on_right (x ++ r ++ y) /\ P (x ++ l ++ y) (x ++ r ++ y).
  Proof.
    intros (N & p & q & L & R & H) (t & t' & [Hx Hy]%(typed_context _ _ _ _ _ _ _ N L)).
    split; [exists t, t'; eauto using typed_join | eauto using lacks_before, lacks_behind].
  Qed.

  Lemma transformed_typed s l r : transformed s l r -> l <> [] /\ exists p q, typed p l q /\ typed p r q.
  Proof.
    rewrite Forall_forall in auxiliary_keeps, simulating_steps.
    intros [[_ (? & p & q & ? & ? & _)%auxiliary_keeps] | (? & p & q & ? & ? & _)%simulating_steps]; eauto.
  Qed.

  (** Auxiliary steps cannot go on for ever, so only the other steps have to be looked at. *)
  Lemma halts_by_simulating (P : list S -> Prop) :
    (forall u v, P u -> (good u -> good v /\ same (meaning u) (meaning v)) -> P v) ->
    (forall s u v, P u -> is_typed on_left on_right v -> good v -> source s (meaning u) (meaning v) ->
       halts Q v \/ (s = false /\ P v)) ->
    forall w, is_typed on_left on_right w -> P w -> halts Q w.
  Proof.
    intros keeps steps. rewrite Forall_forall in auxiliary_ends, auxiliary_keeps, simulating_steps.
    assert (cases : forall s u v, Q s u v -> is_typed on_left on_right u -> P u -> halts Q v \/
      (is_typed on_left on_right v /\ P v /\
       if counts then exists x l r y, decreases stages l r /\ u = x ++ l ++ y /\ v = x ++ r ++ y else s = false)).
    { intros s ? ? [x l r y [[-> I] | I]] Tu Pu.
      - destruct (in_any_context _ _ _ _ _ (auxiliary_keeps _ I) Tu). right. repeat apply conj; eauto.
        destruct counts; [| reflexivity]. exists x, l, r, y. now apply auxiliary_ends in I.
      - destruct (in_any_context _ _ _ _ _ (simulating_steps _ I) Tu) as (Tv & G & H).
        destruct (steps _ _ _ Pu Tv G H) as [| [-> ?]]; [auto | right].
        destruct counts; [discriminate (all_count eq_refl _ _ _ H) | auto]. }
    revert cases. generalize transformed. intros R cases. destruct counts.
    - induction w as [w IH] using (well_founded_ind (decreases_well_founded stages)). intros Tw Pw.
      apply halts_steps. intros s v step. destruct (cases _ _ _ step Tw Pw) as [| (? & ? & ?)]; auto.
    - intros w Tw Pw. apply (halts_unless _ (fun w => is_typed on_left on_right w /\ P w)); [| auto].
      intros s u v [Tu Pu] step. destruct (cases _ _ _ step Tu Pu); tauto.
  Qed.

  Lemma good_halts u : halts source u -> forall w, is_typed on_left on_right w -> good w -> meaning w = u -> halts Q w.
  Proof.
    induction 1 as [u _ IH]. intros w Tw G E.
    apply (halts_by_simulating (fun w => good w /\ forall z, moves source true (meaning w) z -> moves source true u z));
      [| | exact Tw | now rewrite E].
    - intros a b [Ga follows] [Gb Sab]%(fun H => H Ga). split; [exact Gb |]. intros z M. apply follows.
      inversion M; subst; [eapply strict_move | eapply any_move]; eauto.
    - intros [|] a b [_ follows] Tb Gb step; [left; eauto using one_move | right; eauto using any_move].
  Qed.

  Theorem transformed_halts (blank : S) : (forall u, halts source u) -> forall w, halts Q w.
  Proof.
    intros H. apply (typed_words_suffice _ _ _ transformed_typed blank). intros w Tw.
    apply (halts_by_simulating (fun _ => True)); eauto using good_halts.
  Qed.
End Simulation.
