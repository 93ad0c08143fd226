(** Each rule in each context becomes a rule of its own, over tiles as letters. *)

From Coq Require Import List Bool Arith Lia BinPos FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Trie Tiles TileGraph.
Import ListNotations.

Theorem halts_tiled c k T (R Q : system letter) (code : word -> letter) :
  (forall s x l r y, R s l r -> length x = k -> length y = k ->
     Forall T (tiles x (l ++ y)) -> Forall T (tiles x (r ++ y)) ->
     Q s (map code (tiles x (l ++ y))) (map code (tiles x (r ++ y)))) ->
  forall s w, reads c k s w -> halts (in_mode c Q) (map code (tiles s w)) -> halts (in_mode c (padded k T R)) w.
Proof.
  intros H s w S. apply (halts_simulated _ _ (fun w v => exists s, reads c k s w /\ v = map code (tiles s w))); eauto.
  clear s w S. intros b u ? v (s & S & ->) step. right. destruct step as [b p ? ? q [x l r y I X Y L K]|x y ->].
  - destruct S as [S E], (tiles_around s p x l y q) as [-> A], (tiles_around s p x r y q) as [B C]; try congruence.
    eexists. split; [|exists s; repeat split; auto; now rewrite C, <- A].
    rewrite B, !map_app. apply one_move, by_rule. auto.
  - apply reads_turn in S as [S E]. eexists. split; [|eauto].
    rewrite E, tiles_app, !map_app. now apply one_move, by_turn.
Qed.

(** The words of [n] letters that may follow both states. *)
Fixpoint endings (G : graph) (n : nat) (s t : word) : list word :=
  match n with
  | O => [[]]
  | S n => flat_map (fun a => map (cons a) (endings G n (tl (s ++ [a])) (tl (t ++ [a])))) (common G s t)
  end.

Lemma endings_complete k T y : forall s t,
  Forall (fun t => In t T) (tiles s y) -> Forall (fun t => In t T) (tiles t y) ->
  In y (endings (graph_of k T) (length y) s t).
Proof.
  induction y as [|a y IH]; [now left|]. intros s t [A P]%Forall_cons_iff [B Q]%Forall_cons_iff.
  apply in_flat_map. exists a. auto using common_complete, in_map.
Qed.

(** Each tiled rule with the rule and the right context that it comes from. *)
Definition instances (G : graph) (k : nat) (code : word -> letter) (rules : list rule) : list (rule * word * rule) :=
  flat_map (fun r => flat_map (fun x =>
    map (fun y => (r, y, Rule (map code (tiles x (lhs r ++ y))) (map code (tiles x (rhs r ++ y))) (strict r)))
      (endings G k (after x (lhs r)) (after x (rhs r)))) (starts G (lhs r) (rhs r))) rules.

(** The last letters of the tiles give the step back, so string termination carries over. *)
Definition gives_back (decode : letter -> letter) '(r, y, q) : bool :=
  same (map decode (lhs q)) (lhs r ++ y) && same (map decode (rhs q)) (rhs r ++ y).

Fixpoint numbered {A} (first : positive) (xs : list A) : list (A * positive) :=
  match xs with [] => [] | x :: xs => (x, first) :: numbered (Pos.succ first) xs end.

(** [names] lists the tiles in the order of their new letters. *)
Definition test (tiling : scope) (names : list word) (g : goal) : option (list goal) :=
  match tiles_for tiling g with
  | None => None
  | Some T =>
      let codes := of_pairs (numbered 1 names) in
      let decode := find_or xH (table (map (fun '(t, n) => (n, last t xH)) (numbered 1 names))) in
      let code t := match lookup t codes with Some n => n | None => xH end in
      let tiled := instances (graph_of (overlap tiling) T) (overlap tiling) code (rules_of g) in
      if match kind_of g with Circulating => forallb (gives_back decode) tiled | _ => true end
      then Some [Claim (kind_of g) (map snd tiled)] else None
  end.

Theorem test_sound tiling names : sound (test tiling names).
Proof.
  intros g subgoals. unfold test. destruct (tiles_for tiling g) as [T|] eqn:E; [|easy].
  set (decode := find_or _ _). set (code := fun t : word => match lookup t _ with Some n => n | None => xH end).
  destruct (match kind_of g with Circulating => _ | _ => _ end) eqn:B; [|easy]. intros [= <-]. apply holds_by_rules.
  - intros C S w. rewrite C, forallb_forall in B. eapply (halts_image decode), S.
    intros s l r ([[p y] q] & F & I)%in_map_iff. cbn [snd] in F.
    destruct (andb_prop _ _ (B _ I)) as [L%same_eq R%same_eq]. rewrite F in L, R.
    apply in_flat_map in I as ([u v t] & I & (x & _ & (z & [= <- _ <-] & _)%in_map_iff)%in_flat_map).
    injection F as _ _ <-. exact (rewrites_intro _ [] y _ _ _ _ _ I L R).
  - intros A K. apply (scope_sound _ _ _ E A), long_words. intros s w S. eapply halts_tiled, K; [|exact S].
    intros b x l r y I X Y P Q. apply in_map_iff. eexists (Rule l r b, y, _). split; [reflexivity|].
    apply in_flat_map. exists (Rule l r b). split; auto. apply in_flat_map. exists x.
    split; [now apply (starts_complete _ _ x l r y)|]. apply in_map_iff. exists y. split; [reflexivity|].
    rewrite tiles_app, Forall_app in P, Q. rewrite <- Y at 2. now apply endings_complete.
Qed.

Definition tiled tiling names : step := Step _ (test_sound tiling names).
