(** Heads that run round a cycle, to the left. Each crossing is a rule here: a derivation has become one
    as a lemma, and a head that runs to the right has been mirrored. *)

From Coq Require Import List Bool Arith.
From Cycterm Require Import Rewriting Checker Halting Systems Derivations.
Import ListNotations.

Lemma derives_crossing rules s p b h h' w :
  In (Rule (b ++ h) (h' ++ w) s) rules -> derives true rules s ((p ++ b) ++ h) ((w ++ p) ++ h').
Proof.
  intros I%(derives_rule true _ _ p []). cbn in I. rewrite !app_nil_r, !app_assoc in I.
  eapply moves_before; [exact I |]. rewrite <- (app_assoc w). apply derives_rotation, conjugate_app.
Qed.

Definition copies (n : nat) (x : word) : word := concat (repeat x n).

Lemma copies_add m n x : copies (m + n) x = copies m x ++ copies n x.
Proof. unfold copies. now rewrite repeat_app, concat_app. Qed.

(** The head [h] crosses [crossed] copies of [x], and leaves [more] further ones. *)
Lemma head_sound h x crossed more rules :
  has_rule (Rule (copies crossed x ++ h) (h ++ copies (more + crossed) x) true) rules = true -> ~ all_halt true rules.
Proof.
  intros I%has_rule_sound.
  apply (endless _ _ (fun w => exists n, w = copies (n + crossed) x ++ h)) with (copies crossed x ++ h); [| now exists 0].
  intros w [n ->]. rewrite copies_add. eexists. split; [apply derives_crossing, I |].
  exists (more + n). now rewrite <- copies_add, Nat.add_shuffle0.
Qed.

Definition head h x crossed more := witness_on_cycles _ (head_sound h x crossed more).

(** Every head crosses every block, and leaves blocks behind. A block may be flagged as strict. All its
    crossings are then strict and leave a strict block, so the head comes to one again and again. *)
Section Transport.
  Definition block : Type := word * bool.

  (** For each rule, [ends] has the head and the blocks that make up its right side. *)
  Context (heads : list word) (blocks : list block) (ends : list (word * list block)).

  Definition spelt (bs : list block) : word := concat (map fst bs).
  Definition is_block (b : block) := existsb (fun o => same_word (fst b) (fst o) && eqb (snd b) (snd o)) blocks.

  Definition crosses (b : block) (h : word) (crossing : rule * (word * list block)) : bool :=
    let '(r, (h', bs)) := crossing in
    if same_word (lhs r) (fst b ++ h)
    then same_word (rhs r) (h' ++ spelt bs) && has_word h' heads && forallb is_block bs &&
         implb (snd b) (strict r && existsb snd bs)
    else false.

  Definition is_transport (rules : list rule) : bool :=
    let crossings := combine rules ends in
    negb (length heads =? 0) && existsb snd blocks &&
    forallb (fun b => forallb (fun h => existsb (crosses b h) crossings) heads) blocks.

  Lemma is_block_sound b : is_block b = true -> In b blocks.
  Proof.
    intros (o & I & [E%same_word_spec F%eqb_prop]%andb_prop)%existsb_exists. destruct b, o. cbn in *. now subst.
  Qed.

  Lemma spelt_app p q : spelt (p ++ q) = spelt p ++ spelt q.
  Proof. unfold spelt. now rewrite map_app, concat_app. Qed.

  Definition running (w : word) : Prop :=
    exists bs h, w = spelt bs ++ h /\ incl bs blocks /\ In h heads /\ existsb snd bs = true.

  Theorem transport_sound rules : is_transport rules = true -> ~ all_halt true rules.
  Proof.
    intros [[some_head some_strict]%andb_prop all]%andb_prop. rewrite forallb_forall in all.
    assert (cross : forall p b h, In b blocks -> In h heads -> exists s bs h',
      derives true rules s (spelt (p ++ [b]) ++ h) (spelt (bs ++ p) ++ h') /\ incl bs blocks /\ In h' heads /\
      (snd b = true -> s = true /\ existsb snd bs = true)).
    { intros p b h B%all H. rewrite forallb_forall in B.
      apply B, existsb_exists in H as ([[l r s] [h' bs]] & I%in_combine_l & C). cbn in C.
      destruct (same_word l _) eqn:L; [apply same_word_spec in L | easy].
      rewrite !andb_true_iff, same_word_spec, has_word_spec, forallb_forall in C. destruct C as [[[R H'] B'] S].
      exists s, bs, h'. split; [| split; [intros o O; now apply is_block_sound, B' | split; [exact H' |]]].
      - rewrite !spelt_app. unfold spelt at 2. cbn. rewrite app_nil_r. subst l r. now apply derives_crossing.
      - intros E. rewrite E in S. now apply andb_prop. }
    destruct heads as [| first others] eqn:E in some_head; [easy |].
    apply (endless _ _ running) with (spelt blocks ++ first); [| exists blocks, first; rewrite E; auto with datatypes].
    clear E. intros w (bs & h & -> & B & H & S). revert B S h H.
    change (incl bs blocks) with (incl ([] ++ bs) blocks). change (spelt bs) with (spelt ([] ++ bs)). generalize (@nil block).
    induction bs as [| b bs IH] using rev_ind; [easy |]. intros p B S h H. rewrite app_assoc in B |- *.
    apply incl_app_inv in B as [B Hb]. destruct (cross (p ++ bs) b h) as (s & new & h' & D & N & H' & F); auto with datatypes.
    destruct (snd b) eqn:E.
    - destruct F as [-> F]; [easy |]. eexists. split; [exact D |]. exists (new ++ p ++ bs), h'.
      rewrite existsb_app. repeat split; auto using incl_app. apply orb_true_intro. now left.
    - rewrite existsb_app in S. cbn in S. rewrite E, orb_false_r in S.
      destruct (IH (new ++ p)) with h' as (v & D' & R); [rewrite <- app_assoc; now apply incl_app | easy | easy |].
      exists v. split; [| exact R]. rewrite <- app_assoc in D'. exact (moves_after _ _ _ _ _ _ D D').
  Qed.

  Definition transport := witness_on_cycles _ transport_sound.
End Transport.
