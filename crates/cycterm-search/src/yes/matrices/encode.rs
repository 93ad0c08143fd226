//! The formula for one interpretation: no rule increases, and some rule decreases.

use cycterm_core::Problem;
use cycterm_proof::language::Step;

use super::layout::{Entry, Layout};
use super::subwords::Grammar;
use crate::solvers::sat::{Arithmetic, Bound, Formula, TRUE};
use crate::technique::Stop;

/// Reads the step off a solution.
pub type Decoder = Box<dyn Fn(&Formula) -> Step>;

type Matrix<A> = Vec<<A as Arithmetic>::Number>;

/// The matrices of the grammar's words, each encoded when it is first needed.
struct Products<'a, A: Arithmetic> {
    grammar: &'a Grammar,
    numbers: &'a A,
    dimension: usize,
    /// The lower bounds, then the upper bounds.
    known: [Vec<Option<Matrix<A>>>; 2],
}

impl<A: Arithmetic> Products<'_, A> {
    fn of(&mut self, word: Option<usize>, bound: Bound, formula: &mut Formula) -> Result<Matrix<A>, Stop> {
        let (d, numbers) = (self.dimension, self.numbers);
        let Some(word) = word else {
            return Ok((0..d * d).map(|i| if i / d == i % d { numbers.one() } else { numbers.zero() }).collect());
        };
        let known = &mut self.known[usize::from(bound == Bound::Upper && !A::IS_EXACT)];
        let mut pending = vec![word];
        while let Some(&next) = pending.last() {
            if known[next].is_some() {
                pending.pop();
                continue;
            }
            let (left, right) = self.grammar.pairs[next - self.grammar.letters];
            let (Some(x), Some(y)) = (&known[left], &known[right]) else {
                pending.extend([left, right]);
                continue;
            };
            let entry = |i: usize| {
                numbers.dot(formula, &(0..d).map(|k| (&x[i / d * d + k], &y[k * d + i % d])).collect::<Vec<_>>(), bound)
            };
            known[next] = Some((0..d * d).map(entry).collect());
            formula.pause()?;
        }
        Ok(known[word].clone().unwrap_or_default())
    }
}

/// Encodes the search for matrices with this layout.
pub fn encode<A: Arithmetic + 'static>(
    problem: &Problem,
    grammar: &Grammar,
    layout: Layout,
    numbers: A,
    formula: &mut Formula,
) -> Result<Decoder, Stop> {
    let d = layout.dimension;
    let mut known = vec![None; grammar.letters + grammar.pairs.len()];
    let mut letters = Vec::new();
    for letter in problem.letters() {
        let entry = |i: usize| match layout.entry(letter, i / d, i % d) {
            Entry::Zero => numbers.zero(),
            Entry::One => numbers.one(),
            Entry::Unknown => numbers.unknown(formula),
        };
        let matrix: Matrix<A> = (0..d * d).map(entry).collect();
        let is_admissible = numbers.is_admissible(formula, &matrix[0]);
        formula.clause(&[is_admissible]);
        formula.pause()?;
        known[letter.index()] = Some(matrix.clone());
        letters.push((letter, matrix));
    }

    let mut products = Products { grammar, numbers: &numbers, dimension: d, known: [known.clone(), known] };
    let decisive = layout.decisive_column().map_or(0..d * d, |column| column..column + 1);
    let decreases = formula.fresh_many(grammar.sides.len());
    for (&[lhs, rhs], &decreases) in grammar.sides.iter().zip(&decreases) {
        let (lhs, rhs) = (products.of(lhs, Bound::Lower, formula)?, products.of(rhs, Bound::Upper, formula)?);
        lhs.iter().zip(&rhs).for_each(|(x, y)| numbers.require_at_least(formula, TRUE, x, y));
        decisive.clone().for_each(|i| numbers.require_greater(formula, decreases, &lhs[i], &rhs[i]));
        formula.pause()?;
    }
    formula.clause(&decreases);

    Ok(Box::new(move |formula| {
        let rows = |matrix: &Matrix<A>| {
            matrix.chunks(d).map(|row| row.iter().map(|x| numbers.value(formula, x)).collect()).collect()
        };
        layout.step(letters.iter().map(|(letter, matrix)| (*letter, rows(matrix))).collect())
    }))
}
