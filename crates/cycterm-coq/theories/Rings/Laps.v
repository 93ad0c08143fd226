(** Graphs whose laps spell pairs of words, and their products with a finite memory. A lap is a walk from a
    cut node back to it that meets no other. Nodes are numbered as by the checker of protocols, whose
    certificates rely on the order. *)

From Coq Require Import List Bool PeanoNat BinPos Orders Mergesort Permutation.
From Cycterm Require Import Rewriting Trie Explore.
Import ListNotations.

Section Walks.
  Context {A L : Type} (is_edge : A -> L -> L -> A -> Prop) (is_cut : A -> bool).

  Inductive walk : A -> list L -> list L -> A -> Prop :=
  | last_edge p a b q : is_edge p a b q -> walk p [a] [b] q
  | first_edge p a b m x y q : is_edge p a b m -> is_cut m = false -> walk m x y q -> walk p (a :: x) (b :: y) q.

  Lemma walk_further p x y m a b q : walk p x y m -> is_cut m = false -> is_edge m a b q -> walk p (x ++ [a]) (y ++ [b]) q.
  Proof. induction 1; cbn; eauto using walk. Qed.

  Lemma walk_length p x y q : walk p x y q -> length y = length x /\ x <> [] /\ y <> [].
  Proof. induction 1; cbn; intuition congruence. Qed.
End Walks.

(** The cut nodes are the odd ones. *)
Record edge (L : Type) := Edge { source : positive; target : positive; before : L; after : L }.
Arguments Edge {L}. Arguments source {L}. Arguments target {L}. Arguments before {L}. Arguments after {L}.

Definition walks {L} (g : list (edge L)) := walk (fun p a b q => In (Edge p q a b) g) is_odd.
Definition has_lap {L} (g : list (edge L)) (x y : list L) : Prop := exists c, is_odd c = true /\ walks g c x y c.

Definition relabel {L K} (f : L -> K) : list (edge L) -> list (edge K) :=
  map (fun e => Edge (source e) (target e) (f (before e)) (f (after e))).

Lemma relabel_lap {L K} (f : L -> K) g x y : has_lap g x y -> has_lap (relabel f g) (map f x) (map f y).
Proof.
  intros (c & C & W). exists c. split; [exact C |]. clear C. revert W. generalize c at 1 3. intros p W.
  induction W as [? ? ? ? I | ? ? ? ? ? ? ? I]; cbn; [apply last_edge | eapply first_edge; eauto]; apply in_map_iff; eexists; (split; [| exact I]); reflexivity.
Qed.

Definition reverse {L} : list (edge L) -> list (edge L) := map (fun e => Edge (target e) (source e) (before e) (after e)).

Lemma reverse_lap {L} (g : list (edge L)) x y : has_lap g x y -> has_lap (reverse g) (rev x) (rev y).
Proof.
  intros (c & C & W). exists c. split; [exact C |]. clear C. revert W. generalize c at 1 4. intros p W.
  induction W as [? ? ? ? I | ? ? ? ? ? ? ? I]; cbn; [apply last_edge | eapply walk_further; eauto]; apply in_map_iff; eexists; (split; [| exact I]); reflexivity.
Qed.

