//! Weights of single letters, for any number of rules.
//!
//! The linear program has a column for each letter and a row for each rule. Few rows decide its
//! solution, so it is solved for some, and those that the solution fails are added.

use cycterm_core::{Rule, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::tile_weights::{TileWeights, Weight};
use cycterm_proof::tiles::{Case, Margins, Scope, Tiling};
use num_bigint::BigInt;
use num_traits::Zero;

use super::weight_program::find_weights;
use crate::solvers::lp::{self, Form, Subspace};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// A round adds at most this many rows, and this many more for each letter.
const ROWS: usize = 20;
const ROWS_PER_LETTER: usize = 3;
/// The size of the coordinates of a random point.
const RANDOM_SCALE: f64 = 1e9;

/// Two words, of which the first should be the greater.
pub type Pair<'a> = (&'a [Symbol], &'a [Symbol]);

/// Removes all strict rules if they shorten the word, and no weak rule lengthens it.
pub struct Shortening;

/// Removes as many rules as weights of letters can.
pub struct LetterWeights;

impl Technique for Shortening {
    fn name(&self) -> String {
        "length".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["tile-weights"]
    }

    fn run(&self, Task { goal, .. }: &Task, _: &Budget) -> Result<Finding, Stop> {
        if goal.problem.rules.iter().any(|rule| rule.lhs.len() < rule.rhs.len() + usize::from(rule.strict)) {
            return Err(Stop::Exhausted);
        }
        let mut weights = vec![0; goal.problem.alphabet.len()];
        goal.problem.letters().into_iter().for_each(|a| weights[a.index()] = 1);
        Ok(removal(&weights))
    }
}

impl Technique for LetterWeights {
    fn name(&self) -> String {
        "weights of letters".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["tile-weights"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let rules = &goal.problem.rules;
        let pairs: Vec<Pair> = rules.iter().map(|rule| (&rule.lhs[..], &rule.rhs[..])).collect();
        let weights = widest(&pairs, goal.problem.alphabet.len(), budget)?.ok_or(Stop::Exhausted)?;
        let falls = |rule: &Rule| weight_of(&rule.lhs, &weights) > weight_of(&rule.rhs, &weights);
        rules.iter().any(falls).then(|| removal(&weights)).ok_or(Stop::Exhausted)
    }
}

/// The step that gives each symbol the weight at its index.
pub fn removal(weights: &[u64]) -> Finding {
    let positive = (0..).map(Symbol).zip(weights).filter(|(_, weight)| **weight > 0);
    let weights = positive.map(|(a, &weight)| (vec![a], Weight(weight.into()))).collect();
    Finding::Removal(Step::TileWeights(TileWeights { tiling: Tiling { width: 1, scope: Scope::All }, weights }))
}

pub fn weight_of(word: &[Symbol], weights: &[u64]) -> u128 {
    word.iter().map(|a| u128::from(weights[a.index()])).sum()
}

/// Weights under which no pair gains, as many pairs lose as can, and as many of their letters have
/// a weight as can. `None` if no letter can.
pub fn widest(pairs: &[Pair], symbols: usize, budget: &Budget) -> Result<Option<Vec<u64>>, Stop> {
    let (mut weights, mut waiting) = (vec![0; symbols], Vec::new());
    for &(u, v) in pairs {
        budget.check()?;
        u.iter().chain(v).for_each(|a| weights[a.index()] = 1);
        let loss = lp::form(u.iter().map(|a| (a.index(), 1)).chain(v.iter().map(|a| (a.index(), -1))));
        // A pair that gains no letter loses weight whenever it can.
        waiting.extend(loss.iter().any(|term| term.1 < 0).then_some(loss));
    }
    waiting.sort_unstable();
    waiting.dedup();
    // The row of a letter alone asks that it have a weight.
    let mut rows: Vec<Form> = (0..symbols).filter(|&a| weights[a] > 0).map(|a| vec![(a, 1)]).collect();
    let round = ROWS + ROWS_PER_LETTER * rows.len();
    loop {
        let mut wanted = failed(&waiting, &rows, &weights, budget)?;
        if wanted.is_empty() {
            return Ok(Some(weights));
        }
        if waiting.len() <= round {
            rows.append(&mut waiting);
        } else {
            wanted.truncate(round);
            wanted.sort_unstable();
            rows.extend(wanted.into_iter().rev().map(|index| waiting.swap_remove(index)));
        }
        let Some(solution) = find_weights(&margins(&rows), symbols, budget)? else { return Ok(None) };
        weights = solution.iter().map(u64::try_from).collect::<Result<_, _>>().map_err(|_| Stop::Size)?;
    }
}

/// The waiting rows that are negative, the worst first; or else those that are zero though the rows
/// of the program do not force that.
fn failed(waiting: &[Form], rows: &[Form], weights: &[u64], budget: &Budget) -> Result<Vec<usize>, Stop> {
    let value = |row: &Form| row.iter().map(|&(a, count)| i128::from(count) * i128::from(weights[a])).sum::<i128>();
    let mut low: Vec<(i128, usize)> = waiting.iter().map(value).zip(0..).filter(|(value, _)| *value <= 0).collect();
    low.sort_unstable();
    if low.first().is_some_and(|(least, _)| *least == 0) {
        let mut forced = Subspace::new(weights.len());
        rows.iter().filter(|row| value(row) == 0).try_for_each(|row| forced.restrict(row, budget))?;
        let mut rng = fastrand::Rng::with_seed(0);
        let point = forced.point_near(&weights.iter().map(|_| rng.f64()).collect::<Vec<_>>(), RANDOM_SCALE);
        low.retain(|&(_, index)| !waiting[index].iter().map(|&(a, n)| n * &point[a]).sum::<BigInt>().is_zero());
    }
    Ok(low.into_iter().map(|(_, index)| index).collect())
}

fn margins(rows: &[Form]) -> Margins {
    let letters = |row: &Form, sign: i64| {
        row.iter().flat_map(|&(a, count)| std::iter::repeat_n(a, (sign * count).max(0) as usize)).collect()
    };
    let case = |row| vec![Case { lost: letters(row, 1), gained: letters(row, -1), parts: Vec::new() }];
    Margins { minima: rows.iter().map(case).collect(), rules: (0..rows.len()).map(Some).collect() }
}
