(** Large hints come packed into machine integers, which Coq reads far faster than numerals and lists.
    Nothing is proved here: whatever is unpacked is tested like any other hint. *)

From Coq Require Import List BinPos BinNat BinInt PrimInt63.
From Cycterm Require Import Rewriting.

Bind Scope uint63_scope with int.

(** Each integer holds ten digits of six bits, the first one lowest. *)
Inductive block :=
| Ints (a b c d e f g h i j k l : int)
| Join (first second : block).

Fixpoint append_bits (count : nat) (i : int) (high : N) : N :=
  match count with
  | O => high
  | S count =>
      let higher := append_bits count (lsr i 1) high in
      if eqb (land i 1) 0 then N.double higher else N.succ_double higher
  end.

(** A digit from 32 on starts a number, and any other adds five bits to the last one. *)
Fixpoint push_digits (count : nat) (i : int) (numbers : list N) : list N :=
  match count with
  | O => numbers
  | S count =>
      push_digits count (lsr i 6)
        (if eqb (land i 32) 0 then append_bits 5 i (hd N0 numbers) :: tl numbers
         else append_bits 5 i N0 :: numbers)
  end.

Fixpoint push_block (data : block) (numbers : list N) : list N :=
  match data with
  | Ints a b c d e f g h i j k l =>
      fold_left (fun numbers i => push_digits 10 i numbers)
        (a :: b :: c :: d :: e :: f :: g :: h :: i :: j :: k :: l :: nil) numbers
  | Join first second => push_block second (push_block first numbers)
  end.

Definition reader (A : Type) := list N -> A * list N.

Definition unpack {A} (read : reader A) (data : block) : A := fst (read (push_block data nil)).

Definition convert {A B} (f : A -> B) (read : reader A) : reader B :=
  fun numbers => let (a, rest) := read numbers in (f a, rest).

Definition a_pair {A B} (first : reader A) (second : reader B) : reader (A * B) :=
  fun numbers => let (a, rest) := first numbers in convert (pair a) second rest.

Definition a_number : reader N := fun numbers => (hd N0 numbers, tl numbers).
Definition a_nat := convert N.to_nat a_number.
Definition a_positive := convert N.succ_pos a_number.
Definition a_bool := convert N.odd a_number.
Definition an_integer :=
  convert (fun '(negative, n) => if negative : bool then Z.opp (Z.of_N n) else Z.of_N n) (a_pair a_bool a_number).

Definition an_option {A} (read : reader A) : reader (option A) :=
  fun numbers => let (present, rest) := a_bool numbers in if present then convert Some read rest else (None, rest).

Definition a_list {A} (read : reader A) : reader (list A) :=
  fun numbers =>
    let (count, rest) := a_number numbers in
    let (items, rest) := N.iter count (fun '(items, rest) => convert (fun a => a :: items) read rest) (nil, rest) in
    (rev_append items nil, rest).

Definition a_rule : reader rule :=
  convert (fun '(l, r, s) => Rule l r s) (a_pair (a_pair (a_list a_positive) (a_list a_positive)) a_bool).
