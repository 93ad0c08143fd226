(** Finite derivations on strings and on cycles, and how to replay them. All witnesses of
    non-termination are made of these. *)

From Coq Require Import List Bool BinPos BinNat.
From Cycterm Require Import Rewriting Goals Checker Halting Systems.
Import ListNotations.

Lemma conjugate_app (x y : word) : conjugate (x ++ y) (y ++ x).
Proof. now exists x, y. Qed.

Lemma conjugate_refl u : conjugate u u.
Proof. exists [], u. now rewrite app_nil_r. Qed.

Lemma conjugate_sym u v : conjugate u v -> conjugate v u.
Proof. intros (x & y & -> & ->). apply conjugate_app. Qed.

Lemma conjugate_trans u v w : conjugate u v -> conjugate v w -> conjugate u w.
Proof.
  intros (x & y & -> & ->) (p & q & E & ->). apply app_eq_app in E as [m [[-> ->] | [-> ->]]].
  - exists (x ++ p), m. split; now flatten.
  - exists m, (q ++ y). split; now flatten.
Qed.

(** On cycles, a rotation counts as one more weak step. *)
Definition turns (cyclic : bool) (rules : list rule) : relative word :=
  fun s u v => rewrites (listed rules) s u v \/ (cyclic = true /\ s = false /\ conjugate u v).

Definition derives cyclic rules := moves (turns cyclic rules).
Definition all_halt cyclic rules := forall w, halts (turns cyclic rules) w.

Lemma derives_rule cyclic rules r x y :
  In r rules -> derives cyclic rules (strict r) (x ++ lhs r ++ y) (x ++ rhs r ++ y).
Proof. intros H. apply one_move. left. constructor. now destruct r. Qed.

Lemma derives_rotation rules u v : conjugate u v -> derives true rules false u v.
Proof. intros H. apply one_move. now right. Qed.

Lemma derives_between cyclic rules x y s u v :
  derives false rules s u v -> derives cyclic rules s (x ++ u ++ y) (x ++ v ++ y).
Proof.
  apply (moves_map _ _ (fun u => x ++ u ++ y)). intros t a b [H | []]; [| easy].
  apply one_move. left. now apply rewrites_between.
Qed.

Lemma derives_cycle_step rules r u v : In r rules -> cycle_step r u v -> derives true rules (strict r) u v.
Proof.
  intros H (w & U & V). eapply moves_after; [apply derives_rotation, U |].
  eapply moves_before; [apply (derives_rule _ _ _ [] w H) | apply derives_rotation, V].
Qed.

Lemma strings_halt rules : string_terminating rules <-> all_halt false rules.
Proof.
  rewrite string_halting. split; intros H w; generalize (H w); apply (halts_mapped _ _ (fun w => w)).
  - intros s a b [step | []]; [now apply one_move | easy].
  - intros s a b step. apply one_move. now left.
Qed.

Lemma cycles_halt rules : cycle_terminating rules <-> all_halt true rules.
Proof.
  split; intros H.
  - intros w. apply (halts_simulated _ (steps_with cycle_step rules) (fun a x => conjugate x a)) with w;
      [| apply conjugate_refl | now apply terminating_halts].
    intros s a u b C [step | (_ & -> & step)]; right; [| exists u; eauto using stay, conjugate_trans].
    destruct step as [x l r y I]. exists (x ++ r ++ y). split; [| apply conjugate_refl].
    apply one_move. exists (Rule l r s). repeat split; [exact I |]. exists (y ++ x). cbn. rewrite !app_assoc.
    split; [eapply conjugate_trans; [exact C |] | rewrite <- (app_assoc x)]; apply conjugate_app.
  - apply halting_terminates. intros w. generalize (H w). apply (halts_mapped _ _ (fun w => w)).
    intros s a b (r & I & <- & step). now apply derives_cycle_step.
Qed.

(** Each word of a set leads to another by a derivation with a strict step. *)
Theorem endless cyclic rules (P : word -> Prop) :
  (forall u, P u -> exists v, derives cyclic rules true u v /\ P v) -> forall w, P w -> ~ all_halt cyclic rules.
Proof. intros next w Pw H. induction (H w) as [w _ IH]. destruct (next w Pw) as (v & D & Pv). eauto. Qed.

Definition witness_on_cycles (test : list rule -> bool) :
  (forall rules, test rules = true -> ~ all_halt true rules) -> witness.
Proof.
  intros H. refine (Witness (fun g => match kind_of g with Cycles => test (rules_of g) | _ => false end) _).
  abstract (intros [[| |] rules] T; try easy; intros G; now apply (H rules T), cycles_halt).
Defined.

Fixpoint same_word (u v : word) : bool :=
  match u, v with
  | [], [] => true
  | a :: u, b :: v => if Pos.eqb a b then same_word u v else false
  | _, _ => false
  end.

Lemma same_word_spec u : forall v, same_word u v = true <-> u = v.
Proof.
  induction u as [| a u IH]; intros [| b v]; cbn; try easy.
  destruct (Pos.eqb_spec a b); [rewrite IH |]; split; congruence.
Qed.

Definition has_word (u : word) (words : list word) : bool := existsb (same_word u) words.

Lemma has_word_spec u words : has_word u words = true <-> In u words.
Proof.
  unfold has_word. rewrite existsb_exists. split; [now intros (v & I & ->%same_word_spec) |].
  exists u. now rewrite same_word_spec.
