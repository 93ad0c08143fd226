(** The pairs of neighbours that steps can create. Any other pair is a wall. The number of walls cannot
    grow, and while it stays the same no redex crosses one, so the cycle can be cut open there. *)

From Coq Require Import List Bool Arith ZArith Lia.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Verdicts Trie Tiles AllTiles Margins TileWeights Cuts Recurrent.
Import ListNotations.

Section Walls.
  Variable made : word -> bool.

  (** A step with [l -> r] makes a wall only out of a wall at the same end of its redex. *)
  Definition makes_no_wall (l r : word) : Prop :=
    match l, r with
    | [], _ => False
    | a :: l, [] => forall x y, made [x; a] = true -> made (after [a] l ++ [y]) = true -> made [x; y] = true
    | a :: l, b :: r => Forall (fun t => made t = true) (tiles [b] r) /\
        (forall x, made [x; a] = true -> made [x; b] = true) /\
        (forall y, made (after [a] l ++ [y]) = true -> made (after [b] r ++ [y]) = true)
    end.

  Variable R : system letter.
  Hypothesis strings : terminates false R.
  Hypothesis no_wall : forall s l r, R s l r -> makes_no_wall l r.

  (** Each letter is marked with whether there is a wall behind it. *)
  Let code (t : word) : letter := if made t then xO (hd xH t) else xI (hd xH t).
  Let closed (a : letter) := match a with xI _ => true | _ => false end.
  Let marked x w y := map code (tiles [x] (w ++ [y])).
  Let walls x w y := count closed (marked x w y).
  Let guarded : system letter := fun s l r => keeps_gap closed l r /\ rewrites R s (map Pos.div2 l) (map Pos.div2 r).

  Lemma closed_code t : closed (code t) = negb (made t).
  Proof. unfold code. now destruct (made t). Qed.

  Lemma no_walls ts : count closed (map code ts) = 0 <-> Forall (fun t => made t = true) ts.
  Proof.
    rewrite count_none, <- Forall_forall, Forall_map.
    split; apply Forall_impl; intros t; rewrite closed_code; now destruct (made t).
  Qed.

  Lemma unmarked w y : forall x, map Pos.div2 (marked x w y) = x :: w.
  Proof.
    unfold marked. induction w as [|a w IH]; intros x; cbn [app tiles map tl]; rewrite ?IH; unfold code;
      now destruct (made _).
  Qed.

  Lemma marked_last a w y : marked a w y = map code (tiles [a] w) ++ [code (after [a] w ++ [y])].
  Proof. unfold marked. now rewrite tiles_app, map_app. Qed.

  Lemma walls_last a w y :
    walls a w y = count closed (map code (tiles [a] w)) + Nat.b2n (negb (made (after [a] w ++ [y]))).
  Proof. unfold walls. rewrite marked_last, count_app. cbn [count]. rewrite closed_code. lia. Qed.

  Lemma walls_first x a w y : walls x (a :: w) y = Nat.b2n (negb (made [x; a])) + walls a w y.
  Proof. now rewrite <- closed_code. Qed.

  Lemma behind_first s x a b l r : made [x; a] = made [x; b] -> guarded s l r ->
    rewrites guarded s (code [x; a] :: l) (code [x; b] :: r).
  Proof. intros E G. unfold code. rewrite E. now apply rewrites_cons, rule_rewrites. Qed.

  Lemma walls_settle s x l r y : R s l r ->
    walls x r y < walls x l y \/ walls x r y = walls x l y /\ rewrites guarded s (marked x l y) (marked x r y).
  Proof.
    intros I. pose proof (no_wall _ _ _ I) as N. pose proof (rule_rewrites _ _ _ _ I) as W.
    destruct l as [|a l]; [easy|]. pose proof (walls_last a l y) as L. rewrite walls_first. destruct r as [|b r].
    - specialize (N x y). rewrite (walls_last x []). cbn [tiles after map count app].
      destruct (count closed (map code (tiles [a] l))) eqn:Z; [|left; destruct (made [x; y]), (made [x; a]), (made (_ ++ _)); simpl in *; intuition (easy || lia)].
      destruct (made [x; a]) eqn:A, (made (after [a] l ++ [y])) eqn:E, (made [x; y]) eqn:Y; simpl in L; rewrite L;
        try (left; simpl; lia); try (now discriminate N); right; (split; [easy|]).
      + apply (behind_first s x a y (marked a l y) []); [congruence|]. split; [now left | now rewrite unmarked].
      + apply rule_rewrites. split; [right | rewrite !unmarked; now apply rewrites_cons].
        exists (code [x; a] :: map code (tiles [a] l)), (code (after [a] l ++ [y])), [], (code [x; y]).
        cbn [count]. rewrite !closed_code, A, E, Y, Z. now rewrite (marked_last x (a :: l)).
      + apply (behind_first s x a y (marked a l y) []); [congruence|]. split; [now left | now rewrite unmarked].
    - destruct N as (C%no_walls & F & B). specialize (F x). specialize (B y). rewrite walls_first, (walls_last b), C, L.
      assert (G : count closed (map code (tiles [a] l)) = 0 -> made [x; a] = made [x; b] ->
        made (after [a] l ++ [y]) = made (after [b] r ++ [y]) ->
        rewrites guarded s (marked x (a :: l) y) (marked x (b :: r) y)).
      { intros Z X Y. apply (behind_first s x a b (marked a l y) (marked b r y) X). split; [|now rewrite !unmarked].
        destruct (made (after [a] l ++ [y])) eqn:E; [left; fold (walls a l y); now rewrite L, Z | right].
        rewrite !marked_last. do 4 eexists. repeat split; auto; now rewrite closed_code, <- ?Y, ?E. }
      destruct (count closed (map code (tiles [a] l))), (made [x; a]), (made [x; b]),
        (made (after [a] l ++ [y])), (made (after [b] r ++ [y])); simpl;
        try (now discriminate F); try (now discriminate B); try (left; lia); right; auto.
  Qed.

  Inductive level (s : bool) : word -> word -> Prop :=
    keeps_walls x l r y : R s l r -> walls x r y = walls x l y -> rewrites guarded s (marked x l y) (marked x r y) ->
      level s ([x] ++ l ++ [y]) ([x] ++ r ++ [y]).

  Lemma cut_at_wall s w : reads true 1 s w -> count closed (map code (tiles s w)) <> 0 -> halts (in_mode true level) w.
  Proof.
    intros S N. assert (H : halts (in_mode true guarded) (map code (tiles s w))).
    { apply (cut_open closed); [now intros ? ? ? [] | | exact N]. intros v. eapply (halts_image Pos.div2), strings.
      now intros ? ? ? []. }
    revert H. apply (halts_simulated _ _ (fun w v => exists s, reads true 1 s w /\ v = map code (tiles s w))); eauto.
    clear s w S N. intros b u ? v (s & S & ->) step. right. destruct step as [b p ? ? q [x l r y _ _ G]|x y _].
    - destruct S as [S E], (tiles_around s p [x] l [y] q) as [-> A], (tiles_around s p [x] r [y] q) as [B C]; auto.
      eexists. split; [|exists s; repeat split; auto; now rewrite C, <- A].
      rewrite B, !map_app. now apply moves_inside, one_move.
    - apply reads_turn in S as [S E]. eexists. split; [|eauto].
      rewrite E, tiles_app, !map_app. now apply one_move, by_turn.
  Qed.

  Theorem made_suffice : terminates true (padded 1 (fun t => made t = true) R) -> terminates true R.
  Proof.
    intros T. set (weight t := Z.of_nat (Nat.b2n (closed (code t)))).
    assert (W : forall ts, total weight ts = Z.of_nat (count closed (map code ts))).
    { induction ts as [|t ts IH]; cbn [total map count]; [easy|]. rewrite IH. unfold weight. lia. }
    apply (padding _ 1), (removal_by_weights _ _ _ _ level weight); [intros; unfold weight; lia | |].
    - intros s p l r q I P Q _ _. destruct p as [|x [|]], q as [|y [|]]; try easy. cbv zeta. rewrite !W.
      fold (marked x l y) (marked x r y) (walls x l y) (walls x r y).
      destruct (walls_settle s x l r y I) as [|[]]; [left; lia | right; split; [lia | now constructor]].
    - revert T. apply removal_by_escape. intros s ? ? [x l r y I E _]. destruct (walls x r y) eqn:N.
      + left. apply pad; auto; now apply no_walls.
      + right. intros p q. destruct (reads_long true 1 (p ++ ([x] ++ r ++ [y]) ++ q)) as [z Z].
        { rewrite !app_length. simpl. lia. }
        apply (cut_at_wall z _ Z). destruct Z as [Z _], (tiles_around z p [x] r [y] q) as [-> _]; auto.
        rewrite !map_app, !count_app. fold (marked x r y) (walls x r y). lia.
  Qed.
