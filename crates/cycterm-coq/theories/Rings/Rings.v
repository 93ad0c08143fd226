(** What follows for a protocol whose moves and factors fit its least ring: turning a ring changes nothing,
    and moves keep its size. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat.
From Cycterm Require Import Rewriting Systems Modes Trie Stabilisation Occurrences.
Import ListNotations.

Definition mem (letters : word) (a : letter) : bool := existsb (Pos.eqb a) letters.

Lemma mem_spec letters a : mem letters a = true <-> In a letters.
Proof. unfold mem. rewrite existsb_exists. split; [now intros (b & ? & ->%Pos.eqb_eq) | eauto using Pos.eqb_refl]. Qed.

Lemma all_mem letters w : forallb (mem letters) w = true -> incl w letters.
Proof. rewrite forallb_forall. intros H a I. now apply mem_spec, H. Qed.

Definition narrow (n : nat) (counts : list count) : Prop := forall c, In c counts -> within n (factors c).
Definition is_narrow (n : nat) (counts : list count) : bool :=
  forallb (fun c => forallb (fun f => length f <=? n) (factors c)) counts.

Lemma is_narrow_sound n counts : is_narrow n counts = true -> narrow n counts.
Proof. unfold is_narrow. rewrite forallb_forall. intros H c I%H f J. rewrite forallb_forall in I. now apply Nat.leb_le, I. Qed.

Lemma narrow_more n m counts : narrow n counts -> n <= m -> narrow m counts.
Proof. unfold narrow. eauto using within_more. Qed.

Lemma all_hold_turn counts u v : narrow (length u) counts -> conjugate u v -> all_hold counts u <-> all_hold counts v.
Proof. intros W C. split; intros H c I; specialize (H c I); now rewrite (starting_turn _ u v (W c I) C) in *. Qed.

Definition test_allows (c : count) (n : N) : bool :=
  (least c <=? n)%N && match most c with Some m => (n <=? m)%N | None => true end.

Lemma test_allows_spec c n : test_allows c n = true <-> allows c n.
Proof. unfold test_allows, allows. destruct (most c); now rewrite andb_true_iff, !N.leb_le. Qed.

Definition test_all (counts : list count) (u : word) : bool :=
  forallb (fun c => test_allows c (N.of_nat (starting (factors c) u u))) counts.

Lemma test_all_spec counts u : test_all counts u = true <-> all_hold counts u.
Proof. unfold test_all. rewrite forallb_forall. split; intros H c I; now apply test_allows_spec, H. Qed.

Lemma test_all_false counts u : test_all counts u = false <-> ~ all_hold counts u.
Proof. now rewrite <- test_all_spec, not_true_iff_false. Qed.

Record fits (p : protocol) : Prop := {
  some_process : 0 < first_size p;
  moves_fit : forall l r, In (l, r) (moves p) -> 0 < length l <= first_size p /\ length r = length l /\ incl r (states p);
  admissible_fits : narrow (first_size p) (admissible p);
  legitimate_fits : narrow (first_size p) (legitimate p) }.

Definition test_fits (p : protocol) : bool :=
  (0 <? first_size p) && is_narrow (first_size p) (admissible p) && is_narrow (first_size p) (legitimate p) &&
  forallb (fun '(l, r) =>
    (0 <? length l) && (length l <=? first_size p) && (length r =? length l) && forallb (mem (states p)) r) (moves p).

Lemma test_fits_sound p : test_fits p = true -> fits p.
Proof.
  intros [[[?%Nat.ltb_lt ?%is_narrow_sound]%andb_prop ?%is_narrow_sound]%andb_prop M]%andb_prop. split; auto.
  rewrite forallb_forall in M.
  now intros l r [[[?%Nat.ltb_lt ?%Nat.leb_le]%andb_prop ?%Nat.eqb_eq]%andb_prop ?%all_mem]%M%andb_prop.
Qed.

(** Every way to read the ring [y ++ x], with the first letter from [y]. *)
Fixpoint turns (y x : word) : list word :=
  match y with [] => [] | a :: later => (y ++ x) :: turns later (x ++ [a]) end.

Lemma turns_complete u v : u <> [] -> conjugate u v -> In v (turns u []).
Proof.
  assert (G : forall a y x z, In (a :: y ++ z ++ x) (turns (x ++ a :: y) z)).
  { induction x as [| b x IH]; intros z; [left; now flatten | right]. specialize (IH (z ++ [b])). now rewrite <- app_assoc in IH. }
  intros N (x & [| a y] & -> & ->); [| exact (G a y x [])]. destruct x; [easy |]. left. now flatten.
Qed.

Lemma turns_sound y : forall x v, In v (turns y x) -> conjugate (y ++ x) v.
Proof.
  induction y as [| a y IH]; [easy |]. intros x v [<- | C%IH]; [apply conjugate_refl |].
  refine (conjugate_trans _ _ _ _ C). exists [a], (y ++ x). now flatten.
Qed.

Section Protocol.
  Context (p : protocol) (F : fits p).

  Lemma ring_size u : is_ring p u -> first_size p <= length u.
  Proof. intros (_ & [i ->] & _). lia. Qed.

  Lemma ring_turn u v : conjugate u v -> is_ring p u -> is_ring p v.
  Proof.
    intros C R. pose proof (ring_size _ R). destruct R as (? & ? & A). unfold is_ring. rewrite (conjugate_length _ _ C).
    rewrite <- (all_hold_turn _ u v); eauto using conjugate_letters, narrow_more, admissible_fits.
  Qed.

  Lemma legitimate_turn u v : is_ring p u -> conjugate u v -> is_legitimate p u <-> is_legitimate p v.
  Proof. intros R. apply all_hold_turn. eauto using narrow_more, legitimate_fits, ring_size. Qed.

  Lemma move_turn u u' v v' : conjugate u' u -> move p u v -> conjugate v v' -> move p u' v'.
  Proof. intros U (l & r & w & ? & ? & ?) V. exists l, r, w. eauto using conjugate_trans. Qed.

  Lemma move_length u v : move p u v -> length v = length u.
  Proof.
    intros (l & r & w & I%(moves_fit _ F) & <-%conjugate_length & ->%conjugate_length). rewrite !app_length. lia.
  Qed.

  (** The rings after a move, each read from the start of that move on. *)
  Definition successors (u : word) : list word :=
    flat_map (fun t => flat_map (fun '(l, r) => if is_prefix l t then [r ++ skipn (length l) t] else []) (moves p)) (turns u []).

  Lemma successors_complete u v : is_ring p u -> move p u v -> exists w, In w (successors u) /\ conjugate w v.
  Proof.
    intros R%ring_size (l & r & w & I & U & V). exists (r ++ w). split; [| exact V]. apply in_flat_map. exists (l ++ w). split.
    - apply turns_complete, U. intros ->. destruct F. cbn in R. lia.
    - apply in_flat_map. exists (l, r). split; [exact I |]. rewrite (proj2 (is_prefix_spec l (l ++ w))) by eauto.
      left. now rewrite skipn_app, skipn_all, Nat.sub_diag.
  Qed.

  Lemma successors_sound u v : In v (successors u) -> move p u v.
  Proof.
    intros (t & C%turns_sound & ([l r] & I & J)%in_flat_map)%in_flat_map. rewrite app_nil_r in C.
    destruct is_prefix eqn:P; [| easy]. apply is_prefix_spec in P as [w ->]. destruct J as [<- | []].
    rewrite skipn_app, skipn_all, Nat.sub_diag. exists l, r, w. auto using conjugate_refl.
  Qed.

  (** A move of a livelock. *)
  Definition bad_move (u v : word) : Prop :=
    move p u v /\ (is_ring p u /\ ~ is_legitimate p u) /\ (is_ring p v /\ ~ is_legitimate p v).

  Lemma bad_move_turn u u' v v' : conjugate u u' -> bad_move u v -> conjugate v v' -> bad_move u' v'.
  Proof.
    intros U (M & [Ru Lu] & Rv & Lv) V. rewrite (legitimate_turn _ _ Ru U) in Lu. rewrite (legitimate_turn _ _ Rv V) in Lv.
    split; [eauto using move_turn, conjugate_sym | split; split; eauto using ring_turn].
  Qed.

  (** Each run from the ring leaves the illegitimate rings, or ends. *)
  Definition converges : word -> Prop := Acc (fun v u => bad_move u v).

  Lemma converges_turn u v : conjugate u v -> converges u -> converges v.
  Proof. intros C [H]. constructor. intros w B. apply H, (bad_move_turn v _ w); auto using conjugate_sym, conjugate_refl. Qed.
End Protocol.
