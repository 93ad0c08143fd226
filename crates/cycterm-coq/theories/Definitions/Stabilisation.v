(** Self-stabilisation of a protocol on rings. A ring is the word of the states of its processes, read from
    one of them on. Every answer about a protocol is stated with these definitions alone. *)

From Coq Require Import List BinPos BinNat Relation_Operators.
From Cycterm Require Import Rewriting.

(** Says that the factors together occur between [least] and [most] times round a ring. *)
Record count := Count { factors : list word; least : N; most : option N }.

(** The sizes are [first_size], [first_size + size_step], and so on. A move has the states of some neighbours
    before and after it, and the place among them, from 0, of the process that makes it. *)
Record protocol := Protocol {
  states : list letter;
  first_size : nat;
  size_step : nat;
  last_size : option nat;
  moves : list (word * word * nat);
  admissible : list count;
  legitimate : list count }.

Inductive goal := Stabilise | EventuallyAlways.
Inductive scheduler := Central | Distributed | Synchronous.
Inductive fairness := Unfair | Weak | Random.
Record question := Question { goal_of : goal; scheduler_of : scheduler; fairness_of : fairness }.

Fixpoint is_prefix (f w : word) : bool :=
  match f, w with
  | nil, _ => true
  | a :: f, b :: w => if Pos.eqb a b then is_prefix f w else false
  | _, nil => false
  end.

(** How many occurrences of the factors in [w ++ rest] start in [w]. *)
Fixpoint starting (factors : list word) (w rest : word) : nat :=
  match w with
  | nil => 0
  | _ :: later => length (filter (fun f => is_prefix f (w ++ rest)) factors) + starting factors later rest
  end.

Definition allows (c : count) (n : N) : Prop :=
  (least c <= n)%N /\ match most c with Some m => (n <= m)%N | None => True end.

Definition all_hold (counts : list count) (ring : word) : Prop :=
  forall c, In c counts -> allows c (N.of_nat (starting (factors c) ring ring)).

(** The ring read from process [i] on. Processes are numbered from 0, round and round. *)
Fixpoint turn (i : nat) (u : word) : word :=
  match i with 0 => u | S i => turn i (tl u ++ firstn 1 u) end.

Definition state (i : nat) (u : word) : letter := hd xH (turn i u).

Definition again_and_again (P : nat -> Prop) : Prop := forall time, exists later, time <= later /\ P later.

Section Steps.
  Context (s : scheduler) (p : protocol).

  Definition is_size (size : nat) : Prop :=
    (exists i, size = first_size p + i * size_step p) /\ forall last, last_size p = Some last -> size <= last.

  Definition is_ring (u : word) : Prop := incl u (states p) /\ is_size (length u) /\ all_hold (admissible p) u.

  Definition is_legitimate (u : word) : Prop := all_hold (legitimate p) u.

  (** One move of process [i] takes [u] to [v]. *)
  Definition alone (i : nat) (u v : word) : Prop :=
    exists l r place w, In (l, r, place) (moves p) /\ turn i u = turn place (l ++ w) /\ turn i v = turn place (r ++ w).

  Definition enabled (i : nat) (u : word) : Prop := exists v, alone i u v.

  (** Where processes move at once, each reads the ring as it was and writes only its own state. *)
  Definition takes_part (i : nat) (u v : word) : Prop :=
    match s with Central => alone i u v | _ => exists w, alone i u w /\ state i v = state i w end.

  Definition may_rest (i : nat) (u : word) : Prop := s = Synchronous -> ~ enabled i u.

  Definition step (u v : word) : Prop :=
    length v = length u /\ (exists i, takes_part i u v) /\
    (s <> Central -> forall i, takes_part i u v \/ may_rest i u /\ state i v = state i u).

  Definition reaches : word -> word -> Prop := clos_refl_trans_1n word step.

  Definition escape (u : word) : Prop := is_legitimate u /\ exists v, step u v /\ ~ is_legitimate v.

  Definition deadlock (u : word) : Prop := ~ is_legitimate u /\ forall i, ~ enabled i u.

  (** A step that either of two processes can have made counts for both. If it recurs, they can take turns. *)
  Definition is_fair (run : nat -> word) : Prop :=
    forall i, again_and_again (fun t => enabled i (run t) -> takes_part i (run t) (run (S t))).

  (** Illegitimate rings keep coming back. So unless there is an escape, no ring on the way is legitimate. *)
  Definition livelock (f : fairness) (u : word) : Prop :=
    match f with
    | Random => forall v, reaches u v -> exists w, reaches v w /\ ~ is_legitimate w
    | _ => exists run, run 0 = u /\ (forall t, step (run t) (run (S t))) /\
             again_and_again (fun t => ~ is_legitimate (run t)) /\ (f = Weak -> is_fair run)
    end.
End Steps.

Definition fails (q : question) (p : protocol) (size : nat) : Prop :=
  exists u, is_ring p u /\ length u = size /\
    (goal_of q = Stabilise /\ escape (scheduler_of q) p u \/ deadlock p u \/ livelock (scheduler_of q) p (fairness_of q) u).

Definition holds_at (q : question) (p : protocol) (size : nat) : Prop := is_size p size /\ ~ fails q p size.

Definition holds (q : question) (p : protocol) : Prop := forall size, ~ fails q p size.

(** Short names for the question that is asked by default. *)
Definition fails_at := fails (Question Stabilise Central Unfair).
Definition stabilises_at := holds_at (Question Stabilise Central Unfair).
Definition stabilises := holds (Question Stabilise Central Unfair).
