(** Match bounds. An edge costs more than a whole side of higher edges, so a better path is a cheaper
    one. Beside each path for a left side must run one for the right side that is no dearer. *)

From Coq Require Import List Bool NArith Lia FMapPositive.
From Cycterm Require Import Rewriting Goals Halting Systems Modes Verdicts Trie Automata.
Import ListNotations.
Local Open Scope N_scope.

Section Bounds.
  Variable A : automaton.

  (** The rule saves at least [gain] on each path. *)
  Definition saves (gain : N) (l r : word) : Prop :=
    forall p q n, path A p l q n -> exists t m, path A p r t m /\ covers A t q /\ gain + m <= n.

  Lemma saves_inside gain x l r y : saves gain l r -> saves gain (x ++ l ++ y) (x ++ r ++ y).
  Proof.
    intros H p q n (u & a & ? & X & (v & b & c & (t & d & R & C & L)%H & Y & ->)%path_split & ->)%path_split.
    destruct (covers_path _ _ _ _ _ _ C Y) as (o & e & ? & ? & ?).
    exists o, (a + (d + e)). split; [eauto using path_app | split; [easy | lia]].
  Qed.

  (** Each state at which paths for [l] start, with their ends. *)
  Definition redexes (l : word) : list (state * reached) :=
    flat_map (fun p => match run A [(p, 0)] l with [] => [] | ends => [(p, ends)] end) (source_states A (hd xH l)).

  (** Rules with the same left side share its redexes. *)
  Definition test_saves (known : trie (list (state * reached))) (gain : N) (l r : word) : bool :=
    match l, lookup l known with
    | _ :: _, Some found => forallb (fun '(p, ends) =>
        let reducts := cheapest (run A [(p, 0)] r) in
        forallb (fun '(q, n) =>
          if match PositiveMap.find q reducts with Some m => gain + m <=? n | None => false end then true
          else match r with [] => (gain <=? n) && test_covers A p q | _ => false end) ends) found
    | _, _ => false
    end.

  Lemma test_saves_sound sides gain l r : test_saves (tabulate redexes sides) gain l r = true -> saves gain l r.
  Proof.
    destruct l as [|a l]; [easy|]. intros H p q n P. unfold test_saves in H.
    rewrite lookup_tabulate in H by (apply (has_tabulate redexes); unfold has; now destruct lookup).
    destruct (run_complete _ _ _ _ _ P [(p, 0)] 0) as (c & I & L); [now left|].
    eapply forallb_forall with (x := (p, run A [(p, 0)] (a :: l))) in H.
    2: { apply in_flat_map. exists p. split; [inversion P; eapply indexed; eauto|]. destruct (run A _ (a :: l)); [easy | now left]. }
    eapply forallb_forall in H; [|exact I]. cbv beta iota in H.
    destruct (match PositiveMap.find q _ with Some m => _ | None => false end) eqn:F.
    - destruct (PositiveMap.find q _) as [m|] eqn:E; [|easy]. apply N.leb_le in F.
      apply cheapest_sound, run_sound in E as (? & ? & d & [[= <- <-]|[]] & ? & ->).
      exists q, d. split; [easy | split; [apply covers_refl | lia]].
    - destruct r; [|easy]. apply andb_prop in H as [G%N.leb_le C%test_covers_sound].
      exists p, 0. split; [constructor | split; [easy | lia]].
  Qed.

  (** The rules that are among those of [hint] need not save anything. *)
  Definition kept_rules (hint rules : list rule) : option (list rule) :=
    let known := tabulate redexes (distinct (fun l => l) (map lhs rules)) in
    let stays := set_of (map (fun r => pair_key (lhs r, rhs r)) hint) in
    remaining (fun l r =>
      if has stays (pair_key (l, r)) then if test_saves known 0 l r then Stays else Increases
      else if test_saves known 1 l r then Decreases else Increases) rules.

  Lemma kept_rules_spec hint rules kept : kept_rules hint rules = Some kept ->
    incl kept rules /\ forall s l r, listed rules s l r -> saves 1 l r \/ saves 0 l r /\ listed kept s l r.
  Proof.
    intros [I H]%remaining_spec. split; auto. intros s l r J%H.
    destruct (has _ _), (test_saves _ _ l r) eqn:E in J; try apply test_saves_sound in E; intuition easy.
  Qed.

  Variables (R kept : system letter).
  Hypothesis saving : forall s l r, R s l r -> saves 1 l r \/ saves 0 l r /\ kept s l r.

  (** Words that have a path between two states that [fit]. *)
  Theorem removal_by_paths c (fit : state -> state -> Prop) :
    (forall p q t, fit p q -> covers A t q -> fit p t) ->
    (c = true -> forall p q, fit p q <-> covers A q p) ->
    terminates c kept -> forall w p q n, path A p w q n -> fit p q -> halts (in_mode c R) w.
  Proof.
    intros F C T w p q n P E.
    apply (removal_by_values c R kept (fun w m => exists p q n, path A p w q n /\ fit p q /\ n <= N.of_nat m))
      with (N.to_nat n); auto; [clear - C | clear - F saving | exists p, q, n; repeat split; auto; lia].
    - intros cyclic x y m (p & q & ? & (u & a & b & X & Y & ->)%path_split & E%C & L); auto.
      destruct (covers_path _ _ _ _ _ _ E X) as (t & d & ? & ?%C & ?); auto.
      exists u, t, (b + d). split; [eauto using path_app | split; [easy | lia]].
    - intros s x l r y m I (p & q & n & P & E & L).
      destruct (saving _ _ _ I) as [S|[S K]]; destruct (saves_inside _ x _ _ y S _ _ _ P) as (t & d & ? & ? & ?);
        exists (N.to_nat d); (split; [exists p, t, d; repeat split; eauto; lia|]); [left | right; split; auto]; lia.
  Qed.

  Definition accepts (p : state) (w : word) : Prop := exists q n, path A p w q n /\ accepting A q = true.

  Lemma accepts_step p s u v : rewrites R s u v -> accepts p u -> accepts p v.
  Proof.
    intros [x l r y I] (q & n & P & F).
    destruct (saving _ _ _ I) as [S|[S _]]; destruct (saves_inside _ x _ _ y S _ _ _ P) as (t & d & ? & [] & _);
      exists t, d; auto.
  Qed.

  Corollary accepted_halts p w : terminates false kept -> accepts p w -> halts (rewrites R) w.
  Proof.
    intros T (q & n & P & F). apply (halts_as_string false).
    apply (removal_by_paths false (fun _ q => accepting A q = true)) with p q n; try easy. intros _ ? ? ? []. auto.
  Qed.
