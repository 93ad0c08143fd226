(** Tests that a deterministic automaton accepts the right sides of all forward closures, or of all overlap
    closures. It starts in state 1. *)

From Coq Require Import List Bool BinPos FMapPositive.
From Cycterm Require Import Rewriting Halting Systems Trie ForwardClosures OverlapClosures.
Import ListNotations.

Definition edge : Type := positive * letter * positive.

Definition transitions (edges : list edge) : trie positive :=
  fold_left (fun t '(p, a, q) => store [p; a] q t) edges bare.

Lemma transitions_sound edges p a q : lookup [p; a] (transitions edges) = Some q -> In (p, a, q) edges.
Proof.
  unfold transitions. induction edges as [| [[p' a'] q'] edges IH] using rev_ind; [cbn [fold_left]; now rewrite lookup_bare |].
  rewrite fold_left_app, in_app_iff. cbn [fold_left]. rewrite lookup_store.
  destruct list_eq_dec as [[= -> ->] |]; [intros [= ->]; right; now left | auto].
Qed.

Fixpoint run (next : trie positive) (p : positive) (w : word) : option positive :=
  match w with [] => Some p | a :: w => match lookup [p; a] next with Some q => run next q w | None => None end end.

Lemma run_app next u v : forall p, run next p (u ++ v) = match run next p u with Some q => run next q v | None => None end.
Proof. induction u as [| a u IH]; intros p; cbn [run app]; [| destruct lookup]; auto. Qed.

Section Automaton.
  Context (next : trie positive) (final : positive -> bool) (states : list positive) (sources : letter -> list positive).
  Context (depth : nat).
  Hypothesis all_states : forall w p, run next 1 w = Some p -> In p states.
  Hypothesis all_sources : forall p a q, lookup [p; a] next = Some q -> In p (sources a).

  Definition accepts (p : positive) (w : word) : bool := match run next p w with Some q => final q | None => false end.

  Lemma accepts_app p u v : accepts p (u ++ v) = true <-> exists q, run next p u = Some q /\ accepts q v = true.
  Proof.
    unfold accepts. rewrite run_app. destruct (run next p u); (split; [eauto; discriminate | now intros (? & [= <-] & ?) || intros (? & [=] & _)]).
  Qed.

  Definition covers (new old : positive) : Prop := forall w, accepts old w = true -> accepts new w = true.

  (** Each pair has a state that must exist, and one that it must cover. [known] has the pairs that were tested. *)
  Fixpoint all_cover (depth : nat) : list (option positive * positive) -> trie unit -> option (trie unit) :=
    fix each pairs known :=
      match pairs with
      | [] => Some known
      | (None, _) :: _ => None
      | (Some new, old) :: pairs =>
        if if Pos.eqb new old then true else has known [new; old] then each pairs known else
        match depth, implb (final old) (final new) with
        | S depth, true =>
          let further := flat_map (fun '(a, t) => match root t with Some q => [(lookup [new; a] next, q)] | None => [] end)
                           (followers [old] next) in
          match all_cover depth further known with Some known => each pairs (store [new; old] tt known) | None => None end
        | _, _ => None
        end
      end.

  Definition covered (pair : option positive * positive) : Prop := exists new, fst pair = Some new /\ covers new (snd pair).
  Definition trusted (known : trie unit) : Prop := forall new old, has known [new; old] = true -> covers new old.

  Lemma all_cover_sound n : forall pairs known more,
    all_cover n pairs known = Some more -> trusted known -> trusted more /\ Forall covered pairs.
  Proof.
    assert (settled : forall known new old, trusted known ->
      (if Pos.eqb new old then true else has known [new; old]) = true -> covered (Some new, old)).
    { intros known new old T H. exists new. split; [reflexivity |]. destruct (Pos.eqb_spec new old) as [-> |]; [easy | now apply T]. }
    induction n as [| n deeper]; induction pairs as [| [[new |] old] pairs IH]; intros known more H T;
      try discriminate; try (injection H as <-; now split);
      cbn [all_cover] in H, IH; (destruct (if Pos.eqb new old then _ else _) eqn:E; [destruct (IH _ _ H T); eauto |]);
      [discriminate |].
    destruct implb eqn:F; [| discriminate]. destruct (all_cover n _ known) as [between |] eqn:D; [| discriminate].
    destruct (deeper _ _ _ D T) as [T' further]. rewrite Forall_forall in further.
    assert (C : covers new old).
    { unfold covers, accepts. intros [| a w]; cbn [run]; [intros O; now rewrite O in F |].
      destruct (lookup [old; a] next) as [q |] eqn:L; [| easy]. apply (followers_spec [old]) in L as (t & I & root_t).
      destruct (further (lookup [new; a] next, q)) as (q' & N & C); [| cbn [fst] in N; rewrite N; apply C].
      apply in_flat_map. exists (a, t). rewrite root_t. split; [exact I | now left]. }
    destruct (IH _ _ H); [| split; [assumption | constructor; [now exists new | assumption]]].
    intros p q. unfold has. rewrite lookup_store. destruct list_eq_dec as [[= -> ->] |]; [auto | apply T'].
  Qed.

  Definition are_covered (pairs : list (option positive * positive)) : bool := if all_cover depth pairs bare then true else false.

  Lemma are_covered_sound pairs p r old y : are_covered pairs = true -> In (run next p r, old) pairs ->
    accepts old y = true -> accepts p (r ++ y) = true.
  Proof.
    unfold are_covered. destruct all_cover eqn:E; [| easy]. intros _ I A.
    apply all_cover_sound in E as [_ F]; [| intros ? ?; unfold has; now rewrite lookup_bare].
    rewrite Forall_forall in F. destruct (F _ I) as (new & N & C). apply accepts_app. eauto.
  Qed.

  Definition starts (l : word) : list positive := match l with [] => states | a :: _ => sources a end.

  Lemma starts_complete x p l q l' : run next 1 x = Some p -> run next p l = Some q -> l <> [] \/ l' = [] -> In p (starts (l ++ l')).
  Proof.
    destruct l as [| a l]; [intros ? _ [| ->]; [easy | cbn; eauto] |]. cbn [run]. destruct lookup eqn:E; [cbn; eauto | easy].
  Qed.

  Definition inside (r : rule) : list (option positive * positive) :=
    flat_map (fun p => match run next p (lhs r) with Some old => [(run next p (rhs r), old)] | None => [] end) (starts (lhs r)).

  Lemma inside_sound rules pairs s u v : are_covered pairs = true -> incl (flat_map inside rules) pairs ->
    rewrites (listed rules) s u v -> accepts 1 u = true -> accepts 1 v = true.
  Proof.
    intros C all [x l r y I] (p & X & (old & L & Y)%accepts_app)%accepts_app. apply accepts_app. exists p. split; [exact X |].
    apply (are_covered_sound _ _ _ old _ C); [| exact Y]. apply all, in_flat_map. eexists. split; [exact I |].
    apply in_flat_map. exists p. cbn [lhs rhs]. rewrite L. split; [| now left].
    rewrite <- (app_nil_r l). eauto using starts_complete.
  Qed.

  (** What is left of [l] behind its shortest prefix that is not empty and can end a word, if there is one. *)
  Fixpoint beyond (p : positive) (l : word) : word :=
    match l with
    | [] => []
    | a :: l => match lookup [p; a] next with Some q => if final q then l else beyond q l | None => [] end
    end.

  Lemma beyond_complete l1 l2 : forall p, l1 <> [] -> accepts p l1 = true -> exists m, beyond p (l1 ++ l2) = m ++ l2.
  Proof.
    unfold accepts. induction l1 as [| a l1 IH]; [easy |]. intros p _. cbn [run app beyond].
    destruct lookup as [q |]; [| easy]. destruct (final q) eqn:F; [eauto |].
    destruct l1; [cbn; congruence | now apply IH].
  Qed.

  Lemma at_end x l1 l2 : l1 <> [] -> accepts 1 (x ++ l1) = true ->
    exists p m, run next 1 x = Some p /\ In p (starts (l1 ++ l2)) /\ beyond p (l1 ++ l2) = m ++ l2.
  Proof.
    intros N (p & X & A)%accepts_app. destruct (beyond_complete l1 l2 p N A) as [m E]. exists p, m.
    unfold accepts in A. destruct (run next p l1) eqn:L; [eauto 6 using starts_complete | easy].
  Qed.

  Definition has_forward_closures (rules : list rule) : bool :=
    are_covered (flat_map inside rules) &&
    forallb (fun r => accepts 1 (rhs r) &&
      forallb (fun p => match beyond p (lhs r) with [] => true | _ => accepts p (rhs r) end) (starts (lhs r))) rules.

  Theorem forward_accepted rules : has_forward_closures rules = true ->
    forall w, forward_closure (listed rules) w -> accepts 1 w = true.
  Proof.
    intros [C ends]%andb_prop. rewrite forallb_forall in ends.
    induction 1 as [s l r I | | s x l1 l2 r _ IH I N1 N2].
    - now destruct (andb_prop _ _ (ends _ I)).
    - eauto using inside_sound, incl_refl.
    - destruct (at_end _ _ l2 N1 IH) as (p & m & X & P & E), (andb_prop _ _ (ends _ I)) as [_ H].
      rewrite forallb_forall in H. specialize (H _ P). cbn [lhs rhs] in H. rewrite E in H.
      apply accepts_app. exists p. now destruct m, l2.
  Qed.

  (** The states behind those suffixes of [l] that are not empty and can start a word. *)
  Fixpoint second_words (l : word) : list positive :=
    match l with
    | [] => []
    | _ :: rest => match run next 1 l with Some q => q :: second_words rest | None => second_words rest end
    end.

  Lemma second_words_complete m l q : l <> [] -> run next 1 l = Some q -> In q (second_words (m ++ l)).
  Proof.
    intros N E. induction m as [| a m IH]; [destruct l; [easy |]; cbn [app second_words]; rewrite E; now left |].
    cbn [app second_words]. destruct (run next 1 (a :: m ++ l)); cbn; auto.
  Qed.

  Definition across (r : rule) : list (option positive * positive) :=
    flat_map (fun p => match second_words (beyond p (lhs r)) with [] => [] | olds => map (pair (run next p (rhs r))) olds end)
      (starts (lhs r)).

  Definition has_overlap_closures (letters : list letter) (rules : list rule) : bool :=
    are_covered (flat_map inside rules ++ flat_map across rules) && forallb (fun a => accepts 1 [a]) letters.

  Theorem overlap_accepted letters rules : has_overlap_closures letters rules = true ->
    forall w, overlap_closure (listed rules) (fun a => In a letters) w -> accepts 1 w = true.
  Proof.
    intros [C single]%andb_prop. rewrite forallb_forall in single.
    induction 1 as [| | s x l1 m l2 r y _ first _ (old & L & Y)%accepts_app I N1 N2];
      [auto | eauto using inside_sound, incl_appl, incl_refl |].
    destruct (at_end _ _ (m ++ l2) N1 first) as (p & k & X & P & E). apply accepts_app. exists p. split; [exact X |].
    apply (are_covered_sound _ _ _ old _ C); [| exact Y]. apply in_or_app. right.
    apply in_flat_map. eexists. split; [exact I |]. apply in_flat_map. exists p. split; [exact P |].
    cbn [lhs rhs]. rewrite E, app_assoc. pose proof (second_words_complete (k ++ m) _ _ N2 L) as H.
    destruct second_words; [easy | now apply in_map].
  Qed.
End Automaton.
