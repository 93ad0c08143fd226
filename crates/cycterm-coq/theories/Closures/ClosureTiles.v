(** The tiles of closures, for strings (after Geser, Hofbauer and Waldmann, 2019). Each word stands between
    [k] end markers on either side. The hint is the graph of the tiles: a state stands for the last [k]
    letters that were read, and state 1 for the left markers. *)

From Coq Require Import List Bool Arith Lia BinPos FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Trie Tiles ForwardClosures OverlapClosures ClosureAutomata.
Import ListNotations.

(** The words that are closed under rewriting and have only these tiles can be rewritten by padded rules. *)
Lemma halts_padded k (T : word -> Prop) (R : system letter) (P : word -> Prop) front back :
  length front = k -> length back = k -> (forall s u v, P u -> rewrites R s u v -> P v) ->
  (forall w, P w -> Forall T (tiles front (w ++ back))) ->
  terminates false (padded k T R) -> forall w, P w -> halts (rewrites R) w.
Proof.
  intros F B closed tiled H w Pw.
  refine (halts_simulated _ _ (fun u z => z = front ++ u ++ back /\ P u) _ w _ (conj eq_refl Pw) (H _)).
  intros s u ? v [-> Pu] step. pose proof (closed _ _ _ Pu step) as Pv. right. eexists. split; [| now split].
  destruct step as [x l r y I]. apply tiled in Pu, Pv.
  destruct (split_before k (front ++ x)) as (p & x' & X & Lx); [rewrite app_length; lia |].
  destruct (split_at k (y ++ back)) as (y' & q & Y & Ly); [rewrite app_length; lia |].
  assert (inner : forall m, Forall T (tiles front ((x ++ m ++ y) ++ back)) -> Forall T (tiles x' (m ++ y'))).
  { intros m. flatten. rewrite Y, (app_assoc m), (tiles_app x), (after_suffix _ _ _ _ X), (tiles_app (m ++ y')) by congruence.
    rewrite !Forall_app. tauto. }
  apply (rule_move _ _ p q _ _ _ _ _ (pad k T R s x' l r y' I Lx Ly (inner _ Pu) (inner _ Pv)));
    flatten; now rewrite Y, (app_assoc front), X, <- app_assoc.
Qed.

Section Graph.
  Context (k : nat) (left right : letter) (edges : list edge).

  (** Each edge comes after one that leads to its source. *)
  Definition names : PositiveMap.t word :=
    fold_left (fun names '(p, a, q) =>
      if PositiveMap.mem q names then names else PositiveMap.add q (tl (find_or [] names p ++ [a])) names)
      edges (PositiveMap.add 1%positive (repeat left k) (PositiveMap.empty _)).

  Definition named_tiles : option (list word) :=
    let name := find_or [] names in
    if same (name 1%positive) (repeat left k) && forallb (fun '(p, a, q) => same (name q) (tl (name p ++ [a]))) edges
    then Some (map (fun '(p, a, _) => name p ++ [a]) edges) else None.

  Inductive path : positive -> word -> positive -> Prop :=
  | no_edge p : path p [] p
  | one_more p a q w r : In (p, a, q) edges -> path q w r -> path p (a :: w) r.

  Lemma run_path some : incl some edges -> forall w p q z r,
    run (transitions some) p w = Some q -> path q z r -> path p (w ++ z) r.
  Proof.
    intros sub. induction w as [| a w IH]; intros p q z r; cbn [run app]; [now intros [= ->] |].
    destruct lookup eqn:E; [| easy]. eauto using one_more, transitions_sound.
  Qed.

  Lemma path_tiles T w q : named_tiles = Some T -> path 1 w q -> Forall (fun t => In t T) (tiles (repeat left k) w).
  Proof.
    unfold named_tiles. destruct andb eqn:E; [| easy]. apply andb_prop in E as [<-%same_eq E]. rewrite forallb_forall in E.
    intros [= <-]. induction 1 as [| p a q w r I _ IH]; cbn [tiles]; constructor.
    - apply in_map_iff. now exists (p, a, q).
    - now rewrite <- (same_eq _ _ (E _ I)).
  Qed.

  (** The automaton for the words themselves leaves out the right marker. *)
  Definition inner : list edge := filter (fun '(_, a, _) => negb (Pos.eqb a right)) edges.
  Definition states : list positive := map fst (PositiveMap.elements (
    fold_right (fun e => PositiveMap.add (snd e) tt) (PositiveMap.add 1%positive tt (PositiveMap.empty _)) inner)).
  Definition sources : letter -> list positive := group (grouped (map (fun '(p, a, _) => (a, p)) inner)).
  Definition final : positive -> bool :=
    let next := transitions edges in
    let back := repeat right k in
    let finals := fold_right (fun p m => if run next p back then PositiveMap.add p tt m else m) (PositiveMap.empty _) states in
    fun p => if PositiveMap.find p finals then true else false.

  Lemma all_states w p : run (transitions inner) 1 w = Some p -> In p states.
  Proof.
    intros H. apply (in_map fst _ (p, tt)), PositiveMap.elements_correct.
    assert (G : p = 1%positive \/ In p (map snd inner)).
    { destruct w as [| a w _] using rev_ind; [cbn in H; left; congruence | right].
      rewrite run_app in H. destruct (run _ _ w); [| easy]. cbn [run] in H. destruct lookup eqn:E; [| easy].
      injection H as ->. exact (in_map snd _ _ (transitions_sound _ _ _ _ E)). }
    clear H. induction inner as [| e rest IH]; cbn [fold_right map In] in *; [now destruct G as [-> | []] |].
    destruct (Pos.eq_dec p (snd e)) as [-> |]; [apply PositiveMap.gss | rewrite PositiveMap.gso; intuition congruence].
  Qed.

  Lemma all_sources p a q : lookup [p; a] (transitions inner) = Some q -> In p (sources a).
  Proof. intros I%transitions_sound. apply in_group, in_map_iff. now exists (p, a, q). Qed.

  Lemma final_sound p : final p = true -> exists q, run (transitions edges) p (repeat right k) = Some q.
  Proof.
    unfold final. induction states as [| q rest IH]; cbn [fold_right]; [now rewrite PositiveMap.gempty |].
    destruct (run _ q _) eqn:E; [| exact IH]. destruct (Pos.eq_dec p q) as [-> |]; [eauto | now rewrite PositiveMap.gso].
  Qed.

  Lemma accepted_halts T (R : system letter) (P : word -> Prop) : named_tiles = Some T ->
    (forall s u v, P u -> rewrites R s u v -> P v) -> (forall w, P w -> accepts (transitions inner) final 1 w = true) ->
    terminates false (padded k (fun t => In t T) R) -> forall w, P w -> halts (rewrites R) w.
  Proof.
    intros N closed accepted. apply (halts_padded _ _ _ P (repeat left k) (repeat right k)); auto using repeat_length.
    intros w A%accepted. unfold accepts in A. destruct run as [p |] eqn:E; [| easy]. apply final_sound in A as [q A].
    apply (path_tiles _ _ q N), (run_path inner (incl_filter _ _) _ _ _ _ _ E).
    rewrite <- (app_nil_r (repeat right k)). apply (run_path edges (incl_refl _) _ _ _ _ _ A), no_edge.
  Qed.

  Definition test_forward (g : goal) : option (list word) :=
    match g with
    | Claim Strings rules =>
      if is_plain rules && has_forward_closures (transitions inner) final states sources k rules then named_tiles else None
    | _ => None
    end.

  Theorem forward_sound g T : test_forward g = Some T -> assumed g ->
    terminates (is_cyclic g) (padded k (fun t => In t T) (system_of g)) -> terminates (is_cyclic g) (system_of g).
  Proof.
    destruct g as [[] rules]; try discriminate. unfold test_forward. destruct andb eqn:E; [| easy].
    apply andb_prop in E as [P%is_plain_sound C]. intros N _ H w. apply halts_of_string, (forward_closures_suffice _ P).
    exact (accepted_halts _ _ _ N (forward_step _) (forward_accepted _ _ _ _ _ all_states all_sources _ C) H).
  Qed.

  Definition test_overlap (g : goal) : option (list word) :=
    match g with
    | Claim Strings rules =>
      match letters_of rules with
      | [] => None
      | letters => if has_overlap_closures (transitions inner) final states sources k letters rules then named_tiles else None
      end
    | _ => None
    end.

  Theorem overlap_sound g T : test_overlap g = Some T -> assumed g ->
    terminates (is_cyclic g) (padded k (fun t => In t T) (system_of g)) -> terminates (is_cyclic g) (system_of g).
  Proof.
    destruct g as [[] rules]; try discriminate. unfold test_overlap. pose proof (in_letters_of rules) as own.
    destruct (letters_of rules) as [| a letters]; [easy |]. destruct has_overlap_closures eqn:C; [| easy].
    intros N _ H w. apply halts_of_string, (halts_renamed _ (listed rules) (to_own (a :: letters))).
    - intros s l r I. destruct (own _ _ _ I). now rewrite !to_own_same.
    - refine (overlap_closures_suffice _ (fun b => In b (a :: letters)) _ a (in_eq _ _) _ _).
      + exact (accepted_halts _ _ _ N (overlap_step _ _) (overlap_accepted _ _ _ _ _ all_states all_sources _ _ C) H).
      + now apply Forall_forall, to_own_incl.
  Qed.

  Definition forward_closures : scope := Scope k _ forward_sound.
  Definition overlap_closures : scope := Scope k _ overlap_sound.
End Graph.
