(** A breadth-first search finds all that can be reached from some nodes. It numbers the nodes in the order
    in which it meets them. *)

From Coq Require Import List BinPos BinNat.
From Cycterm Require Import Rewriting Trie.
Import ListNotations.

(** A way to write values in front of a word, so that they can be keys. *)
Record code (A : Type) := Code { put : A -> word -> word; put_injective : forall a b x y, put a x = put b y -> a = b /\ x = y }.
Arguments put {A}.

Definition of_positive : code positive.
Proof. exists cons. now intros a b x y [= -> ->]. Defined.

Definition by_image {A B} (f : A -> B) (c : code B) : (forall a b, f a = f b -> a = b) -> code A.
Proof. intros H. exists (fun a => put c (f a)). now intros a b x y [?%H ?]%put_injective. Defined.

Definition of_number : code N.
Proof. apply (by_image N.succ_pos of_positive). intros a b E. now rewrite <- (N.pos_pred_succ a), E, N.pos_pred_succ. Defined.

Definition of_nat : code nat := by_image Pos.of_succ_nat of_positive Pnat.SuccNat2Pos.inj.

Definition of_pair {A B} (c : code A) (d : code B) : code (A * B).
Proof. exists (fun e x => put c (fst e) (put d (snd e) x)). intros [] [] x y [E [F ?]%put_injective]%put_injective. cbn in *. now subst. Defined.

Definition of_option {A} (c : code A) : code (option A).
Proof.
  exists (fun o x => match o with Some a => 1 :: put c a x | None => 2 :: x end)%positive.
  intros [] [] x y [= E]; [apply put_injective in E as [-> ?] |]; auto.
Defined.

Definition of_list {A} (c : code A) : code (list A).
Proof.
  exists (fun l x => fold_right (fun a x => 1 :: put c a x) (2 :: x) l)%positive.
  induction a as [| a l IH]; intros [| b m] x y [= E]; auto. now apply put_injective in E as [-> [-> ?]%IH].
Defined.

