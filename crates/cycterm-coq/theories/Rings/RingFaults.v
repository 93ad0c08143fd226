(** Runs that show a fault of a protocol. A run is given as its rings, each read from the start of the move
    that leads to it. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Systems Modes Trie Stabilisation Occurrences Rings.
Import ListNotations.

Section Faults.
  Variable p : protocol.
  Notation legit := (test_all (legitimate p)).

  Definition test_move (u v : word) : bool := if legit v then false else existsb (same v) (successors p u).

  Lemma test_move_sound u v : test_move u v = true -> move p u v /\ ~ is_legitimate p v.
  Proof.
    unfold test_move. destruct test_all eqn:L; [easy |]. intros (w & I & ->%same_eq)%existsb_exists.
    split; [now apply successors_sound | now apply test_all_false].
  Qed.

  Fixpoint test_run (u : word) (later : list word) : bool :=
    match later with [] => true | v :: later => test_move u v && test_run v later end.

  (** The last ring, which is also the first, is left out at the front. *)
  Lemma closed_run u rings : rings <> [] -> last rings u = u -> test_run u rings = true -> livelock p u.
  Proof.
    intros N L T. set (again l := match l : list word with [] => rings | _ => l end).
    set (at_time i := Nat.iter i (fun s => (hd u (snd s), again (tl (snd s)))) (u, rings)).
    set (fine s := snd s <> [] /\ last (snd s) u = u /\ test_run (fst s) (snd s) = true).
    assert (always : forall i, fine (at_time i)).
    { induction i as [| i IH]; [easy |]. change (at_time (S i)) with (hd u (snd (at_time i)), again (tl (snd (at_time i)))).
      destruct (at_time i) as [v [| w [| z rest]]], IH as (? & E & R); [easy | cbn in E; now subst w |].
      now apply andb_prop in R as [_ R]. }
    assert (step : forall i, move p (fst (at_time i)) (fst (at_time (S i))) /\ ~ is_legitimate p (fst (at_time (S i)))).
    { intros i. change (fst (at_time (S i))) with (hd u (snd (at_time i))). destruct (always i) as (? & _ & R).
      destruct (snd (at_time i)); [easy |]. apply andb_prop in R as [R _]. now apply test_move_sound. }
    exists (fun i => fst (at_time i)). split; [reflexivity |]. intros i. split; [| apply step]. destruct i; [| apply step].
    change (~ is_legitimate p u). rewrite <- L. clear - N T. revert T. generalize u at 1.
    induction rings as [| v rest IH]; [easy |]. intros w [M R]%andb_prop. destruct rest; [now apply test_move_sound in M | now apply (IH ltac:(easy) v)].
  Qed.

  Inductive fault := Escape (u v : word) | Deadlock (u : word) | Livelock (rings : list word).

  Definition first_ring (f : fault) : word :=
    match f with Escape u _ | Deadlock u => u | Livelock rings => last rings [] end.

  Definition test_fault (size : nat) (f : fault) : bool :=
    let u := first_ring f in
    test_fits p && forallb (mem (states p)) u && (length u =? size) && test_all (admissible p) u &&
    (size =? first_size p + (size - first_size p) / size_step p * size_step p) &&
    match f with
    | Escape _ v => legit u && test_move u v
    | Deadlock _ => negb (legit u) && if successors p u then true else false
    | Livelock [] => false
    | Livelock rings => test_run u rings
    end.

  Theorem fails size f : test_fault size f = true -> fails_at p size.
  Proof.
    intros [[[[[F%test_fits_sound ?%all_mem]%andb_prop <-%Nat.eqb_eq]%andb_prop ?%test_all_spec]%andb_prop ?%Nat.eqb_eq]%andb_prop T]%andb_prop.
    assert (R : is_ring p (first_ring f)) by (unfold is_ring; eauto).
    exists (first_ring f). split; [exact R | split; [reflexivity |]]. destruct f as [u v | u | rings]; cbn [first_ring] in *.
    - apply andb_prop in T as [?%test_all_spec ?%test_move_sound]. left. split; eauto.
    - apply andb_prop in T as [?%negb_true_iff%test_all_false T]. right. left. split; [assumption |].
      intros v (w & I & _)%(successors_complete p F); [now destruct successors | exact R].
    - right. right. destruct rings as [| v rest] eqn:E; [easy |]. rewrite <- E in *. apply (closed_run _ rings); [congruence | | exact T].
      assert (N : rings <> []) by congruence. destruct (exists_last N) as (x & a & ->). now rewrite !last_last.
  Qed.
End Faults.
