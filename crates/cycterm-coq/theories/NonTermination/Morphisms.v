(** A morphism on words that maps each rule to a string derivation maps cycle derivations to cycle
    derivations. So a derivation from a cycle to its image leads on to the image of that, and so on. *)

From Coq Require Import List Bool BinPos.
From Cycterm Require Import Rewriting Checker Halting Systems Derivations.
Import ListNotations.

Section Morphism.
  (** Letters without an image are their own. There is a simulation for each rule, in order. *)
  Context (images : list (letter * word)) (simulations : list derivation) (first : derivation).

  Definition image : word -> word :=
    flat_map (fun a => match find (fun entry => Pos.eqb a (fst entry)) images with Some (_, w) => w | None => [a] end).

  Lemma image_app u v : image (u ++ v) = image u ++ image v.
  Proof. apply flat_map_app. Qed.

  Fixpoint simulate (all rules : list rule) (ds : list derivation) : bool :=
    match rules, ds with
    | [], _ => true
    | r :: rules, d :: ds =>
        match replay false all d with
        | Some (Rule u v s) =>
            same_word u (image (lhs r)) && same_word v (image (rhs r)) && implb (strict r) s && simulate all rules ds
        | None => false
        end
    | _, [] => false
    end.

  Lemma simulate_sound all rules : forall ds, simulate all rules ds = true ->
    forall r, In r rules -> derives false all (strict r) (image (lhs r)) (image (rhs r)).
  Proof.
    induction rules as [| o rules IH]; [easy |]. intros [| d ds]; [easy |]. cbn [simulate].
    destruct (replay _ _ _) as [[u v s] |] eqn:E; [apply replay_sound in E | easy].
    rewrite !andb_true_iff, !same_word_spec. intros [[[-> ->] S] rest] r [-> | I]; [| eauto].
    destruct (strict r); [cbn in S; now subst | exact (moves_weaken _ _ _ _ E)].
  Qed.

  Definition is_morphism (rules : list rule) : bool :=
    match replay true rules first with
    | Some (Rule u v true) => same_cycle v (image u) && simulate rules rules simulations
    | _ => false
    end.

  Theorem morphism_sound rules : is_morphism rules = true -> ~ all_halt true rules.
  Proof.
    unfold is_morphism. destruct (replay _ _ _) as [[u v [|]] |] eqn:E; try easy.
    intros [C%same_cycle_sound S]%andb_prop. apply (endless _ _ (fun w => derives true rules true w (image w))) with u.
    - intros w D. exists (image w). split; [exact D |]. revert D. apply moves_map.
      intros s a b [[x l r y I] | (_ & -> & x & y & -> & ->)]; rewrite !image_app.
      + apply derives_between, (simulate_sound _ _ _ S _ I).
      + apply derives_rotation, conjugate_app.
    - exact (moves_before _ _ _ _ _ _ (replay_sound _ _ _ _ E) (derives_rotation _ _ _ C)).
  Qed.

  Definition morphism := witness_on_cycles _ morphism_sound.
End Morphism.
