(** A transformation as a step of a termination proof, since it is sound, and as a reduction, since it is
    complete. Its symbols are numbered, and a rule with an empty left side first gets a letter on both sides. *)

From Coq Require Import List Bool PArith NArith FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Cycles Simulation.
Import ListNotations.

Definition proper (letters : list letter) (rules : list rule) : Prop :=
  forall r, In r rules -> lhs r <> [] /\ incl (lhs r) letters /\ incl (rhs r) letters.

Definition decodes {S} (decode : letter -> S) (rules : list rule) (Q : system S) : Prop :=
  forall s l r, listed rules s l r -> Q s (map decode l) (map decode r).

Record transformation := Transformation {
  symbol : Type;
  equal : forall a b : symbol, {a = b} + {a <> b};
  blank : symbol;
  (** An old letter, or the place among the new ones, given the number of letters and the place of each. *)
  place : N -> (letter -> N) -> symbol -> letter + N;
  from_cycles : bool;
  auxiliary_rules : list letter -> list rule -> list (list symbol * list symbol);
  simulating_rules : list rule -> list (list symbol * list symbol * bool);
  is_sound : forall counts letters rules, proper letters rules ->
    (forall w, halts (rewrites (transformed counts (auxiliary_rules letters rules) (simulating_rules rules))) w) ->
    forall u, incl u letters -> halts (in_mode from_cycles (listed rules)) u;
  is_complete : forall letters rules decode new, proper letters rules ->
    decodes decode new (transformed (forallb strict rules) (auxiliary_rules letters rules) (simulating_rules rules)) ->
    terminates from_cycles (listed rules) -> terminates (negb from_cycles) (listed new) }.

Lemma all_count step rules : forallb strict rules = true -> forall s u v, steps_with step rules s u v -> s = true.
Proof. rewrite forallb_forall. intros H s u v (r & I & <- & _). auto. Qed.

Lemma strings_decoded {S} (decode : letter -> S) new Q :
  decodes decode new Q -> (forall w, halts (rewrites Q) w) -> terminates false (listed new).
Proof. intros D H w. apply halts_of_string, (halts_renamed _ _ _ D), H. Qed.

Lemma conjugate_incl u v (letters : list letter) : conjugate u v -> incl u letters -> incl v letters.
Proof. intros (x & y & -> & ->) []%incl_app_inv. now apply incl_app. Qed.

Lemma cycles_simulated {S} (Q : relative S) (framed : word -> S) letters rules : proper letters rules ->
  (forall r u w, In r rules -> incl u letters -> conjugate u (lhs r ++ w) ->
     exists v, conjugate (rhs r ++ w) v /\ moves Q (strict r) (framed u) (framed v)) ->
  (forall w, halts Q w) -> forall u, incl u letters -> halts (in_mode true (listed rules)) u.
Proof.
  intros P simulates H u own.
  apply (halts_simulated _ Q (fun u z => exists v, conjugate v u /\ incl v letters /\ z = framed v)) with (framed u);
    [| eauto using conjugate_refl | apply H].
  clear u own. intros s u ? u' (v & C & own & ->) step. right. destruct step as [s x l r y I | x y _].
  - assert (L : conjugate v (l ++ y ++ x)) by (apply (conjugate_trans _ _ _ C); exists x, (l ++ y); now flatten).
    destruct (simulates _ _ _ I own L) as (v' & R & M). exists (framed v'). split; [exact M |]. exists v'. repeat split.
    + apply conjugate_trans with (r ++ y ++ x); [destruct R as (p & q & ? & ?); now exists q, p | exists (r ++ y), x; now flatten].
    + apply (conjugate_incl _ _ _ R), incl_app; [apply (P _ I) | apply (incl_app_inv l), (conjugate_incl _ _ _ L own)].
  - exists (framed v). split; [apply stay |]. exists v. repeat split; auto. apply (conjugate_trans _ _ _ C). now exists x, y.
Qed.