End Walls.

Definition is_closed_under (pairs : list word) (made : word -> bool) (rule : rule) : bool :=
  match lhs rule with
  | [] => false
  | a :: l =>
      let before := map (@removelast _) (filter (fun t => same (tl t) [a]) pairs) in
      let behind := let e := after [a] l in map (fun t => [last t xH]) (filter (fun t => same (removelast t) e) pairs) in
      match rhs rule with
      | [] => forallb (fun x => forallb (fun y => made (x ++ y)) behind) before
      | b :: r => forallb made (tiles [b] r) && forallb (fun x => made (x ++ [b])) before &&
          forallb (fun y => made (after [b] r ++ y)) behind
      end
  end.

Lemma same_refl w : same w w = true.
Proof. induction w; simpl; now rewrite ?Pos.eqb_refl. Qed.

Lemma is_closed_under_sound pairs l r s :
  is_closed_under pairs (has (set_of pairs)) (Rule l r s) = true -> makes_no_wall (has (set_of pairs)) l r.
Proof.
  unfold is_closed_under. cbn [lhs rhs]. destruct l as [|a l]; [easy|].
  set (before := map (@removelast _) _). set (behind := map (fun t : list positive => [last t xH]) _).
  assert (X : forall x, has (set_of pairs) [x; a] = true -> In [x] before).
  { intros x I%has_set_of. apply (in_map (@removelast _) _ [x; a]), filter_In. auto using same_refl. }
  assert (Y : forall y, has (set_of pairs) (after [a] l ++ [y]) = true -> In [y] behind).
  { intros y I%has_set_of. apply in_map_iff. exists (after [a] l ++ [y]).
    rewrite filter_In, last_last, removelast_last. auto using same_refl. }
  destruct r as [|b r]; rewrite ?andb_true_iff, !forallb_forall; cbn [makes_no_wall].
  - intros H x y I%X%H J%Y. rewrite forallb_forall in I. exact (I _ J).
  - intros [[I F] B]. rewrite Forall_forall. repeat split; auto. intros x J%X. exact (F _ J).
