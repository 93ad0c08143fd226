(** The letters beside which both gaps can be crossed, forwards and backwards in time. *)

From Coq Require Import List Bool Arith BinPos.
From Cycterm Require Import Rewriting Halting Systems Modes Trie Cuts.
Import ListNotations.

(** The sides of a rule from their last letters on, or from their first, and perhaps swapped. *)
Definition view '((mirror, backwards) : bool * bool) (r : rule) : word * word :=
  let turned w := if mirror then w else rev w in
  if backwards then (turned (rhs r), turned (lhs r)) else (turned (lhs r), turned (rhs r)).

Definition outside (open : list letter) : letter -> bool :=
  let set := set_of (map (fun a => [a]) open) in fun a => negb (has set [a]).

(** The closed letters whose gap a rule may cross. *)
Definition crossed (closed : letter -> bool) '((l, r) : word * word) : list letter :=
  filter closed match r with b :: _ => if closed b then tl l else l | [] => l end.

Lemma crossed_none closed l r : crossed closed (l, r) = [] -> keeps_gap closed (rev l) (rev r).
Proof.
  assert (N : forall w, filter closed w = [] -> count closed (rev w) = 0).
  { intros w. rewrite count_rev. induction w as [|a w]; simpl; [|destruct (closed a)]; auto. easy. }
  unfold crossed. destruct r as [|b r]; [left; auto|]. destruct (closed b) eqn:B; [|left; auto].
  destruct l as [|a l]; [now left|]. intros H. destruct (closed a) eqn:A.
  - right. exists (rev l), a, (rev r), b. repeat split; auto.
  - left. apply N. simpl. now rewrite A.
Qed.

Fixpoint closed_letters (fuel : nat) (sides : list (word * word)) (open : list letter) : letter -> bool :=
  match fuel with
  | O => fun _ => false
  | S fuel =>
      let closed := outside open in
      match flat_map (crossed closed) sides with [] => closed | more => closed_letters fuel sides (more ++ open) end
  end.

Lemma closed_letters_spec fuel sides l r : In (l, r) sides ->
  forall open, keeps_gap (closed_letters fuel sides open) (rev l) (rev r).
Proof.
  intros I. induction fuel as [|fuel IH]; intros open; cbn [closed_letters]; [left; now apply count_none|].
  destruct (flat_map _ sides) eqn:E; auto. apply crossed_none, incl_l_nil. rewrite <- E.
  intros a J. apply in_flat_map. eauto.
Qed.

(** As in the checker, an empty side that is replaced leaves all letters open. *)
Definition closed_in (rules : list rule) (fuel : nat) (how : bool * bool) : letter -> bool :=
  let sides := map (view how) rules in
  closed_letters (if existsb (fun p => same (fst p) []) sides then 0 else fuel) sides [].

Lemma closed_avoidable rules fuel how (R : system letter) :
  (forall s l r, R s l r -> listed rules s l r) -> avoidable (closed_in rules fuel how) R.
Proof.
  intros H. unfold closed_in. set (n := if existsb _ _ then 0 else fuel).
  pose proof (fun s l r I => in_map (view how) _ _ (H s l r I)) as V.
  destruct how as [[] []]; [apply avoid_mirrored, avoid_backwards | apply avoid_mirrored, avoid_forwards
    | apply avoid_backwards | apply avoid_forwards];
    intros s l r I%V; cbn [view lhs rhs] in I; apply (closed_letters_spec n) with (open := []) in I;
    now rewrite !rev_involutive in I.
Qed.

Definition crossable (rules : list rule) : list letter :=
  let letters := letters_of rules in
  fold_right (fun how => let closed := closed_in rules (S (length letters)) how in filter (fun a => negb (closed a)))
    letters [(false, false); (false, true); (true, false); (true, true)].

Definition over (letters : list letter) (R : system letter) : system letter :=
  fun s l r => R s l r /\ incl l letters /\ incl r letters.

Theorem crossable_suffice rules : terminates false (listed rules) ->
  terminates true (over (crossable rules) (listed rules)) -> terminates true (listed rules).
Proof.
  intros S. unfold crossable. induction [(false, false); (false, true); (true, false); (true, true)] as [|how hows IH].
  - apply terminates_subset. intros s l r I. split; [easy | exact (in_letters_of _ _ _ _ I)].
  - intros T. cbn [fold_right] in T. apply IH.
    apply (closed_avoidable rules (Datatypes.S (length (letters_of rules))) how); [now intros ? ? ? [I _] | |].
    + revert S. apply terminates_subset. now intros ? ? ? [].
    + revert T. apply terminates_subset. intros s l r ((I & L & R) & U & V). rewrite count_none in U, V.
      repeat split; auto; intros a J; apply filter_In; (split; [auto|]); apply negb_true_iff; [apply U | apply V]; exact J.
Qed.
