//! Removes dependency pairs by quasi-periodic interpretations (Zantema and Waldmann, 2007).
//!
//! Each letter is a weakly increasing function on the naturals with `f(x + p) = f(x) + p`, so `p`
//! values describe it. Such functions are arctic matrices of dimension `p`: with `⌊y⌋ₖ` for the
//! largest integer up to `y` that is congruent to `k`, the entry in row `k` and column `i` is
//! `⌊f(i)⌋ₖ − i`. The proof is given in that form, and needs no rule of its own. But the formula for
//! the functions is far easier than that for any matrices of their dimension.

use cycterm_core::Symbol;
use cycterm_proof::language::Step;
use cycterm_proof::steps::signed_matrices::{SignedMatrices, SignedRows};

use super::subwords::Grammar;
use crate::solvers::sat::{Candidate, FALSE, Formula, Lit, TRUE, first_satisfiable};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// A period, and the number of periods that the values of a word may span.
const SIZES: &[(usize, usize)] =
    &[(2, 3), (3, 3), (4, 2), (5, 2), (6, 2), (4, 4), (8, 2), (6, 3), (10, 2), (8, 3), (13, 2)];
/// Each size gets this many times less time than the one before it.
const DECAY: f64 = 1.3;

pub struct QuasiPeriodic;

impl Technique for QuasiPeriodic {
    fn name(&self) -> String {
        "quasi-periodic functions".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["signed-matrices"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let grammar = &Grammar::new(&task.goal.problem, budget)?;
        let attempts = SIZES.iter().map(|&(period, span)| Attempt { task, grammar, period, top: period * span });
        let (formula, letters) = first_satisfiable(attempts, DECAY, budget)?;
        let matrices: Vec<_> = letters
            .iter()
            .map(|(letter, function)| (*letter, matrix(&function.values(&formula), task.typing().is_initial(*letter))))
            .collect();
        Ok(Finding::Removal(Step::SignedMatrices(SignedMatrices::new(matrices[0].1.len(), matrices))))
    }
}

/// The matrix of a function with these values in its first period. For a head, which only starts
/// a word, the first row gives the value itself.
fn matrix(values: &[i64], is_head: bool) -> SignedRows {
    let period = values.len() as i64;
    let entry = |row: i64, column: i64, value: i64| match is_head {
        true => (row == 0).then_some(value - column),
        false => Some(value - (value - row).rem_euclid(period) - column),
    };
    (0..period).map(|row| (0..).zip(values).map(|(column, &value)| entry(row, column, value)).collect()).collect()
}

/// An unknown function. `rungs[x][y]` says that `f(x) > y`, for `x` in the first period.
#[derive(Clone)]
struct Function {
    rungs: Vec<Vec<Lit>>,
}

impl Function {
    /// Any weakly increasing function whose values in the first period are at most `top`.
    fn unknown(period: usize, top: usize, formula: &mut Formula) -> Function {
        let function = Function { rungs: (0..period).map(|_| formula.fresh_many(top)).collect() };
        for (x, y) in (0..period).flat_map(|x| (1..=top).map(move |y| (x, y))) {
            formula.clause(&[!function.reaches(x, y), function.reaches(x, y - 1)]);
            formula.clause(&[!function.reaches(x, y), function.reaches(x + 1, y)]);
        }
        function
    }

    fn identity(period: usize) -> Function {
        Function { rungs: (0..period).map(|x| vec![TRUE; x]).collect() }
    }

    /// Whether `f(x) ≥ y`.
    fn reaches(&self, x: usize, y: usize) -> Lit {
        let within = x % self.rungs.len();
        y.checked_sub(x - within + 1).map_or(TRUE, |rung| self.rungs[within].get(rung).copied().unwrap_or(FALSE))
    }

    /// This function after `inner`.
    fn after(&self, inner: &Function, top: usize, formula: &mut Formula) -> Function {
        let both = Function::unknown(self.rungs.len(), top, formula);
        for (x, y) in (0..self.rungs.len()).flat_map(|x| (0..=top).map(move |y| (x, y))) {
            for z in 1..=top + 1 {
                formula.clause(&[!inner.reaches(x, y), !self.reaches(y, z), both.reaches(x, z)]);
                formula.clause(&[inner.reaches(x, y + 1), self.reaches(y, z), !both.reaches(x, z)]);
            }
        }
        both
    }

    fn values(&self, formula: &Formula) -> Vec<i64> {
        self.rungs.iter().map(|rungs| rungs.iter().filter(|&&rung| formula.value(rung)).count() as i64).collect()
    }
}

struct Attempt<'a> {
    task: &'a Task,
    grammar: &'a Grammar,
    period: usize,
    /// The largest value of a word in the first period.
    top: usize,
}

impl Candidate for Attempt<'_> {
    type Decoder = Vec<(Symbol, Function)>;

    const IS_SPARSE: bool = true;

    fn encode(&self, formula: &mut Formula) -> Result<Self::Decoder, Stop> {
        let Attempt { task, grammar, period, top } = *self;
        let (problem, identity) = (&task.goal.problem, Function::identity(period));
        let mut words = vec![identity.clone(); grammar.letters];
        for letter in problem.letters() {
            words[letter.index()] = Function::unknown(period, top, formula);
            formula.pause()?;
        }
        for &(outer, inner) in &grammar.pairs {
            words.push(words[outer].after(&words[inner], top, formula));
            formula.pause()?;
        }
        let mut removals = Vec::new();
        for (rule, sides) in problem.rules.iter().zip(&grammar.sides) {
            let [lhs, rhs] = sides.map(|side| side.map_or(&identity, |word| &words[word]));
            let is_removed = if rule.strict { formula.fresh() } else { FALSE };
            for (x, y) in (0..period).flat_map(|x| (0..=top).map(move |y| (x, y))) {
                formula.clause(&[!rhs.reaches(x, y), lhs.reaches(x, y)]);
                formula.clause(&[!is_removed, !rhs.reaches(x, y), lhs.reaches(x, y + 1)]);
            }
            removals.push(is_removed);
            formula.pause()?;
        }
        formula.clause(&removals);
        Ok(problem.letters().into_iter().map(|letter| (letter, words[letter.index()].clone())).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first period of a weakly increasing function.
    fn random_function(period: i64, rng: &mut fastrand::Rng) -> Vec<i64> {
        let first = rng.i64(0..3 * period);
        let mut values: Vec<i64> = (1..period).map(|_| first + rng.i64(0..=period)).chain([first]).collect();
        values.sort_unstable();
        values
    }

    fn arctic_product(left: &SignedRows, right: &SignedRows) -> SignedRows {
        let entry = |row: &[Option<i64>], column: usize| {
            row.iter().zip(right).filter_map(|(x, other)| Some((*x)? + other[column]?)).max()
        };
        left.iter().map(|row| (0..row.len()).map(|column| entry(row, column)).collect()).collect()
    }

    #[test]
    fn the_matrix_of_a_composition_is_the_product() {
        let mut rng = fastrand::Rng::with_seed(1);
        for period in (1..=6).cycle().take(300) {
            let [outer, inner] = [(); 2].map(|()| random_function(period, &mut rng));
            let both: Vec<i64> = inner.iter().map(|x| outer[(x % period) as usize] + x - x % period).collect();
            for is_head in [false, true] {
                let product = arctic_product(&matrix(&outer, is_head), &matrix(&inner, false));
                assert_eq!(product, matrix(&both, is_head), "{outer:?} after {inner:?}");
            }
        }
    }
}
