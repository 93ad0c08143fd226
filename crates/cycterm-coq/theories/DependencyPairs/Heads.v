(** Decomposition along the dependency graph, for strings. A head is a letter that occurs only at the
    front of a side, with a head at the front of the other side too. No redex reaches over a head, so it
    is enough to look at words with one head, in front. Each head rule has a level, which cannot rise from
    one head step to the next. So each level can be treated alone, together with the other rules. *)

From Coq Require Import List Bool PArith NArith FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems.
Import ListNotations.

(** Whether one word is a prefix of the other. *)
Fixpoint agree (u v : word) : bool :=
  match u, v with
  | a :: u, b :: v => if Pos.eqb a b then agree u v else false
  | _, _ => true
  end.

Lemma agree_complete u : forall v x y, u ++ x = v ++ y -> agree u v = true.
Proof. induction u; intros [|] x y; cbn; try easy. intros [= <- E]. rewrite Pos.eqb_refl. eauto. Qed.

Fixpoint agrees_with_any (u : word) (sides : list word) : bool :=
  match sides with [] => false | v :: sides => if agree u v then true else agrees_with_any u sides end.

(** A prefix in which none of the sides can start, whatever follows it. *)
Fixpoint stable (sides : list word) (w : word) : word :=
  match w with
  | [] => []
  | a :: w => let p := a :: stable sides w in if agrees_with_any p sides then [] else p
  end.

Definition starts_with (p w : word) : Prop := exists z, w = p ++ z.

Lemma stable_starts sides w y : starts_with (stable sides w) (w ++ y).
Proof.
  induction w as [| a w [z E]]; [now exists y |]. cbn [stable].
  destruct agrees_with_any; [eexists; reflexivity | exists z; cbn; now rewrite E].
Qed.

Lemma stable_stays sides l r y : In l sides ->
  forall w x, starts_with (stable sides w) (x ++ l ++ y) -> starts_with (stable sides w) (x ++ r ++ y).
