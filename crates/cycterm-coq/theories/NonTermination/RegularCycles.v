(** A regular set of cycles, each of which rewrites to another: the cycles that are at least as long as
    every left side, and are closed paths with exactly one marked edge.

    A rule is an exit at a state if applying it just before that state stays in the set. Run along a
    cycle of the set, remembering the longest suffix read that is a proper prefix of a left side. If no
    exit is met, that is a closed path with one mark and no exit in the product of states and
    prefixes, which the test rules out. *)

From Coq Require Import List Bool Arith BinPos BinNat Lia.
From Cycterm Require Import Rewriting Checker Halting Systems Derivations.
Import ListNotations.

Section Automaton.
  Context (edges : list (N * letter * N * bool)).

  (** A path with its number of marks, whose letters fit a pattern. *)
  Inductive path {X} (fits : X -> letter -> bool) : N -> list X -> nat -> N -> Prop :=
  | no_edge q : path fits q [] 0 q
  | an_edge p x a q marked xs m r : In (p, a, q, marked) edges -> fits x a = true -> path fits q xs m r ->
      path fits p (x :: xs) (Nat.b2n marked + m) r.

  Notation reads := (path Pos.eqb).
  Definition any (_ : unit) (_ : letter) := true.

  Lemma reads_app p u m q v n r : reads p u m q -> reads q v n r -> reads p (u ++ v) (m + n) r.
  Proof. induction 1; intros; [easy | rewrite <- Nat.add_assoc; econstructor; eauto]. Qed.

  Lemma reads_split u : forall p v k r, reads p (u ++ v) k r -> exists m q n, reads p u m q /\ reads q v n r /\ k = m + n.
  Proof.
    induction u as [| a u IH]; intros p v k r H; [exists 0, p, k; auto using no_edge |].
    inversion_clear H as [| ? ? ? ? marked ? ? ? I F P]. apply IH in P as (m' & s & n & U & V & ->).
    exists (Nat.b2n marked + m'), s, n. eauto using an_edge, Nat.add_assoc.
  Qed.

  Lemma reads_turned q a r marked w m :
    In (q, a, r, marked) edges -> forall p, reads p w m q -> reads p (w ++ [a]) (m + Nat.b2n marked) r.
  Proof.
    intros I p H. rewrite <- (Nat.add_0_r (Nat.b2n marked)). eauto using reads_app, an_edge, no_edge, Pos.eqb_refl.
  Qed.

  Lemma reads_any p u m q : reads p u m q -> path any p (repeat tt (length u)) m q.
  Proof. induction 1; cbn; eauto using no_edge, an_edge. Qed.

  Definition start_eq_dec (a b : N * nat) : {a = b} + {a <> b}.
  Proof. decide equality; [apply Nat.eq_dec | apply N.eq_dec]. Defined.

  (** The starts of the paths to [r] with at most one mark, each with its number of marks. *)
  Fixpoint starts {X} (fits : X -> letter -> bool) (xs : list X) (r : N) : list (N * nat) :=
    match xs with
    | [] => [(r, 0)]
    | x :: xs =>
        nodup start_eq_dec (flat_map (fun '(s, m) => flat_map (fun '(p, a, q, marked) =>
          if (q =? s)%N && fits x a && (Nat.b2n marked + m <=? 1) then [(p, Nat.b2n marked + m)] else [])
          edges) (starts fits xs r))
    end.

  Definition leads {X} fits p (xs : list X) m r : bool := if in_dec start_eq_dec (p, m) (starts fits xs r) then true else false.

  Lemma starts_complete {X} fits p (xs : list X) m r : path fits p xs m r -> m <= 1 -> In (p, m) (starts fits xs r).
  Proof.
    induction 1 as [| p x a q marked xs m r I F _ IH]; intros L; [now left |]. apply nodup_In, in_flat_map.
    exists (q, m). split; [apply IH; lia |]. apply in_flat_map. eexists. split; [exact I |]. cbv beta iota.
    rewrite N.eqb_refl, F, (leb_correct _ _ L). now left.
  Qed.

  Lemma leads_sound {X} fits (xs : list X) r p m : leads fits p xs m r = true -> path fits p xs m r.
  Proof.
    unfold leads. destruct (in_dec _ _ _) as [H |]; [intros _ | easy]. revert p m H.
    induction xs as [| x xs IH]; intros p m; [intros [[= <- <-] | []]; constructor |].
    intros ([s n] & S & ([[[p' a] q] marked] & I & H)%in_flat_map)%nodup_In%in_flat_map.
    destruct (N.eqb_spec q s) as [-> |], (fits x a) eqn:F, (_ <=? 1); try easy.
    destruct H as [[= <- <-] | []]. eauto using an_edge.
  Qed.

  Context (rules : list rule) (longest : nat).

  Definition in_set (q : N) (w : word) : Prop := longest <= length w /\ reads q w 1 q.

  Definition goes_on (w : word) : Prop := exists v, derives true rules true w v /\ exists q, in_set q v.

  Definition is_exit (r : rule) (q : N) : bool :=
    forallb (fun '(p, m) => leads Pos.eqb p (rhs r) m q &&
      forallb (fun rest => negb (leads any q (repeat tt rest) (1 - m) p))
        (seq (longest - length (lhs r)) (longest - length (rhs r) - (longest - length (lhs r)))))
      (starts Pos.eqb (lhs r) q).

  Lemma is_exit_sound r q z : is_exit r q = true -> in_set q (z ++ lhs r) -> in_set q (z ++ rhs r).
  Proof.
    unfold is_exit. rewrite forallb_forall. intros H [L (n & p & m & Z & R & E)%reads_split].
    apply starts_complete, H, andb_prop in R as [R%leads_sound short]; [| lia].
    split; [| rewrite E; eauto using reads_app]. rewrite app_length in *.
    destruct (le_lt_dec longest (length z + length (rhs r))); [easy | exfalso].
    rewrite forallb_forall in short. specialize (short (length z)). rewrite in_seq in short. unfold leads in short.
    destruct (in_dec _ _ _) as [| N]; [discriminate short; lia |].
    apply N, starts_complete; [| lia]. replace (1 - m) with n by lia. now apply reads_any.
  Qed.

  Context (prefixes : list word) (exits : list (word * N)).

  (** The longest suffix that is one of the prefixes. *)
  Fixpoint keep (u : word) : word := if has_word u prefixes then u else match u with [] => [] | _ :: u => keep u end.

  Fixpoint ends_with (l u : word) : bool :=
    if same_word l u then true else match u with [] => false | _ :: u => ends_with l u end.

  Lemma ends_with_sound l u : ends_with l u = true -> exists z, u = z ++ l.
  Proof.
    induction u as [| a u IH]; cbn [ends_with]; destruct (same_word l _) eqn:E;
      try (apply same_word_spec in E; now exists []); [easy |].
    intros [z ->]%IH. now exists (a :: z).
  Qed.

  Lemma keep_suffix u : exists z, u = z ++ keep u.
  Proof.
    induction u as [| a u [z IH]]; cbn [keep]; destruct (has_word _ _); try now exists [].
    exists (a :: z). cbn. now f_equal.
  Qed.

  Lemma keep_known u : In (keep u) ([] :: prefixes).
  Proof. induction u; cbn [keep]; destruct (has_word _ _) eqn:E; auto with datatypes. right. now apply has_word_spec. Qed.

  Definition node : Type := N * word.
  Definition has_node (n : node) := existsb (fun o : node => if (fst n =? fst o)%N then same_word (snd n) (snd o) else false).

  Lemma has_node_spec n nodes : has_node n nodes = true <-> In n nodes.
  Proof.
    unfold has_node. rewrite existsb_exists. split; [| exists n; now rewrite N.eqb_refl, same_word_spec].
    intros ([q u] & I & H). destruct n as [p v]. cbn in H. destruct (N.eqb_spec p q); [| easy].
    apply same_word_spec in H. now subst.
  Qed.

  (** The successors in the product by the marked or the unmarked edges, unless there is an exit. *)
  Definition successors (wanted : bool) (n : node) : list node :=
    flat_map (fun '(p, a, q, marked) =>
      if (p =? fst n)%N && eqb marked wanted then
        let read := snd n ++ [a] in
        if existsb (fun e => if (snd e =? q)%N then ends_with (fst e) read else false) exits then [] else [(q, keep read)]
      else []) edges.

  Fixpoint explore (fuel : nat) (pending seen : list node) : list node :=
    match fuel, pending with
    | S fuel, n :: pending =>
        let new := fold_left (fun new o => if has_node o new then new else if has_node o seen then new else o :: new)
          (successors false n) [] in
        explore fuel (new ++ pending) (new ++ seen)
    | _, _ => seen
    end.

  (** No marked edge from [n] is followed by unmarked ones that lead back to [n]. *)
  Definition never_returns (fuel : nat) (n : node) : bool :=
    let first := successors true n in
    let seen := explore fuel first first in
    negb (has_node n seen) && forallb (fun o => has_node o seen) (first ++ flat_map (successors false) seen).

  Hypothesis prefixes_closed : forall u v, In (u ++ v) prefixes -> In u prefixes.
  Hypothesis prefixes_short : forall u, In u prefixes -> length u <= longest.
  Hypothesis exits_sound : forall l q, In (l, q) exits ->
    exists r, In r rules /\ lhs r = l /\ strict r = true /\ length l <= longest /\ is_exit r q = true.

  Lemma keep_keep u v : keep (keep u ++ v) = keep (u ++ v).
  Proof.
    induction u as [| a u IH]; cbn [keep]; destruct (has_word _ prefixes) eqn:E; try easy.
    rewrite IH. cbn [app keep]. destruct (has_word (a :: u ++ v) _) eqn:F; [| easy].
    apply has_word_spec, (prefixes_closed (a :: u)), has_word_spec in F. congruence.
  Qed.

  Lemma goes_on_turned x y : goes_on (y ++ x) -> goes_on (x ++ y).
  Proof.
    intros (v & D & S). exists v. split; [| exact S]. eapply moves_after; [apply derives_rotation, conjugate_app | exact D].
  Qed.

  Lemma one_edge p a q marked w : In (p, a, q, marked) edges -> in_set q (w ++ [a]) ->
    goes_on (w ++ [a]) \/ In (q, keep (w ++ [a])) (successors marked (p, keep (a :: w))).
  Proof.
    intros I S. pose proof (proj1 S) as L.
    destruct (existsb (fun e => if (snd e =? q)%N then ends_with (fst e) (keep (a :: w) ++ [a]) else false) exits) eqn:E.
    - left. apply existsb_exists in E as ([l q'] & (r & R & <- & T & short & X)%exits_sound & E). cbn [fst snd] in E.
      destruct (N.eqb_spec q' q) as [-> |]; [apply ends_with_sound in E as [z E] | easy].
      destruct (keep_suffix (a :: w)) as [y K]. apply (f_equal (fun u => u ++ [a])) in K.
      rewrite <- app_assoc, E, app_assoc in K. destruct (y ++ z) as [| b x]; cbn in K; [rewrite <- K in short; cbn in short; lia |].
      injection K as _ K. rewrite K in *. exists (x ++ rhs r). split; [| eauto using is_exit_sound].
      apply (derives_rule true _ _ x []) in R. now rewrite !app_nil_r, T in R.
    - right. apply in_flat_map. eexists. split; [exact I |]. cbv beta iota zeta. cbn [fst snd].
      rewrite N.eqb_refl, eqb_reflx, E, keep_keep. left. cbn [app keep].
      destruct (has_word (a :: _) _) eqn:F; [| easy]. apply has_word_spec, prefixes_short in F. cbn in F. lia.
  Qed.

  Lemma unmarked_edges seen : incl (flat_map (successors false) seen) seen ->
    forall p x m q, reads p x m q -> m = 0 -> forall y, reads q y 1 p -> longest <= length (x ++ y) ->
    In (p, keep (x ++ y)) seen -> goes_on (x ++ y) \/ In (q, keep (y ++ x)) seen.
  Proof.
    intros closed. induction 1 as [| p a b s marked x m q I <-%Pos.eqb_eq X IH]; intros M y Y L H; [rewrite app_nil_r; auto |].
    destruct marked; [easy |]. cbn in M. subst m. apply (reads_turned _ _ _ _ _ _ I) in Y.
    assert (L' : longest <= length (x ++ y ++ [a])) by (rewrite !app_length in *; cbn in *; lia).
    assert (G : goes_on (x ++ y ++ [a]) -> goes_on ((a :: x) ++ y)) by (rewrite app_assoc; apply (goes_on_turned [a])).
    destruct (one_edge _ _ _ _ (x ++ y) I) as [O | O]; rewrite <- app_assoc in *;
      [exact (conj L' (reads_app _ _ _ _ _ _ _ X Y)) | auto |].
    destruct (IH eq_refl _ Y L') as [| F]; [apply closed, in_flat_map; eauto | auto | rewrite <- app_assoc in F; auto].
  Qed.

  Lemma marked_edge p w m r : reads p w m r -> m = 1 ->
    exists x a y s t, w = x ++ a :: y /\ reads p x 0 s /\ In (s, a, t, true) edges /\ reads t y 0 r.
  Proof.
    induction 1 as [| p a b q [|] w m r I F H IH]; [easy | |]; intros M.
    - apply Pos.eqb_eq in F. injection M as ->. subst b. exists [], a, w, p, q. auto using no_edge.
    - destruct (IH M) as (x & c & y & s & t & -> & X & E). exists (a :: x), c, y, s, t.
      split; [easy | split; [exact (an_edge _ _ _ _ _ false _ _ _ I F X) | exact E]].
  Qed.

  Theorem all_go_on fuel : (forall p a q u, In (p, a, q, true) edges -> In u ([] :: prefixes) -> never_returns fuel (p, u) = true) ->
    forall q w, in_set q w -> goes_on w.
  Proof.
    intros test q w [L (x & a & y & s & t & -> & X & I & Y)%marked_edge]; [| easy].
    apply goes_on_turned, (goes_on_turned [a] (y ++ x)). pose proof (reads_app _ _ _ _ _ _ _ Y X) as W.
    assert (L' : longest <= length ((y ++ x) ++ [a])) by (rewrite !app_length in *; cbn in *; lia).
    revert W L'. generalize (y ++ x). clear L. intros w W L.
    specialize (test _ _ _ _ I (keep_known (a :: w))). apply andb_prop in test as [absent closed].
    rewrite forallb_forall in closed. set (seen := explore _ _ _) in *.
    destruct (one_edge _ _ _ _ w I (conj L (reads_turned _ _ _ _ _ _ I _ W))) as [| first]; [easy |].
    destruct (unmarked_edges seen) with (2 := W) (y := [a]) as [| back]; try easy.
    - intros o O. apply has_node_spec, closed, in_or_app. now right.
    - exact (reads_turned _ _ _ _ [] _ I _ (no_edge _ _)).
    - apply has_node_spec, closed, in_or_app. now left.
    - apply has_node_spec in back. apply negb_true_iff in absent. exact (False_ind _ (eq_true_false_abs _ back absent)).
  Qed.
End Automaton.

Definition is_automaton (edges : list (N * letter * N * bool)) (start : word) (rules : list rule) : bool :=
  let longest := list_max (map (fun r => length (lhs r)) rules) in
  let states := nodup N.eq_dec (map (fun e => snd (fst e)) edges) in
  let prefixes := nodup (list_eq_dec Pos.eq_dec)
    (flat_map (fun r => map (fun n => firstn n (lhs r)) (seq 0 (length (lhs r)))) rules) in
  let exits := flat_map (fun r => map (pair (lhs r)) (filter (is_exit edges longest r) states)) (filter strict rules) in
  let fuel := length edges + length states * S (length prefixes) in
  (longest <=? length start) && existsb (fun q => leads edges Pos.eqb q start 1 q) states &&
  forallb (fun p => forallb (fun u => never_returns edges prefixes exits fuel (p, u)) ([] :: prefixes))
    (nodup N.eq_dec (map (fun e => fst (fst (fst e))) (filter snd edges))).

Theorem automaton_sound edges start rules : is_automaton edges start rules = true -> ~ all_halt true rules.
Proof.
  unfold is_automaton. set (longest := list_max _).
  assert (short : forall r, In r rules -> length (lhs r) <= longest).
  { apply Forall_forall, (Forall_map (fun r => length (lhs r)) (fun n => n <= longest)), list_max_le, le_n. }
  intros [[L%leb_complete (q & _ & S%leads_sound)%existsb_exists]%andb_prop test]%andb_prop.
  apply (endless _ _ (fun w => exists q, in_set edges longest q w)) with start; [| now exists q].
  intros w [p W]. rewrite forallb_forall in test. revert W. eapply all_go_on; cycle 3.
  - intros s a t u I. revert u. apply (forallb_forall (fun u => never_returns _ _ _ _ (s, u))), test.
    apply nodup_In, in_map_iff. exists (s, a, t, true). now rewrite filter_In.
  - intros u v (r & R & (n & E & N%in_seq)%in_map_iff)%nodup_In%in_flat_map.
    assert (U : length u <= n) by (apply (f_equal (@length _)) in E; rewrite firstn_length, app_length in E; lia).
    apply nodup_In, in_flat_map. exists r. split; [exact R |]. apply in_map_iff. exists (length u).
    split; [| apply in_seq; lia]. rewrite <- (firstn_skipn n (lhs r)), E, <- app_assoc, <- (Nat.add_0_r (length u)), firstn_app_2.
    apply app_nil_r.
  - intros u (r & R%short & (n & <- & _)%in_map_iff)%nodup_In%in_flat_map. rewrite firstn_length. lia.
  - intros l s (r & [R T]%filter_In & (s' & [= <- <-] & [_ X]%filter_In)%in_map_iff)%in_flat_map. exists r. auto 6.
Qed.

Definition automaton edges start := witness_on_cycles _ (automaton_sound edges start).
