(** The three semirings of section 4 of the paper. *)

From Coq Require Import Bool Arith NArith ZArith Lia Ring.

Record semiring := {
  number : Type;
  zero : number; one : number; plus : number -> number -> number; times : number -> number -> number;
  laws : semi_ring_theory zero one plus times eq;
  (** The number for an entry of a certificate, where [None] is the infinite one. *)
  of_entry : option Z -> number;
  at_most : number -> number -> bool;
  at_most_zero : at_most zero zero = true;
  at_most_plus : forall a b c d, at_most a b = true -> at_most c d = true -> at_most (plus a c) (plus b d) = true;
  at_most_times : forall a b c, at_most a b = true -> at_most (times a c) (times b c) = true;
  (** What a top-left entry has to be. *)
  good : number -> bool;
  good_one : good one = true;
  good_plus : forall a b, good a = true -> good (plus a b) = true;
  good_times : forall a b, good a = true -> good b = true -> good (times a b) = true;
  (** If the sum picks one of its arguments, a decrease needs every entry that is not [zero] on both sides. *)
  selective : bool;
  less : number -> number -> bool;
  less_zero : selective = true -> less zero zero = true;
  less_plus : forall a b c d, less a b = true -> (if selective then less else at_most) c d = true ->
    less (plus a c) (plus b d) = true;
  less_times : forall a b c, less a b = true -> selective || good c = true -> less (times a c) (times b c) = true;
  (** The order is well founded. *)
  rank : number -> nat;
  rank_order : forall a b, (selective = true -> good a = true /\ good b = true) ->
    (at_most a b = true -> rank a <= rank b) /\ (less a b = true -> rank a < rank b) }.

Definition lifted {A} (f : A -> A -> A) (a b : option A) : option A :=
  match a, b with Some x, Some y => Some (f x y) | _, _ => None end.

Definition picked {A} (f : A -> A -> A) (a b : option A) : option A :=
  match a, b with Some x, Some y => Some (f x y) | None, _ => b | _, None => a end.

Local Ltac arithmetic :=
  try constructor; intros; repeat match goal with a : option _ |- _ => destruct a end; cbn [lifted picked orb] in *;
  rewrite ?N.leb_le, ?N.ltb_lt, ?Z.leb_le, ?Z.ltb_lt in *; try easy; try (f_equal; lia); intuition (try easy; nia).

Definition natural : semiring.
Proof.
  refine {| zero := 0%N; one := 1%N; plus := N.add; times := N.mul; at_most := N.leb; less := N.ltb;
    of_entry := fun e => match e with Some z => Z.to_N z | None => 0%N end;
    good := fun a => N.ltb 0 a; selective := false; rank := N.to_nat |}; abstract arithmetic.
Defined.

Definition tropical : semiring.
Proof.
  refine {| zero := None; one := Some 0%N; plus := picked N.min; times := lifted N.add; of_entry := option_map Z.to_N;
    at_most := fun a b => match a, b with _, None => true | None, _ => false | Some x, Some y => N.leb x y end;
    less := fun a b => match a, b with _, None => true | None, _ => false | Some x, Some y => N.ltb x y end;
    good := fun a => if a then true else false; selective := true;
    rank := fun a => match a with Some x => N.to_nat x | None => 0 end |}; abstract arithmetic.
Defined.

(** Entries other than the top-left one may be below zero. *)
Definition arctic : semiring.
Proof.
  refine {| zero := None; one := Some 0%Z; plus := picked Z.max; times := lifted Z.add; of_entry := fun e => e;
    at_most := fun a b => match a, b with None, _ => true | _, None => false | Some x, Some y => Z.leb x y end;
    less := fun a b => match a, b with None, _ => true | _, None => false | Some x, Some y => Z.ltb x y end;
    good := fun a => match a with Some x => Z.leb 0 x | None => false end; selective := true;
    rank := fun a => match a with Some x => Z.to_nat x | None => 0 end |}; abstract arithmetic.
Defined.
