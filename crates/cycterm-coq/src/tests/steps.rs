//! Random steps on random goals. Coq works out the subgoals anew, and the hints for later steps fit only
//! if it finds the very rules that the checker finds.
//!
//! `CYCTERM_STEPS` sets how many steps of each kind are compared.

use std::sync::Arc;

use cycterm_core::{Alphabet, Mode, Problem, Rule, Symbol, Word};
use cycterm_proof::language::Step;
use cycterm_proof::steps::generalisation::Cut;
use cycterm_proof::steps::labelling::Model;
use cycterm_proof::steps::match_bounds::MatchAutomaton;
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};
use cycterm_proof::steps::signed_matrices::SignedMatrices;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
use cycterm_proof::tiles::{Scope, TileSet, Tiling};
use cycterm_proof::{Goal, Meter, Stage};
use fastrand::Rng;

use super::{assert_accepted, cases, coq};
use crate::library::Theory;
use crate::script::loading;
use crate::steps;
use crate::term::Term;

const STEPS_OF_A_KIND: usize = 25;
const TRIES_FOR_A_STEP: usize = 2000;
const LETTERS: [&str; 3] = ["a", "b", "c"];
const MOST_RULES: usize = 3;
const LONGEST_SIDE: usize = 4;
/// The largest width, dimension and number of states.
const LARGEST: usize = 3;

/// Compares the subgoals that have a strict rule, each as its kind and its set of rules,
/// and shows that a difference is noticed.
const COMPARISON: &str = "
Definition among (these those : list rule) :=
  let set := Trie.set_of (map Trie.rule_key those) in forallb (fun r => Trie.has set (Trie.rule_key r)) these.
Definition alike '(Goals.Claim k these, Goals.Claim l those) :=
  match k, l with
  | Goals.Strings, Goals.Strings | Goals.Cycles, Goals.Cycles | Goals.Circulating, Goals.Circulating =>
      andb (among these those) (among those these)
  | _, _ => false
  end.
Definition leaves step goal expected :=
  match option_map (filter (fun g => existsb strict (Goals.rules_of g))) (Goals.subgoals_of step goal) with
  | Some found => andb (Nat.eqb (length found) (length expected)) (forallb alike (combine found expected))
  | None => false
  end.
Goal let g := Goals.Claim Goals.Cycles [Rule [1; 2]%positive [] true] in leaves Mirror.mirror g [g] = false.
Proof. reflexivity. Qed.
";

type Maker = fn(&Goal, &mut Rng) -> Option<Step>;

const MAKERS: [Maker; 17] = [
    |goal, rng| Some(matrices(Domain::Natural, Measure::Trace, goal, rng)),
    |goal, rng| Some(matrices(Domain::Natural, Measure::Corner, goal, rng)),
    |goal, rng| Some(matrices(Domain::Tropical, Measure::Trace, goal, rng)),
    |goal, rng| Some(matrices(Domain::Arctic, Measure::Trace, goal, rng)),
    |goal, rng| Some(signed_matrices(goal, rng)),
    |goal, rng| tile_weights(Scope::All, goal, rng),
    |goal, rng| tile_weights(Scope::Recurrent, goal, rng),
    |goal, rng| tile_weights(closures(rng), goal, rng),
    |_, rng| Some(Step::Tiling(Tiling { width: rng.usize(1..LARGEST), scope: Scope::All })),
    |goal, rng| tiling(Scope::Recurrent, goal, rng),
    |goal, rng| tiling(closures(rng), goal, rng),
    |_, _| Some(Step::CreatedPairs),
    |goal, rng| automaton(goal, rng).map(Step::MatchBounds),
    |goal, rng| automaton(goal, rng).map(Step::CappedMatchBounds),
    |goal, rng| Some(labelling(goal, rng)),
    |goal, rng| Some(generalisation(goal, rng)),
    |goal, rng| {
        let chosen = (0..goal.problem.rules.len()).filter(|_| rng.bool()).collect();
        Some(if rng.u8(..4) == 0 { Step::Padding(chosen) } else { Step::Inversion })
    },
];

/// A goal with a strict rule. Sides may be empty, and rules may be there twice.
fn goal(rng: &mut Rng) -> Goal {
    let mut alphabet = Alphabet::default();
    let letters: Vec<Symbol> =
        LETTERS[..rng.usize(2..=LETTERS.len())].iter().map(|name| alphabet.fresh(name)).collect();
    let side = |rng: &mut Rng| -> Word {
        (0..rng.usize(..=LONGEST_SIDE)).map(|_| letters[rng.usize(..letters.len())]).collect()
    };
    let mut rules: Vec<Rule> = (0..rng.usize(1..=MOST_RULES))
        .map(|index| Rule { lhs: side(rng), rhs: side(rng), strict: index == 0 || rng.bool() })
        .collect();
    rules.extend(rules.last().cloned().filter(|_| rng.u8(..4) == 0));
    let mode = if rng.u8(..3) == 0 { Mode::String } else { Mode::Cycle };
    Goal {
        problem: Problem { alphabet: Arc::new(alphabet), rules, mode },
        circulating: mode == Mode::Cycle && rng.bool(),
    }
}

fn squares<E>(dimension: usize, goal: &Goal, mut entry: impl FnMut() -> E) -> Vec<(Symbol, Vec<Vec<E>>)> {
    let mut square = || (0..dimension).map(|_| (0..dimension).map(|_| entry()).collect()).collect();
    goal.problem.letters().into_iter().map(|letter| (letter, square())).collect()
}

