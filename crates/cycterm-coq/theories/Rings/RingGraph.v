(** Under the central scheduler, the first graph of an argument against livelocks has a lap for each move on
    a word. The move lies inside the word or across its ends. Then the cut node holds the part at the back. *)

From Coq Require Import List Bool Arith Lia BinPos FMapPositive.
From Cycterm Require Import Rewriting Systems Modes Trie Tiles Stabilisation Occurrences Turns Rings Explore Laps.
Import ListNotations.

(** A move that leaves each process in its place. *)
Inductive move_in_place (p : protocol) : word -> word -> Prop :=
| inside l r k x y : In (l, r, k) (moves p) -> move_in_place p (x ++ l ++ y) (x ++ r ++ y)
| across l1 l2 r1 r2 k w : In (l1 ++ l2, r1 ++ r2, k) (moves p) -> length r1 = length l1 -> l1 <> [] -> l2 <> [] ->
    move_in_place p (l2 ++ w ++ l1) (r2 ++ w ++ r1).

Lemma place_move p i u v : fits p -> alone p i u v -> move_in_place p u v.
Proof.
  intros F A. pose proof (alone_length _ F _ _ _ A) as N. apply (alone_inside _ F) in A as (o & l & r & w & k & I & U & V).
  destruct (moves_fit _ F _ _ _ I) as (K & L & _). rewrite <- (turn_mod o (length u)) in U, V by auto.
  assert (O : o mod length u < length u) by (apply Nat.mod_upper_bound; rewrite <- (turn_length (o mod length u)), U, app_length; lia).
  revert U V O. generalize (o mod length u). clear o. intros o U V O.
  destruct (split_at o u) as (x & y & -> & X), (split_at o v) as (x' & y' & -> & X'); try lia.
  rewrite <- X, turn_app in U. rewrite <- X', turn_app in V. rewrite !app_length in *. destruct (le_lt_dec (length l) (length y)).
  - destruct (split_at (length l) y) as (l' & z & -> & ?), (split_at (length l) y') as (r' & z' & -> & ?); try lia.
    rewrite <- app_assoc in U, V. rewrite !app_length in *. apply app_same_length in U as [-> <-], V as [-> V]; try lia.
    apply app_same_length in V as [-> ->]; [now apply inside with k | lia].
  - destruct (split_at (length y) l) as (l1 & l2 & -> & ?), (split_at (length y) r) as (r1 & r2 & -> & ?); try lia.
    rewrite <- app_assoc in U, V. rewrite !app_length in *. apply app_same_length in U as [-> ->], V as [-> ->]; try lia.
    rewrite <- !app_assoc. apply across with k; [exact I | lia | intros ->; cbn in *; lia ..].
Qed.

(** Both sides of a move, letter by letter. *)
Fixpoint zip (l r : word) : word := match l, r with a :: l, b :: r => a :: b :: zip l r | _, _ => [] end.

Lemma zip_app l1 l2 r2 : forall r1, length r1 = length l1 -> zip (l1 ++ l2) (r1 ++ r2) = zip l1 r1 ++ zip l2 r2.
Proof. induction l1 as [| a l1 IH]; intros [| b r1] L; try easy. cbn. now rewrite IH by auto. Qed.

Lemma last_pair (l r : word) : l <> [] -> length r = length l -> exists l' a r' b, l = l' ++ [a] /\ r = r' ++ [b] /\ length r' = length l'.
Proof.
  intros (l' & a & ->)%exists_last. destruct r as [| b r' _] using rev_ind; rewrite !app_length; cbn; [lia |].
  exists l', a, r', b. repeat split. lia.
Qed.

Inductive phase := Cut | Before | After | Finishing | Beginning.

(** How far a lap is, and the part of a move that it has just read. *)
Definition node : Type := phase * word.

Definition of_node : code node.
Proof.
  refine (of_pair (by_image (fun f => match f with Cut => 1 | Before => 2 | After => 3 | Finishing => 4 | Beginning => 5 end)%positive
    of_positive _) (of_list of_positive)). now intros [] [].
Defined.

Definition is_cut (n : node) : bool := match fst n with Cut => true | _ => false end.
Definition goes_on (t : trie unit) : bool := match branches t with PositiveMap.Leaf _ => false | _ => true end.

Lemma below_app {A} u v : forall t : trie A, below (u ++ v) t = below v (below u t).
Proof. induction u; cbn; auto. Qed.

Lemma goes_on_spec t u a v : has t (u ++ a :: v) = true -> goes_on (below u t) = true.
Proof.
  unfold has, lookup, goes_on. rewrite below_app. cbn [below]. unfold branch. destruct (branches _); [| reflexivity].
  rewrite PositiveMap.gleaf. fold (lookup v (@bare unit)). now rewrite lookup_bare.
Qed.

Section Graph.
  Context (letters : list letter) (sides : trie unit) (is_first : letter -> bool).

  Definition copying (n : node) : list node :=
    match n with (Before, []) | (Beginning, []) => [n] | (After, _) => [n; (Cut, [])] | _ => [] end.
  Definition going_on (f : phase) (part : word) : list node :=
    match f with Beginning => [(f, part); (Cut, part)] | After => [] | _ => [(f, part)] end.
  Definition finished (f : phase) : list node :=
    match f with Before => [(After, []); (Cut, [])] | Finishing => [(Beginning, [])] | _ => [] end.

  Definition inner (n : node) : list (node * (letter * letter)) :=
    let t := below (snd n) sides in
    flat_map (fun a => map (fun m => (m, (a, a))) (copying n)) letters ++
    flat_map (fun a => let t := branch a t in if goes_on t then flat_map (fun b => let t := branch b t in
      map (fun m => (m, (a, b)))
        ((if goes_on t then going_on (fst n) (snd n ++ [a; b]) else []) ++ (if root t then finished (fst n) else []))) letters else []) letters.

  Definition leaves_as (part : word) : node := (if part then Before else Finishing, part).

  Definition edges (n : node) : list (node * (letter * letter)) :=
    if is_cut n then filter (fun e => is_first (fst (snd e))) (inner (leaves_as (snd n))) else inner n.

  Notation leads := (leads is_cut edges).

  Lemma from_cut part x y q : is_first (hd xH x) = true -> leads (leaves_as part) x y q -> leads (Cut, part) x y q.
  Proof.
    intros A W. assert (E : edges (leaves_as part) = inner (leaves_as part)) by now destruct part.
    inversion W as [? ? ? ? I | ? ? ? ? ? ? ? I]; subst; rewrite E in I; [apply last_edge | eapply first_edge; eauto]; now apply filter_In.
  Qed.

  Lemma copy_edge n m a : is_cut n = false -> In a letters -> In m (copying n) -> In (m, (a, a)) (edges n).
  Proof. unfold edges. intros -> A I. apply in_or_app. left. apply in_flat_map. exists a. split; [exact A | now apply (in_map (fun m => (m, (a, a))))]. Qed.

  Lemma copy n w x y q : is_cut n = false -> In n (copying n) -> incl w letters -> leads n x y q -> leads n (w ++ x) (w ++ y) q.
  Proof. intros C I. induction w as [| a w IH]; [auto |]. intros [A ?]%incl_cons_inv W. apply first_edge with n; auto using copy_edge. now apply IH. Qed.

  Lemma read_edge f part a b rest m : is_cut (f, part) = false -> In a letters -> In b letters -> has sides (part ++ a :: b :: rest) = true ->
    In m (if rest then finished f else going_on f (part ++ [a; b])) -> In (m, (a, b)) (edges (f, part)).
  Proof.
    unfold edges. intros -> A B H I. apply in_or_app. right. apply in_flat_map. exists a. split; [exact A |]. cbn [fst snd].
    pose proof (goes_on_spec sides (part ++ [a]) b rest) as G. rewrite <- app_assoc, below_app in G. cbn in G. rewrite (G H).
    apply in_flat_map. exists b. split; [exact B |]. apply (in_map (fun m => (m, (a, b)))), in_or_app. destruct rest as [| c rest].
    - right. unfold has, lookup in H. rewrite below_app in H. cbn in H. now destruct root.
    - left. pose proof (goes_on_spec sides (part ++ [a; b]) c rest) as K. rewrite <- app_assoc, below_app in K. cbn in K. now rewrite (K H).
  Qed.

  (** Part of a move, up to a last pair whose edge is then free to choose. *)
  Lemma read_part f a b rest x y q l : is_cut (f, []) = false -> f <> After -> forall r part, length r = length l ->
    incl (l ++ [a]) letters -> incl (r ++ [b]) letters -> has sides (part ++ zip (l ++ [a]) (r ++ [b]) ++ rest) = true ->
    forall m, In m (if rest then finished f else going_on f (part ++ zip (l ++ [a]) (r ++ [b]))) ->
    (x = [] /\ y = [] /\ m = q \/ is_cut m = false /\ leads m x y q) -> leads (f, part) ((l ++ [a]) ++ x) ((r ++ [b]) ++ y) q.
  Proof.
    intros C N. induction l as [| c l IH]; intros [| d r] part L; try easy; intros [A L']%incl_cons_inv [B R']%incl_cons_inv H m I W; cbn [app zip] in *.
    - pose proof (read_edge f part _ _ _ _ C A B H I). destruct W as [(-> & -> & ->) | []]; [now apply last_edge | now apply first_edge with m].
    - apply first_edge with (f, part ++ [c; d]); [| exact C | apply IH with m; auto; now rewrite <- app_assoc].
      apply (read_edge f part _ _ _ _ C A B H). destruct l, r; try easy; destruct f; cbn; auto; congruence.
  Qed.
End Graph.

Definition sides_of (p : protocol) : list word := map (fun '(l, r, _) => zip l r) (moves p).

Lemma in_sides p l r k : In (l, r, k) (moves p) -> In (zip l r) (sides_of p).
Proof. intros I. apply in_map_iff. now exists (l, r, k). Qed.

Definition of_moves (p : protocol) (is_first : letter -> bool) : option (list (edge letter)) :=
  graph_from of_node is_cut (edges (states p) (set_of (sides_of p)) is_first) [(Cut, []); (Beginning, [])].

Theorem of_moves_lap p is_first g u v : fits p -> of_moves p is_first = Some g ->
  move_in_place p u v -> incl u (states p) -> is_first (hd xH u) = true -> has_lap g u v.
Proof.
  unfold of_moves. set (sides := set_of _). intros F G M.
  assert (known : forall l r k, In (l, r, k) (moves p) -> has sides (zip l r) = true) by (intros l r k I%in_sides; now apply has_set_of).
  destruct M as [l r k x y I | l1 l2 r1 r2 k w I L1 N1 N2]; intros [X [Y Z]%incl_app_inv]%incl_app_inv A;
    destruct (moves_fit _ F _ _ _ I) as (size & L & R); apply known in I.
  - enough (W : leads is_cut (edges (states p) sides is_first) (Cut, []) (x ++ l ++ y) (x ++ r ++ y) (Cut, []))
      by exact (graph_from_lap _ _ _ _ _ _ _ _ _ _ _ G (in_eq _ _) W eq_refl W).
    apply from_cut, copy; cbn; auto. destruct (last_pair l r) as (l' & a & r' & b & -> & -> & ?); [now intros -> | exact L |].
    apply read_part with (rest := []) (m := if y then (Cut, []) else (After, [])); try (assumption || reflexivity || discriminate); [now rewrite app_nil_r | destruct y; cbn; auto |].
    destruct y as [| c y _] using rev_ind; [auto | right]. apply incl_app_inv in Z as [Z C].
    replace (if y ++ [c] then _ else _) with ((After, []) : node) by now destruct y.
    split; [reflexivity |]. apply copy; cbn [copying In]; auto. apply last_edge, copy_edge; cbn; auto using in_eq.
  - rewrite !app_length in L. apply incl_app_inv in R as [R1 R2]. rewrite zip_app in I by assumption.
    destruct (last_pair l1 r1) as (l1' & a1 & r1' & b1 & E1 & F1 & ?), (last_pair l2 r2) as (l2' & a2 & r2' & b2 & E2 & F2 & ?); try (assumption || lia).
    assert (zip l1 r1 <> [] /\ zip l2 r2 <> []) as [Z1 Z2] by (clear - L1 L N1 N2; destruct l1, r1, l2, r2; try easy; cbn in *; lia).
    assert (back : leads is_cut (edges (states p) sides is_first) (Beginning, []) l1 r1 (Cut, zip l1 r1)).
    { rewrite <- (app_nil_r l1) at 1. rewrite <- (app_nil_r r1) at 1. subst l1 r1.
      eapply read_part with (rest := zip l2 r2); try (assumption || reflexivity || discriminate); [| now left]. destruct (zip l2 r2); cbn; auto; easy. }
    refine (graph_from_lap _ _ _ _ _ _ _ _ _ _ _ G (in_cons _ _ _ (in_eq _ _)) back eq_refl _). apply from_cut; [exact A |].
    replace (leaves_as (zip l1 r1)) with (Finishing, zip l1 r1) by now destruct (zip l1 r1). subst l2 r2.
    apply read_part with (rest := []) (m := (Beginning, [])); try (assumption || reflexivity || discriminate); [now rewrite app_nil_r | now left |].
    right. split; [reflexivity |]. apply copy; cbn; auto.
Qed.
