(** The transformation split (section 3.2 of Sabel and Zantema), plain and relative. The cycle [w] is the
    string [B w E]. A redex that wraps round is erased at the front, and [R] carries the rest of the step
    to the back. *)

From Coq Require Import List PArith NArith.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Simulation Schemas Transformations.
Import ListNotations.

(** [R] has its number, and the letters that were erased. *)
Inductive symbol := Old (a : letter) | Bar (a : letter) | B | E | W | L | R (number : N) (erased : word).

Fixpoint cuts (w : word) : list (word * word) :=
  match w with
  | a :: (_ :: _) as w => ([a], w) :: map (fun c => (a :: fst c, snd c)) (cuts w)
  | _ => []
  end.

Lemma cuts_complete p q : p <> [] -> q <> [] -> In (p, q) (cuts (p ++ q)).
Proof.
  intros P Q. induction p as [| a [| b p] IH]; [easy | destruct q; [easy | now left] |].
  right. apply (in_map (fun c => (a :: fst c, snd c)) _ (b :: p, q)). now apply IH.
Qed.

Lemma cuts_sound w : forall p q, In (p, q) (cuts w) -> w = p ++ q.
Proof.
  induction w as [| a [| b w] IH]; try easy. intros p q [[= <- <-] | ([] & [= <- <-] & ->%IH)%in_map_iff]; reflexivity.
Qed.

Lemma in_numbered {A} (a : A) l : forall n, In a l <-> exists m, In (a, m) (numbered n l).
Proof.
  induction l as [| b l IH]; intros n; cbn; [firstorder |]. rewrite (IH (N.succ n)).
  split; [intros [-> | []] | intros (m & [[= -> _] |])]; eauto.
Qed.

