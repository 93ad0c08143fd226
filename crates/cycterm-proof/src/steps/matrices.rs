//! Trace-decreasing matrix interpretations (Sabel and Zantema, section 4), and their variant for
//! strings (Hofbauer and Waldmann, 2006).
//!
//! Each letter gets a square matrix over a semiring whose top-left entry is not the semiring's
//! zero, and a word gets the product. No rule may increase any entry.
//!
//! **Trace.** The trace of a product does not change under rotation, so it is a value of the
//! cycle, and no step increases it. A rule decreases it in every context
//! - over the naturals, if it decreases the top-left entry: the top-left entry of the context is
//!   at least 1;
//! - over the tropical and arctic semirings, if it decreases each entry that is not infinite on
//!   both sides: the trace is finite since the top-left entries are.
//!
//! The values are natural numbers, so such rules are applied only finitely often.
//!
//! **Corner**, for strings and the naturals only. If the bottom-right entries are at least 1 too,
//! a rule that decreases the top-right entry decreases that entry of every word `x l y`, since
//! it is multiplied by the top-left entry of `x` and the bottom-right entry of `y`.

use std::collections::BTreeMap;

use cycterm_core::{Mode, Problem, Symbol};
use serde::{Deserialize, Serialize};

use super::semiring::{Arctic, Matrix, Natural, Semiring, Tropical};
use crate::goal::require_mode;
use crate::meter::{cite, require};
use crate::{Meter, Rejection};

/// The semiring of an interpretation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Domain {
    /// The natural numbers with + and ×.
    Natural,
    /// The natural numbers and ∞ with min and +.
    Tropical,
    /// The natural numbers and −∞ with max and +.
    Arctic,
}

/// The number that is read off the matrix of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    /// The sum of the diagonal.
    Trace,
    /// The top-right entry. For natural matrices in string mode only.
    Corner,
}

/// The rows of a matrix. `None` is the infinite element of the semiring.
pub type Rows = Vec<Vec<Option<u64>>>;

/// A matrix for each letter of the rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interpretation {
    /// The semiring.
    pub domain: Domain,
    /// What decreases.
    pub measure: Measure,
    /// The number of rows and of columns.
    pub dimension: usize,
    /// The letters with their matrices.
    pub matrices: Vec<(Symbol, Rows)>,
}

const MAX_DIMENSION: usize = 200;

impl Interpretation {
    /// For each rule, whether it decreases strictly. Every rule must decrease weakly.
    pub(crate) fn decreasing(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        let Interpretation { domain, measure, dimension, ref matrices } = *self;
        if measure == Measure::Corner {
            require_mode(problem, Mode::String, "the top-right entry")?;
            require!(domain == Domain::Natural, "the top-right entry is a measure for natural matrices only");
        }
        match domain {
            Domain::Natural => decreasing_rules(matrices, Natural::from_entry, dimension, measure, problem, meter),
            Domain::Tropical => decreasing_rules(matrices, Tropical::from_entry, dimension, measure, problem, meter),
            Domain::Arctic => decreasing_rules(matrices, Arctic::from_entry, dimension, measure, problem, meter),
        }
    }
}

/// For each rule, whether it decreases under the matrices whose entries `element` reads.
pub(super) fn decreasing_rules<E: Copy, S: Semiring>(
    given: &[(Symbol, Vec<Vec<E>>)],
    element: fn(E) -> Option<S>,
    dimension: usize,
    measure: Measure,
    problem: &Problem,
    meter: &mut Meter,
) -> Result<Vec<bool>, Rejection> {
    require!((1..=MAX_DIMENSION).contains(&dimension), "the dimension must be from 1 to {MAX_DIMENSION}");
    let matrices = admissible_matrices(given, element, dimension, measure, problem)?;
    let column = if measure == Measure::Corner { dimension - 1 } else { 0 };
    let mut strict = Vec::new();
    for rule in &problem.rules {
        let lhs = product(&rule.lhs, dimension, &matrices, meter)?;
        let rhs = product(&rule.rhs, dimension, &matrices, meter)?;
        let pairs = || lhs.entries.iter().zip(&rhs.entries);
        require!(pairs().all(|(l, r)| l >= r), "the rule {} increases an entry", cite(problem, rule));
        strict.push(if S::IS_SELECTIVE {
            pairs().all(|(l, r)| l > r || (*l == S::zero() && *r == S::zero()))
        } else {
            lhs.at(0, column) > rhs.at(0, column)
        });
    }
    Ok(strict)
}

fn admissible_matrices<E: Copy, S: Semiring>(
    given: &[(Symbol, Vec<Vec<E>>)],
    element: fn(E) -> Option<S>,
    d: usize,
    measure: Measure,
    problem: &Problem,
) -> Result<BTreeMap<Symbol, Matrix<S>>, Rejection> {
    let mut matrices = BTreeMap::new();
    for (letter, rows) in given {
        require!(letter.index() < problem.alphabet.len(), "a matrix is for an unknown symbol");
        let name = problem.alphabet.name(*letter);
        require!(rows.len() == d && rows.iter().all(|row| row.len() == d), "the matrix of {name} is not {d} by {d}");
        let entries: Vec<S> = rows.iter().flatten().filter_map(|&entry| element(entry)).collect();
        require!(entries.len() == d * d, "the natural matrix of {name} has an infinite entry");
        let matrix = Matrix { dimension: d, entries };
        require!(*matrix.at(0, 0) != S::zero(), "the top-left entry of {name} is the semiring's zero");
        let is_monotone = measure == Measure::Trace || *matrix.at(d - 1, d - 1) != S::zero();
        require!(is_monotone, "the bottom-right entry of {name} is zero");
        require!(matrices.insert(*letter, matrix).is_none(), "{name} has two matrices");
    }
    for letter in problem.letters() {
        require!(matrices.contains_key(&letter), "{} has no matrix", problem.alphabet.name(letter));
    }
    Ok(matrices)
}

fn product<S: Semiring>(
    word: &[Symbol],
    dimension: usize,
    matrices: &BTreeMap<Symbol, Matrix<S>>,
    meter: &mut Meter,
) -> Result<Matrix<S>, Rejection> {
    meter.spend(dimension * dimension)?;
    word.iter().try_fold(Matrix::identity(dimension), |product, letter| product.times(&matrices[letter], meter))
}