Section Exploring.
  Context {A L : Type} (c : code A) (is_cut : A -> bool) (successors : A -> list (A * (L * L))).

  Definition graph_from (starts : list A) : option (list (edge L)) :=
    option_map (flat_map (fun '(i, _, edges) => map (fun '(j, (a, b)) => Edge i j a b) edges)) (explore c is_cut successors starts).

  Definition leads := walk (fun p a b q => In (q, (a, b)) (successors p)) is_cut.

  Lemma graph_from_lap starts g s x0 y0 n x y : graph_from starts = Some g ->
    In s starts -> leads s x0 y0 n -> is_cut n = true -> leads n x y n -> has_lap g x y.
  Proof.
    unfold graph_from. destruct explore as [entries |] eqn:E; [| easy]. apply explore_spec in E as (number & first & closed).
    intros [= E] [i I]%first W C W'.
    assert (one : forall p a b q i, In (q, (a, b)) (successors p) -> number p = Some i -> exists j, number q = Some j /\ In (Edge i j a b) g).
    { intros p a b q k S (_ & edges & J & H)%closed. destruct (H _ _ S) as (j & ? & K). exists j. split; [assumption |].
      subst g. apply in_flat_map. exists (k, p, edges). split; [exact J |]. apply in_map_iff. now exists (j, (a, b)). }
    assert (all : forall p x y q, leads p x y q -> forall i, number p = Some i -> exists j, number q = Some j /\ walks g i x y j).
    { induction 1 as [p a b q S | p a b m u v q S M _ IH]; intros k (j & J & ?)%(one _ _ _ _ _ S).
      - exists j. split; [assumption | now apply last_edge].
      - destruct (IH _ J) as (l & ? & ?), (closed _ _ J) as [O _]. exists l. split; [assumption |]. apply first_edge with j; congruence || assumption. }
    destruct (all _ _ _ _ W _ I) as (j & J & _), (all _ _ _ _ W' _ J) as (k & K & ?), (closed _ _ J) as [O _].
    exists j. split; congruence.
  Qed.
End Exploring.

(** A label has a number, and the states of a process and of some beside it. *)
Definition label : Type := positive * word.
Definition graph := list (edge label).

Module EdgeOrder <: TotalLeBool.
  Definition t := edge label.

  Definition compare (e f : t) : comparison :=
    let next c (otherwise : unit -> comparison) := match c with Eq => otherwise tt | _ => c end in
    next (source e ?= source f)%positive (fun _ => next (target e ?= target f)%positive (fun _ =>
    next (fst (before e) ?= fst (before f))%positive (fun _ => fst (after e) ?= fst (after f))%positive)).

  Definition leb (e f : t) : bool := match compare e f with Gt => false | _ => true end.

  Lemma leb_total e f : leb e f = true \/ leb f e = true.
  Proof.
    unfold leb, compare. rewrite (Pos.compare_antisym (source e)), (Pos.compare_antisym (target e)),
      (Pos.compare_antisym (fst (before e))), (Pos.compare_antisym (fst (after e))).
    repeat (destruct Pos.compare; cbn; auto).
  Qed.
End EdgeOrder.
Module Edges := Sort EdgeOrder.

Lemma in_sorted (g : graph) e : In e g -> In e (Edges.sort g).
Proof. apply Permutation_in, Edges.Permuted_sort. Qed.

Definition leaving (g : graph) : positive -> graph := group (grouped (map (fun e => (source e, e)) g)).

Lemma in_leaving g e : In e g -> In e (leaving (Edges.sort g) (source e)).
Proof. intros I. now apply in_group, (in_map (fun e => (source e, e))), in_sorted. Qed.

Definition blank : label := (xH, []).

Lemma lap_edge (g : graph) x y i : has_lap g x y -> i < length x -> exists e, In e g /\ before e = nth i x blank /\ after e = nth i y blank.
Proof.
  intros (c & _ & W). revert i W. generalize c at 1. intros p i W. revert i.
  induction W as [p a b q I | p a b m x y q I _ _ IH]; intros [| i] L; try (eexists; split; [exact I | easy]); apply Nat.succ_lt_mono in L; [easy | exact (IH _ L)].
Qed.

Lemma lap_filter (keep : label -> label -> bool) (g : graph) x y : has_lap g x y ->
  (forall i, i < length x -> keep (nth i x blank) (nth i y blank) = true) -> has_lap (filter (fun e => keep (before e) (after e)) g) x y.
Proof.
  intros (c & O & W) H. exists c. split; [exact O |]. clear O. revert W H. generalize c at 1 3. intros p W.
  induction W as [p a b q I | p a b m x y q I O _ IH]; intros H; pose proof (H 0 (Nat.lt_0_succ _)); [now apply last_edge, filter_In |].
  apply first_edge with m; [now apply filter_In | exact O |]. apply IH. intros i L%Nat.succ_lt_mono. exact (H _ L).
Qed.

(** A memory runs along a lap, and starts anew at each cut node. [read] is told the cut node if the lap ends.
    It gives the next memory and new labels, or drops the edge. *)
Section Memory.
  Context {M K : Type} (c : code M) (start : positive -> M) (read : M -> label -> label -> option positive -> option (M * (K * K))).

  Definition product_edges (out : positive -> graph) (n : positive * M) : list (positive * M * (K * K)) :=
    flat_map (fun e =>
      let q := target e in
      match read (snd n) (before e) (after e) (if is_odd q then Some q else None) with
      | Some (m, labels) => [(q, if is_odd q then start q else m, labels)]
      | None => []
      end) (out (fst n)).

  Definition with_memory (g : graph) : option (list (edge K)) :=
    let g := Edges.sort g in
    graph_from (of_pair of_positive c) (fun n => is_odd (fst n)) (product_edges (leaving g))
      (map (fun p => (p, start p)) (filter is_odd (map source g))).

  Fixpoint turns_into (cut : positive) (m : M) (x y : list label) (x' y' : list K) : Prop :=
    match x, y, x', y' with
    | [], _, [], [] => True
    | a :: x, b :: y, a' :: x', b' :: y' =>
      exists next, read m a b (if x then Some cut else None) = Some (next, (a', b')) /\ turns_into cut next x y x' y'
    | _, _, _, _ => False
    end.

  Lemma with_memory_lap g h x y : with_memory g = Some h -> has_lap g x y -> exists n, forall x' y', turns_into n (start n) x y x' y' -> has_lap h x' y'.
  Proof.
    intros H (n & C & W). exists n. intros x' y' T.
    assert (G : forall p x y q, walks g p x y q -> is_odd q = true -> forall m x' y', turns_into q m x y x' y' ->
      leads (fun n => is_odd (fst n)) (product_edges (leaving (Edges.sort g))) (p, m) x' y' (q, start q)).
    { clear. induction 1 as [p a b q I | p a b o x y q I O W IH]; intros Q m [| a' x'] [| b' y']; try easy; intros (next & R & T).
      - destruct x', y'; try easy. apply last_edge, in_flat_map. exists (Edge p q a b). split; [exact (in_leaving _ _ I) |]. cbn. rewrite Q, R. now left.
      - apply first_edge with (o, next); [| exact O | now apply IH]. destruct (walk_length _ _ _ _ _ _ W) as (_ & ? & _), x; [easy |].
        apply in_flat_map. exists (Edge p o a b). split; [exact (in_leaving _ _ I) |]. cbn. rewrite O, R. now left. }
    specialize (G _ _ _ _ W C _ _ _ T). refine (graph_from_lap _ _ _ _ _ _ _ _ _ _ _ H _ G C G).
    apply (in_map (fun p => (p, start p))), filter_In. split; [| exact C].
    inversion W as [? ? ? ? I | ? ? ? ? ? ? ? I]; exact (in_map source _ _ (in_sorted _ _ I)).
  Qed.
End Memory.

(** Each of the two words has a memory of its own. *)
Section Memories.
  Context {M K : Type} (c : code M) (start : positive -> M) (next : M -> label -> M).
  Context (passes : M -> option positive -> bool) (output : M -> label -> bool -> K).

  Definition with_memories : graph -> option (list (edge K)) :=
    with_memory (of_pair c c) (fun n => (start n, start n)) (fun '(u, v) a b ends =>
      let (u', v') := (next u a, next v b) in
      let is_last := if ends then true else false in
      if passes u' ends && passes v' ends then Some (u', v', (output u a is_last, output v b is_last)) else None).

  Fixpoint outputs (m : M) (x : list label) : list K :=
    match x with [] => [] | a :: x => output m a (if x then true else false) :: outputs (next m a) x end.

  Fixpoint accepts (cut : positive) (m : M) (x : list label) : Prop :=
    match x with [] => True | a :: x => passes (next m a) (if x then Some cut else None) = true /\ accepts cut (next m a) x end.

  Lemma with_memories_lap g h x y : with_memories g = Some h -> has_lap g x y ->
    (forall n, accepts n (start n) x /\ accepts n (start n) y) -> exists n, has_lap h (outputs (start n) x) (outputs (start n) y).
  Proof.
    intros H L A. destruct (with_memory_lap _ _ _ _ _ _ _ H L) as [n T], L as (? & _ & [L _]%walk_length), (A n) as [X Y].
    exists n. apply T. clear - L X Y. revert y L X Y. generalize (start n) at 2 4 6. generalize (start n).
    induction x as [| a x IH]; intros u v [| b y] L; try easy. injection L as L. intros [U X] [V Y]. exists (next u a, next v b). split; [| now apply IH].
    destruct x, y; try easy; now rewrite U, V.
  Qed.
End Memories.
