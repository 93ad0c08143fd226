(** Self-stabilisation of a protocol on rings of all its sizes, when one process moves at a time and the
    scheduler may be unfair. A ring is the word of the states of its processes, read from any of them on.
    Every answer about a protocol is stated with these definitions, and [conjugate], alone. *)

From Coq Require Import List BinPos BinNat.
From Cycterm Require Import Rewriting.

(** Says that the factors together occur between [least] and [most] times round a ring. *)
Record count := Count { factors : list word; least : N; most : option N }.

(** The sizes are [first_size], [first_size + size_step], and so on. A move has a left and a right side. *)
Record protocol := Protocol {
  states : list letter;
  first_size : nat;
  size_step : nat;
  moves : list (word * word);
  admissible : list count;
  legitimate : list count }.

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

Section Protocol.
  Variable p : protocol.

  Definition is_ring (u : word) : Prop :=
    incl u (states p) /\ (exists i, length u = first_size p + i * size_step p) /\ all_hold (admissible p) u.

  Definition is_legitimate (u : word) : Prop := all_hold (legitimate p) u.

  Definition move (u v : word) : Prop :=
    exists l r w, In (l, r) (moves p) /\ conjugate u (l ++ w) /\ conjugate (r ++ w) v.

  Definition escape (u : word) : Prop := is_legitimate u /\ exists v, move u v /\ ~ is_legitimate v.

  Definition deadlock (u : word) : Prop := ~ is_legitimate u /\ forall v, ~ move u v.

  Definition livelock (u : word) : Prop :=
    exists run : nat -> word, run 0 = u /\ forall i, ~ is_legitimate (run i) /\ move (run i) (run (S i)).

  Definition fails_at (size : nat) : Prop :=
    exists u, is_ring u /\ length u = size /\ (escape u \/ deadlock u \/ livelock u).

  Definition stabilises : Prop := forall size, ~ fails_at size.
End Protocol.
