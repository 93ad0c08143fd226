(** The invariant of an argument against livelocks, and weights that keep it. For a ratio [num / den], a word
    weighs the sum of [(num / den) ^ i] times the weight of its label [i]. If no step of a trap gains
    weight, none loses any. *)

From Coq Require Import List Bool ZArith Lia.
From Cycterm Require Import Rewriting Explore Stabilisation Turns RingTraps Laps.
Import ListNotations.

(** The labels of the rings of [n] processes show the windows of [k + 1] states, from process [shift] on. *)
Definition shows (n k shift : nat) (labels : word -> list label) : Prop :=
  forall u, length u = n -> map snd (labels u) = along (window (S k)) n (turn shift u).

Lemma shows_length n k shift labels u : shows n k shift labels -> length u = n -> length (labels u) = n.
Proof. intros H E%H%(f_equal (@length _)). now rewrite map_length, along_length in E. Qed.

Lemma shows_nth n k shift labels u i : shows n k shift labels -> length u = n -> i < n ->
  snd (nth i (labels u) blank) = window (S k) (turn (shift + i) u).
Proof. intros H L I. now rewrite <- map_nth, H, along_nth, turn_add. Qed.

(** Each step in [C] is a lap, for some labels that depend on the word alone. *)
Definition covers (n : nat) (C : word -> word -> Prop) (k : nat) (g : graph) : Prop :=
  exists labels, (exists shift, shows n k shift labels) /\ forall u v, C u v -> has_lap g (labels u) (labels v).

Local Open Scope Z_scope.

Section Weights.
  Context (num den : positive) (weight potential : positive -> Z).

  Definition slack (e : edge label) : Z :=
    Zpos den * (weight (fst (before e)) - weight (fst (after e)) - potential (source e)) + Zpos num * potential (target e).

  Fixpoint tight (g : graph) : option graph :=
    match g with
    | [] => Some []
    | e :: g => match slack e with Z0 => option_map (cons e) (tight g) | Zpos _ => tight g | Zneg _ => None end
    end.

  Lemma tight_spec g : forall h, tight g = Some h -> forall e, In e g -> 0 <= slack e /\ (slack e = 0 -> In e h).
  Proof.
    induction g as [| f g IH]; [easy |]. cbn [tight]. intros h. destruct (slack f) eqn:S, (tight g); intros [= <-] e [-> | I];
      try destruct (IH _ eq_refl _ I); cbn [In]; split; auto; lia.
  Qed.

  (** Weights that are no good remove nothing. *)
  Definition weigh (g : graph) : graph :=
    if if Pos.eqb num den then true else forallb (fun e => if is_odd (source e) then potential (source e) =? 0 else true) g
    then match tight g with Some h => h | None => g end else g.

  Fixpoint power (b : positive) (n : nat) : Z := match n with O => 1 | S n => Zpos b * power b n end.

  Fixpoint total (x : list label) : Z :=
    match x with [] => 0 | a :: rest => power den (length x) * weight (fst a) + Zpos num * total rest end.

  Lemma power_positive b n : 0 < power b n.
  Proof. induction n; cbn [power]; lia. Qed.

  Lemma walk_slack g h p x y q : tight g = Some h -> walks g p x y q ->
    let sum := total x - total y - power den (length x) * potential p + power num (length x) * potential q in
    0 <= sum /\ (sum = 0 -> walks h p x y q).
  Proof.
    intros T. induction 1 as [p a b q I | p a b m x y q I O W [IH K]]; apply (tight_spec _ _ T) in I as [S I]; intros sum.
    - replace sum with (slack (Edge p q a b)) by (unfold sum, slack; cbn [total power length source target before after]; ring).
      split; [exact S | intros Z; now apply last_edge, I].
    - set (rest := total x - _ - _ + _) in *. pose proof (power_positive den (length x)) as P.
      replace sum with (power den (length x) * slack (Edge p m a b) + Zpos num * rest).
      + clear sum. clearbody rest. revert S I P. generalize (slack (Edge p m a b)), (power den (length x)). intros s d S I P.
        pose proof (Z.mul_nonneg_nonneg d s). pose proof (Z.mul_nonneg_nonneg (Zpos num) rest). split; [lia |].
        intros Z. apply first_edge with m; [apply I | exact O | apply K]; lia.
      + unfold sum, rest, slack. cbn [total power length source target before after].
        rewrite (proj1 (walk_length _ _ _ _ _ _ W)). ring.
  Qed.

  Theorem weigh_covers n C k g : connected C -> covers n C k g -> covers n C k (weigh g).
  Proof.
    intros R H. unfold weigh. destruct (if Pos.eqb num den then _ else _) eqn:E; [| exact H].
    destruct (tight g) as [h |] eqn:T; [| exact H]. destruct H as (labels & S & H). exists labels. split; [exact S |].
    assert (G : forall u v, C u v -> total (labels v) <= total (labels u) /\ (total (labels v) = total (labels u) -> has_lap h (labels u) (labels v))).
    { intros u v (c & O & W)%H. destruct (walk_slack _ _ _ _ _ _ T W) as [L K].
      assert (power den (length (labels u)) * potential c = power num (length (labels u)) * potential c).
      { destruct (Pos.eqb_spec num den) as [-> |]; [reflexivity |]. rewrite forallb_forall in E.
        inversion W as [? ? ? ? I | ? ? ? ? ? ? ? I]; apply E in I; cbn [source] in I; rewrite O in I; apply Z.eqb_eq in I; rewrite I; ring. }
      split; [lia |]. exists c. split; [exact O | apply K; lia]. }
    intros u v M. destruct (G _ _ M) as [L K]. apply K, Z.le_antisymm; [exact L |]. apply (R u v u v M) in M. clear - M G.
    induction M as [| ? ? ? []%G]; lia.
  Qed.
End Weights.
