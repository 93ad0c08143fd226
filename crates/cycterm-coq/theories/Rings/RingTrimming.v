(** Trimming keeps the edges inside a strongly connected component with a cut node, whose labels lie in one
    component of the graph of changes. Components are only a hint: their numbers serve as weights. *)

From Coq Require Import List Bool PeanoNat BinPos BinInt FMapPositive.
From Cycterm Require Import Rewriting Trie Explore RingTraps Laps RingWeights.
Import ListNotations.

Section Kosaraju.
  Variable next : positive -> list positive.

  (** A depth-first search gives new nodes the mark, and lists them with the last to be left first. *)
  Fixpoint search {F} (fuel : list F) (mark : positive) (state : PositiveMap.t positive * list positive) (p : positive) :=
    match PositiveMap.find p (fst state), fuel with
    | None, _ :: fuel =>
      let (marks, order) := fold_left (search fuel mark) (next p) (PositiveMap.add p mark (fst state), snd state) in (marks, p :: order)
    | _, _ => state
    end.
End Kosaraju.

(** No arrow leads to a component with a lower number. *)
Definition components (arrows : list (positive * positive)) : positive -> positive :=
  let fuel := (xH, xH) :: arrows in
  let forwards := group (grouped arrows) in
  let backwards := group (grouped (map (fun '(p, q) => (q, p)) arrows)) in
  let order := snd (fold_left (search forwards fuel xH) (map fst arrows) (PositiveMap.empty _, [])) in
  find_or xH (snd (fold_left (fun '(n, marks) p => (Pos.succ n, fst (search backwards fuel n (marks, []) p))) order (xH, PositiveMap.empty _))).

(** Each node that leads to a goal is one, or has an arrow to a node with a lower number. *)
Definition nearness (arrows : list (positive * positive)) (goals : list positive) : positive -> positive :=
  let backwards := group (grouped (map (fun '(p, q) => (q, p)) arrows)) in
  let order := snd (fold_left (search backwards ((xH, xH) :: arrows) xH) goals (PositiveMap.empty _, [])) in
  find_or xH (snd (fold_left (fun '(n, numbers) p => (Pos.succ n, PositiveMap.add p n numbers)) order (xH, PositiveMap.empty _))).

(** Keeps the edges from a set of nodes that has all cut nodes and that no edge leaves. *)
Definition restrict (inside : positive -> bool) (g : graph) : graph :=
  if forallb (fun e => if inside (source e) then inside (target e) else negb (is_odd (source e))) g
  then filter (fun e => inside (source e)) g else g.

Lemma restrict_covers n C k inside g : covers n C k g -> covers n C k (restrict inside g).
Proof.
  unfold restrict. destruct forallb eqn:E; [| auto]. rewrite forallb_forall in E. intros (labels & S & H). exists labels.
  split; [exact S |]. intros u v (c & O & W)%H. exists c. split; [exact O |].
  assert (I : inside c = true).
  { inversion W as [? ? ? ? I | ? ? ? ? ? ? ? I]; apply E in I; cbn in I; rewrite O in I; now destruct (inside c). }
  clear O. revert W I. generalize c at 1 3 4. induction 1 as [p a b q J | p a b m x y q J O _ IH]; intros I.
  - now apply last_edge, filter_In.
  - apply first_edge with m; [now apply filter_In | exact O |]. apply E in J. cbn in J. rewrite I in J. now apply IH.
Qed.

Definition trim_nodes (g : graph) : graph :=
  let component := components (map (fun e => (source e, target e)) g) in
  let with_cut := fold_left (fun m e => if is_odd (source e) then PositiveMap.add (component (source e)) tt m else m) g (PositiveMap.empty _) in
  restrict (fun p => PositiveMap.mem (component p) with_cut) (weigh 1 1 (fun _ => Z0) (fun p => Zpos (component p)) g).

Definition trim_labels (g : graph) : graph :=
  let component := components (filter (fun '(a, b) => negb (Pos.eqb a b)) (map (fun e => (fst (before e), fst (after e))) g)) in
  weigh 1 1 (fun a => Zneg (component a)) (fun _ => Z0) g.

Fixpoint trim_with (fuel g : graph) : graph :=
  match fuel with
  | [] => g
  | _ :: fuel => let g := trim_nodes g in let h := trim_labels g in if Nat.eqb (length h) (length g) then h else trim_with fuel h
  end.

Definition trim (g : graph) : graph := trim_with g g.

Theorem trim_covers n C k g : connected C -> covers n C k g -> covers n C k (trim g).
Proof.
  intros R. unfold trim. generalize g at 2. intros fuel. revert g. induction fuel as [| e fuel IH]; [auto |]. intros g H.
  assert (covers n C k (trim_labels (trim_nodes g))) by now apply (weigh_covers _ _ _ _ _ _ _ _ R), restrict_covers, weigh_covers.
  cbn [trim_with]. destruct Nat.eqb; auto.
Qed.
