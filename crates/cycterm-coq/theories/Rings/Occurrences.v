(** The occurrences of factors round a ring do not change when it is turned or mirrored, and can be counted
    tile by tile. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat FMapPositive Permutation.
From Cycterm Require Import Rewriting Systems Modes Trie Tiles Stabilisation.
Import ListNotations.

Lemma conjugate_sym u v : conjugate u v -> conjugate v u.
Proof. intros (x & y & ? & ?). now exists y, x. Qed.

Lemma conjugate_length u v : conjugate u v -> length v = length u.
Proof. intros (x & y & -> & ->). rewrite !app_length. apply Nat.add_comm. Qed.

Lemma conjugate_letters u v (letters : word) : conjugate u v -> incl u letters -> incl v letters.
Proof. intros (x & y & -> & ->) []%incl_app_inv. now apply incl_app. Qed.

Lemma is_prefix_spec f : forall w, is_prefix f w = true <-> exists z, w = f ++ z.
Proof.
  induction f as [| a f IH]; intros w; cbn; [split; eauto |]. destruct w as [| b w]; [split; [easy | now intros []] |].
  destruct (Pos.eqb_spec a b) as [-> |]; [rewrite IH |]; (split; [try easy; intros [z ->] | intros [z [=]]]); eauto; congruence.
Qed.

Lemma is_prefix_app f z : forall w, length f <= length w -> is_prefix f (w ++ z) = is_prefix f w.
Proof. induction f as [| a f IH]; intros [| b w] L; try easy. cbn in *. now rewrite IH by lia. Qed.

Definition hits (fs : list word) (w : word) : nat := length (filter (fun f => is_prefix f w) fs).
Definition within (n : nat) (fs : list word) : Prop := forall f, In f fs -> length f <= n.

Lemma within_more n m fs : within n fs -> n <= m -> within m fs.
Proof. intros W L f I%W. lia. Qed.

Lemma hits_app fs w z : within (length w) fs -> hits fs (w ++ z) = hits fs w.
Proof. intros W. unfold hits. f_equal. apply filter_ext_in. auto using is_prefix_app. Qed.

Lemma starting_cons fs a w z : starting fs (a :: w) z = hits fs (a :: w ++ z) + starting fs w z.
Proof. reflexivity. Qed.

Lemma starting_app fs x y z : starting fs (x ++ y) z = starting fs x (y ++ z) + starting fs y z.
Proof. induction x as [| a x IH]; [reflexivity |]. cbn [app]. rewrite !starting_cons, IH, app_assoc. lia. Qed.

Lemma starting_short fs x y z : within (length y) fs -> starting fs x (y ++ z) = starting fs x y.
Proof.
  intros W. induction x as [| a x IH]; [reflexivity |]. rewrite !starting_cons, IH, app_assoc. f_equal.
  apply (hits_app fs (a :: x ++ y)), (within_more _ _ _ W). cbn. rewrite app_length. lia.
Qed.

Lemma starting_turn fs u v : within (length u) fs -> conjugate u v -> starting fs v v = starting fs u u.
Proof.
  intros W C. pose proof W as W'. rewrite <- (conjugate_length _ _ C) in W'. destruct C as (x & y & -> & ->).
  rewrite !starting_app, !app_assoc, (starting_short fs y (x ++ y)), (starting_short fs x (y ++ x)) by assumption. lia.
Qed.

Lemma starting_tiles fs k s u : reads true k s u -> within (S k) fs -> within (length u) fs ->
  list_sum (map (hits fs) (tiles s u)) = starting fs u u.
Proof.
  intros [<- closed] W U. specialize (closed eq_refl).
  assert (G : forall w t, length t = length s ->
    starting fs (t ++ w) [] = list_sum (map (hits fs) (tiles t w)) + starting fs (after t w) []).
  { induction w as [| a w IH]; intros t L; [now rewrite app_nil_r |]. simpl.
    rewrite <- Nat.add_assoc, <- IH by now rewrite next_length.
    rewrite <- (hits_app fs (t ++ [a]) w) by (now rewrite app_length, Nat.add_1_r, L).
    destruct t; cbn [app tl]; rewrite starting_cons; now flatten. }
  pose proof (G u s eq_refl) as once. pose proof (G (u ++ u) s eq_refl) as twice.
  rewrite tiles_app, after_app, !closed, map_app, list_sum_app in twice. rewrite closed in once.
  rewrite !starting_app, !app_nil_r in *. rewrite starting_short in twice by assumption. lia.
Qed.

Lemma starting_positive fs u : within (length u) fs -> 0 < starting fs u u -> exists f w, In f fs /\ conjugate u (f ++ w).
Proof.
  intros W. enough (G : forall y x, u = x ++ y -> 0 < starting fs y u -> exists f w, In f fs /\ conjugate u (f ++ w))
    by exact (G u [] eq_refl).
  induction y as [| a y IH]; intros x E; [easy |]. rewrite starting_cons.
  assert (C : conjugate u ((a :: y) ++ x)) by now exists x, (a :: y).
  replace (a :: y ++ u) with (((a :: y) ++ x) ++ a :: y) by (rewrite E; now flatten).
  rewrite hits_app by now rewrite (conjugate_length _ _ C). unfold hits.
  destruct filter as [| f ?] eqn:F; [apply (IH (x ++ [a])); now flatten | intros _].
  pose proof (in_eq f l) as I. rewrite <- F in I. apply filter_In in I as [I [w P]%is_prefix_spec]. rewrite P in C. eauto.
Qed.

Lemma is_prefix_last f a : forall w,
  Nat.b2n (is_prefix f (w ++ [a])) = Nat.b2n (is_prefix f w) + if list_eq_dec Pos.eq_dec f (w ++ [a]) then 1 else 0.
Proof.
  induction f as [| b f IH]; intros [| c w]; try reflexivity; destruct list_eq_dec as [E | E]; cbn in *.
  - injection E as -> ->. now rewrite Pos.eqb_refl.
  - destruct (Pos.eqb_spec b a) as [-> |]; now destruct f.
  - injection E as -> E. rewrite Pos.eqb_refl, IH. now destruct list_eq_dec.
  - destruct (Pos.eqb_spec b c) as [-> |]; [| reflexivity]. rewrite IH. destruct list_eq_dec; congruence.
Qed.

Lemma hits_cons f fs w : hits (f :: fs) w = Nat.b2n (is_prefix f w) + hits fs w.
Proof. unfold hits. cbn. now destruct is_prefix. Qed.

Lemma starting_mirror fs u : starting (map (@rev _) fs) (rev u) (rev u) = starting fs u u.
Proof.
  set (gs := map _ fs).
  assert (nothing : hits gs [] = hits fs []).
  { induction fs as [| f fs IH]; [reflexivity |]. unfold gs. cbn [map]. rewrite !hits_cons. f_equal; [| exact IH].
    destruct f; [| cbn; destruct (rev f)]; reflexivity. }
  assert (whole : forall w a v b, rev (w ++ [a]) = v ++ [b] ->
    hits gs (w ++ [a]) + hits fs v = hits gs w + hits fs (v ++ [b])).
  { intros w a v b E. unfold gs. clear - E. induction fs as [| f fs IH]; [reflexivity |]. cbn [map].
    rewrite !hits_cons, !is_prefix_last, <- E. rewrite <- E in IH.
    destruct (list_eq_dec _ (rev f)) as [e | n], (list_eq_dec _ f) as [e' | n']; try lia; [| now rewrite e', rev_involutive in n].
    now rewrite <- e, rev_involutive in n'. }
  assert (last : forall a w, starting gs (w ++ [a]) [] = starting gs w [] + hits fs (a :: rev w)).
  { intros a. induction w as [| b w IH]; cbn [app rev]; rewrite !starting_cons, !app_nil_r.
    - specialize (whole [] a [] a eq_refl). cbn [app starting] in *. lia.
    - specialize (whole (b :: w) a (a :: rev w) b (rev_unit _ _)). cbn [app] in whole. lia. }
  assert (linear : forall w, starting gs (rev w) [] = starting fs w []).
  { induction w as [| a w IH]; [reflexivity |]. cbn [rev]. rewrite last, starting_cons, rev_involutive, app_nil_r. lia. }
  pose proof (linear (u ++ u)) as H. rewrite rev_app_distr, !starting_app, !app_nil_r, linear in H. lia.
Qed.

(** Values under words, in a tree that quickly gives those under the prefixes of a word. *)
Section Index.
  Context {A : Type}.

  Definition at_root (t : trie (list A)) : list A := match root t with Some xs => xs | None => [] end.

  Fixpoint insert (f : word) (x : A) (t : trie (list A)) : trie (list A) :=
    match f with
    | [] => Node (Some (x :: at_root t)) (branches t)
    | a :: f => Node (root t) (PositiveMap.add a (insert f x (branch a t)) (branches t))
    end.

  Fixpoint matches (t : trie (list A)) (w : word) : list A :=
    at_root t ++ match w with
      | [] => []
      | a :: w => match PositiveMap.find a (branches t) with Some t => matches t w | None => [] end
      end.

  Definition index (key : A -> word) : list A -> trie (list A) := fold_right (fun x => insert (key x) x) bare.

  Lemma matches_bare w : matches bare w = [].
  Proof. destruct w; cbn; now rewrite ?PositiveMap.gempty. Qed.

  Lemma matches_insert f x : forall t w, Permutation (matches (insert f x t) w) (if is_prefix f w then x :: matches t w else matches t w).
  Proof.
    induction f as [| a f IH]; intros t [| b w]; try reflexivity. cbn [insert matches is_prefix branches]. change (at_root (Node _ _)) with (at_root t).
    destruct (Pos.eqb_spec a b) as [-> |]; [| now rewrite PositiveMap.gso by auto]. rewrite PositiveMap.gss, IH. unfold branch.
    destruct PositiveMap.find, is_prefix; now rewrite ?matches_bare, <- ?Permutation_middle.
  Qed.

  Lemma matches_spec key xs w : Permutation (matches (index key xs) w) (filter (fun x => is_prefix (key x) w) xs).
  Proof. induction xs as [| x xs IH]; cbn [index fold_right filter]; [now rewrite matches_bare |]. rewrite matches_insert. destruct is_prefix; auto. Qed.

  Lemma in_matches key xs w x : In x (matches (index key xs) w) <-> In x xs /\ is_prefix (key x) w = true.
  Proof. rewrite matches_spec. apply filter_In. Qed.
End Index.

Definition tree_of : list word -> trie (list word) := index (fun f => f).
Definition quick_hits (t : trie (list word)) (w : word) : nat := length (matches t w).

Lemma quick_hits_spec fs w : quick_hits (tree_of fs) w = hits fs w.
Proof. apply Permutation_length, matches_spec. Qed.
