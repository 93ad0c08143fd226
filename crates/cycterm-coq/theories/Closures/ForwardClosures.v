(** A plain string system terminates if it does so on the right sides of its forward closures
    (Dershowitz, 1981). *)

From Coq Require Import List.
From Cycterm Require Import Halting Systems.
Import ListNotations.

Section ForwardClosures.
  Context {A : Type} (R : system A).

  Inductive forward_closure : list A -> Prop :=
  | forward_rhs s l r : R s l r -> forward_closure r
  | forward_step s u v : forward_closure u -> rewrites R s u v -> forward_closure v
  | forward_overlap s x l1 l2 r :
      forward_closure (x ++ l1) -> R s (l1 ++ l2) r -> l1 <> [] -> l2 <> [] -> forward_closure (x ++ r).

  Hypothesis is_plain : plain R.
  Hypothesis closures_halt : forall u, forward_closure u -> halts (rewrites R) u.

  (** A step across the border of the two words moves the border to the right. *)
  Lemma closure_before v : halts (rewrites R) v -> forall u, forward_closure u -> halts (rewrites R) (u ++ v).
  Proof.
    revert v. refine (suffix_induction R _ is_plain _). intros v reduct suffix u F.
    apply (halts_simulated _ (rewrites R) (fun w u => w = u ++ v /\ forward_closure u)) with u; auto.
    clear u F. intros s ? u w [-> F]
      [(u' & H & ->) | [(v' & H & ->) | (x & l1 & l2 & r & y & H & ? & ? & -> & E & ->)]]%rewrites_app.
    - right. exists u'. eauto using one_move, forward_step.
    - eauto.
    - left. rewrite app_assoc. eauto using forward_overlap.
  Qed.

  Theorem forward_closures_suffice w : halts (rewrites R) w.
  Proof.
    induction w as [| a w IH]; [now apply plain_halts_nil |].
    apply (halts_simulated _ (rewrites R) (fun w u => w = a :: u /\ halts (rewrites R) u)) with w; auto.
    clear w IH. intros s ? u w [-> Hu] [(v & H & ->) | (l & r & y & H & E & ->)]%rewrites_front.
    - right. exists v. eauto 8 using one_move, halts_moves.
    - left. apply closure_before; [| eauto using forward_rhs].
      destruct (is_plain _ _ _ H), l as [| b l]; [easy |]. injection E as _ ->. eauto using halts_suffix.
  Qed.
End ForwardClosures.
