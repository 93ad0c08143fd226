(** The tiles that recur in a circulating derivation: width by width, they are pruned until nothing
    changes. *)

From Coq Require Import List Bool Arith BinPos.
From Cycterm Require Import Rewriting Goals Systems Modes Trie Tiles TileGraph Crossable Pruning.
Import ListNotations.

(** Kosaraju's numbering of strongly connected components. It is tested where it is used. *)
Fixpoint visit (edges : word -> list word) (number : positive) (fuel : nat) (found : trie positive * list word) (s : word) :=
  match fuel with
  | O => found
  | S fuel =>
      if has (fst found) s then found else
      let (numbers, finished) := fold_left (visit edges number fuel) (edges s) (store s number (fst found), snd found) in
      (numbers, s :: finished)
  end.

Definition components (T : list word) (G : graph) : word -> positive :=
  let fuel := S (length T) in
  let backward := set_of (map (@rev _) T) in
  let successors s := map (fun e => tl (s ++ [fst e])) (followers s (members G)) in
  let predecessors s := map (fun e => removelast (fst e :: s)) (followers (rev s) backward) in
  let order := snd (fold_left (visit successors xH fuel) (states G) (bare, [])) in
  let numbers := snd (fold_left (fun '(n, numbers) s => (Pos.succ n, fst (visit predecessors n fuel (numbers, []) s)))
    order (xH, bare)) in
  fun s => match lookup s numbers with Some n => n | None => xH end.

(** The tiles that are lost and gained in the next [n] letters after some pairs of states. *)
Fixpoint later (G : graph) (n : nat) (pairs : list (word * word)) : list (word * word) :=
  match n with
  | O => []
  | S n =>
      let changes := flat_map (fun '(s, t) => map (fun a => (s ++ [a], t ++ [a])) (common G s t)) (distinct pair_key pairs) in
      changes ++ later G n (map (fun '(s, t) => (tl s, tl t)) changes)
  end.

Lemma later_complete k T y : forall s t pairs, In (s, t) pairs ->
  Forall (fun t => In t T) (tiles s y) -> Forall (fun t => In t T) (tiles t y) ->
  incl (tiles s y) (map fst (later (graph_of k T) (length y) pairs)) /\
  incl (tiles t y) (map snd (later (graph_of k T) (length y) pairs)).
Proof.
  induction y as [|a y IH]; [easy|]. intros s t pairs I [A P]%Forall_cons_iff [B Q]%Forall_cons_iff.
  cbn [later length tiles]. set (changes := flat_map _ _). assert (J : In (s ++ [a], t ++ [a]) changes).
  { apply in_flat_map. exists (s, t). split; [apply in_distinct, I; apply pair_key_injective|].
    now apply (in_map (fun a => (s ++ [a], t ++ [a]))), common_complete. }
  destruct (IH _ _ _ (in_map (fun '(s, t) => (tl s, tl t)) _ _ J) P Q). rewrite !map_app.
  split; (apply incl_cons; [apply in_or_app; left | now apply incl_appr]); [exact (in_map fst _ _ J) | exact (in_map snd _ _ J)].
Qed.

Section Rounds.
  Variable rules : list rule.
  Hypothesis strings : terminates false (listed rules).

  Let within k (T : list word) := terminates true (padded k (fun t => In t T) (listed rules)).

  Definition round (k : nat) (T : list word) : list word :=
    let G := graph_of k T in
    let redexes := flat_map (fun r => map (pair r) (starts G (lhs r) (rhs r))) rules in
    let changes := later G k (map (fun '(r, x) => (after x (lhs r), after x (rhs r))) redexes) in
    let consumed := has (set_of (flat_map (fun '(r, x) => tiles x (lhs r)) redexes ++ map fst changes)) in
    let created := has (set_of (flat_map (fun '(r, x) => tiles x (rhs r)) redexes ++ map snd changes)) in
    let rank := components T G in
    if forallb (fun t => Pos.leb (rank (removelast t)) (rank (tl t))) T
    then filter (fun t => consumed t && created t && Pos.eqb (rank (removelast t)) (rank (tl t))) T else T.

  Lemma round_sound k T : within k (round k T) -> within k T.
  Proof.
    unfold round. set (redexes := flat_map _ rules). set (changes := later _ _ _). set (rank := components _ _).
    set (lost := _ ++ map fst changes). set (gained := _ ++ map snd changes).
    destruct (forallb _ _) eqn:M; auto. rewrite forallb_forall in M.
    apply (prune _ _ strings _ _ (fun t => has (set_of T) t && has (set_of lost) t) (has (set_of gained)) rank).
    - intros s x l r y I X Y P Q. assert (J : In (Rule l r s, x) redexes).
      { apply in_flat_map. exists (Rule l r s). split; auto. now apply in_map, (starts_complete _ _ x l r y). }
      enough (incl (tiles x (l ++ y)) lost /\ incl (tiles x (r ++ y)) gained) as [L G].
      { rewrite !Forall_forall in *. split; intros t K; rewrite ?andb_true_iff, !has_set_of; auto. }
      rewrite !tiles_app, !Forall_app in *.
      destruct (later_complete k T y _ _ _ (in_map (fun '(r, x) => (after x (lhs r), after x (rhs r))) _ _ J)
        (proj2 P) (proj2 Q)) as [L G]. rewrite Y in L, G.
      split; apply incl_app_app; auto; intros t K; apply in_flat_map; now exists (Rule l r s, x).
    - intros t [I%has_set_of _]%andb_prop. split; auto. now apply Pos.leb_le, M.
    - intros t [I%has_set_of L]%andb_prop G E. apply filter_In. now rewrite L, G, E, Pos.eqb_refl.
  Qed.

  Fixpoint pruned (fuel k : nat) (T : list word) : list word :=
    match fuel with
    | O => T
    | S fuel => let U := round k T in if length U =? length T then T else pruned fuel k U
    end.

  Lemma pruned_sound fuel k : forall T, within k (pruned fuel k T) -> within k T.
  Proof. induction fuel; auto. intros T. cbn [pruned]. destruct (_ =? _); auto using round_sound. Qed.

  Definition widened (T : list word) : list word :=
    let set := set_of T in flat_map (fun t => map (fun e => t ++ [fst e]) (followers (tl t) set)) T.

  Fixpoint recurring (k : nat) : list word :=
    let T := match k with O => map (fun a => [a]) (crossable rules) | S k => widened (recurring k) end in
    pruned (length T) k T.

  Theorem recurring_sound k : within k (recurring k) -> terminates true (listed rules).
  Proof.
    induction k as [|k IH]; cbn [recurring]; intros H%pruned_sound.
    - apply (crossable_suffice _ strings). revert H. apply terminates_subset. intros s l r (I & L & R).
      assert (F : forall w, incl w (crossable rules) -> Forall (fun t => In t (map (fun a => [a]) (crossable rules))) (tiles [] w)).
      { induction w as [|a w IH]; [constructor|]. intros [A W]%incl_cons_inv.
        constructor; [exact (in_map (fun a => [a]) _ _ A) | auto]. }
      rewrite <- (app_nil_r l), <- (app_nil_r r). apply (pad _ _ _ _ [] l r []); rewrite ?app_nil_r; auto.
    - apply IH. apply (widen _ _ strings (has (set_of (recurring k)))) in H.
      + revert H. apply terminates_subset. intros s ? ? [x l r y I X Y P Q].
        apply pad; auto; [revert P | revert Q]; apply Forall_impl; intros t; apply has_set_of.
      + intros t a I%has_set_of (u & J & _)%has_set_of%(lookup_tabulate (fun _ => tt))%followers_spec.
        apply in_flat_map. exists t. split; auto. exact (in_map (fun e => t ++ [fst e]) _ _ J).
  Qed.
End Rounds.

Definition test (k : nat) (g : goal) : option (list word) :=
  match kind_of g with Circulating => Some (recurring (rules_of g) k) | _ => None end.

Lemma test_sound k g T : test k g = Some T -> assumed g ->
  terminates (is_cyclic g) (padded k (fun t => In t T) (system_of g)) -> terminates (is_cyclic g) (system_of g).
Proof.
  destruct g as [[] rules]; [discriminate | discriminate |]. intros [= <-] A. exact (recurring_sound _ (A eq_refl) k).
Qed.

Definition recurrent (k : nat) : scope := Scope k _ (test_sound k).
