(** The transformation rotate (section 3.4 of Sabel and Zantema), plain and relative. The cycle [w] is the
    string [B w E]. [G] guesses a cut, the letters behind it travel to the front one by one, and [W] then
    rewrites a prefix. The paper's markers S, O and f are [Wait], [Open] and [Restore]. *)

From Coq Require Import List PArith NArith.
From Cycterm Require Import Rewriting Halting Systems Modes Typing Simulation Schemas Transformations.
Import ListNotations.

Inductive symbol :=
  Old (a : letter) | InB (a : letter) | InC (a : letter) | InD (a : letter) | InE (a : letter)
| B | E | W | R | G | Open | C | L | F | Restore | Wait.

Section Rotate.
  Context (letters : list letter) (rules : list rule).

  Definition auxiliary : list (list symbol * list symbol) :=
    [([B; E], [W; E]); ([G; E], [F; E]); ([R; Wait; E], [F; E]); ([C; F], [Restore]); ([Open; Restore], [W])]
    ++ flat_map (fun a =>
         [([B; Old a], [Open; C; InD a; G]); ([G; Old a], [InD a; G]); ([G; Old a], [L; InC a; Wait]);
          ([C; L; InC a], [InE a; C; R]); ([R; InB a], [InD a; R]); ([R; Wait; Old a], [L; InC a; Wait]);
          ([InD a; F], [F; Old a]); ([InE a; Restore], [Restore; Old a])]
         ++ flat_map (fun b => [([InD a; L; InC b], [L; InC b; InB a])]) letters) letters.

  Definition simulating : list (list symbol * list symbol * bool) :=
    flat_map (fun r => [(W :: map Old (lhs r), B :: map Old (rhs r), strict r)]) rules.

  Definition framed (w : word) : list symbol := B :: map Old w ++ [E].

  Section Moves.
    Context (counts s : bool) (goal : list symbol).
    Let reaches u := moves (rewrites (transformed counts auxiliary simulating)) s u goal.

    Lemma finished z x : incl z letters -> incl x letters ->
      reaches (W :: map Old z ++ map Old x ++ [E]) -> reaches (Open :: map InE z ++ C :: map InD x ++ [F; E]).
    Proof.
      unfold reaches. intros Z X rest.
      apply (sweep_left _ _ _ (Open :: map InE z ++ [C]) [F] InD Old x [E]); [each_letter letters | now flatten |].
      move_by (Open :: map InE z) [C; F] [Restore] (map Old x ++ [E]).
      apply (sweep_left _ _ _ [Open] [Restore] InE Old z (map Old x ++ [E])); [each_letter letters | now flatten |].
      now move_by [] [Open; Restore] [W] (map Old z ++ map Old x ++ [E]).
    Qed.

    Lemma carried x y : incl x letters -> forall z b, incl (b :: y) letters ->
      reaches (Open :: map InE (z ++ b :: y) ++ C :: map InD x ++ [F; E]) ->
      reaches (Open :: map InE z ++ C :: map InD x ++ L :: InC b :: Wait :: map Old y ++ [E]).
    Proof.
      unfold reaches. intros X.
      assert (one : forall z b y, In b letters -> reaches (Open :: map InE z ++ InE b :: C :: map InD x ++ R :: y) ->
        reaches (Open :: map InE z ++ C :: map InD x ++ L :: InC b :: y)); unfold reaches in *.
      { intros z b w ? rest.
        apply (sweep_left _ _ _ (Open :: map InE z ++ [C]) [L; InC b] InD InB x w); [each_letter letters | now flatten |].
        move_by (Open :: map InE z) [C; L; InC b] [InE b; C; R] (map InB x ++ w).
        apply (sweep_right _ _ _ (Open :: map InE z ++ [InE b; C]) [R] InB InD x w); [each_letter letters | now flatten ..]. }
      induction y as [| a y IH]; intros z b [? Y]%incl_cons_inv rest; (apply one; [assumption |]).
      - move_by (Open :: map InE z ++ InE b :: C :: map InD x) [R; Wait; E] [F; E] []. revert rest. now flatten.
      - specialize (IH (z ++ [b]) a Y). own_letters.
        move_by (Open :: map InE z ++ InE b :: C :: map InD x) [R; Wait; Old a] [L; InC a; Wait] (map Old y ++ [E]).
        revert IH rest. flatten. auto.
    Qed.

    Lemma turned a x y : incl (a :: x) letters -> incl y letters ->
      reaches (W :: map Old y ++ map Old (a :: x) ++ [E]) -> reaches (B :: map Old (a :: x) ++ map Old y ++ [E]).
    Proof.
      intros X Y rest%finished; [| assumption ..]. unfold reaches in *. destruct (incl_cons_inv X).
      move_by [] [B; Old a] [Open; C; InD a; G] (map Old x ++ map Old y ++ [E]).
      apply (sweep_right _ _ _ [Open; C; InD a] [G] Old InD x (map Old y ++ [E])); [each_letter letters | now flatten |].
      destruct y as [| b y]; [now move_by (Open :: C :: InD a :: map InD x) [G; E] [F; E] [] |]. destruct (incl_cons_inv Y).
      move_by (Open :: C :: InD a :: map InD x) [G; Old b] [L; InC b; Wait] (map Old y ++ [E]).
      exact (carried (a :: x) y X [] b Y rest).
    Qed.
  End Moves.

  Theorem simulates counts r u w : In r rules -> incl u letters -> conjugate u (lhs r ++ w) -> exists v,
    conjugate (rhs r ++ w) v /\ moves (rewrites (transformed counts auxiliary simulating)) (strict r) (framed u) (framed v).
  Proof.
    unfold framed. intros I own (x & y & -> & cut). exists (rhs r ++ w). split; [apply conjugate_refl |].
    assert (rest : moves (rewrites (transformed counts auxiliary simulating)) (strict r)
      (W :: map Old (y ++ x) ++ [E]) (B :: map Old (rhs r ++ w) ++ [E])).
    { rewrite <- cut. apply (simulating_move _ _ _ [] (W :: map Old (lhs r)) (B :: map Old (rhs r)) (map Old w ++ [E]));
        [find_rule | now flatten | flatten; apply stay]. }
    apply incl_app_inv in own as [X Y]. revert rest. destruct x as [| a x]; [destruct y as [| a y] |]; flatten; intros rest.
    - now move_by [] [B; E] [W; E] [].
    - exact (turned _ _ _ a y [] Y X rest).
    - exact (turned _ _ _ a x y X Y rest).
  Qed.

  Inductive type := Start | Arrived | Front | Carrying | Back | Text | Stop.
  Definition on_left a :=
    match a with
    | B | W | Open => Start | InE _ | C | Restore => Arrived | InD _ | G | F | L | R => Front
    | InC _ => Carrying | InB _ | Wait => Back | Old _ | E => Text
    end.
  Definition on_right a :=
    match a with
    | Open | InE _ => Arrived | C | InD _ => Front | L => Carrying | InC _ | InB _ | R => Back | E => Stop | _ => Text
    end.

  Inductive role := Ahead | Moved | Rest | Travel | Guess.
  Definition part k a : word :=
    match k, a with
    | Ahead, (InD a | InB a) | Moved, InE a | Rest, (InC a | Old a) => [a]
    | Travel, (L | R | Wait) | Guess, G => [xH]
    | _, _ => []
    end.
  Definition empty_before t :=
    match t with
    | Start => [Ahead; Moved; Rest; Travel; Guess] | Arrived => [Ahead; Rest; Travel; Guess] | Front => [Rest; Travel; Guess]
    | _ => []
    end.
  Definition empty_behind t :=
    match t with
    | Stop => [Ahead; Moved; Rest; Travel; Guess] | Text => [Ahead; Moved; Travel; Guess] | Back => [Moved; Guess]
    | _ => []
    end.

  Definition meaning w :=
    let of k := flat_map (part k) w in
    match of Travel with [] => of Ahead ++ of Rest ++ of Moved | _ => of Ahead ++ of Moved ++ of Rest end.

  (** No letter has moved while the cut is being guessed. Other typed words stand for no one cycle. *)
  Definition good w := flat_map (part Guess) w = [] \/ flat_map (part Moved) w = [].

  Definition stages : list (bool * (symbol -> list N)) :=
    [(false, fun a => match a with B => [4] | G => [3] | Wait => [2] | F => [1] | Restore => [0] | _ => [] end);
     (true, fun a => match a with F | Restore => [2] | Old _ => [1] | InB _ | InC _ | InD _ | InE _ => [0] | _ => [] end);
     (false, fun a => match a with L => [0] | _ => [] end);
     (false, fun a => match a with R => [2] | InD _ => [1] | _ => [0] end)]%N.

  Theorem converse counts :
    (counts = true -> forall s u v, steps_with cycle_step rules s u v -> s = true) ->
    (forall u, halts (steps_with cycle_step rules) u) -> forall w, halts (rewrites (transformed counts auxiliary simulating)) w.
  Proof.
    intros all_count.
    apply (transformed_halts _ _ _ on_left on_right part empty_before empty_behind _ conjugate meaning good stages);
      [| | apply conjugate_steps | | | | exact all_count | exact B].
    1, 2: intros []; cbn; each_rule; cbn; auto 8.
    - unfold auxiliary. each_rule; exact I.
    - unfold auxiliary, meaning, good. each_rule; (split; [discriminate |]); enter_context x y; find_parts;
        intros unmoved; (split; [now auto |]); try apply conjugate_refl.
      + destruct unmoved as [| ->]; [discriminate | flatten; apply conjugate_refl].
      + eexists (flat_map (part Rest) y ++ flat_map (part Moved) x), [_]. split; [apply app_assoc | reflexivity].
    - unfold simulating, meaning, good. apply each_schema. intros r Hr. each_rule. split; [discriminate |].
      enter_context x y. find_parts. split; [now left | now apply (step_inside _ r [] (flat_map (part Rest) y) _ _ Hr)].
  Qed.
End Rotate.

Definition rotate : transformation.
Proof.
  refine (Transformation symbol ltac:(repeat decide equality) B
    (fun count place a =>
      match a with
      | Old a => inl a | B => inr 0 | E => inr 1 | W => inr 2 | R => inr 3 | G => inr 4 | Open => inr 5
      | C => inr 6 | L => inr 7 | F => inr 8 | Restore => inr 9 | Wait => inr 10
      | InB a => inr (11 + place a) | InC a => inr (11 + count + place a)
      | InD a => inr (11 + 2 * count + place a) | InE a => inr (11 + 3 * count + place a)
      end)%N true (fun letters _ => auxiliary letters) simulating _ _).
  - intros counts letters rules P. exact (cycles_simulated _ framed _ _ P (simulates letters rules counts)).
  - abstract (intros letters rules decode new P D H%cycle_terminates; apply (strings_decoded _ _ _ D), converse;
      [apply all_count | now apply terminating_halts]).
Defined.
