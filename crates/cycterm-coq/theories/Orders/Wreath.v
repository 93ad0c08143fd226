(** Rule removal by a wreath product of weighted orders (Sims, "Computation with Finitely Presented
    Groups", 1994), for strings only. Shortlex and the recursive path order are special cases.
    Two words are compared by the letters of the highest level: by their weight, and then by the first
    that differs in rank. If those agree, the pieces between them are compared by the lower levels. *)

From Coq Require Import List Arith NArith Lia FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Removal Systems Lexicographic.
Import ListNotations.

Definition comparer := word -> word -> comparison.

Definition stable (c : comparer) : Prop :=
  forall x y u v, c u v <> Lt -> c (x ++ u ++ y) (x ++ v ++ y) = c u v.

Definition reduction_order (c : comparer) : Prop := grounded c /\ stable c /\ forall u, c u u = Eq.

Section Level.
  (** The rank and the weight of each letter of one level, and the order of the levels below. *)
  Context (level : PositiveMap.t (N * positive)) (lower : comparer).

  Fixpoint ranks (w : word) : list N :=
    match w with
    | [] => []
    | a :: w => match PositiveMap.find a level with Some (rank, _) => rank :: ranks w | None => ranks w end
    end.

  Fixpoint weight (w : word) : N :=
    match w with
    | [] => 0
    | a :: w => match PositiveMap.find a level with Some (_, n) => Npos n + weight w | None => weight w end
    end%N.

  Fixpoint pieces (w : word) : list word :=
    match w with
    | [] => [[]]
    | a :: w => let later := pieces w in if PositiveMap.find a level then [] :: later else (a :: hd [] later) :: tl later
    end.

  Definition by_level : comparer :=
    then_by (fun u v => weight u ?= weight v)%N (fun u v => lex N.compare (ranks u) (ranks v)).

  Definition wreath : comparer := then_by by_level (fun u v => lex lower (pieces u) (pieces v)).

  Lemma ranks_app u v : ranks (u ++ v) = ranks u ++ ranks v.
  Proof. induction u as [| a u IH]; cbn; [easy |]. rewrite IH. now destruct PositiveMap.find as [[] |]. Qed.

  Lemma weight_app u v : weight (u ++ v) = (weight u + weight v)%N.
  Proof. induction u as [| a u IH]; cbn [app weight]; [easy |]. destruct PositiveMap.find as [[] |]; lia. Qed.

  Lemma few_ranks w : length (ranks w) <= N.to_nat (weight w).
  Proof. induction w as [| a w IH]; cbn [ranks weight]; [easy |]. destruct PositiveMap.find as [[] |]; cbn [length]; lia. Qed.

  Lemma count_pieces w : length (pieces w) = S (length (ranks w)).
  Proof.
    induction w as [| a w IH]; cbn; [easy |].
    destruct PositiveMap.find as [[] |]; cbn; [now rewrite IH | now destruct (pieces w)].
  Qed.

  Lemma as_many_pieces u v : by_level u v = Eq -> length (pieces u) = length (pieces v).
  Proof.
    unfold by_level, then_by. destruct (_ ?= _)%N; try easy. rewrite !count_pieces. generalize (ranks v).
    induction (ranks u) as [| a p IH]; intros [| b q]; cbn; try easy. destruct (a ?= b)%N; try easy. now intros ->%IH.
  Qed.

  Lemma by_level_stable : stable by_level.
  Proof.
    intros x y u v. unfold by_level, then_by. rewrite !weight_app, !ranks_app, lex_prefix by apply N.compare_refl.
    destruct (N.compare_spec (weight u) (weight v)) as [-> | L | L]; intros H; [| easy |].
    - rewrite N.compare_refl. auto using lex_suffix, N.compare_refl.
    - now rewrite (proj2 (N.compare_gt_iff _ _)) by lia.
  Qed.

  (** The last piece of one word and the first of the next become one. *)
  Fixpoint glued (first second : list word) : list word :=
    match first with
    | [] => second
    | [p] => (p ++ hd [] second) :: tl second
    | p :: rest => p :: glued rest second
    end.

  Lemma pieces_app u v : pieces (u ++ v) = glued (pieces u) (pieces v).
  Proof.
    induction u as [| a u IH]; cbn [app pieces].
    - pose proof (count_pieces v). now destruct (pieces v).
    - rewrite IH. pose proof (count_pieces u). now destruct (pieces u) as [| p [|]], (PositiveMap.find a level).
  Qed.

  Context (order : reduction_order lower).

  Lemma lex_glued z p : forall q, length p = length q -> lex lower p q <> Lt ->
    lex lower (glued p z) (glued q z) = lex lower p q.
  Proof.
    destruct order as (_ & S & same). induction p as [| a p IH]; intros [| b q] L; try easy; [auto using lex_same |].
    injection L as L. specialize (IH q L). destruct p, q; try easy.
    - specialize (S [] (hd [] z) a b). cbn in *. rewrite lex_same by easy. destruct (lower a b); intros; now rewrite ?S.
    - cbn [glued lex] in *. destruct (lower a b); auto.
  Qed.

  Lemma lex_pieces_prefix x u v : lex lower (pieces u) (pieces v) <> Lt ->
    lex lower (pieces (x ++ u)) (pieces (x ++ v)) = lex lower (pieces u) (pieces v).
  Proof.
    destruct order as (_ & S & same). intros H. induction x as [| a x IH]; [easy |]. rewrite <- IH in *. cbn [app pieces].
    destruct PositiveMap.find; [cbn; now rewrite same |].
    pose proof (count_pieces (x ++ u)). pose proof (count_pieces (x ++ v)).
    destruct (pieces (x ++ u)) as [| p], (pieces (x ++ v)) as [| q]; try easy.
    specialize (S [a] [] p q). rewrite !app_nil_r in S. cbn in *. destruct (lower p q); now rewrite ?S.
  Qed.

  Theorem wreath_order : reduction_order wreath.
  Proof.
    split; [| split].
    - apply grounded_then; [apply grounded_then |].
      + apply grounded_image, grounded_numbers.
      + apply (halts_bounded _ _ _ _ grounded_numbers few_ranks). intros s u v [->%N.compare_eq F]. auto.
      + apply (halts_bounded (fun w => length (pieces w)) pieces lower); [apply order | easy |].
        intros s u v [E%as_many_pieces F]. auto.
    - intros x y u v. unfold wreath, then_by. pose proof (by_level_stable x y u v) as S.
      destruct (by_level u v) eqn:E; intros H; rewrite ?S; try easy.
      apply as_many_pieces in E. rewrite lex_pieces_prefix; rewrite !pieces_app, lex_glued; auto.
    - intros u. unfold wreath, by_level, then_by.
      rewrite N.compare_refl, !lex_same; [easy | apply order | apply N.compare_refl].
  Qed.
End Level.

(** The highest level comes first. Letters of no level are erased. *)
Definition product (levels : list (PositiveMap.t (N * positive))) : comparer := fold_right wreath (fun _ _ => Eq) levels.

Lemma product_order levels : reduction_order (product levels).
Proof.
  induction levels; [| now apply wreath_order]. split; [| now split].
  intros w. apply (halts_unless _ (fun _ => True)); [| easy]. intros [|]; [easy | auto].
Qed.

Definition backwards (c : comparer) : comparer := fun u v => c (rev_append u []) (rev_append v []).

Lemma backwards_order c : reduction_order c -> reduction_order (backwards c).
Proof.
  intros (G & S & same). split; [exact (grounded_image (fun u => rev_append u []) c G) | split; [| intros u; apply same]].
  intros x y u v. unfold backwards. rewrite <- !rev_alt, !rev_app_distr, <- !app_assoc. apply S.
Qed.

(** The rules whose sides are equivalent, unless some rule increases. *)
Fixpoint undecided (c : comparer) (rules : list rule) : option (list rule) :=
  match rules with
  | [] => Some []
  | r :: rules =>
    match c (lhs r) (rhs r) with Gt => undecided c rules | Eq => option_map (cons r) (undecided c rules) | Lt => None end
  end.

Lemma undecided_sound c r rules : In r rules -> forall kept, undecided c rules = Some kept ->
  c (lhs r) (rhs r) = Gt \/ c (lhs r) (rhs r) = Eq /\ In r kept.
Proof.
  induction rules as [| q rules IH]; [easy |]. intros I kept. cbn.
  destruct (c (lhs q) (rhs q)) eqn:E, (undecided c rules) as [rest |]; try easy; intros [= <-];
    destruct I as [<- | I]; cbn; auto; destruct (IH I _ eq_refl); tauto.
Qed.

Definition test (c : comparer) (g : goal) : option (list goal) :=
  match g with
  | Claim Strings rules => option_map (fun kept => [Claim Strings kept]) (undecided c rules)
  | _ => None
  end.

Theorem test_sound c : reduction_order c -> sound (test c).
Proof.
  intros (G & S & _) [[] rules] subgoals; try discriminate. cbn.
  destruct undecided as [kept |] eqn:U; [| discriminate]. intros [= <-] H%Forall_inv. apply string_halting. intros w.
  apply (halts_removal _ (rewrites (listed kept)) (falls c) eq) with w; [| | easy | apply G].
  - intros s ? ? ? (x & l & r & y & I & -> & ->)%rewrites_inv <-. eexists. split; [reflexivity |]. unfold falls.
    destruct (undecided_sound c _ _ I _ U) as [E | [E K]]; cbn in E; rewrite S, E by congruence; [now left | now right].
  - intros u _ _. now apply string_halting.
Qed.

Definition comparer_of (from_right : bool) (levels : list (list (letter * (N * positive)))) : comparer :=
  let c := product (map table levels) in if from_right then backwards c else c.

Lemma comparer_order from_right levels : reduction_order (comparer_of from_right levels).
Proof. destruct from_right; cbn; auto using backwards_order, product_order. Qed.

Definition order from_right levels : step := Step _ (test_sound _ (comparer_order from_right levels)).
