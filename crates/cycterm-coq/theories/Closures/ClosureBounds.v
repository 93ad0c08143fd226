(** Match bounds on forward closures, for plain string termination. The automaton has to accept the right
    sides of all forward closures from state 1, and no other words need to halt. *)

From Coq Require Import List Bool NArith.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Verdicts Automata MatchBounds ForwardClosures.
Import ListNotations.
Local Open Scope N_scope.

Section Test.
  Variable A : automaton.

  Definition has_accepting (states : reached) : bool := existsb (fun e => accepting A (fst e)) states.
  Definition test_accepts (p : state) (w : word) : bool := has_accepting (run A [(p, 0)] w).

  Lemma test_accepts_spec p w : test_accepts p w = true <-> accepts A p w.
  Proof.
    unfold test_accepts, has_accepting. rewrite existsb_exists. split.
    - intros ([q n] & (? & ? & d & [[= <- <-] | []] & P & _)%run_sound & F). now exists q, d.
    - intros (q & n & P & F). destruct (run_complete _ _ _ _ _ P [(p, 0)] 0) as (m & I & _); [now left | now exists (q, m)].
  Qed.

  (** Whether a proper prefix of [l] that is not empty leads to an accepting state. *)
  Fixpoint can_end (states : reached) (l : word) : bool :=
    match states, l with
    | _ :: _, a :: (_ :: _) as l => let states := advance A states a in has_accepting states || can_end states l
    | _, _ => false
    end.

  Lemma can_end_complete l1 l2 : l1 <> [] -> l2 <> [] ->
    forall states, has_accepting (run A states l1) = true -> can_end states (l1 ++ l2) = true.
  Proof.
    intros N1 N2. induction l1 as [| a l1 IH]; [easy |]. intros [| e states] H; [easy |]. cbn [run] in H. cbn [app can_end].
    destruct l1 as [| b l1].
    - destruct l2; [easy |]. cbn [app]. destruct advance; [easy |]. cbn [run] in H. now rewrite H.
    - apply orb_true_intro. right. now apply IH.
  Qed.

  Definition has_closures (r : rule) : bool :=
    test_accepts xH (rhs r) &&
    forallb (fun p => if can_end [(p, 0)] (lhs r) then test_accepts p (rhs r) else true) (source_states A (hd xH (lhs r))).

  Lemma overlap_accepted x l1 l2 r s : has_closures (Rule (l1 ++ l2) r s) = true -> l1 <> [] -> l2 <> [] ->
    accepts A xH (x ++ l1) -> accepts A xH (x ++ r).
  Proof.
    intros [_ H]%andb_prop N1 N2 (q & n & (p & a & b & X & L & _)%path_split & F). cbn [lhs rhs] in H.
    apply (proj1 (forallb_forall _ _)) with (x := p) in H; [| destruct L; [easy | eapply indexed; eauto]].
    rewrite can_end_complete in H; [| easy .. | apply test_accepts_spec; now exists q, b].
    apply test_accepts_spec in H as (t & c & R & T). exists t, (a + c). eauto using path_app.
  Qed.

  Definition test (hint : list rule) (g : goal) : option (list rule) :=
    match g with
    | Claim Strings rules => if is_plain rules && forallb has_closures rules then kept_rules A hint rules else None
    | _ => None
    end.

  Theorem test_sound hint : sound (leaving (test hint)).
  Proof.
    apply leaving_sound. intros [[] rules] kept; try discriminate. unfold test. destruct andb eqn:E; [| easy].
    apply andb_prop in E as [P%is_plain_sound C]. rewrite forallb_forall in C.
    intros [I H]%kept_rules_spec. split; [exact I |]. intros _ T w. apply halts_of_string, (forward_closures_suffice _ P).
    intros u F. apply (accepted_halts A _ _ H xH _ T). induction F as [s l r J | s u v _ IH step | s x l1 l2 r _ IH J].
    - now destruct (andb_prop _ _ (C _ J)) as [?%test_accepts_spec _].
    - exact (accepts_step A _ _ H _ _ _ _ step IH).
    - now apply (overlap_accepted _ _ _ _ _ (C _ J)).
  Qed.
End Test.

Definition match_bounds bits top edges hint final : step := Step _ (test_sound (with_heights bits top edges final) hint).