Section Search.
  (** The lowest bit of its number tells whether a node is marked. *)
  Context {A L : Type} (c : code A) (is_marked : A -> bool) (successors : A -> list (A * L)).

  Definition is_odd (i : positive) : bool := match i with (_~1)%positive => true | _ => false end.

  (** [met] has the nodes that still wait for their turn, the latest first. *)
  Record search := Search { numbers : trie positive; fresh : positive; met : list (positive * A) }.

  Definition meet (a : A) (s : search) : positive * search :=
    let key := put c a [] in
    match lookup key (numbers s) with
    | Some i => (i, s)
    | None =>
      let i := (if is_marked a then (fresh s)~1 else (fresh s)~0)%positive in
      (i, Search (store key i (numbers s)) (Pos.succ (fresh s)) ((i, a) :: met s))
    end.

  Fixpoint meet_all (found : list (A * L)) (s : search) : list (positive * L) * search :=
    match found with
    | [] => ([], s)
    | (a, l) :: found => let (i, s) := meet a s in let (edges, s) := meet_all found s in ((i, l) :: edges, s)
    end.

  (** A node with its number and its edges. *)
  Definition entry : Type := positive * A * list (positive * L).

  Fixpoint visit (layer : list (positive * A)) (state : list entry * search) : list entry * search :=
    match layer with
    | [] => state
    | (i, a) :: layer => let (edges, s) := meet_all (successors a) (snd state) in visit layer ((i, a, edges) :: fst state, s)
    end.

  (** Up to [2 ^ n] layers. *)
  Fixpoint layers (n : nat) (state : list entry * search) : list entry * search :=
    match met (snd state), n with
    | [], _ => state
    | layer, O => visit (rev_append layer []) (fst state, Search (numbers (snd state)) (fresh (snd state)) [])
    | _, S n => layers n (layers n state)
    end.

  Definition depth : nat := 40.

  Definition explore (starts : list A) : option (list entry) :=
    let (entries, s) := layers depth ([], fold_left (fun s a => snd (meet a s)) starts (Search bare 1 [])) in
    if met s then Some (rev_append entries []) else None.

  Let has (s : search) (a : A) (i : positive) := lookup (put c a []) (numbers s) = Some i.
  Let grows (s t : search) := incl (met s) (met t) /\ (forall a i, has s a i -> has t a i) /\
    forall a i, has t a i -> has s a i \/ In (i, a) (met t) /\ is_odd i = is_marked a.
  Let covers (s : search) (found : list (A * L)) (edges : list (positive * L)) :=
    forall b l, In (b, l) found -> exists j, has s b j /\ In (j, l) edges.
  Let sound (layer : list (positive * A)) (state : list entry * search) := forall a i, has (snd state) a i ->
    is_odd i = is_marked a /\ (In (i, a) (layer ++ met (snd state)) \/
      exists edges, In (i, a, edges) (fst state) /\ covers (snd state) (successors a) edges).

  Lemma grows_refl s : grows s s.
  Proof. repeat split; auto using incl_refl. Qed.

  Lemma grows_trans s t u : grows s t -> grows t u -> grows s u.
  Proof. intros (M & K & N) (M' & K' & N'). repeat split; eauto using incl_tran. intros a i [[| []]%N |]%N'; auto. Qed.

  Lemma meet_spec a s : grows s (snd (meet a s)) /\ has (snd (meet a s)) a (fst (meet a s)).
  Proof.
    unfold meet. destruct lookup eqn:E; [auto using grows_refl |]. unfold grows, has. cbn [fst snd numbers met].
    repeat split; [auto using incl_tl, incl_refl | intros b i | intros b i |]; rewrite lookup_store;
      destruct list_eq_dec as [[-> _]%put_injective |] || destruct list_eq_dec; auto; try congruence.
    intros [= <-]. right. split; [now left | now destruct is_marked].
  Qed.

  Lemma meet_all_spec found : forall s, grows s (snd (meet_all found s)) /\ covers (snd (meet_all found s)) found (fst (meet_all found s)).
  Proof.
    induction found as [| [a l] found IH]; intros s; cbn [meet_all]; [split; [apply grows_refl | easy] |].
    destruct (meet_spec a s) as [G H]. destruct (meet a s) as [i t]. destruct (IH t) as [G' C]. destruct (meet_all found t) as [edges u].
    split; [exact (grows_trans _ _ _ G G') |]. intros b m [[= <- <-] | (j & ? & ?)%C]; [exists i | exists j]; cbn; auto.
    split; [apply G', H | auto].
  Qed.

  Lemma visit_spec layer : forall state, sound layer state ->
    sound [] (visit layer state) /\ forall a i, has (snd state) a i -> has (snd (visit layer state)) a i.
  Proof.
    induction layer as [| [i a] layer IH]; intros [entries s] H; [auto |]. cbn [visit fst snd].
    destruct (meet_all_spec (successors a) s) as [(M & K & N) C]. destruct meet_all as [edges t]. cbn [fst snd] in *.
    destruct (IH ((i, a, edges) :: entries, t)); [| auto]. intros b j. cbn [fst snd].
    intros [[O I]%H | []]%N; [| auto with datatypes]. split; [exact O |]. cbn [fst snd app In] in *.
    destruct I as [[[= <- <-] | [|]%in_app_or] | (old & ? & D)]; eauto with datatypes.
    right. exists old. split; [auto |]. intros ? ? (? & ? & ?)%D. eauto.
  Qed.

  Lemma layers_spec n : forall state, sound [] state ->
    sound [] (layers n state) /\ forall a i, has (snd state) a i -> has (snd (layers n state)) a i.
  Proof.
    induction n as [| n IH]; intros state H; cbn [layers]; destruct (met (snd state)) eqn:E; auto.
    - rewrite <- E. apply (visit_spec _ (fst state, Search (numbers (snd state)) (fresh (snd state)) [])).
      intros a i. cbn [snd met]. rewrite app_nil_r, <- rev_alt, <- in_rev. apply H.
    - destruct (IH _ H) as [[? ?]%IH ?]. auto.
  Qed.

  Theorem explore_spec starts entries : explore starts = Some entries -> exists number : A -> option positive,
    (forall a, In a starts -> exists i, number a = Some i) /\
    forall a i, number a = Some i -> is_odd i = is_marked a /\ exists edges, In (i, a, edges) entries /\
      forall b l, In (b, l) (successors a) -> exists j, number b = Some j /\ In (j, l) edges.
  Proof.
    unfold explore. generalize depth. intros n. set (first := fold_left _ _ _).
    assert (grows (Search bare 1 []) first /\ forall a, In a starts -> exists i, has first a i) as [G S].
    { unfold first. clear first. induction starts as [| a starts [G S]] using rev_ind; [split; [apply grows_refl | easy] |].
      rewrite fold_left_app. cbn [fold_left]. set (s := fold_left _ _ _) in *. destruct (meet_spec a s) as [G' H].
      split; [exact (grows_trans _ _ _ G G') |]. intros b [[i ?]%S | [<- | []]]%in_app_or; [exists i; now apply G' | eauto]. }
    destruct (layers_spec n ([], first)) as [H K].
    { intros a i [E | []]%G; [| auto]. unfold has in E. cbn in E. now rewrite lookup_bare in E. }
    destruct layers as [found s]. unfold sound in H. cbn [fst snd] in *. destruct (met s); [| easy]. intros [= <-].
    exists (fun a => lookup (put c a []) (numbers s)). split; [intros a [i ?%K]%S; eauto |].
    intros a i [O [[] | (edges & ?%in_rev & ?)]]%H. rewrite <- rev_alt. eauto.
  Qed.
End Search.

(** Unfolding the search on unknown nodes would not end. *)
Global Strategy opaque [explore depth].
