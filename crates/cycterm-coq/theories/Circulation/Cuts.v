(** Letters beside which a gap is never crossed. A cycle that has one can be cut open there, so it
    terminates if strings do. *)

From Coq Require Import List Bool Arith Lia.
From Cycterm Require Import Rewriting Halting Systems Modes Verdicts Mirror.
Import ListNotations.

Lemma app_middle {A} (u v x y : list A) a : u ++ v = x ++ a :: y ->
  (exists m, u = x ++ a :: m /\ y = m ++ v) \/ (exists m, x = u ++ m /\ v = m ++ a :: y).
Proof.
  intros ([|b m] & [[-> E]|[-> ->]])%app_eq_app; eauto.
  - right. exists []. now rewrite !app_nil_r.
  - injection E as -> ->. eauto.
Qed.

Section Cuts.
  Variable closed : letter -> bool.

  Fixpoint count (w : word) : nat := match w with [] => 0 | a :: w => Nat.b2n (closed a) + count w end.

  Lemma count_app u v : count (u ++ v) = count u + count v.
  Proof. induction u; simpl; lia. Qed.

  Lemma count_rev w : count (rev w) = count w.
  Proof. induction w; simpl; rewrite ?count_app; simpl; lia. Qed.

  Lemma count_none w : count w = 0 <-> forall a, In a w -> closed a = false.
  Proof.
    rewrite <- Forall_forall. induction w as [|a w IH]; [now split|]. rewrite Forall_cons_iff, <- IH. simpl.
    destruct (closed a); simpl; intuition easy.
  Qed.

  Lemma count_some w : count w <> 0 -> exists x a y, w = x ++ a :: y /\ closed a = true.
  Proof.
    induction w as [|a w IH]; [easy|]. simpl. destruct (closed a) eqn:E; [now exists [], a, w|].
    intros (x & b & y & -> & ?)%IH. now exists (a :: x), b, y.
  Qed.

  (** A closed letter can only be last in [l], and then [r] ends in one. *)
  Definition keeps_gap (l r : word) : Prop := count l = 0 \/
    exists u a v b, l = u ++ [a] /\ r = v ++ [b] /\ count u = 0 /\ closed a = true /\ closed b = true.

  Theorem cut_open (R : system letter) : (forall s l r, R s l r -> keeps_gap l r) -> terminates false R ->
    forall w, count w <> 0 -> halts (in_mode true R) w.
  Proof.
    intros H T w (x & a & y & -> & C)%count_some. generalize (T (y ++ x ++ [a])).
    apply (halts_simulated _ _ (fun w v => exists x a y, closed a = true /\ w = x ++ a :: y /\ v = y ++ x ++ [a]));
      [clear x a y C | eauto 6].
    intros s u ? v (x & a & y & C & E & ->) step. right. destruct step as [s p l r q I|p q _].
    - apply app_middle in E as [(m & -> & ->)|(? & -> & [(n & L & ->)|(m & -> & ->)]%app_middle)].
      + eexists. split; [|exists x, a, (m ++ r ++ q); now flatten].
        apply (rule_move _ _ m (q ++ x ++ [a]) _ _ _ _ _ I); now flatten.
      + assert (N : forall u v, count (u ++ a :: v) <> 0) by (intros; rewrite count_app; simpl; rewrite C; simpl; lia).
        destruct (H _ _ _ I) as [Z|(u & c & v & b & F & -> & Z & _ & B)]; [rewrite L in Z; now apply N in Z|].
        rewrite F in L. apply app_middle in L as [(? & -> & _)|([|? []] & -> & L)]; try easy; [now apply N in Z|].
        injection L as -> <-. subst l. eexists. split; [|exists (p ++ v), b, q; now flatten].
        apply (rule_move _ _ (q ++ p) [] _ _ _ _ _ I); now flatten.
      + eexists. split; [|exists (p ++ r ++ m), a, y; now flatten].
        apply (rule_move _ _ (y ++ p) (m ++ [a]) _ _ _ _ _ I); now flatten.
    - eexists. split; [constructor|]. apply app_middle in E as [(m & -> & ->)|(m & -> & ->)].
      + exists (q ++ x), a, m. now flatten.
      + exists m, a, (y ++ p). now flatten.
  Qed.

  Definition avoiding (R : system letter) : system letter := fun s l r => R s l r /\ count l = 0 /\ count r = 0.

  Definition avoidable (R : system letter) : Prop :=
    terminates false R -> terminates true (avoiding R) -> terminates true R.

  Lemma avoid_forwards (R : system letter) : (forall s l r, R s l r -> keeps_gap l r) -> avoidable R.
  Proof.
    intros H S. apply removal_by_escape. intros s l r I. destruct (Nat.eq_dec (count r) 0) as [Z|N].
    - left. repeat split; auto. destruct (H _ _ _ I) as [|(u & a & v & b & _ & -> & _ & _ & B)]; auto.
      rewrite count_app in Z. simpl in Z. rewrite B in Z. simpl in Z. lia.
    - right. intros x y. apply cut_open; auto. rewrite !count_app. lia.
  Qed.

  (** If closed letters are made only like that, their number cannot grow, and so it settles. *)
  Lemma avoid_backwards (R : system letter) : (forall s l r, R s l r -> keeps_gap r l) -> avoidable R.
  Proof.
    intros H S T w. apply (removal_by_values true R (fun s l r => R s l r /\ keeps_gap l r) (fun w n => n = count w))
      with (count w); auto.
    - intros _ x y n ->. rewrite !count_app. lia.
    - intros s x l r y m I ->. eexists. split; [reflexivity|]. rewrite !count_app.
      destruct (H _ _ _ I) as [Z|(u & a & v & b & -> & -> & Z & A & B)].
      + destruct (count l) eqn:E; [right; repeat split; auto; [lia | now left] | lia].
      + rewrite !count_app. simpl. rewrite A, B. destruct (count v) eqn:E; [right | lia].
        repeat split; auto; [lia|]. right. now exists v, b, u, a.
    - apply avoid_forwards; [tauto | revert S | revert T]; apply terminates_subset; unfold avoiding; tauto.
  Qed.

  Lemma avoid_mirrored (R : system letter) : avoidable (fun s l r => R s (rev l) (rev r)) -> avoidable R.
  Proof.
    intros H S T. eapply terminates_reversed, H; [|revert S | revert T]; try apply terminates_reversed;
      unfold avoiding; intros s l r; now rewrite ?rev_involutive, ?count_rev.
  Qed.
End Cuts.