Section Sources.
  Context (letters : list letter) (rules : list rule).

  Definition sources : list rule :=
    flat_map (fun r => match lhs r with [] => map (fun a => Rule [a] (rhs r ++ [a]) (strict r)) letters | _ => [r] end) rules.

  Lemma sources_complete c : terminates c (listed rules) -> terminates c (listed sources).
  Proof.
    intros H w. apply (halts_instances c _ (listed rules)), H. intros s l r ([[| b l'] r' t] & I & J)%in_flat_map.
    - apply in_map_iff in J as (a & [= <- <- <-] & _). exact (rewrite_at (listed rules) _ [] _ _ [a] I).
    - destruct J as [[= <- <- <-] | []]. now apply rule_rewrites.
  Qed.

  Hypothesis own : forall s l r, listed rules s l r -> incl l letters /\ incl r letters.

  Lemma sources_proper : proper letters sources.
  Proof.
    intros r ([[| b l] r' t] & [L R]%own & J)%in_flat_map; [apply in_map_iff in J as (a & <- & ?) | now destruct J as [<- | []]].
    cbn. repeat split; auto using incl_app, incl_cons. discriminate.
  Qed.

  Lemma source_move c s x l r y : listed rules s l r -> incl y letters -> l ++ y <> [] ->
    moves (in_mode c (listed sources)) s (x ++ l ++ y) (x ++ r ++ y).
  Proof.
    intros I Y N. destruct l as [| b l]; [destruct y as [| a y]; [easy |] |].
    - apply (rule_move _ _ x y _ [a] (r ++ [a])); [| now flatten ..]. apply in_flat_map. eexists. split; [exact I |].
      apply (in_map (fun a => Rule [a] (r ++ [a]) s)), Y. now left.
    - apply one_move, by_rule, in_flat_map. eexists. split; [exact I | now left].
  Qed.

  Lemma sources_sound c : letters <> [] ->
    (forall u, incl u letters -> halts (in_mode c (listed sources)) u) -> terminates c (listed rules).
  Proof.
    intros some H. set (f := map (to_own letters)). pose proof (fun w => to_own_incl letters w some) as known.
    assert (fixed : forall x u y, incl u letters -> f (x ++ u ++ y) = f x ++ u ++ f y)
      by (intros x u y U; unfold f; now rewrite !map_app, (to_own_same _ u)).
    destruct c.
    - apply ignore_empty. intros w. generalize (H _ (known w)). apply (halts_mapped _ _ f).
      intros s u v ([t x l r y I | x y _] & N & _); [| unfold f; rewrite !map_app; now apply one_move, by_turn].
      destruct (own _ _ _ I). rewrite !fixed by assumption.
      apply moves_after with false (l ++ f (y ++ x)); [apply (turn_move _ (f x) (l ++ f y)); unfold f; now flatten |].
      apply moves_before with false (r ++ f (y ++ x)); [| apply (turn_move _ (r ++ f y) (f x)); unfold f; now flatten].
      apply (source_move _ _ [] _ _ _ I (known _)). now destruct x, l, y.
    - intros w. generalize (H _ (known (w ++ [xH]))). apply (halts_mapped _ _ (fun w => f (w ++ [xH]))).
      intros s u v [t x l r y I |]; [| discriminate]. destruct (own _ _ _ I). rewrite <- !app_assoc, !fixed by assumption.
      apply (source_move _ _ _ _ _ _ I (known _)). now destruct l, y.
  Qed.
End Sources.

Definition rule_eq_dec (p q : rule) : {p = q} + {p <> q}.
Proof. decide equality; first [apply bool_dec | apply (list_eq_dec Pos.eq_dec)]. Defined.

Definition all_in {A} (dec : forall a b : A, {a = b} + {a <> b}) (some all : list A) : bool :=
  forallb (fun a => if in_dec dec a all then true else false) some.

Lemma all_in_sound {A} dec (some all : list A) : all_in dec some all = true -> incl some all.
Proof. unfold all_in. rewrite forallb_forall. intros H a I%H. now destruct in_dec. Qed.

Fixpoint numbered {A} (n : N) (l : list A) : list (A * N) :=
  match l with [] => [] | a :: l => (a, n) :: numbered (N.succ n) l end.

(** The hints are the first new letter, the old letters, and the rules in the order that numbers the symbols. *)
Section Test.
  Context (t : transformation) (first_new : letter) (letters : list letter) (rules : list rule).
  Let old := sources letters rules.

  Definition code : symbol t -> letter :=
    let places := table (numbered 0 letters) in
    let count := N.of_nat (length letters) in
    fun a => match place t count (fun a => match PositiveMap.find a places with Some n => n | None => 0%N end) a with
      | inl a => a | inr N0 => first_new | inr (Npos n) => Pos.add first_new n end.

  Definition new_rules : list (list (symbol t) * list (symbol t) * bool) :=
    let counts := forallb strict old in map (fun r => (r, counts)) (auxiliary_rules t letters old) ++ simulating_rules t old.

  Lemma in_new_rules s l r :
    In (l, r, s) new_rules <-> transformed (forallb strict old) (auxiliary_rules t letters old) (simulating_rules t old) s l r.
  Proof.
    unfold new_rules, transformed. rewrite in_app_iff, in_map_iff. apply or_iff_compat_r.
    split; [now intros (? & [= -> <-] & ?) | intros [-> ?]; eauto].
  Qed.

  Definition encoded : list rule := let code := map code in map (fun '(l, r, s) => Rule (code l) (code r) s) new_rules.
  Definition target : goal := Claim (if from_cycles t then Strings else Cycles) encoded.

  Definition applies (g : goal) : bool :=
    eqb (is_cyclic g) (from_cycles t) && all_in rule_eq_dec rules (rules_of g) && all_in rule_eq_dec (rules_of g) rules
    && forallb (fun r => all_in Pos.eq_dec (lhs r ++ rhs r) letters) rules && (if letters then false else true).

  Lemma applies_spec g : applies g = true -> is_cyclic g = from_cycles t /\
    (forall s l r, listed rules s l r <-> system_of g s l r) /\
    (forall s l r, listed rules s l r -> incl l letters /\ incl r letters) /\ letters <> [].
  Proof.
    unfold applies. rewrite !andb_true_iff, forallb_forall. intros [[[[?%eqb_prop A%all_in_sound] B%all_in_sound] own] N].
    split; [assumption | split; [split; [apply A | apply B] | split; [| now destruct letters]]].
    intros s l r I%own%all_in_sound. now apply incl_app_inv.
  Qed.

  Lemma target_holds : holds target <-> terminates (negb (from_cycles t)) (listed encoded).
  Proof. unfold target. destruct from_cycles; [apply string_terminates | apply cycle_terminates]. Qed.

  Theorem step_is_sound : sound (fun g => if applies g then Some [target] else None).
  Proof.
    intros g subgoals. destruct applies eqn:A; [| easy]. apply applies_spec in A as (C & same & own & some).
    intros [= <-] H%Forall_inv%target_holds. apply holds_terminates. intros _. rewrite C.
    apply (terminates_subset _ _ (listed rules)); [apply same |].
    apply (sources_sound _ _ own _ some), (is_sound t (forallb strict old) _ _ (sources_proper _ _ own)).
    intros w. apply (halts_renamed _ (listed encoded) code), (halts_as_string _ _ _ (H _)).
    intros s l r I%in_new_rules. apply in_map_iff. now exists (l, r, s).
  Qed.

  Definition as_step : step := Step _ step_is_sound.

  (** For completeness, different symbols must have different numbers. *)
  Definition symbols : list (symbol t) := flat_map (fun '(l, r, _) => l ++ r) new_rules.
  Definition decode : letter -> symbol t :=
    let code := code in
    let meanings := table (map (fun a => (code a, a)) symbols) in
    fun n => match PositiveMap.find n meanings with Some a => a | None => blank t end.
  Definition is_injective : bool :=
    let code := code in let decode := decode in forallb (fun a => if equal t (decode (code a)) a then true else false) symbols.

  Theorem reduction_is_complete : complete (fun g =>
    match kind_of g with Circulating => None | _ => if applies g && is_injective then Some target else None end).
  Proof.
    intros g reduced E. assert (kind_of g <> Circulating /\ applies g && is_injective = true /\ reduced = target)
      as (K & [(C & same & own & _)%applies_spec J]%andb_prop & ->) by (destruct (kind_of g), andb; now inversion E).
    intros H%holds_terminates; [| easy]. rewrite C in H. apply target_holds.
    apply (is_complete t _ _ decode _ (sources_proper _ _ own)).
    - intros s ? ? ([[l r] ?] & [= <- <- ->] & I)%in_map_iff. unfold is_injective in J. rewrite forallb_forall in J.
      assert (back : forall w, incl w (l ++ r) -> map decode (map code w) = w).
      { intros w W. rewrite map_map. rewrite <- (map_id w) at 2. apply map_ext_in. intros a A%W.
        specialize (J a ltac:(apply in_flat_map; now exists (l, r, s))). now destruct equal. }
      rewrite !back by auto using incl_appl, incl_appr, incl_refl. now apply in_new_rules.
    - apply sources_complete. revert H. apply terminates_subset, same.
  Qed.

  Definition as_reduction : reduction := Reduction _ reduction_is_complete.
End Test.
