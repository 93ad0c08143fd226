(** All words over the letters of the rules as tiles. A string has room for padding in a context, and a
    cycle in a power. *)

From Coq Require Import List Arith Lia BinPos.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Cycles Trie Tiles.
Import ListNotations.

Definition any_tile (_ : word) := True.

Lemma pad_any k (R : system letter) s x l r y : R s l r -> length x = k -> length y = k ->
  padded k any_tile R s (x ++ l ++ y) (x ++ r ++ y).
Proof. constructor; auto; now apply Forall_forall. Qed.

Lemma padded_move c k (R : system letter) s x l r y : R s l r -> k <= length x -> k <= length y ->
  moves (in_mode c (padded k any_tile R)) s (x ++ l ++ y) (x ++ r ++ y).
Proof.
  intros H (p & u & -> & U)%split_before (v & q & -> & V)%split_at.
  apply (rule_move _ _ p q _ _ _ _ _ (pad_any k R s u l r v H U V)); now flatten.
Qed.

Lemma padded_cycle_move k (R : system letter) s x l r y : R s l r -> k + k <= length x + length y ->
  moves (in_mode true (padded k any_tile R)) s (x ++ l ++ y) (x ++ r ++ y).
Proof.
  intros H L. destruct (split_at k (y ++ x)) as (u & v & E & U); [rewrite app_length; lia|].
  assert (F : forall m : word, (m ++ y) ++ x = (m ++ u) ++ v) by (intros; flatten; now rewrite E).
  eapply moves_after; [now apply (turn_move _ x (l ++ y))|].
  eapply moves_after; [now apply (turn_move _ _ _ _ _ (F l))|].
  apply (f_equal (@length _)) in E. rewrite !app_length in E.
  eapply moves_before; [apply (padded_move _ _ _ _ _ _ _ _ H); lia|].
  eapply moves_after; [now apply (turn_move _ v (r ++ u))|]. now apply (turn_move _ (r ++ y) x).
Qed.

Theorem padding c k R : terminates c (padded k any_tile R) -> terminates c R.
Proof.
  intros T. destruct c.
  - apply ignore_empty. intros w. generalize (T (power w (S (k + k)))).
    apply (halts_mapped _ _ (fun w => power w (S (k + k)))).
    intros s u v ([t x l r y H|x y _] & U & V); [|apply power_turns].
    apply power_moves. intros p q L. specialize (L U V).
    pose proof (padded_cycle_move k R t (p ++ x) l r (y ++ q) H) as M.
    rewrite !app_length, <- !app_assoc in M. flatten. apply M. lia.
  - intros w. set (p := repeat xH k). generalize (T (p ++ w ++ p)).
    apply (halts_mapped _ _ (fun w => p ++ w ++ p)). intros s u v [t x l r y H|]; [|discriminate].
    pose proof (padded_move false k R t (p ++ x) l r (y ++ p) H) as M.
    rewrite !app_length, <- !app_assoc in M. flatten. apply M; unfold p; rewrite repeat_length; lia.
Qed.

Fixpoint words_over (letters : list letter) (n : nat) : list word :=
  match n with
  | 0 => [[]]
  | S n => let shorter := words_over letters n in flat_map (fun a => map (cons a) shorter) letters
  end.

Lemma in_words_over letters w : incl w letters -> In w (words_over letters (length w)).
Proof.
  induction w as [|a w IH]; [now left|]. intros [A W]%incl_cons_inv.
  apply in_flat_map. exists a. auto using in_map.
Qed.

Lemma tiles_over letters w : forall s, incl s letters -> incl w letters ->
  Forall (fun t => In t (words_over letters (S (length s)))) (tiles s w).
Proof.
  induction w as [|a w IH]; intros s H W; cbn [tiles]; [constructor|]. apply incl_cons_inv in W as [A W].
  assert (K : incl (s ++ [a]) letters) by auto using incl_app, incl_cons, incl_nil_l.
  constructor.
  - rewrite <- (last_length s a). now apply in_words_over.
  - rewrite <- (next_length s a). apply IH; auto. destruct (s ++ [a]); auto. now apply incl_cons_inv in K.
Qed.

Definition test_all (k : nat) (g : goal) : option (list word) :=
  match letters_of (rules_of g) with [] => None | letters => Some (words_over letters (S k)) end.

Lemma all_sound k g T : test_all k g = Some T -> assumed g ->
  terminates (is_cyclic g) (padded k (fun t => In t T) (system_of g)) -> terminates (is_cyclic g) (system_of g).
Proof.
  intros E _ H. set (own := letters_of (rules_of g)).
  assert (own <> [] /\ T = words_over own (S k)) as [N ->].
  { unfold test_all in E. fold own in E. destruct own; now split; [|congruence]. }
  apply (padding _ k). intros w. set (f := to_own own).
  eapply (halts_image f), H. intros s ? ? [x l r y I X Y _ _]. apply rule_rewrites.
  destruct (in_letters_of _ _ _ _ I) as [L R]. rewrite !map_app. unfold f at 2 5. rewrite !(to_own_same own l L), (to_own_same own r R).
  rewrite <- (map_length f) in X, Y. constructor; auto; rewrite <- X; apply tiles_over;
    try apply incl_app; auto; now apply to_own_incl.
Qed.

Definition all (k : nat) : scope := Scope k _ (all_sound k).
