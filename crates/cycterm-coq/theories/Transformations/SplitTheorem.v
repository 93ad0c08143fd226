(** The theorems of Sabel and Zantema that split is sound and complete, plainly and relatively, in the terms
    of Rewriting.v. The rules of split are [auxiliary] (splitB to splitE) and [simulating] (splitA and
    splitF) in Split.v. *)

From Coq Require Import List.
From Cycterm Require Import Rewriting Halting Systems Modes Simulation Transformations Split.
Import ListNotations.

Section Theorems.
  (** Any way to number the symbols of split, so that they are letters. *)
  Context (code : Split.symbol -> letter) (decode : letter -> Split.symbol).
  Hypothesis one_to_one : forall a, decode (code a) = a.

  (** A system over an alphabet, without empty left sides. *)
  Context (alphabet : list letter) (rules : list rule).
  Hypothesis some_letter : alphabet <> [].
  Hypothesis is_system : forall r, In r rules -> lhs r <> [] /\ incl (lhs r) alphabet /\ incl (rhs r) alphabet.

  (** A simulating rule is strict if its original is. The flag says whether the auxiliary rules are. *)
  Definition split_with (flag : bool) : list rule :=
    map (fun '(l, r, s) => Rule (map code l) (map code r) s)
      (map (fun r => (r, flag)) (auxiliary alphabet rules) ++ simulating rules).

  Lemma no_empty_lhs : sources alphabet rules = rules.
  Proof.
    induction rules as [| r rest IH]; [reflexivity |]. unfold sources in *. cbn [flat_map]. rewrite IH by auto using in_cons.
    destruct (is_system r (in_eq _ _)). now destruct (lhs r).
  Qed.

  Lemma split_preserves flag : (flag = true -> forallb strict rules = true) ->
    cycle_terminating rules <-> string_terminating (split_with flag).
  Proof.
    intros all_strict. rewrite string_terminates. split; intros H.
    - apply (strings_decoded decode _ (transformed flag (auxiliary alphabet rules) (simulating rules))).
      + intros s ? ? ([[l r] ?] & [= <- <- ->] & I)%in_map_iff. rewrite !map_map, !(map_ext _ _ one_to_one), !map_id.
        apply in_app_or in I as [(? & [= -> <-] & ?)%in_map_iff |]; [now left | now right].
      + apply converse; [apply is_system | intros F; now apply all_count, all_strict | now apply terminating_halts].
    - apply cycle_terminates, (sources_sound alphabet); [intros s l r I; apply (is_system _ I) | exact some_letter |].
      rewrite no_empty_lhs. apply (is_sound split flag _ _ is_system). intros w.
      apply (halts_renamed _ (listed (split_with flag)) code), (halts_as_string _ _ _ (H _)).
      intros s l r I. apply in_map_iff. exists (l, r, s). split; [reflexivity |]. apply in_or_app.
      destruct I as [[-> I] | I]; [left; exact (in_map (fun r => (r, flag)) _ _ I) | now right].
  Qed.

  Theorem split_sound_and_complete : (forall r, In r rules -> strict r = true) ->
    cycle_terminating rules <-> string_terminating (split_with true).
  Proof. intros H. apply split_preserves. intros _. now apply forallb_forall. Qed.

  Theorem relative_split_sound_and_complete : cycle_terminating rules <-> string_terminating (split_with false).
  Proof. now apply split_preserves. Qed.
End Theorems.
