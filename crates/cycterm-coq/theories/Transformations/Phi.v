(** The transformation phi from strings to cycles (Zantema, König and Bruggink, 2014), plain and relative.
    The string [w] is the cycle [w L E]. [L] walks left to a redex, and [R] walks back to [E]. *)

From Coq Require Import List PArith NArith.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Simulation Schemas Transformations RisingTypes.
Import ListNotations.

Inductive symbol := Old (a : letter) | Primed (a : letter) | R | E | L.

Section Phi.
  Context (letters : list letter) (rules : list rule).

  Definition auxiliary : list (list symbol * list symbol) :=
    ([R; E], [L; E]) :: flat_map (fun a => [([Old a; L], [L; Primed a]); ([R; Primed a], [Old a; R])]) letters.

  Definition simulating : list (list symbol * list symbol * bool) :=
    flat_map (fun r => [(map Old (lhs r) ++ [L], map Old (rhs r) ++ [R], strict r)]) rules.

  Theorem simulates counts : proper letters rules -> (forall w, halts (rewrites (transformed counts auxiliary simulating)) w) ->
    forall u, incl u letters -> halts (in_mode false (listed rules)) u.
  Proof.
    intros P H u own. apply halts_of_string.
    refine (halts_simulated _ _ (fun u z => z = map Old u ++ [L; E] /\ incl u letters) _ u _ (conj eq_refl own) (H _)).
    clear u own. intros s u ? v [-> own] (x & l & r & y & I & -> & ->)%rewrites_inv. right. unfold listed in I. own_letters.
    eexists. split; [| split; [reflexivity | repeat apply incl_app; auto; apply (P _ I)]].
    apply (sweep_left _ _ _ (map Old (x ++ l)) [L] Old Primed y [E]); [each_letter letters | now flatten |].
    apply (simulating_move _ _ _ (map Old x) (map Old l ++ [L]) (map Old r ++ [R]) (map Primed y ++ [E]));
      [find_rule | now flatten |].
    apply (sweep_right _ _ _ (map Old (x ++ r)) [R] Primed Old y [E]); [each_letter letters | now flatten |].
    move_by (map Old (x ++ r ++ y)) [R; E] [L; E] []. apply stay.
  Qed.

  Definition on_left a := match a with Primed _ | E => 1 | _ => 0 end.
  Definition on_right a := match a with Old _ => 0 | E => 2 | _ => 1 end.
  Definition part (_ : unit) a : word := match a with Old a | Primed a => [a] | _ => [] end.

  Definition stages : list (bool * (symbol -> list N)) :=
    [(false, fun a => match a with R => [2] | Old _ => [1] | _ => [0] end)]%N.

  Theorem converse counts :
    (counts = true -> forall s u v, steps_with string_step rules s u v -> s = true) ->
    (forall u, halts (steps_with string_step rules) u) -> forall w, halts (rewrites (transformed counts auxiliary simulating)) w.
  Proof.
    intros all_count.
    apply (transformed_halts _ _ _ on_left on_right part (fun _ => []) (fun _ => []) _ eq (flat_map (part tt)) (fun _ => True) stages);
      [constructor | constructor | congruence | | | | exact all_count | exact E].
    - unfold auxiliary. each_rule; exact I.
    - unfold auxiliary. each_rule; (split; [discriminate |]); enter_context x y; now find_parts.
    - unfold simulating. apply each_schema. intros r Hr. each_rule. split; [now destruct (lhs r) |].
      enter_context x y. split; [exact I |]. exists r. repeat split; auto.
      exists (flat_map (part tt) x), (flat_map (part tt) y). now find_parts.
  Qed.

  Lemma rules_rise counts s l r : transformed counts auxiliary simulating s l r ->
    exists p q, typed on_left on_right p l q /\ typed on_left on_right p r q /\ p < q.
  Proof.
    set (P := fun '(l, r) => exists p q, typed on_left on_right p l q /\ typed on_left on_right p r q /\ p < q).
    assert (Forall P auxiliary /\ Forall (fun r => P (fst r)) simulating) as [A S].
    { unfold auxiliary, simulating. split; each_rule; do 2 eexists; (split; [find_types | split; [find_types | auto]]). }
    rewrite Forall_forall in A, S. now intros [[_ ?%A] | ?%S].
  Qed.

  Theorem converse_on_cycles decode new : decodes decode new (transformed (forallb strict rules) auxiliary simulating) ->
    terminates false (listed rules) -> terminates true (listed new).
  Proof.
    intros D H%string_terminates. apply (cycles_like_strings (fun a => on_left (decode a)) (fun a => on_right (decode a))).
    - intros a. destruct (decode a); cbn; auto.
    - intros s l r (p & q & ? & ? & ?)%D%rules_rise. exists p, q. auto using typed_map.
    - apply (strings_decoded _ _ _ D), converse; [apply all_count | now apply terminating_halts].
  Qed.
End Phi.

Definition phi : transformation :=
  Transformation symbol ltac:(repeat decide equality) E
    (fun _ place a => match a with Old a => inl a | R => inr 0 | E => inr 1 | L => inr 2 | Primed a => inr (3 + place a) end)%N
    false (fun letters _ => auxiliary letters) simulating
    (fun counts letters rules => simulates letters rules counts)
    (fun letters rules decode new _ => converse_on_cycles letters rules decode new).