fn matrices(domain: Domain, measure: Measure, goal: &Goal, rng: &mut Rng) -> Step {
    let dimension = rng.usize(2..=LARGEST);
    let matrices = squares(dimension, goal, || (domain == Domain::Natural || rng.bool()).then(|| rng.u64(..3)));
    Step::Matrices(Interpretation { domain, measure, dimension, matrices })
}

fn signed_matrices(goal: &Goal, rng: &mut Rng) -> Step {
    let dimension = rng.usize(2..=LARGEST);
    Step::SignedMatrices(SignedMatrices::new(
        dimension,
        squares(dimension, goal, || rng.bool().then(|| rng.i64(-2..3))),
    ))
}

fn closures(rng: &mut Rng) -> Scope {
    if rng.bool() { Scope::ForwardClosures } else { Scope::OverlapClosures }
}

/// A tiling that has some tile.
fn tiles(scope: Scope, goal: &Goal, rng: &mut Rng) -> Option<(Tiling, TileSet)> {
    let tiling = Tiling { width: rng.usize(1..=LARGEST), scope };
    Some((tiling, TileSet::new(goal, tiling, &mut Meter::default()).ok().filter(|tiles| !tiles.is_empty())?))
}

fn tiling(scope: Scope, goal: &Goal, rng: &mut Rng) -> Option<Step> {
    Some(Step::Tiling(tiles(scope, goal, rng)?.0))
}

fn tile_weights(scope: Scope, goal: &Goal, rng: &mut Rng) -> Option<Step> {
    let (tiling, tiles) = tiles(scope, goal, rng)?;
    let weight = |index| (rng.u8(..3) == 0).then(|| (tiles.tile(index), Weight(rng.u8(1..3).into())));
    Some(Step::TileWeights(TileWeights { tiling, weights: (0..tiles.len()).filter_map(weight).collect() }))
}

fn automaton(goal: &Goal, rng: &mut Rng) -> Option<MatchAutomaton> {
    let letters = goal.problem.letters();
    let states = 0..rng.u32(1..=LARGEST as u32);
    let height = |rng: &mut Rng| [0, 1, u32::MAX][rng.usize(..3)];
    let mut edges: Vec<_> = letters.iter().map(|&letter| (0, letter, height(rng), 0)).collect();
    for _ in 0..rng.usize(..=2 * letters.len()) {
        edges.push((rng.u32(states.clone()), *rng.choice(&letters)?, height(rng), rng.u32(states.clone())));
    }
    let accepting = rng.bool().then(|| states.filter(|_| rng.bool()).collect());
    Some(MatchAutomaton { edges, accepting })
}

fn labelling(goal: &Goal, rng: &mut Rng) -> Step {
    let size = rng.usize(2..=LARGEST);
    let action = goal.problem.letters().into_iter().map(|a| (a, (0..size).map(|_| rng.usize(..size)).collect()));
    Step::Labelling(Model { size, action: action.collect() })
}

fn generalisation(goal: &Goal, rng: &mut Rng) -> Step {
    let cut = |rule: &Rule| Cut::new(rng.usize(..2), rng.usize(..2), rule.strict || rng.bool());
    Step::Generalisation(goal.problem.rules.iter().map(cut).collect())
}

fn claim(goal: &Goal) -> Term {
    let kind = match goal.problem.mode {
        Mode::String => "Goals.Strings",
        Mode::Cycle if goal.circulating => "Goals.Circulating",
        Mode::Cycle => "Goals.Cycles",
    };
    Term::call("Goals.Claim", [Term::call(kind, []), Term::of(&goal.problem.rules)])
}

/// The theorem that a step which the checker accepts leaves the same in Coq.
fn comparison(make: Maker, rng: &mut Rng) -> Option<String> {
    let goal = goal(rng);
    let step = make(&goal, rng)?;
    let mut subgoals = step.apply(&goal, &mut Meter::default()).ok()?;
    let expected = Term::list(subgoals.iter().map(claim));
    if subgoals.is_empty() {
        // The hint for match bounds has the weak rules that stay, and `apply` does not tell them.
        if matches!(step, Step::MatchBounds(_) | Step::CappedMatchBounds(_)) && goal.problem.is_relative() {
            return None;
        }
        subgoals.push(goal.problem.with_rules(Vec::new()).into());
    }
    let given = claim(&goal);
    let step = steps::term(&step, &Stage { goal, subgoals }).unwrap();
    Some(format!("Goal leaves {step} {given} {expected} = true.\nProof. vm_cast_no_check (eq_refl true). Qed.\n"))
}

#[test]
fn each_step_leaves_the_same_rules_in_coq_as_in_the_checker() {
    let Some(coq) = coq() else { return };
    let wanted = std::env::var("CYCTERM_STEPS").map_or(STEPS_OF_A_KIND, |count| count.parse().unwrap());
    let mut rng = Rng::with_seed(1);
    let mut theorems = Vec::new();
    for (kind, make) in MAKERS.into_iter().enumerate() {
        theorems.extend((0..wanted * TRIES_FOR_A_STEP).filter_map(|_| comparison(make, &mut rng)).take(wanted));
        assert_eq!(theorems.len(), (kind + 1) * wanted, "the checker accepts too few steps of kind {kind}");
    }
    let text = COMPARISON.to_owned() + &cases(theorems.iter().cloned());
    let theories = Theory::used_by(&text);
    let library = coq.compile(&theories, &|| false, &|_| {}).unwrap();
    let ending = library.run(&(loading(&theories) + &text), &|| false).unwrap();
    let last = theorems.iter().enumerate().rfind(|(index, _)| ending.output.contains(&format!("Case{index}")));
    println!("The last comparison was {}", last.map_or("none", |(_, theorem)| theorem));
    assert_accepted(&ending);
}
