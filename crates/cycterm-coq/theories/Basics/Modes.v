(** Rewriting in both modes at once. A cycle is a word that may be turned, and turning is a weak step.
    This agrees with the definitions that answers are stated in. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Goals Halting Systems.
Import ListNotations.

Inductive in_mode (cyclic : bool) (R : system letter) : relative word :=
| by_rule s x l r y : R s l r -> in_mode cyclic R s (x ++ l ++ y) (x ++ r ++ y)
| by_turn x y : cyclic = true -> in_mode cyclic R false (x ++ y) (y ++ x).

Definition terminates (cyclic : bool) (R : system letter) : Prop := forall w, halts (in_mode cyclic R) w.

Lemma rule_move c (R : system letter) x y s l r u v :
  R s l r -> u = x ++ l ++ y -> v = x ++ r ++ y -> moves (in_mode c R) s u v.
Proof. intros H -> ->. apply one_move, by_rule, H. Qed.

Lemma turn_move R x y u v : u = x ++ y -> v = y ++ x -> moves (in_mode true R) false u v.
Proof. intros -> ->. now apply one_move, by_turn. Qed.

(** A string derivation is a cycle derivation, and runs in any context. *)
Lemma moves_inside c R x y s u v :
  moves (rewrites R) s u v -> moves (in_mode c R) s (x ++ u ++ y) (x ++ v ++ y).
Proof.
  apply (moves_map _ _ (fun u => x ++ u ++ y)). intros ? ? ? [p l r q H].
  apply (rule_move _ _ (x ++ p) (q ++ y) _ _ _ _ _ H); now flatten.
Qed.

Lemma halts_as_string c R w : halts (in_mode c R) w -> halts (rewrites R) w.
Proof. apply (halts_mapped _ _ (fun w => w)). intros ? ? ? []. now apply one_move, by_rule. Qed.

Lemma halts_of_string R w : halts (rewrites R) w -> halts (in_mode false R) w.
Proof. apply (halts_mapped _ _ (fun w => w)). intros ? ? ? []; [now apply one_move | discriminate]. Qed.

Theorem string_terminates rules : string_terminating rules <-> terminates false (listed rules).
Proof. rewrite string_halting. split; intros H w; eauto using halts_of_string, halts_as_string. Qed.

Lemma conjugate_refl u : conjugate u u.
Proof. exists u, []. now flatten. Qed.

Lemma conjugate_trans u v w : conjugate u v -> conjugate v w -> conjugate u w.
Proof.
  intros (x & y & -> & ->) (p & q & E & ->). apply app_eq_app in E as (z & [[-> ->]|[-> ->]]).
  - exists (x ++ p), z. now flatten.
  - exists z, (q ++ y). now flatten.
Qed.

Theorem cycle_terminates rules : cycle_terminating rules <-> terminates true (listed rules).
Proof.
  split; intros H.
  - intros w. refine (halts_simulated _ _ (fun u v => conjugate v u) _ w w (conjugate_refl w) (terminating_halts _ _ H w)).
    intros s u z v C step. right. destruct step as [s x l r y I|x y _].
    + exists (x ++ r ++ y). split; [|apply conjugate_refl].
      apply one_move. exists (Rule l r s). repeat split; auto. exists (y ++ x). split.
      * apply (conjugate_trans _ _ _ C). exists x, (l ++ y). now flatten.
      * exists (r ++ y), x. now flatten.
    + exists z. split; [constructor|]. apply (conjugate_trans _ _ _ C). now exists x, y.
  - apply halting_terminates. intros w. generalize (H w). apply (halts_mapped _ _ (fun w => w)).
    intros s u v ([l r t] & I & <- & z & (x & y & E & F) & (p & q & G & K)).
    eapply moves_after; [exact (turn_move _ _ _ _ _ E F)|].
    eapply moves_before; [|exact (turn_move _ _ _ _ _ G K)]. now apply (rule_move _ _ [] z _ l r).
Qed.

(** Each rule of [R], with its letters mapped by [f], is a step of [Q]. *)
Theorem halts_image f c (R Q : system letter) w :
  (forall s l r, R s l r -> rewrites Q s (map f l) (map f r)) ->
  halts (in_mode c Q) (map f w) -> halts (in_mode c R) w.
Proof.
  intros H. apply (halts_mapped _ _ (map f)). intros ? ? ? [s x l r y I|x y E]; rewrite !map_app.
  - apply moves_inside, one_move, H, I.
  - now apply one_move, by_turn.
Qed.

Lemma halts_instances c (R Q : system letter) w : (forall s l r, R s l r -> rewrites Q s l r) ->
  halts (in_mode c Q) w -> halts (in_mode c R) w.
Proof. intros H K. apply (halts_image (fun a => a) c R Q); [intros s l r|]; rewrite !map_id; auto. Qed.

Lemma rule_rewrites (R : system letter) s l r : R s l r -> rewrites R s l r.
Proof. intros H. apply (rewrites_intro _ [] [] _ _ _ _ _ H); now flatten. Qed.

Lemma terminates_subset c (R Q : system letter) :
  (forall s l r, R s l r -> Q s l r) -> terminates c Q -> terminates c R.
Proof. intros H T w. apply (halts_instances c R Q), T. auto using rule_rewrites. Qed.

(** Other letters than those of the rules can be replaced by one of those. *)
Definition to_own (own : list letter) (a : letter) := if in_dec BinPos.Pos.eq_dec a own then a else hd a own.

Lemma to_own_same own w : incl w own -> map (to_own own) w = w.
Proof.
  intros I. rewrite <- (map_id w) at 2. apply map_ext_in. intros a J%I. unfold to_own. now destruct (in_dec _ _ _).
Qed.

Lemma to_own_incl own w : own <> [] -> incl (map (to_own own) w) own.
Proof.
  intros N ? (a & <- & _)%in_map_iff. unfold to_own. destruct (in_dec _ _ _); auto. destruct own; [easy | now left].
Qed.

(** A goal claims termination in its mode, under an assumption. *)
Definition is_cyclic (g : goal) : bool := match kind_of g with Strings => false | _ => true end.
Definition system_of (g : goal) : system letter := listed (rules_of g).
Definition assumed (g : goal) : Prop := kind_of g = Circulating -> terminates false (system_of g).

Lemma holds_terminates g : holds g <-> (assumed g -> terminates (is_cyclic g) (system_of g)).
Proof.
  destruct g as [[] rules]; unfold holds, assumed, circulating_terminating, system_of, is_cyclic; simpl;
    rewrite ?string_terminates, ?cycle_terminates; split; auto; intros H; now apply H.
Qed.

(** Other rules, in a goal of the same kind, suffice for [g]. *)
Definition suffices (rules : list rule) (g : goal) : Prop :=
  assumed g -> terminates (is_cyclic g) (listed rules) -> terminates (is_cyclic g) (system_of g).

Lemma holds_by_rules g rules :
  (kind_of g = Circulating -> terminates false (system_of g) -> terminates false (listed rules)) ->
  suffices rules g -> Forall holds [Claim (kind_of g) rules] -> holds g.
Proof.
  intros S H K%Forall_inv. rewrite holds_terminates in *. intros A.
  apply (H A), K. intros E. exact (S E (A E)).
Qed.

(** The goal about all derivations of other rules, in the same mode. *)
Definition in_full (g : goal) (rules : list rule) : goal := Claim (if is_cyclic g then Cycles else Strings) rules.

Lemma holds_in_full g rules : (terminates (is_cyclic g) (listed rules) -> terminates (is_cyclic g) (system_of g)) ->
  Forall holds [in_full g rules] -> holds g.
Proof.
  intros H K%Forall_inv. apply holds_terminates. intros _. apply H. unfold in_full in K.
  destruct (is_cyclic g); [apply cycle_terminates | apply string_terminates]; exact K.
Qed.
