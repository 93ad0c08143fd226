(** A string derivation from [u] to [x ++ u ++ y] can be repeated on the inner [u], in strings and in
    cycles. A cycle derivation that comes back can be repeated as it is. *)

From Coq Require Import List Bool.
From Cycterm Require Import Rewriting Goals Checker Halting Systems Derivations.
Import ListNotations.

Fixpoint is_factor (u w : word) : bool :=
  if behind u w then true else match w with [] => false | _ :: w => is_factor u w end.

Lemma is_factor_sound u w : is_factor u w = true -> exists x y, w = x ++ u ++ y.
Proof.
  induction w as [| a w IH]; cbn [is_factor]; destruct (behind u _) as [y |] eqn:E;
    try (exists [], y; exact (behind_sound _ _ _ E)); [easy |].
  intros (x & y & ->)%IH. now exists (a :: x), y.
Qed.

Definition is_string_loop (d : derivation) (g : goal) : bool :=
  match kind_of g, replay false (rules_of g) d with
  | (Strings | Cycles), Some (Rule u v true) => is_factor u v
  | _, _ => false
  end.

Lemma loop_endless cyclic rules u x y : derives false rules true u (x ++ u ++ y) -> ~ all_halt cyclic rules.
Proof.
  intros D. apply (endless _ _ (fun w => exists p q, w = p ++ u ++ q)) with (x ++ u ++ y); [| eauto].
  intros w (p & q & ->). eexists. split; [apply derives_between, D |]. exists (p ++ x), (y ++ q). now flatten.
Qed.

Lemma string_loop_sound d g : is_string_loop d g = true -> ~ holds g.
Proof.
  unfold is_string_loop, holds. destruct (kind_of g), (replay false (rules_of g) d) as [[u v [|]] |] eqn:E; try easy;
    intros (x & y & ->)%is_factor_sound; rewrite ?strings_halt, ?cycles_halt;
    exact (loop_endless _ _ _ _ _ (replay_sound _ _ _ _ E)).
Qed.

Definition string_loop d := Witness _ (string_loop_sound d).

Lemma cycle_loop_sound d rules :
  match replay true rules d with Some (Rule u v true) => same_cycle v u | _ => false end = true ->
  ~ all_halt true rules.
Proof.
  destruct (replay _ _ _) as [[u v [|]] |] eqn:E; try easy. intros C%same_cycle_sound.
  apply (endless _ _ (eq u)) with u; [| easy]. intros ? <-. exists u. split; [| easy].
  exact (moves_before _ _ _ _ _ _ (replay_sound _ _ _ _ E) (derives_rotation _ _ _ C)).
Qed.

Definition cycle_loop d := witness_on_cycles _ (cycle_loop_sound d).
