(** Steps that empty the first graph show that there is no trap at any size. *)

From Coq Require Import List Bool BinPos.
From Cycterm Require Import Rewriting Stabilisation Turns Rings RingTraps RingSymmetry Laps RingTogether RingWeights RingTrimming RingSteps.
Import ListNotations.

Fixpoint empties (q : question) (p : protocol) (steps : list proof_step) (k : nat) (g : graph) : bool :=
  match steps, trim g with
  | _, [] => true
  | [], _ => false
  | s :: steps, g => match apply_to s q p k g with Some h => empties (asks s q) p steps (widens s + k) h | None => false end
  end.

Lemma empties_sound p n : fits p -> forall steps q C k g, empties q p steps k g = true -> trap q p n C -> ~ covers n C k g.
Proof.
  intros F. assert (empty : forall q C k, trap q p n C -> ~ covers n C k []).
  { intros q C k T (? & _ & H). destruct (some_illegitimate _ _ _ _ T) as (u & v & (c & _ & W)%H & _). now inversion W. }
  induction steps as [| s steps IH]; intros q C k g E T H%(trim_covers _ _ _ _ (trap_connected _ _ _ _ T)); cbn [empties] in E;
    (destruct (trim g); [exact (empty _ _ _ T H) |]); [easy |].
  destruct apply_to eqn:S; [| easy]. destruct (keeps _ _ _ _ _ _ _ _ F T S H) as (D & T' & H'). exact (IH _ _ _ _ E T' H').
Qed.

Theorem proves q p anchor steps :
  is_anchor p anchor && match of_steps (scheduler_of q) p (is_first anchor) with
  | Some g => empties q p steps 0 (relabel (fun a => (a, [a])) g)
  | None => false
  end = true -> trapless q p.
Proof.
  intros [A E]%andb_prop F n C (D & T & first)%(anchored_trap p anchor F A). destruct of_steps as [g |] eqn:G; [| easy].
  apply (empties_sound p n F _ _ _ _ _ E T). exists (map (fun a => (a, [a]))). split.
  - exists 0. intros u <-. cbn [turn]. rewrite <- (window_whole u) at 1. generalize (length u). clear. intros m. revert u.
    induction m as [| m IH]; intros u; [reflexivity | apply (f_equal (cons _) (IH _))].
  - intros u v U. destruct (trap_step _ _ _ _ T _ _ U) as (R & _ & S). apply relabel_lap, (of_steps_lap _ _ _ _ _ _ F G R S), (first _ _ U).
Qed.

Theorem mirrored q p (test : bool) : (test = true -> trapless q (mirror p)) -> test_fits (mirror p) && test = true -> trapless q p.
Proof. intros H [F'%test_fits_sound N%H]%andb_prop F n C T. exact (N F' _ _ (mirror_trap q p n C F F' T)). Qed.
