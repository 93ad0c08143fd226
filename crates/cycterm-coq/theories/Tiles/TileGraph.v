(** A set of tiles as a graph on states, for finding the contexts of a rule. *)

From Coq Require Import List Arith Lia BinPos FMapPositive.
From Cycterm Require Import Rewriting Trie Tiles.
Import ListNotations.

Record graph := Graph { members : trie unit; states : list word; sources : PositiveMap.t (list word) }.

Definition graph_of (k : nat) (T : list word) : graph :=
  Graph (set_of T)
    (if k then [[]] else distinct (fun s => s) (map (@removelast _) T))
    (grouped (map (fun t => (last t xH, removelast t)) T)).

Fixpoint passes (G : graph) (s w : word) : bool :=
  match w with [] => true | a :: w => let t := s ++ [a] in if has (members G) t then passes G (tl t) w else false end.

(** The states from which both sides pass. *)
Definition starts (G : graph) (l r : word) : list word :=
  filter (fun x => if passes G x l then passes G x r else false)
    match l with [] => states G | a :: _ => group (sources G) a end.

(** The letters that may follow both states. *)
Definition common (G : graph) (s t : word) : list letter :=
  filter (fun a => has (members G) (t ++ [a])) (map fst (followers s (members G))).

Section Complete.
  Variables (k : nat) (T : list word).
  Let tile t := In t T.

  Lemma passes_complete w y : forall s, Forall tile (tiles s (w ++ y)) -> passes (graph_of k T) s w = true.
  Proof.
    induction w as [|a w IH]; auto. intros s [H%has_set_of K]%Forall_cons_iff.
    cbn [passes members graph_of]. rewrite H. auto.
  Qed.

  Lemma starts_complete x l r y : length x = k -> length y = k ->
    Forall tile (tiles x (l ++ y)) -> Forall tile (tiles x (r ++ y)) -> In x (starts (graph_of k T) l r).
  Proof.
    intros X Y P Q. apply filter_In. split; [|now rewrite !(passes_complete _ y)].
    destruct l as [|a l]; cbn [states sources graph_of].
    - destruct y as [|a y]; rewrite <- Y in *; [destruct x; [now left | easy]|]. apply in_distinct; auto.
      apply in_map_iff. exists (x ++ [a]). split; [apply removelast_last | exact (Forall_inv P)].
    - apply in_group, in_map_iff. exists (x ++ [a]). rewrite last_last, removelast_last.
      split; [easy | exact (Forall_inv P)].
  Qed.

  Lemma common_complete s t a : tile (s ++ [a]) -> tile (t ++ [a]) -> In a (common (graph_of k T) s t).
  Proof.
    intros (u & I & _)%(lookup_tabulate (fun _ => tt))%followers_spec Q.
    apply filter_In. split; [exact (in_map fst _ _ I) | now apply has_set_of].
  Qed.
End Complete.