Qed.

(** [pairs] is a hint. Those that lie on no closed path are pruned as recurrent tiles are. *)
Definition test (pairs : list word) (g : goal) : option (list word) :=
  match kind_of g with
  | Circulating =>
      if forallb (is_closed_under pairs (has (set_of pairs))) (rules_of g)
      then Some (pruned (rules_of g) (length pairs) 1 pairs) else None
  | _ => None
  end.

Lemma test_sound pairs g T : test pairs g = Some T -> assumed g ->
  terminates (is_cyclic g) (padded 1 (fun t => In t T) (system_of g)) -> terminates (is_cyclic g) (system_of g).
Proof.
  destruct g as [[] rules]; [discriminate | discriminate |]. unfold test. cbn [kind_of rules_of].
  destruct (forallb _ _) eqn:C; [|easy]. rewrite forallb_forall in C. intros [= <-] A H. specialize (A eq_refl).
  apply (made_suffice (has (set_of pairs)) _ A); [intros s l r I; eapply is_closed_under_sound, C, I|].
  apply (pruned_sound _ A) in H. revert H. apply terminates_subset. intros s ? ? [x l r y I X Y P Q].
  apply pad; auto; [revert P | revert Q]; apply Forall_impl; intros t; apply has_set_of.
Qed.

Definition created (pairs : list word) : scope := Scope 1 _ (test_sound pairs).
