(** Automata whose edges have costs, and the cheapest paths for a word. *)

From Coq Require Import List NArith Lia FMapPositive.
From Cycterm Require Import Rewriting Trie.
Import ListNotations.
Local Open Scope N_scope.

Definition state := positive.

(** States, each with a cost. *)
Definition reached := list (state * N).

Record automaton := Automaton {
  next : state -> letter -> reached;
  (** They include the letters that leave a state, and the states that a letter leaves. *)
  leaving_letters : state -> list letter;
  source_states : letter -> list state;
  accepting : state -> bool;
  indexed : forall p a e, In e (next p a) -> In a (leaving_letters p) /\ In p (source_states a) }.

Lemma find_mapped {A B} (f : list A -> B) default groups k :
  f [] = default -> find_or default (PositiveMap.map f groups) k = f (group groups k).
Proof.
  intros <-. unfold find_or, group, PositiveMap.map. rewrite PositiveMap.gmapi. now destruct (PositiveMap.find k groups).
Qed.

(** An edge is from, letter, cost, to. *)
Definition automaton_of (edges : list (state * letter * N * state)) (final : list state) : automaton.
Proof.
  refine (let leaving := grouped (map (fun '(p, a, c, q) => (p, (a, (q, c)))) edges) in
    let by_letter := PositiveMap.map grouped leaving in
    let sources := PositiveMap.map (distinct (fun p => [p])) (grouped (map (fun '(p, a, _, _) => (a, p)) edges)) in
    let finals := set_of (map (fun p => [p]) final) in
    Automaton (fun p => group (find_or (PositiveMap.empty _) by_letter p)) (fun p => map fst (group leaving p))
      (group sources) (fun p => has finals [p]) _).
  abstract (intros p a e H; unfold by_letter in H; rewrite (find_mapped grouped) in H by easy; apply in_group in H;
    split; [exact (in_map fst _ _ H)|];
    change (In p (find_or [] sources a)); unfold sources; rewrite find_mapped by easy;
    apply in_distinct; [congruence|]; apply in_group, in_map_iff;
    apply in_group, in_map_iff in H as ([[[? ?] c] q] & [= -> -> _] & I); now exists (p, a, c, q)).
Defined.

Definition cheapest (l : reached) : PositiveMap.t N :=
  fold_right (fun '(q, c) m => PositiveMap.add q (N.min c (find_or c m q)) m) (PositiveMap.empty _) l.

Lemma cheapest_sound l : forall q c, PositiveMap.find q (cheapest l) = Some c -> In (q, c) l.
Proof.
  induction l as [|[p d] l IH]; intros q c; cbn [cheapest fold_right]; [now rewrite PositiveMap.gempty|].
  fold (cheapest l). destruct (Pos.eq_dec q p) as [->|]; [|rewrite PositiveMap.gso by auto; right; auto].
  rewrite PositiveMap.gss. intros [= <-]. unfold find_or.
  destruct (PositiveMap.find _ _) eqn:E; apply N.min_case; simpl; auto.
Qed.

(** Some of the entries of [l], with one for each of its states that is no dearer. *)
Definition thins (l m : reached) : Prop := incl m l /\ forall q c, In (q, c) l -> exists d, In (q, d) m /\ d <= c.

Fixpoint offer (e : state * N) (l : reached) : reached :=
  match l with
  | [] => [e]
  | f :: rest => if Pos.eqb (fst e) (fst f) then (if snd e <? snd f then e else f) :: rest else f :: offer e rest
  end.

Lemma offer_thins e m : thins (e :: m) (offer e m).
Proof.
  destruct e as [p a]. induction m as [|[q b] m [I H]]; [split; [apply incl_refl | eauto using N.le_refl]|]. cbn [offer fst snd].
  destruct (Pos.eqb_spec p q) as [->|]; [destruct (N.ltb_spec a b)|]; (split; [intros e [<-|J]; try apply I in J; cbn in *; tauto|]).
  1, 2: intros r c [[= <- <-]|[[= <- <-]|J]]; eauto using in_eq, in_cons, N.le_refl, N.lt_le_incl.
  intros r c [E|[[= <- <-]|J]]; [destruct (H r c) as (d & ? & ?) | | destruct (H r c) as (d & ? & ?)]; cbn; eauto using N.le_refl.
Qed.

(** The standard list of the elements of a map builds their keys, which takes far longer. *)
Fixpoint contents (m : PositiveMap.t reached) (rest : reached) : reached :=
  match m with
  | PositiveMap.Leaf _ => rest
  | PositiveMap.Node l here r => contents l (match here with Some es => es ++ contents r rest | None => contents r rest end)
  end.

Lemma in_contents e m : forall rest, In e (contents m rest) <-> In e rest \/ exists q, In e (group m q).
Proof.
  induction m as [|l L here r R]; intros rest; cbn [contents].
  - split; [auto | now intros [|[[] ?]]].
  - assert (In e (contents (PositiveMap.Node l here r) rest) <-> In e (group (PositiveMap.Node l here r) xH) \/
      In e (contents r rest) \/ exists q, In e (group l q)) as E
      by (cbn [contents]; rewrite L; destruct here; rewrite ?in_app_iff; cbn; tauto).
    cbn [contents] in E. rewrite E, R. split.
    + intros [|[[|[q]]|[q]]]; auto; right; [exists xH | exists (xI q) | exists (xO q)]; assumption.
    + intros [|[[q|q|] ?]]; auto; right; [left|]; right; now exists q.
Qed.

Definition by_state : reached -> PositiveMap.t reached :=
  fold_right (fun e m => PositiveMap.add (fst e) (offer e (group m (fst e))) m) (PositiveMap.empty _).

Lemma by_state_spec l q : incl (group (by_state l) q) l /\ forall c, In (q, c) l -> exists d, In (q, d) (group (by_state l) q) /\ d <= c.
Proof.
  induction l as [|[p a] l [I H]]; [now destruct q|]. cbn [by_state fold_right fst]. fold (by_state l).
  unfold group at 1 3. destruct (Pos.eq_dec q p) as [->|].
  - rewrite PositiveMap.gss. destruct (offer_thins (p, a) (group (by_state l) p)) as [J K]. split; [intros e [<-|]%J; cbn; auto|].
    intros c [E|(d & ? & ?)%H]; [apply K; now left|]. destruct (K p d) as (b & ? & ?); eauto using in_cons, N.le_trans.
  - rewrite PositiveMap.gso by auto. split; [now apply incl_tl | intros c [|]; [congruence | now apply H]].
Qed.

(** A few entries are compared with each other, and more go through a map. *)
Definition thinned (l : reached) : reached :=
  match l with
  | [] | [_] => l
  | _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ :: _ => contents (by_state l) []
  | _ => fold_right offer [] l
  end.

Lemma thinned_thins l : thins l (thinned l).
Proof.
  assert (few : thins l (fold_right offer [] l)).
  { induction l as [|e l [I H]]; [now split|]. destruct (offer_thins e (fold_right offer [] l)) as [J K]. split; [intros f [<-|]%J; cbn; auto|].
    intros q c [->|(d & ? & ?)%H]; [apply K; now left|]. destruct (K q d) as (b & ? & ?); eauto using in_cons, N.le_trans. }
  assert (many : thins l (contents (by_state l) [])).
  { split; [intros e [[]|[q I]]%in_contents; now apply (by_state_spec l q)|].
    intros q c (d & ? & ?)%(by_state_spec l q). exists d. rewrite in_contents. eauto. }
  do 8 (destruct l as [|? l]; [exact few|]). exact many.
Qed.

Section Paths.
  Variable A : automaton.

  Inductive path : state -> word -> state -> N -> Prop :=
  | path_nil p : path p [] p 0
  | path_cons p a m c w q n : In (m, c) (next A p a) -> path m w q n -> path p (a :: w) q (c + n).

  Lemma path_app p u m a v q b : path p u m a -> path m v q b -> path p (u ++ v) q (a + b).
  Proof. induction 1; auto. rewrite <- N.add_assoc. econstructor; eauto. Qed.

  Lemma path_split u v q : forall p n, path p (u ++ v) q n -> exists m a b, path p u m a /\ path m v q b /\ n = a + b.
  Proof.
    induction u as [|a u IH]; intros p n H; [exists p, 0, n; auto using path_nil|].
    inversion H as [|? ? ? ? ? ? ? E P]; subst. apply IH in P as (o & x & y & ? & ? & ->).
    exists o, (c + x), y. eauto using path_cons, N.add_assoc.
  Qed.

  Definition advance (l : reached) (a : letter) : reached :=
    thinned (flat_map (fun '(p, c) => map (fun '(q, d) => (q, c + d)) (next A p a)) l).

  Fixpoint run (l : reached) (w : word) : reached :=
    match l, w with [], _ | _, [] => l | _, a :: w => run (advance l a) w end.

  Lemma advance_sound l a q n : In (q, n) (advance l a) -> exists p c d, In (p, c) l /\ In (q, d) (next A p a) /\ n = c + d.
  Proof.
    unfold advance. set (further := flat_map _ l). intros H.
    assert (In (q, n) further) as ([p c] & ? & ([? d] & [= -> <-] & ?)%in_map_iff)%in_flat_map; [|eauto 6].
    now apply thinned_thins.
  Qed.

  Lemma advance_complete l a p c q d : In (p, c) l -> In (q, d) (next A p a) ->
    exists n, In (q, n) (advance l a) /\ n <= c + d.
  Proof.
    intros P Q. unfold advance. set (further := flat_map _ l).
    assert (H : In (q, c + d) further) by (apply in_flat_map; exists (p, c); split; auto; apply in_map_iff; now exists (q, d)).
    now apply thinned_thins.
  Qed.

  Lemma run_sound w q n : forall l, In (q, n) (run l w) -> exists p c d, In (p, c) l /\ path p w q d /\ n = c + d.
  Proof.
    induction w as [|a w IH]; intros [|e l] H; try easy.
    - exists q, n, 0. now rewrite N.add_0_r; repeat split; [|constructor].
    - apply IH in H as (m & ? & x & (p & c & d & ? & ? & ->)%advance_sound & ? & ->).
      exists p, c, (d + x). rewrite N.add_assoc. eauto using path_cons.
  Qed.

  Lemma run_complete p w q d : path p w q d -> forall l c, In (p, c) l -> exists n, In (q, n) (run l w) /\ n <= c + d.
  Proof.
    induction 1 as [|p a m d w q e E _ IH]; intros [|x l] c I; try easy; [exists c; split; [easy | lia]|].
    destruct (advance_complete _ _ _ _ _ _ I E) as (? & (n & ? & ?)%IH & ?). exists n. split; [easy | lia].
  Qed.

  (** State [p] can take the place of [q]. *)
  Definition covers (p q : state) : Prop :=
    (accepting A q = true -> accepting A p = true) /\
    forall a t c, In (t, c) (next A q a) -> exists d, In (t, d) (next A p a) /\ d <= c.

  Lemma covers_refl p : covers p p.
  Proof. split; eauto using N.le_refl. Qed.

  Lemma covers_trans p q r : covers p q -> covers q r -> covers p r.
  Proof. intros [F H] [G K]. split; auto. intros a t c (? & (d & ? & ?)%H & ?)%K. eauto using N.le_trans. Qed.

  Lemma covers_path p q w t n : covers p q -> path q w t n -> exists u m, path p w u m /\ covers u t /\ m <= n.
  Proof.
    intros C P. destruct P as [|q a o c v t e E P]; [exists p, 0; auto using path_nil, N.le_refl|].
    apply C in E as (d & E & L). exists t, (d + e). split; [econstructor; eauto | split; [apply covers_refl | lia]].
  Qed.

  Definition test_covers (p q : state) : bool :=
    if implb (accepting A q) (accepting A p) then
      forallb (fun a => forallb (fun '(t, c) =>
        existsb (fun '(u, d) => if Pos.eqb u t then d <=? c else false) (next A p a)) (next A q a))
        (distinct (fun a => [a]) (leaving_letters A q))
    else false.

  Lemma test_covers_sound p q : test_covers p q = true -> covers p q.
  Proof.
    unfold test_covers. destruct (implb _ _) eqn:F; [|easy]. intros H. split; [intros E; now rewrite E in F|].
    intros a t c I. eapply forallb_forall in H; [|apply in_distinct, (indexed _ _ _ _ I); congruence].
    eapply forallb_forall in H; [|exact I]. apply existsb_exists in H as ([u d] & J & L).
    destruct (Pos.eqb_spec u t) as [->|]; [|easy]. apply N.leb_le in L. eauto.
  Qed.
End Paths.