Section Split.
  Context (letters : list letter) (rules : list rule).

  Definition wraps : list (rule * (word * word) * N) :=
    numbered 0 (flat_map (fun r => map (pair r) (cuts (lhs r))) rules).

  Definition auxiliary : list (list symbol * list symbol) :=
    ([W; L], [B]) :: flat_map (fun a => [([Bar a; L], [L; Old a])]) letters
    ++ flat_map (fun w => let q := snd (snd (fst w)) in
         (B :: map Old q, [W; R (snd w) q]) :: flat_map (fun a => [([R (snd w) q; Old a], [Bar a; R (snd w) q])]) letters) wraps.

  Definition simulating : list (list symbol * list symbol * bool) :=
    flat_map (fun r => [(map Old (lhs r), map Old (rhs r), strict r)]) rules
    ++ flat_map (fun '(r, (p, q), n) => [(R n q :: map Old p ++ [E], L :: map Old (rhs r) ++ [E], strict r)]) wraps.

  Definition framed (w : word) : list symbol := B :: map Old w ++ [E].

  Theorem simulates counts r u w : In r rules -> incl u letters -> conjugate u (lhs r ++ w) -> exists v,
    conjugate (rhs r ++ w) v /\ moves (rewrites (transformed counts auxiliary simulating)) (strict r) (framed u) (framed v).
  Proof.
    unfold framed. intros I own [(x & y & -> & ->) | (p & q & cut & P & Q & ->)]%redex_position.
    - exists (x ++ rhs r ++ y). split; [exists (rhs r ++ y), x; now flatten |].
      apply (simulating_move _ _ _ (B :: map Old x) (map Old (lhs r)) (map Old (rhs r)) (map Old y ++ [E]));
        [find_rule | now flatten | flatten; apply stay].
    - exists (w ++ rhs r). split; [now exists (rhs r), w |]. own_letters.
      assert (exists n, In (r, (p, q), n) wraps) as [n wrap]
        by (apply in_numbered, (in_schema _ _ _ _ I), in_map; rewrite cut; now apply cuts_complete).
      move_by [] (B :: map Old q) [W; R n q] (map Old w ++ map Old p ++ [E]).
      apply (sweep_right _ _ _ [W] [R n q] Old Bar w (map Old p ++ [E])); [each_letter letters | reflexivity |].
      apply (simulating_move _ _ _ (W :: map Bar w) (R n q :: map Old p ++ [E]) (L :: map Old (rhs r) ++ [E]) []);
        [find_rule | now flatten |].
      apply (sweep_left _ _ _ [W] [L] Bar Old w (map Old (rhs r) ++ [E])); [each_letter letters | now flatten |].
      move_by [] [W; L] [B] (map Old w ++ map Old (rhs r) ++ [E]). apply stay.
  Qed.

  Inductive type := Start | Barred | Text | Stop.
  Definition on_left a := match a with B | W => Start | Bar _ | L | R _ _ => Barred | Old _ | E => Text end.
  Definition on_right a := match a with W | Bar _ => Barred | E => Stop | _ => Text end.

  Inductive role := Erased | Kept.
  Definition part k a : word := match k, a with Erased, R _ q => q | Kept, (Old a | Bar a) => [a] | _, _ => [] end.
  Definition empty_before t := match t with Start => [Erased; Kept] | Barred => [Erased] | _ => [] end.
  Definition empty_behind t := match t with Stop => [Erased; Kept] | Text => [Erased] | _ => [] end.
  Definition meaning w := flat_map (part Erased) w ++ flat_map (part Kept) w.

  Definition stages : list (bool * (symbol -> list N)) :=
    [(false, fun a => match a with L => [1] | B => [0] | _ => [] end);
     (false, fun a => match a with R _ _ => [3] | Bar _ => [2] | L => [1] | _ => [0] end)]%N.

  Theorem converse counts : (forall r, In r rules -> lhs r <> []) ->
    (counts = true -> forall s u v, steps_with cycle_step rules s u v -> s = true) ->
    (forall u, halts (steps_with cycle_step rules) u) -> forall w, halts (rewrites (transformed counts auxiliary simulating)) w.
  Proof.
    intros proper all_count.
    apply (transformed_halts _ _ _ on_left on_right part empty_before empty_behind _ conjugate meaning (fun _ => True) stages);
      [| | apply conjugate_steps | | | | exact all_count | exact B].
    1, 2: intros []; cbn; each_rule; cbn; auto.
    - unfold auxiliary. each_rule; cbn; now rewrite ?part_erased.
    - unfold auxiliary, meaning. each_rule; (split; [discriminate |]); enter_context x y;
        (split; [exact I |]); apply equal_conjugate; now find_parts.
    - unfold simulating, meaning. apply Forall_app. split; apply each_schema.
      + intros r Hr. each_rule. split; [now intros ?%map_eq_nil%proper |]. enter_context x y. split; [exact I |].
        apply (step_inside _ r (flat_map (part Erased) x ++ flat_map (part Kept) x) (flat_map (part Kept) y) _ _ Hr);
          now find_parts.
      + intros [(r & p & q) n] wrap.
        assert (In (r, (p, q)) (flat_map (fun r => map (pair r) (cuts (lhs r))) rules))
          as (? & Hr & (? & [= -> ->] & cut%cuts_sound)%in_map_iff)%in_flat_map by (eapply in_numbered; eauto).
        each_rule. split; [discriminate |]. enter_context x y. split; [exact I |].
        apply conjugate_steps with (flat_map (part Kept) x ++ lhs r).
        * rewrite cut. exists q, (flat_map (part Kept) x ++ p). split; now find_parts.
        * apply (step_inside _ r (flat_map (part Kept) x) [] _ _ Hr); now find_parts.
  Qed.
End Split.

Definition split : transformation.
Proof.
  refine (Transformation symbol ltac:(repeat decide equality) B
    (fun count place a =>
      match a with
      | Old a => inl a | B => inr 0 | E => inr 1 | W => inr 2 | L => inr 3
      | Bar a => inr (4 + place a) | R n _ => inr (4 + count + n)
      end)%N true auxiliary simulating _ _).
  - intros counts letters rules P. exact (cycles_simulated _ framed _ _ P (simulates letters rules counts)).
  - abstract (intros letters rules decode new P D H%cycle_terminates; apply (strings_decoded _ _ _ D), converse;
      [apply P | apply all_count | now apply terminating_halts]).
Defined.
