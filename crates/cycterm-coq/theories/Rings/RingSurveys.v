(** A protocol with a single size, decided by visiting every ring up to rotation. *)

From Coq Require Import List Bool Arith Lia BinPos BinNat.
From Cycterm Require Import Rewriting Modes Trie Stabilisation Occurrences Rings RingClosure.
Import ListNotations.

Fixpoint is_less (u v : word) : bool :=
  match u, v with a :: u, b :: v => match Pos.compare a b with Eq => is_less u v | Lt => true | Gt => false end | _, _ => false end.

Definition least_turn (u : word) : word := fold_right (fun v best => if is_less v best then v else best) u (turns u []).

Lemma least_turn_conjugate u : conjugate (least_turn u) u.
Proof.
  apply conjugate_sym. unfold least_turn. pose proof (turns_sound u []) as H. rewrite app_nil_r in H.
  induction (turns u []) as [| v rest IH]; cbn; [apply conjugate_refl | destruct is_less; auto using in_eq, in_cons].
Qed.

(** Passes a set of rings through a test for each item. *)
Fixpoint each {A} (test : A -> trie unit -> option (trie unit)) (items : list A) (known : trie unit) : option (trie unit) :=
  match items with [] => Some known | a :: items => match test a known with Some known => each test items known | None => None end end.

Section Survey.
  Context (p : protocol).

  (** [known] has rings that converge. No run may have more than [depth] illegitimate rings. *)
  Fixpoint settle (depth : nat) (u : word) (known : trie unit) : option (trie unit) :=
    let u := least_turn u in
    if has known u then Some known else
    option_map (store u tt)
      (if test_all (legitimate p) u then Some known else match depth with O => None | S depth => each (settle depth) (successors p u) known end).

  Definition may_end_with (w : word) : bool :=
    forallb (fun c => match most c with Some m => (N.of_nat (starting (factors c) w []) <=? m)%N | None => true end) (admissible p).

  (** All rings that have [n] states and then [w]. *)
  Fixpoint settle_all (depth n : nat) (w : word) (known : trie unit) : option (trie unit) :=
    match n with
    | O => if test_all (admissible p) w then settle depth w known else Some known
    | S n => if may_end_with w then each (fun a => settle_all depth n (a :: w)) (states p) known else Some known
    end.

  Let trusted (known : trie unit) := forall u, has known u = true -> converges p u.
  Let shows (test : trie unit -> option (trie unit)) (P : Prop) := forall known more, test known = Some more -> trusted known -> trusted more /\ P.

  Lemma each_shows {A} test (P : A -> Prop) items : (forall a, shows (test a) (P a)) -> shows (each test items) (forall a, In a items -> P a).
  Proof.
    intros H. induction items as [| a items IH]; intros known more; cbn; [now intros [= <-] |].
    destruct (test a known) eqn:E; [| easy]. intros R [[]%(IH _ _ R) ?]%(H _ _ _ E). split; [assumption | intros b [<- |]; auto].
  Qed.

  Hypothesis F : fits p.

  Lemma settle_shows depth : forall u, shows (settle depth u) (converges p u).
  Proof.
    induction depth as [depth IH] using lt_wf_ind. intros u known more E T.
    enough (trusted more /\ converges p (least_turn u)) as [] by eauto using converges_turn, least_turn_conjugate.
    assert (stored : forall known, trusted known -> converges p (least_turn u) -> trusted (store (least_turn u) tt known)).
    { intros t H C v. unfold has. rewrite lookup_store. destruct list_eq_dec as [-> |]; [auto | apply H]. }
    assert (legit : test_all (legitimate p) (least_turn u) = true -> converges p (least_turn u))
      by (intros ?%test_all_spec; constructor; now intros v (_ & [] & _)).
    destruct depth as [| depth]; cbn [settle] in E; (destruct has eqn:K in E; [injection E as <-; auto |]);
      (destruct test_all; [injection E as <-; auto |]); [easy |].
    destruct each as [t |] eqn:S; [| easy]. injection E as <-. destruct (each_shows _ _ _ (IH depth (le_n _)) _ _ S T) as [? H].
    enough (converges p (least_turn u)) by auto. constructor. intros v (M & [R _] & _).
    destruct (successors_complete p F _ _ R M) as (w & I & C). exact (converges_turn p F _ _ C (H _ I)).
  Qed.

  Lemma starting_more fs w z : starting fs w [] <= starting fs w z.
  Proof.
    induction w as [| a w IH]; [reflexivity |]. rewrite !starting_cons, app_nil_r. apply Nat.add_le_mono; [clear | exact IH].
    induction fs as [| f fs IH]; [reflexivity |]. rewrite !hits_cons. destruct (is_prefix f (a :: w)) eqn:E; [| cbn [Nat.b2n]; lia].
    apply is_prefix_spec in E as [y E]. rewrite (proj2 (is_prefix_spec f (a :: w ++ z))); [lia |]. exists (y ++ z). now rewrite app_assoc, <- E.
  Qed.

  Lemma settle_all_shows depth n : forall w, shows (settle_all depth n w) (forall x, length x = n -> is_ring p (x ++ w) -> converges p (x ++ w)).
  Proof.
    induction n as [| n IH]; intros w known more E T; cbn [settle_all] in E.
    - destruct test_all eqn:A; [apply settle_shows in E as []; auto | injection E as <-]; (split; [assumption |]); intros [|] [=]; [auto |].
      now intros (_ & _ & ?); apply test_all_false in A.
    - destruct may_end_with eqn:M.
      + destruct (each_shows _ _ _ (fun a => IH (a :: w)) _ _ E T) as [? H]. split; [assumption |].
        intros x. destruct x as [| a x _] using rev_ind; [easy |]. rewrite app_length, <- app_assoc. intros L R.
        apply H; [apply R, in_elt | cbn in L; lia | exact R].
      + injection E as <-. split; [assumption |]. intros x _ (_ & _ & A). apply not_true_iff_false in M. destruct M.
        apply forallb_forall. intros c [_ B]%A. destruct (most c); [| reflexivity]. apply N.leb_le.
        rewrite starting_app in B. pose proof (starting_more (factors c) w (x ++ w)). lia.
  Qed.
End Survey.

Theorem proves p depth :
  is_closed p && (size_step p =? 0) && (if settle_all p depth (first_size p) [] bare then true else false) = true -> stabilises p.
Proof.
  intros [[C S%Nat.eqb_eq]%andb_prop E]%andb_prop. apply (only_livelocks p C). intros F u R. destruct settle_all eqn:H; [| easy].
  apply (settle_all_shows p F) in H as [_ H]; [| intros w; unfold has; now rewrite lookup_bare].
  specialize (H u). rewrite app_nil_r in H. apply H, R. destruct R as (_ & [i ->] & _). rewrite S. lia.
Qed.
