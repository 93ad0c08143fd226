(** In a fair trap each process is disabled or moves at some time. Its labels lie in one component of the
    graph of changes, so a component without an edge that shows this is not needed. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Trie Stabilisation Turns Rings RingSuccessors RingTraps Laps RingWeights RingTrimming RingSteps.
Import ListNotations.

Section Fairness.
  Context (centre : nat).

  Definition serves (s : scheduler) (tree : trie (list move)) (e : edge label) : bool :=
    match around tree centre (snd (before e)) with [] => true | made => existsb (is_shown s (snd (after e))) made end.

  Definition fair_parts (q : question) (p : protocol) (k : nat) (g : graph) : option graph :=
    let component := components (map (fun e => (fst (before e), fst (after e))) g) in
    let serving := group (grouped (map (fun e : edge label => (component (fst (before e)), tt)) (filter (serves (scheduler_of q) (move_index p)) g))) in
    let keep (a _ : label) := if serving (component (fst a)) then false else true in
    match fairness_of q with
    | Unfair => None
    | _ => if has_room p centre (S k) && forallb (fun e : edge label => Pos.eqb (component (fst (before e))) (component (fst (after e)))) g
           then Some (filter (fun e => keep (before e) (after e)) g) else None
    end.

  Lemma fair_covers q p n C k g h : fits p -> trap q p n C -> fair_parts q p k g = Some h -> covers n C k g -> covers n C k h.
  Proof.
    intros F T. unfold fair_parts. set (component := components _). clearbody component. set (serving := group _). intros H.
    assert (W : fairness_of q <> Unfair) by now destruct (fairness_of q). destruct andb eqn:E; [| now destruct (fairness_of q)].
    apply andb_prop in E as [room inside]. rewrite forallb_forall in inside.
    set (keep (a _ : label) := if serving (component (fst a)) then false else true).
    replace h with (filter (fun e => keep (before e) (after e)) g) by (destruct (fairness_of q); now inversion H).
    intros (labels & [shift S] & L). exists labels. split; [eauto |]. intros u v U.
    assert (size : forall u v, C u v -> length (labels u) = n) by (intros a b (_ & N & _)%(trap_step _ _ _ _ T); eauto using shows_length).
    apply lap_filter; [auto |]. rewrite (size _ _ U). intros i I.
    assert (edge : forall x y, C x y -> exists e, In e g /\ before e = nth i (labels x) blank /\ after e = nth i (labels y) blank)
      by (intros x y X; apply lap_edge; [auto | now rewrite (size _ _ X)]).
    destruct (trap_fair _ _ _ _ T W (shift + i + centre)) as (x & y & X & fair), (edge _ _ X) as (e & E & B & A).
    enough (J : In tt (serving (component (fst (nth i (labels u) blank))))) by (unfold keep; now destruct serving).
    apply in_group, in_map_iff. exists e. split.
    - rewrite B. apply (connected_keeps C (fun x => (component (fst (nth i (labels x) blank)), tt) = (component (fst (nth i (labels u) blank)), tt))
        u v x y (trap_connected _ _ _ _ T)); auto. intros a b (f & J%inside%Pos.eqb_eq & <- & <-)%edge. now rewrite J.
    - apply filter_In. split; [exact E |]. destruct (trap_rings _ _ _ _ _ _ T X) as ([R%ring_size ?] & _ & ?).
      unfold serves. rewrite B, A, !(shows_nth _ _ _ _ _ _ S) by assumption. rewrite <- enabled_turn, <- takes_part_turn in fair.
      rewrite <- (turn_length (shift + i)) in R. destruct (Classical_Prop.classic (enabled p centre (turn (shift + i) x))) as [P%fair | P].
      + apply (part_shown p F _ _ room _ R) in P. now destruct around.
      + now rewrite (around_enabled p F _ _ room _ R P).
  Qed.

  Definition fair : proof_step := same_trap fair_parts 0 fair_covers.
End Fairness.
