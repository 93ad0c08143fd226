//! The formula for one interpretation: no rule increases, and some rule decreases.

use cycterm_core::{Problem, Symbol, Typing};
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};

use super::Decoder;
use super::subwords::Grammar;
use crate::solvers::sat::{Arithmetic, Bound, Formula, TRUE};
use crate::technique::Stop;

/// What is known about the words, and so which entries are worth searching for.
pub struct Shape<'a> {
    pub is_string: bool,
    pub is_anchored: bool,
    pub typing: &'a Typing,
}

#[derive(Clone, Copy)]
enum Entry {
    Zero,
    One,
    Unknown,
}

/// The pattern of the matrices for one problem.
struct Layout<'a> {
    shape: &'a Shape<'a>,
    measure: Measure,
    dimension: usize,
}

impl Layout<'_> {
    /// In a string, only the first row of an initial letter matters, and only one column of a final
    /// one. Natural matrices for strings are affine maps with a counter in the first row; where
    /// only the head of a word has to decrease, the other letters leave that counter alone.
    fn entry(&self, letter: Symbol, row: usize, column: usize) -> Entry {
        let is_initial = self.shape.is_string && self.shape.typing.is_initial(letter);
        let is_final = self.shape.is_string && self.shape.typing.is_final(letter);
        let last = self.dimension - 1;
        match self.measure {
            Measure::Trace if (is_initial && row > 0) || (is_final && column > 0) => Entry::Zero,
            Measure::Trace => Entry::Unknown,
            Measure::Corner if (row, column) == (0, 0) || (row, column) == (last, last) => Entry::One,
            Measure::Corner if column == 0 || row == last => Entry::Zero,
            Measure::Corner if (is_initial && row > 0) || (is_final && column < last) => Entry::Zero,
            Measure::Corner if self.shape.is_anchored && !is_initial && row == 0 => Entry::Zero,
            Measure::Corner => Entry::Unknown,
        }
    }
}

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

/// Encodes the search for matrices that act on vectors of `dimension` numbers.
pub fn encode<A: Arithmetic + 'static>(
    problem: &Problem,
    grammar: &Grammar,
    shape: &Shape,
    domain: Domain,
    dimension: usize,
    numbers: A,
    formula: &mut Formula,
) -> Result<Decoder, Stop> {
    let measure = if shape.is_string && domain == Domain::Natural { Measure::Corner } else { Measure::Trace };
    let d = if measure == Measure::Corner { dimension + 2 } else { dimension };
    let layout = Layout { shape, measure, dimension: d };

    let mut known = vec![None; grammar.letters + grammar.pairs.len()];
    let mut letters = Vec::new();
    for letter in problem.letters() {
        let entry = |i: usize| match layout.entry(letter, i / d, i % d) {
            Entry::Zero => numbers.zero(),
            Entry::One => numbers.one(),
            Entry::Unknown => numbers.unknown(formula),
        };
        let matrix: Matrix<A> = (0..d * d).map(entry).collect();
        let is_admissible = numbers.is_nonzero(formula, &matrix[0]);
        formula.clause(&[is_admissible]);
        formula.pause()?;
        known[letter.index()] = Some(matrix.clone());
        letters.push((letter, matrix));
    }

    let mut products = Products { grammar, numbers: &numbers, dimension: d, known: [known.clone(), known] };
    let decisive = match (domain, measure) {
        (Domain::Natural, Measure::Trace) => 0..1,
        (Domain::Natural, Measure::Corner) => d - 1..d,
        _ => 0..d * d,
    };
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
        Interpretation {
            domain,
            measure,
            dimension: d,
            matrices: letters.iter().map(|(letter, matrix)| (*letter, rows(matrix))).collect(),
        }
    }))
}
