(** The sides of rules that keep the length may be swapped. A derivation stays among finitely many words,
    so a bad one has a loop with a strict step, and that can be read backwards. *)

From Coq Require Import List Arith Lia BinPos.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Trie AllTiles.
Import ListNotations.

Lemma halts_no_loop {A} (R : relative A) a : halts R a -> ~ moves R true a a.
Proof. induction 1 as [a _ IH]. intros L. exact (IH a L L). Qed.

Lemma halts_finite (R : relative word) : (forall w, ~ moves R true w w) ->
  forall n reachable u, length reachable < n -> (forall v, moves R false u v -> In v reachable) -> halts R u.
Proof.
  intros N. induction n as [|n IH]; intros reachable u L H; [lia|]. constructor. intros v M.
  apply (IH (remove (list_eq_dec Pos.eq_dec) u reachable)).
  - apply (Nat.lt_le_trans _ (length reachable)); [apply remove_length_lt, H, stay | now apply Nat.lt_succ_r].
  - intros w K. apply in_in_remove; [intros ->; exact (N _ (moves_before _ _ _ _ _ _ M K))|].
    exact (H _ (moves_after _ _ _ _ _ _ M K)).
Qed.

Theorem terminates_inverted c letters (R Q : system letter) :
  (forall s l r, R s l r -> Q s r l /\ length l = length r /\ incl r letters) -> terminates c Q -> terminates c R.
Proof.
  intros H T w. apply (halts_finite _) with (reachable := words_over (w ++ letters) (length w)) (2 := Nat.lt_succ_diag_r _).
  - assert (back : forall s u v, in_mode c R s u v -> moves (in_mode c Q) s v u).
    { intros ? ? ? [s x l r y [I _]%H|x y E]; apply one_move; [now apply by_rule | now apply by_turn]. }
    assert (B : forall s u v, moves (in_mode c R) s u v -> moves (in_mode c Q) s v u)
      by (induction 1; eauto using stay, moves_before, moves_after).
    intros u L%B. exact (halts_no_loop _ _ (T u) L).
  - intros v M. apply (moves_keep _ (fun v => length v = length w /\ incl v (w ++ letters))) in M.
    + destruct M as [<- I]. now apply in_words_over.
    + intros ? ? ? [s x l r y (_ & E & I)%H|x y _] [L [X Y]%incl_app_inv]; rewrite !app_length in *; (split; [lia|]).
      * apply incl_app_inv in Y as [_ Y]. auto using incl_app, incl_appr.
      * now apply incl_app.
    + split; [easy | apply incl_appl, incl_refl].
Qed.

Definition test (g : goal) : option (list goal) :=
  if forallb (fun r => length (lhs r) =? length (rhs r)) (rules_of g)
  then Some [in_full g (map (fun r => Rule (rhs r) (lhs r) (strict r)) (rules_of g))] else None.

Theorem test_sound : sound test.
Proof.
  intros g subgoals. unfold test. destruct (forallb _ _) eqn:H; [|easy]. rewrite forallb_forall in H.
  intros [= <-]. apply holds_in_full, (terminates_inverted _ (letters_of (rules_of g))). intros s l r I. repeat split.
  - apply in_map_iff. now exists (Rule l r s).
  - now apply Nat.eqb_eq, (H _ I).
  - apply (in_letters_of _ _ _ _ I).
Qed.

Definition inversion : step := Step _ test_sound.
