(** A family is the words [u x^n v]. If each of them rewrites, with a strict step, to a word that contains
    another, there is an infinite derivation (after Oppelt, 2008). *)

From Coq Require Import List Bool PeanoNat.
From Cycterm Require Import Rewriting Halting Systems Derivations Powers.
Import ListNotations.

Definition family : Type := word * word * word.
Definition member (f : family) (n : nat) : word := let '(u, x, v) := f in u ++ power x n ++ v.

Inductive move := InLeft | InRight | Rightwards | Leftwards.

(** What comes before the suffix [s] in [w]. *)
Definition before (s w : word) : option word :=
  let p := firstn (length w - length s) w in if same_word w (p ++ s) then Some p else None.

Lemma before_sound s w p : before s w = Some p -> w = p ++ s.
Proof. unfold before. destruct same_word eqn:E; intros [= <-]. now apply same_word_spec. Qed.

(** The next family, and whether each word takes a strict step to it. *)
Definition after (f : family) (how : move) (whole : rule) : option (family * bool) :=
  let '((u, x, v), Rule l r s) := (f, whole) in
  match how with
  | InLeft => if same_word l u then Some (r, x, v, s) else None
  | InRight => if same_word l v then Some (u, x, r, s) else None
  | Rightwards =>
    match before x l with
    | Some h => match before h u, before h r with Some u, Some y => Some (u, y, h ++ v, false) | _, _ => None end
    | None => None
    end
  | Leftwards =>
    match behind x l with
    | Some h => match behind h v, behind h r with Some v, Some y => Some (u ++ h, y, v, false) | _, _ => None end
    | None => None
    end
  end.

Lemma after_sound rules f how whole g s n :
  derived false rules whole -> after f how whole = Some (g, s) -> derives false rules s (member f n) (member g n).
Proof.
  destruct f as [[u x] v], whole as [l r t], how; unfold derived; cbn [after lhs rhs strict]; intros D.
  - destruct same_word eqn:E; intros [= <- <-]. apply same_word_spec in E as ->. exact (derives_between _ _ [] _ _ _ _ D).
  - destruct same_word eqn:E; intros [= <- <-]. apply same_word_spec in E as ->.
    apply (derives_inside _ (u ++ power x n) [] _ _ _ _ _ D); cbn; now flatten.
  - destruct (before x l) as [h |] eqn:L; [| easy]. destruct (before h u) as [p |] eqn:U, (before h r) as [y |] eqn:R; intros [= <- <-].
    apply before_sound in L, U, R. subst. cbn. revert p. induction n as [| n IH]; intros p; cbn [power]; [flatten; apply stay |].
    eapply moves_after; [apply (derives_inside _ p (power x n ++ v) _ _ _ _ _ D); [now flatten | reflexivity] |].
    specialize (IH (p ++ y)). revert IH. now flatten.
  - destruct (behind x l) as [h |] eqn:L; [| easy]. destruct (behind h v) as [q |] eqn:V, (behind h r) as [y |] eqn:R; intros [= <- <-].
    apply behind_sound in L, V, R. subst. cbn. revert u. induction n as [| n IH]; intros u; cbn [power]; [flatten; apply stay |].
    eapply moves_before; [specialize (IH (u ++ x)); revert IH; flatten; exact (fun H => H) |].
    apply (derives_inside _ u (power y n ++ q) _ _ _ _ _ D); now flatten.
Qed.

Definition contains (f g : family) : bool :=
  let '((u, y, v), (p, x, q)) := (f, g) in
  (if before p u then true else false) && same_word y (power x (length y / length x)) &&
  existsb (fun d => if behind (power x d ++ q) v then true else false) (seq 0 (S (length v))).

Lemma contains_sound f g n : contains f g = true -> exists s m t, member f n = s ++ member g m ++ t.
Proof.
  destruct f as [[u y] v], g as [[p x] q]. intros [[U Y%same_word_spec]%andb_prop (d & _ & V)%existsb_exists]%andb_prop.
  destruct before as [s |] eqn:E; [apply before_sound in E | easy]. destruct behind as [t |] eqn:F; [apply behind_sound in F | easy].
  exists s, (n * (length y / length x) + d), t. cbn [member]. rewrite power_add, <- power_power, <- Y, E, F. now flatten.
Qed.

Fixpoint comes_back (start f : family) (is_strict : bool) (steps : list (move * derivation)) (rules : list rule) : bool :=
  match steps with
  | [] => is_strict && contains f start
  | (how, d) :: steps =>
    match match replay false rules d with Some whole => after f how whole | None => None end with
    | Some (g, s) => comes_back start g (is_strict || s) steps rules
    | None => false
    end
  end.

Theorem pattern_sound start steps cyclic rules : comes_back start start false steps rules = true -> ~ all_halt cyclic rules.
Proof.
  assert (H : forall n, derives false rules false (member start n) (member start n)) by (intros; apply stay).
  revert H. generalize false at 2 3. generalize start at 2 4. induction steps as [| [how d] steps IH]; intros f s D; cbn [comes_back].
  - intros [-> C]%andb_prop. apply (endless _ _ (fun w => exists x n y, w = x ++ member start n ++ y)) with ([] ++ member start 0 ++ []); [| eauto].
    intros w (x & n & y & ->). eexists. split; [apply derives_between, D |].
    destruct (contains_sound _ _ n C) as (p & m & q & ->). exists (x ++ p), m, (q ++ y). now flatten.
  - destruct replay as [whole |] eqn:R; [apply replay_sound in R | easy]. destruct after as [[g t] |] eqn:A; [| easy].
    apply IH. intros n. apply (after_sound _ _ _ _ _ _ n R) in A. specialize (D n).
    destruct s; [exact (moves_before _ _ _ _ _ _ D A) | exact (moves_after _ _ _ _ _ _ D A)].
Qed.

Definition pattern (start : family) (kinds : list move) (derivations : list derivation) :=
  witness_in_both_modes _ (pattern_sound start (combine kinds derivations)).