Qed.

Definition has_rule (r : rule) (rules : list rule) : bool :=
  existsb (fun o => if same_word (lhs r) (lhs o) then same_word (rhs r) (rhs o) && eqb (strict r) (strict o) else false)
    rules.

Lemma has_rule_sound r rules : has_rule r rules = true -> In r rules.
Proof.
  intros (o & I & H)%existsb_exists. destruct (same_word (lhs r) (lhs o)) eqn:L; [| easy].
  apply same_word_spec in L. apply andb_prop in H as [R%same_word_spec S%eqb_prop]. destruct r, o. cbn in *. now subst.
Qed.

(** What follows the prefix [p] in [w]. *)
Fixpoint behind (p w : word) : option word :=
  match p, w with
  | [], _ => Some w
  | a :: p, b :: w => if Pos.eqb a b then behind p w else None
  | _, [] => None
  end.

Lemma behind_sound p : forall w y, behind p w = Some y -> w = p ++ y.
Proof.
  induction p as [| a p IH]; intros [| b w] y; cbn; try congruence.
  destruct (Pos.eqb_spec a b) as [-> |]; [now intros ->%IH | easy].
Qed.

(** Whether [v] is [y ++ x] turned at some place of [y], where [x] is given backwards. *)
Fixpoint turned (backwards y v : word) : bool :=
  if match behind y v with Some x => same_word x (rev' backwards) | None => false end then true
  else match y with [] => false | a :: y => turned (a :: backwards) y v end.

Definition same_cycle := turned [].

Lemma same_cycle_sound u v : same_cycle u v = true -> conjugate u v.
Proof.
  change (turned [] u v = true -> conjugate (rev [] ++ u) v). generalize (@nil letter) as x.
  assert (here : forall x y, match behind y v with Some z => same_word z (rev' x) | None => false end = true ->
    conjugate (rev x ++ y) v).
  { intros x y. destruct (behind y v) eqn:E; [| easy]. intros ->%same_word_spec.
    rewrite (behind_sound _ _ _ E), rev_alt. apply conjugate_app. }
  induction u as [| a u IH]; intros x; cbn [turned].
  - specialize (here x []). destruct (match behind [] v with Some _ => _ | _ => _ end); [auto | easy].
  - specialize (here x (a :: u)). destruct (match behind (a :: u) v with Some _ => _ | _ => _ end); [auto |].
    intros H%IH. cbn in H. now rewrite <- app_assoc in H.
Qed.

(** A step that wraps round a cycle gives what stood between the parts of the redex, then the right side. *)
Definition apply_at (cyclic : bool) (r : rule) (place : nat) (w : word) : option word :=
  let x := firstn place w in
  let rest := skipn place w in
  match behind (lhs r) rest with
  | Some y => Some (x ++ rhs r ++ y)
  | None => if cyclic then option_map (fun between => between ++ rhs r) (behind (lhs r) (rest ++ x)) else None
  end.

Lemma apply_at_sound cyclic rules r place u v :
  In r rules -> apply_at cyclic r place u = Some v -> derives cyclic rules (strict r) u v.
Proof.
  intros I. unfold apply_at. generalize (firstn_skipn place u). generalize (firstn place u), (skipn place u).
  intros x rest <-. destruct (behind (lhs r) rest) as [y |] eqn:E.
  - intros [= <-]. rewrite (behind_sound _ _ _ E). now apply derives_rule.
  - destruct cyclic, (behind (lhs r) (rest ++ x)) as [y |] eqn:F; intros [= <-].
    apply derives_cycle_step; [exact I |]. exists y. rewrite <- (behind_sound _ _ _ F). split; apply conjugate_app.
Qed.

(** The first word, and for each step the index of its rule and the place of its redex. *)
Definition derivation : Type := word * list (N * N).

Fixpoint follow cyclic rules (steps : list (N * N)) (whole : rule) : option rule :=
  match steps with
  | [] => Some whole
  | (index, place) :: steps =>
      match nth_error rules (N.to_nat index) with
      | Some r =>
          match apply_at cyclic r (N.to_nat place) (rhs whole) with
          | Some w => follow cyclic rules steps (Rule (lhs whole) w (strict whole || strict r))
          | None => None
          end
      | None => None
      end
  end.

(** The first word, the last word, and whether a step is strict. *)
Definition replay cyclic rules (d : derivation) : option rule := follow cyclic rules (snd d) (Rule (fst d) (fst d) false).

Definition derived cyclic rules (r : rule) : Prop := derives cyclic rules (strict r) (lhs r) (rhs r).

Theorem replay_sound cyclic rules d whole : replay cyclic rules d = Some whole -> derived cyclic rules whole.
Proof.
  unfold replay. assert (D : derived cyclic rules (Rule (fst d) (fst d) false)) by apply stay.
  revert D. generalize (Rule (fst d) (fst d) false).
  induction (snd d) as [| [index place] steps IH]; intros start D; cbn; [now intros [= <-] |].
  destruct (nth_error rules _) as [r |] eqn:I; [| easy]. destruct (apply_at _ _ _ _) as [w |] eqn:E; [| easy].
  apply IH. apply (apply_at_sound _ rules) in E; [| eauto using nth_error_In].
  unfold derived, derives in *. destruct (strict start); cbn; eauto using moves_before, moves_after.
Qed.
