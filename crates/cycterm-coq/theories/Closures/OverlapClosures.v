(** A string system terminates, relatively too, if it does so on the right sides of its overlap
    closures. Cut a word into letters. A step is within one piece, or it joins several into one, which
    can happen only finitely often. *)

From Coq Require Import List Arith Lia.
From Cycterm Require Import Halting Systems.
Import ListNotations.

Section OverlapClosures.
  Context {A : Type} (R : system A) (letters : A -> Prop).

  Inductive overlap_closure : list A -> Prop :=
  | overlap_letter a : letters a -> overlap_closure [a]
  | overlap_step s u v : overlap_closure u -> rewrites R s u v -> overlap_closure v
  | overlap_join s x l1 m l2 r y :
      overlap_closure (x ++ l1) -> overlap_closure (l2 ++ y) -> R s (l1 ++ m ++ l2) r -> l1 <> [] -> l2 <> [] ->
      overlap_closure (x ++ r ++ y).

  Inductive in_piece (s : bool) : list (list A) -> list (list A) -> Prop :=
  | in_first u v ps : rewrites R s u v -> in_piece s (u :: ps) (v :: ps)
  | in_later u ps qs : in_piece s ps qs -> in_piece s (u :: ps) (u :: qs).

  Lemma in_piece_length s ps qs : in_piece s ps qs -> length qs = length ps.
  Proof. induction 1; cbn; auto. Qed.

  Lemma in_piece_closures s ps qs : in_piece s ps qs -> Forall overlap_closure ps -> Forall overlap_closure qs.
  Proof. induction 1; inversion_clear 1; eauto using overlap_step. Qed.

  Lemma pieces_halt ps : Forall (halts (rewrites R)) ps -> halts in_piece ps.
  Proof.
    induction 1 as [| u ps Hu _ IH]; [apply halts_steps; inversion 1 |].
    apply (halts_apart _ (rewrites R) in_piece (fun all u ps => all = u :: ps)) with u ps; auto.
    intros s ? v qs all ->. inversion_clear 1; eauto.
  Qed.

  (** A prefix that is not empty ends in some piece. *)
  Lemma last_piece ps : Forall overlap_closure ps -> forall l y, l <> [] -> concat ps = l ++ y ->
    exists m l2 z qs, l = m ++ l2 /\ l2 <> [] /\ y = z ++ concat qs /\
      overlap_closure (l2 ++ z) /\ Forall overlap_closure qs /\ length qs < length ps.
  Proof.
    induction 1 as [| u ps Hu Hps IH]; intros l y N E; [now destruct l |].
    assert (here : forall z, u = l ++ z -> y = z ++ concat ps -> exists m l2 z qs, l = m ++ l2 /\ l2 <> [] /\
      y = z ++ concat qs /\ overlap_closure (l2 ++ z) /\ Forall overlap_closure qs /\ length qs < length (u :: ps)).
    { intros z -> ->. exists [], l, z, ps. repeat split; auto. }
    apply app_eq_app in E as [k [[? ?] | [-> E]]]; [eauto |].
    destruct k as [| a k]; [apply (here []); now rewrite ?app_nil_r |].
    destruct (IH (a :: k) y) as (m & l2 & z & qs & -> & ? & ? & ? & ? & ?); [easy .. |].
    exists (u ++ m), l2, z, qs. flatten. cbn. repeat split; auto.
  Qed.

  Lemma step_in_pieces s ps : Forall overlap_closure ps -> ps <> [] -> forall w, rewrites R s (concat ps) w ->
    exists qs, w = concat qs /\ (in_piece s ps qs \/ (Forall overlap_closure qs /\ 0 < length qs < length ps)).
  Proof.
    induction 1 as [| u ps Hu Hps IH]; [easy |]. intros _ w step. cbn [concat] in step.
    destruct ps as [| p ps].
    { exists [w]. cbn in *. rewrite app_nil_r in *. auto using in_first. }
    apply rewrites_app in step as [(v & H & ->) | [(v & H & ->) | (x & l1 & l & r & y & H & ? & N & -> & E & ->)]].
    - exists (v :: p :: ps). auto using in_first.
    - destruct (IH ltac:(easy) v H) as (qs & -> & [| []]); exists (u :: qs); (split; [reflexivity |]).
      + auto using in_later.
      + right. split; [auto | cbn in *; lia].
    - destruct (last_piece _ Hps _ _ N E) as (m & l2 & z & qs & -> & ? & -> & ? & ? & ?).
      exists ((x ++ r ++ z) :: qs). split; [cbn; now flatten | right].
      split; [eauto using overlap_join | cbn in *; lia].
  Qed.

  Hypothesis closures_halt : forall u, overlap_closure u -> halts (rewrites R) u.

  Lemma concat_halts n : forall ps, length ps = n -> 0 < n -> Forall overlap_closure ps -> halts (rewrites R) (concat ps).
  Proof.
    induction n as [n IH] using lt_wf_ind. intros ps L positive F.
    apply (halts_simulated _ in_piece (fun w ps => w = concat ps /\ length ps = n /\ Forall overlap_closure ps)) with ps;
      [| auto | eauto using pieces_halt, Forall_impl].
    clear ps L F. intros s ? ps w (-> & <- & F) step.
    apply step_in_pieces in step as (qs & -> & [H | (? & ? & ?)]); [| eauto | assumption | now destruct ps].
    right. exists qs. eauto 9 using one_move, in_piece_length, in_piece_closures.
  Qed.

  Theorem overlap_closures_suffice a : letters a -> forall w, Forall letters w -> halts (rewrites R) w.
  Proof.
    intros La w Lw. apply (halts_suffix R [a]).
    replace ([a] ++ w) with (concat (map (fun a => [a]) (a :: w))) by (cbn; f_equal; clear; induction w; cbn; congruence).
    apply (concat_halts _ _ eq_refl); [cbn; lia |].
    apply Forall_map. apply Forall_impl with letters; auto using overlap_letter.
  Qed.
End OverlapClosures.
