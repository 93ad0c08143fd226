(** Where processes move at once, the first graph has a lap for each step. A node holds the old states that
    the next process reads, but for the last, and whether any process has moved so far. *)

From Coq Require Import List Bool Arith Lia BinPos.
From Cycterm Require Import Rewriting Trie Stabilisation Occurrences Turns Rings RingSuccessors Explore Laps RingGraph.
Import ListNotations.

(** Nothing stands for a cut node. *)
Definition node : Type := option bool * word.

Definition of_bool : code bool.
Proof. refine (by_image (fun b : bool => if b then 1 else 2)%positive of_positive _). now intros [] []. Defined.

Definition is_cut (n : node) : bool := if fst n then false else true.

Section Graph.
  Context (s : scheduler) (letters : list letter) (tree : trie (list move)) (centre : nat) (is_first : letter -> bool).

  (** The states that the process at the centre can have after a step, and whether it has moved. *)
  Definition outcomes (t : word) : list (letter * bool) :=
    let results := map (fun '(_, (_, r, k)) => nth k r xH) (around tree centre t) in
    match s, results with Synchronous, _ :: _ => [] | _, _ => [(nth centre t xH, false)] end ++
    map (fun b => (b, true)) (filter (mem results) letters).

  Definition edges (n : node) : list (node * (letter * letter)) :=
    flat_map (fun z =>
      let t := snd n ++ [z] in
      let a := nth centre t xH in
      if is_cut n && negb (is_first a) then [] else
      flat_map (fun '(b, moves) =>
        let moved := match fst n with Some true => true | _ => moves end in
        ((Some moved, tl t), (a, b)) :: if moved : bool then [((None, tl t), (a, b))] else []) (outcomes t)) letters.
End Graph.

Definition left_reach (p : protocol) : nat := list_max (map snd (moves p)).
Definition right_reach (p : protocol) : nat := list_max (map (fun '(l, _, k) => length l - S k) (moves p)).

Definition at_once (s : scheduler) (p : protocol) (is_first : letter -> bool) : option (list (edge letter)) :=
  graph_from (of_pair (of_option of_bool) (of_list of_positive)) is_cut (edges s (states p) (move_index p) (left_reach p) is_first)
    (map (pair None) (words (states p) (left_reach p + right_reach p))).

Lemma room_in_reach p : has_room p (left_reach p) (S (left_reach p + right_reach p)) = true.
Proof.
  assert (G : forall l x, In x l -> x <= list_max l) by (intros l; apply Forall_forall, list_max_le, le_n).
  apply forallb_forall. intros [[l r] k] I. pose proof (G _ _ (in_map snd _ _ I) : k <= left_reach p).
  pose proof (G _ _ (in_map (fun '(l, _, k) => length l - S k) _ _ I) : length l - S k <= right_reach p).
  apply andb_true_intro. rewrite !Nat.leb_le. lia.
Qed.

Lemma window_letters letters k : forall u, u <> [] -> incl u letters -> incl (window k u) letters.
Proof.
  intros u N U a (i & I & <-)%(In_nth _ _ xH). unfold window in I. rewrite along_length in I. rewrite window_nth by exact I. now apply U, state_in.
Qed.

Theorem at_once_lap s p is_first g u v : fits p -> s <> Central -> at_once s p is_first = Some g ->
  is_ring p u -> step s p u v -> is_first (hd xH u) = true -> has_lap g u v.
Proof.
  intros F C G R (V & [j T] & H) first. specialize (H C). pose proof (room_in_reach p) as room. unfold at_once in G.
  set (c := left_reach p) in *. set (k := c + right_reach p) in *. set (edges := edges _ _ _ _ _) in G.
  destruct (turn_onto c u) as [x X]. assert (Rx : is_ring p x) by now rewrite <- (ring_turn p F c), <- X.
  assert (letters : forall i m, incl (window m (turn i x)) (states p)).
  { intros i m. apply (ring_turn p F i) in Rx. apply window_letters, Rx. intros E. apply (ring_positive p F) in Rx. now rewrite E in Rx. }
  assert (own : forall i, nth c (window (S k) (turn i x)) xH = state i u)
    by (intros; rewrite window_nth, X, !state_turn, Nat.add_comm by (unfold k; lia); reflexivity).
  assert (outcome : forall i, exists moves, In (state i v, moves) (outcomes s (states p) (move_index p) c (window (S k) (turn i x))) /\
    (takes_part s p i u v -> moves = true)).
  { intros i. assert (N : first_size p <= length (turn i x)) by (rewrite turn_length; now apply ring_size).
    destruct (Classical_Prop.classic (takes_part s p i u v)) as [P%takes_part_takes | P]; [exists true | exists false]; (split; [apply in_or_app | easy]).
    - right. apply (in_map (fun b => (b, true))), filter_In. split; [exact (may_take_state p F _ _ _ P) |].
      rewrite X, may_take_turn, Nat.add_comm, <- may_take_turn in P. apply (takes_around p F _ _ room _ N) in P as (o & l & r & m & I & ->).
      apply mem_spec, in_map_iff. now exists (o, (l, r, m)).
    - left. destruct (H i) as [| [rests ->]]; [easy |]. rewrite own. destruct s; try now left. rewrite (around_enabled p F _ _ room _ N); [now left |].
      rewrite enabled_turn, Nat.add_comm, <- enabled_turn, <- X. now apply rests. }
  assert (lap : forall m i phase, (phase = None -> i = 0) -> phase = Some true \/ (exists j, i <= j <= i + m /\ takes_part s p j u v) ->
    leads is_cut edges (phase, window k (turn i x)) (window (S m) (turn i u)) (window (S m) (turn i v)) (None, window k (turn (i + S m) x))).
  { assert (one : forall i phase, (phase = None -> i = 0) -> exists moved, (phase = Some true \/ takes_part s p i u v -> moved = true) /\
      forall next, next = Some moved \/ next = None /\ moved = true ->
      In ((next, window k (turn (i + 1) x)), (state i u, state i v)) (edges (phase, window k (turn i x)))).
    { intros i phase start. destruct (outcome i) as (moves & I & M). exists (match phase with Some true => true | _ => moves end).
      split; [intros [-> | ->%M]; [| destruct phase as [[] |]]; reflexivity |]. intros next N. apply in_flat_map. exists (state k (turn i x)).
      split; [apply (letters i (S k)); rewrite window_last; apply in_elt |]. cbn [fst snd].
      rewrite <- window_last, own.
      replace (is_cut _ && _) with false by (destruct phase; [reflexivity | rewrite start by reflexivity; unfold state; cbn [turn]; now rewrite first]).
      apply in_flat_map. eexists. split; [exact I |]. rewrite turn_add. cbv beta iota zeta. destruct N as [-> | [-> ->]]; [now left | right; now left]. }
    induction m as [| m IH]; intros i phase start somebody; destruct (one i phase start) as (moved & M & E).
    - apply last_edge, E. right. split; [reflexivity |]. apply M. destruct somebody as [| (o & ? & ?)]; [auto | replace i with o by lia; auto].
    - apply (first_edge _ _ _ _ _ _ _ _ _ (E _ (or_introl eq_refl)) eq_refl). replace (i + S (S m)) with (i + 1 + S m) by lia.
      specialize (IH (i + 1) (Some moved) ltac:(easy)). rewrite (turn_add i 1 u), (turn_add i 1 v) in IH. apply IH.
      destruct somebody as [| (o & ? & ?)]; [left; f_equal; auto |].
      destruct (Nat.eq_dec o i) as [-> |]; [left; f_equal; auto | right; exists o; split; [lia | assumption]]. }
  pose proof (ring_positive p F _ R) as N. specialize (lap (pred (length u)) 0 None (fun _ => eq_refl)).
  rewrite Nat.succ_pred_pos in lap by exact N. cbn [turn Nat.add] in lap. rewrite window_whole in lap. replace (window (length u) v) with v in lap by now rewrite <- V, window_whole.
  replace (turn (length u) x) with x in lap by now rewrite X, turn_length, turn_whole.
  assert (W : leads is_cut edges (None, window k x) u v (None, window k x)).
  { apply lap. right. exists (j mod length u). split; [pose proof (Nat.mod_upper_bound j (length u)); lia | now apply takes_part_mod]. }
  refine (graph_from_lap _ _ _ _ _ _ _ _ _ _ _ G _ W eq_refl W). apply (in_map (pair None)).
  rewrite <- (along_length (hd xH) k x) at 2. apply in_words, (letters 0).
Qed.

Definition of_steps (s : scheduler) : protocol -> (letter -> bool) -> option (list (edge letter)) :=
  match s with Central => of_moves | _ => at_once s end.

Theorem of_steps_lap s p is_first g u v : fits p -> of_steps s p is_first = Some g ->
  is_ring p u -> step s p u v -> is_first (hd xH u) = true -> has_lap g u v.
Proof.
  destruct s; [| intros F; now apply at_once_lap ..]. intros F G R (_ & [i A] & _). apply (of_moves_lap p _ _ _ _ F G (place_move p i u v F A)), R.
Qed.
