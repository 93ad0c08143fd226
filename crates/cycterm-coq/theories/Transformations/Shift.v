(** The transformation shift (section 3.3 of Sabel and Zantema), plain and relative. The cycle [w] is the
    string [B w E]. Each [M] pays for moving one letter from the front to the back; then [L] looks for a
    redex and [D] returns. *)

From Coq Require Import List Arith Lia PArith NArith.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Simulation Schemas Transformations.
Import ListNotations.

Inductive symbol := Old (a : letter) | Moving (a : letter) | Passed (a : letter) | B | E | W | V | M | L | R | D.

Section Shift.
  Context (letters : list letter) (rules : list rule).

  Definition shifts : nat := list_max (map (fun r => pred (length (lhs r))) rules).

  Definition auxiliary : list (list symbol * list symbol) :=
    [([B], W :: repeat M shifts ++ [V]); ([M], []); ([W; V], [R; L]); ([R; D], [B])]
    ++ flat_map (fun a =>
         [([M; V; Old a], [V; Moving a]); ([Moving a; E], [Old a; E]); ([L; Old a], [Passed a; L]); ([Passed a; D], [D; Old a])]
         ++ flat_map (fun b => [([Moving a; Old b], [Old b; Moving a])]) letters) letters.

  Definition simulating : list (list symbol * list symbol * bool) :=
    flat_map (fun r => [(L :: map Old (lhs r), D :: map Old (rhs r), strict r)]) rules.

  Definition framed (w : word) : list symbol := B :: map Old w ++ [E].

  Lemma shifted counts s v n : forall q z, incl q letters -> incl z letters -> length q <= n ->
    moves (rewrites (transformed counts auxiliary simulating)) s (W :: V :: map Old (z ++ q) ++ [E]) v ->
    moves (rewrites (transformed counts auxiliary simulating)) s (W :: repeat M n ++ V :: map Old (q ++ z) ++ [E]) v.
  Proof.
    induction n as [| n IH]; intros [| a q] z Q Z N; cbn [length] in N; [now flatten | lia | |]; intros rest.
    - move_by [W] [M] [] (repeat M n ++ V :: map Old z ++ [E]). apply (IH [] z); auto using Nat.le_0_l.
    - own_letters. cbn [repeat]. rewrite repeat_cons.
      move_by (W :: repeat M n) [M; V; Old a] [V; Moving a] (map Old q ++ map Old z ++ [E]).
      assert (incl (q ++ z) letters) by now apply incl_app.
      apply (sweep_right _ _ _ (W :: repeat M n ++ [V]) [Moving a] Old Old (q ++ z) [E]); [each_letter letters | now flatten |].
      move_by (W :: repeat M n ++ V :: map Old (q ++ z)) [Moving a; E] [Old a; E] [].
      specialize (IH q (z ++ [a])). revert IH rest. flatten. auto using incl_app, incl_cons, incl_nil_l, le_S_n.
  Qed.

  Theorem simulates counts r u w : In r rules -> incl u letters -> conjugate u (lhs r ++ w) -> exists v,
    conjugate (rhs r ++ w) v /\ moves (rewrites (transformed counts auxiliary simulating)) (strict r) (framed u) (framed v).
  Proof.
    unfold framed. intros I own C.
    assert (exists q z x y, u = q ++ z /\ length q <= shifts /\ z ++ q = x ++ lhs r ++ y /\ w = y ++ x)
      as (q & z & x & y & -> & N & turned & ->).
    { apply redex_position in C as [(x & y & -> & ->) | (p & q & cut & P & _ & ->)].
      - exists [], (x ++ lhs r ++ y), x, y. flatten. auto using Nat.le_0_l.
      - exists q, (w ++ p), w, []. rewrite cut. flatten. repeat split.
        pose proof (proj1 (list_max_le _ shifts) (le_n _)) as longest. rewrite Forall_map, Forall_forall in longest.
        specialize (longest _ I). rewrite cut, app_length in longest. destruct p; [easy | cbn in longest; lia]. }
    exists (x ++ rhs r ++ y). split; [exists (rhs r ++ y), x; now flatten |]. own_letters.
    assert (incl (x ++ lhs r ++ y) letters) by (rewrite <- turned; now apply incl_app). own_letters.
    move_by [] [B] (W :: repeat M shifts ++ [V]) (map Old (q ++ z) ++ [E]).
    rewrite (app_assoc (map Old q)), <- map_app. apply shifted; [assumption .. |]. rewrite turned.
    move_by [] [W; V] [R; L] (map Old (x ++ lhs r ++ y) ++ [E]).
    apply (sweep_right _ _ _ [R] [L] Old Passed x (map Old (lhs r ++ y) ++ [E])); [each_letter letters | now flatten |].
    apply (simulating_move _ _ _ (R :: map Passed x) (L :: map Old (lhs r)) (D :: map Old (rhs r)) (map Old y ++ [E]));
      [find_rule | now flatten |].
    apply (sweep_left _ _ _ [R] [D] Passed Old x (map Old (rhs r ++ y) ++ [E])); [each_letter letters | now flatten |].
    move_by [] [R; D] [B] (map Old (x ++ rhs r ++ y) ++ [E]). apply stay.
  Qed.

  Inductive type := Start | Credit | Behind | Text | Stop.
  Definition on_left a := match a with B | W | R => Start | M | V => Credit | Passed _ | L | D => Behind | _ => Text end.
  Definition on_right a := match a with W | M => Credit | R | Passed _ => Behind | E => Stop | _ => Text end.

  (** The moving letters will arrive at the end, the last one first. *)
  Inductive role := Staying | Leaving.
  Definition part k a : word := match k, a with Staying, (Old a | Passed a) | Leaving, Moving a => [a] | _, _ => [] end.
  Definition empty_before t := match t with Start | Credit => [Staying; Leaving] | _ => [] end.
  Definition empty_behind t := match t with Stop => [Staying; Leaving] | _ => [] end.
  Definition meaning w := flat_map (part Staying) w ++ rev (flat_map (part Leaving) w).

  Definition stages : list (bool * (symbol -> list N)) :=
    [(false, fun a => match a with D => [2] | B => [1] | V => [0] | _ => [] end);
     (false, fun a => match a with M => [1] | Moving _ => [0] | _ => [] end);
     (false, fun a => match a with Moving _ | L => [3] | Passed _ => [2] | D => [1] | _ => [0] end)]%N.

  Theorem converse counts :
    (counts = true -> forall s u v, steps_with cycle_step rules s u v -> s = true) ->
    (forall u, halts (steps_with cycle_step rules) u) -> forall w, halts (rewrites (transformed counts auxiliary simulating)) w.
  Proof.
    intros all_count.
    assert (credits : repeat M shifts = map (fun _ => M) (repeat tt shifts)) by (induction shifts; cbn; congruence).
    apply (transformed_halts _ _ _ on_left on_right part empty_before empty_behind _ conjugate meaning (fun _ => True) stages);
      [| | apply conjugate_steps | | | | exact all_count | exact B].
    1, 2: intros []; cbn; each_rule; cbn; auto.
    - unfold auxiliary. rewrite credits. each_rule; now find_parts.
    - unfold auxiliary, meaning. rewrite credits. each_rule; (split; [discriminate |]); enter_context x y;
        (split; [exact I |]); find_parts; rewrite ?rev_unit; try apply conjugate_refl.
      eexists [_], (flat_map (part Staying) y ++ rev (flat_map (part Leaving) y)). split; [reflexivity | apply app_assoc].
    - unfold simulating, meaning. apply each_schema. intros r Hr. each_rule. split; [discriminate |].
      enter_context x y. split; [exact I |].
      apply (step_inside _ r (flat_map (part Staying) x) (flat_map (part Staying) y ++ rev (flat_map (part Leaving) (x ++ y))) _ _ Hr);
        now find_parts.
  Qed.
End Shift.

Definition shift : transformation.
Proof.
  refine (Transformation symbol ltac:(repeat decide equality) B
    (fun count place a =>
      match a with
      | Old a => inl a | B => inr 0 | E => inr 1 | W => inr 2 | V => inr 3 | M => inr 4 | L => inr 5 | R => inr 6 | D => inr 7
      | Moving a => inr (8 + place a) | Passed a => inr (8 + count + place a)
      end)%N true auxiliary simulating _ _).
  - intros counts letters rules P. exact (cycles_simulated _ framed _ _ P (simulates letters rules counts)).
  - abstract (intros letters rules decode new P D H%cycle_terminates; apply (strings_decoded _ _ _ D), converse;
      [apply all_count | now apply terminating_halts]).
Defined.