Proof.
  intros I. induction w as [| a w IH]; [eexists; reflexivity |]. cbn [stable].
  destruct agrees_with_any eqn:none; [eexists; reflexivity |]. intros [| b x] [z E].
  - exfalso. symmetry in E. apply (agree_complete _ l z y) in E. revert none E. generalize (a :: stable sides w). clear IH z.
    induction sides as [| v sides IH]; [easy |]. intros p. cbn. destruct (agree p v) eqn:?, I as [-> | I]; eauto; congruence.
  - injection E as -> E. destruct (IH x) as [z' F]; [now exists z |]. exists z'. cbn. now rewrite F.
Qed.

Section Heads.
  Context (is_head : letter -> bool).

  Definition headless (w : word) : Prop := Forall (fun a => is_head a = false) w.
  Definition is_headless (w : word) : bool := forallb (fun a => negb (is_head a)) w.
  Definition has_head (w : word) : bool := match w with a :: _ => is_head a | [] => false end.

  Lemma is_headless_sound w : is_headless w = true -> headless w.
  Proof. unfold is_headless. rewrite forallb_forall. intros H. apply Forall_forall. intros a ?. now apply negb_true_iff, H. Qed.

  Lemma headless_no_head x l y : headless (x ++ l ++ y) -> has_head l = false.
  Proof. intros [_ [H _]%Forall_app]%Forall_app. now destruct H. Qed.

  Definition is_shaped (r : rule) : bool :=
    if has_head (lhs r)
    then has_head (rhs r) && is_headless (tl (lhs r)) && is_headless (tl (rhs r))
    else match lhs r with [] => false | _ => negb (strict r) && is_headless (lhs r) && is_headless (rhs r) end.

  Context (rules : list rule) (shaped : forallb is_shaped rules = true).
  Let R := listed rules.
  Definition others : list rule := filter (fun r => negb (has_head (lhs r))) rules.

  Lemma shapes s l r : R s l r ->
    (exists a l' b r', l = a :: l' /\ r = b :: r' /\ is_head a = true /\ is_head b = true /\ headless l' /\ headless r') \/
    (s = false /\ l <> [] /\ headless l /\ headless r /\ listed others s l r).
  Proof.
    intros I. pose proof (proj1 (forallb_forall _ _) shaped _ I) as H. unfold is_shaped in H. cbn [lhs rhs strict] in H.
    destruct l as [| a l]; [easy |].
    destruct (has_head (a :: l)) eqn:E; apply andb_prop in H as [[H ?%is_headless_sound]%andb_prop ?%is_headless_sound].
    - destruct r as [| b r]; [easy |]. left. now exists a, l, b, r.
    - right. destruct s; [easy |]. repeat split; try easy. apply filter_In. cbn [lhs]. now rewrite E.
  Qed.

  Lemma headless_step s u v : rewrites R s u v -> headless u -> s = false /\ headless v /\ rewrites (listed others) s u v.
  Proof.
    intros [x l r y [(a & l' & b & r' & -> & -> & Ha & _) | (? & _ & _ & ? & ?)]%shapes] Hu.
    - apply headless_no_head in Hu. cbn in Hu. congruence.
    - unfold headless in *. rewrite !Forall_app in *. now repeat split.
  Qed.

  Lemma headless_halts w : headless w -> halts (rewrites R) w.
  Proof. apply halts_unless. intros s u v H step. right. now destruct (headless_step _ _ _ step H) as (? & ? & _). Qed.

  Lemma headed_step s a u w : is_head a = true -> headless u -> rewrites R s (a :: u) w ->
    (exists v, w = a :: v /\ s = false /\ headless v /\ rewrites (listed others) s u v) \/
    (exists l b r y, R s (a :: l) (b :: r) /\ u = l ++ y /\ w = b :: r ++ y /\ is_head b = true /\ headless (r ++ y)).
  Proof.
    intros Ha Hu [(v & H & ->) | (l & r & y & I & E & ->)]%rewrites_front; [eauto using headless_step | right].
    destruct (shapes _ _ _ I) as [(a' & l' & b & r' & -> & -> & _ & ? & _ & ?) | (_ & ? & F & _)].
    - injection E as <- ->. exists l', b, r', y. unfold headless in *. rewrite Forall_app in *. now repeat split.
    - destruct l; [easy |]. injection E as <- _. apply Forall_inv in F. congruence.
  Qed.

  Definition bounded (w : word) : Prop := w = [] \/ has_head w = true.

  Lemma bounded_step s u v : rewrites R s u v -> bounded u -> bounded v.
  Proof.
    intros ([| c x] & l & r & y & I & -> & ->)%rewrites_inv B; [| destruct B; [easy | now right]].
    destruct (shapes _ _ _ I) as [(a & l' & b & r' & _ & -> & _ & ? & _) | (_ & ? & F & _)]; [now right |].
    destruct l, B as [B | B]; try easy. apply Forall_inv in F. cbn in B. congruence.
  Qed.

  Lemma halts_before_head u v : bounded v -> halts (rewrites R) u -> halts (rewrites R) v -> halts (rewrites R) (u ++ v).
  Proof.
    intros B. apply (halts_apart _ _ _ (fun w u v => w = u ++ v /\ bounded v)); [| auto].
    clear u v B. intros s ? u v w [-> B]
      [(u' & H & ->) | [(v' & H & ->) | (x & l1 & l2 & r & y & I & ? & ? & _ & -> & _)]]%rewrites_app;
      [eauto 6 | eauto 7 using bounded_step | exfalso].
    destruct l1 as [| a l1], l2 as [| b l2], B as [B | B]; try easy.
    assert (F : headless (l1 ++ b :: l2)).
    { destruct (shapes _ _ _ I) as [(? & ? & ? & ? & [= <- <-] & _ & _ & _ & F & _) | (_ & _ & F & _)];
        [exact F | exact (Forall_inv_tail F)]. }
    apply Forall_elt in F. cbn in B. congruence.
  Qed.

  Lemma one_head_suffices : (forall a u, is_head a = true -> headless u -> halts (rewrites R) (a :: u)) ->
    forall w, halts (rewrites R) w.
  Proof.
    intros one w. assert (exists u v, w = u ++ v /\ headless u /\ bounded v /\ halts (rewrites R) v) as (u & v & -> & ? & ? & ?);
      [| auto using halts_before_head, headless_halts].
    induction w as [| a w (u & v & -> & ? & ? & ?)].
    - exists [], []. repeat apply conj; [reflexivity | constructor | now left | apply headless_halts; constructor].
    - destruct (is_head a) eqn:E.
      + exists [], ((a :: u) ++ v). repeat apply conj; [reflexivity | constructor | now right | auto using halts_before_head].
      + exists (a :: u), v. repeat apply conj; try easy. now constructor.
  Qed.

  (** The fronts of the sides of a head rule that the other rules cannot change, or cannot have made. *)
  Definition front (sides : list word) (w : word) : word := match w with a :: w => a :: stable sides w | [] => [] end.

  Lemma fronts_agree a r x l y : moves (rewrites (listed others)) false (r ++ x) (l ++ y) ->
    agree (front (map lhs others) (a :: r)) (a :: l) = true /\ agree (front (map rhs others) (a :: l)) (a :: r) = true.
  Proof.
    intros M. cbn. rewrite Pos.eqb_refl. split.
    - apply (moves_keep _ (starts_with (stable (map lhs others) r))) in M as [z E];
        [eauto using agree_complete | | apply stable_starts].
      intros s ? ? [p l' r' q I]. apply stable_stays, (in_map lhs _ _ I).
    - set (P := starts_with (stable (map rhs others) l)).
      apply (moves_keep _ (fun w => P w -> P (r ++ x))) in M as [z E];
        [eauto using agree_complete | | auto | apply stable_starts].
      intros s ? ? [p l' r' q I] back H. apply back. revert H. apply stable_stays, (in_map rhs _ _ I).
  Qed.

  Context (level : rule -> N) (cyclic : N -> Prop).

  Definition component (n : N) : list rule :=
    filter (fun r => if has_head (lhs r) then N.eqb (level r) n else true) rules.

  Hypothesis descends : forall p q, In p rules -> In q rules -> has_head (lhs p) = true -> has_head (lhs q) = true ->
    agree (front (map lhs others) (rhs p)) (lhs q) = true -> agree (front (map rhs others) (lhs q)) (rhs p) = true ->
    (level q < level p)%N \/ (level q = level p /\ cyclic (level p)).
  Hypothesis components_halt : forall n w, cyclic n -> halts (rewrites (listed (component n))) w.

  (** The word comes from a step with a head rule of level [n], and steps with the other rules. *)
  Definition after (n : N) (w : word) : Prop := exists s l a r x u,
    R s l (a :: r) /\ has_head l = true /\ level (Rule l (a :: r) s) = n /\
    w = a :: u /\ is_head a = true /\ headless u /\ moves (rewrites (listed others)) false (r ++ x) u.

  Lemma after_head_step s a l b r y : R s (a :: l) (b :: r) -> is_head a = true -> is_head b = true ->
    headless (r ++ y) -> after (level (Rule (a :: l) (b :: r) s)) (b :: r ++ y).
  Proof. intros. exists s, (a :: l), b, r, y, (r ++ y). auto 8 using stay. Qed.

  Lemma after_step n s u v : after n u -> rewrites R s u v ->
    (exists m, (m < n)%N /\ after m v) \/ (after n v /\ rewrites (listed (component n)) s u v /\ (s = false \/ cyclic n)).
  Proof.
    intros (t & l0 & a & r0 & x & w & I0 & H0 & <- & -> & Ha & Hw & M)
      [(w' & -> & -> & Hw' & step) | (l & b & r & y & I & -> & -> & Hb & Hr)]%headed_step; [| | assumption ..].
    - right. split; [exists t, l0, a, r0, x, w'; eauto 9 using moves_before, one_move | split; [| auto]].
      apply rewrites_cons. destruct step as [p l r q [I E%negb_true_iff]%filter_In].
      constructor. apply filter_In. now rewrite E.
    - pose proof (after_head_step _ _ _ _ _ _ I Ha Hb Hr) as next. destruct (fronts_agree a _ _ _ _ M) as [F G].
      destruct (descends _ _ I0 I H0 Ha F G) as [| [E ?]]; [eauto | right]. rewrite <- E in *.
      repeat apply conj; auto. apply (rewrite_at _ _ [] (a :: l) (b :: r)), filter_In. cbn. now rewrite Ha, N.eqb_refl.
  Qed.

  Lemma after_halts n : forall w, after n w -> halts (rewrites R) w.
  Proof.
    induction n as [n lower] using (well_founded_ind N.lt_wf_0). apply halts_unless. intros s u v Hu step.
    destruct (after_step _ _ _ _ Hu step) as [(m & ? & ?) | (Hv & _ & [| C])]; [eauto | auto | left].
    apply (halts_simulated _ (rewrites (listed (component n))) (fun u v => v = u /\ after n u)) with v; auto.
    clear s u v Hu Hv step. intros s u ? v [-> Hu] step.
    destruct (after_step _ _ _ _ Hu step) as [(m & ? & ?) | (? & ? & _)]; eauto 6 using one_move.
  Qed.

  Theorem components_suffice w : halts (rewrites R) w.
  Proof.
    apply one_head_suffices. intros a u Ha Hu.
    apply (halts_unless _ (fun w => exists u, w = a :: u /\ headless u)); [| eauto]. clear u Hu.
    intros s ? v (u & -> & Hu) [(u' & -> & ? & ? & _) | (l & b & r & y & I & _ & -> & ? & ?)]%headed_step;
      eauto using after_halts, after_head_step.
  Qed.
End Heads.