End Bounds.

(** The automaton for edges with heights, if sides have under [2 ^ bits] letters. Edges above [top] are free. *)
Definition with_heights (bits top : N) (edges : list (state * letter * N * state)) : list state -> automaton :=
  let costs := table (map (fun h => (Pos.of_succ_nat h, N.shiftl 1 (bits * (top - N.of_nat h)))) (seq 0 (S (N.to_nat top)))) in
  automaton_of (map (fun '(p, a, h, q) => (p, a, find_or 0 costs (N.succ_pos h), q)) edges).

(** The first state has a loop for each letter. *)
Definition test (A : automaton) (hint : list rule) (g : goal) : option (list rule) :=
  match letters_of (rules_of g) with
  | [] => None
  | own => if forallb (fun a => existsb (fun e => Pos.eqb (fst e) 1) (next A xH a)) own
           then kept_rules A hint (rules_of g) else None
  end.

Theorem test_sound A hint : sound (leaving (test A hint)).
Proof.
  apply leaving_sound. intros g kept. unfold test. pose proof (in_letters_of (rules_of g)) as O.
  destruct (letters_of _) as [|a own]; [easy|]. destruct (forallb _ _) eqn:L; [|easy].
  intros [I H]%kept_rules_spec. split; auto. intros _ T w. apply (halts_image (to_own (a :: own)) _ _ (system_of g)).
  - intros s l r J. destruct (O _ _ _ J). rewrite !to_own_same by auto. now apply rule_rewrites.
  - assert (P : forall w, incl w (a :: own) -> exists n, path A xH w xH n).
    { rewrite forallb_forall in L. induction w0 as [|b v IH]; [eauto using path_nil|].
      intros [([q c] & E & F%Pos.eqb_eq)%L%existsb_exists [n P]%IH]%incl_cons_inv.
      cbn in F. subst q. eauto using path_cons. }
    destruct (P _ (to_own_incl (a :: own) w ltac:(easy))) as [n Q].
    apply (removal_by_paths A _ _ H _ (fun p q => covers A q p)) with xH xH n; eauto using covers_trans, covers_refl. easy.
Qed.

Definition match_bounds bits top edges hint : step := Step _ (test_sound (with_heights bits top edges []) hint).
