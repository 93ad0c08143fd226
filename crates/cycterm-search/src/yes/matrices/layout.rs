//! Which entries of the matrices are worth searching for.

use cycterm_core::{Mode, Symbol, Typing};
use cycterm_proof::language::Step;
use cycterm_proof::steps::matrices::{Domain, Interpretation, Measure};
use cycterm_proof::steps::signed_matrices::{SignedMatrices, SignedRows};

use crate::technique::Task;

/// An entry of a letter's matrix: one of the semiring's two constants, or to be found.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Zero,
    One,
    Unknown,
}

/// The pattern of the matrices for one problem.
#[derive(Clone)]
pub struct Layout {
    pub domain: Domain,
    pub dimension: usize,
    measure: Measure,
    /// The typing of a string problem.
    typing: Option<Typing>,
    is_anchored: bool,
}

impl Layout {
    /// The pattern of matrices that act on vectors of `size` numbers.
    pub fn new(task: &Task, domain: Domain, size: usize) -> Layout {
        let typing = (task.goal.problem.mode == Mode::String).then(|| task.typing().clone());
        let is_anchored = typing.is_some() && task.is_anchored();
        let (measure, dimension) = match (domain, &typing) {
            (Domain::Natural, Some(_)) => (Measure::Corner, size + 2),
            _ => (Measure::Trace, size),
        };
        Layout { domain, dimension, measure, typing, is_anchored }
    }

    /// Whether only rules that start with an initial letter can be removed.
    pub fn is_for_heads(&self) -> bool {
        self.is_anchored && self.domain != Domain::Tropical
    }

    /// Whether the letter can only start a word, so that only its first row matters.
    pub fn is_initial(&self, letter: Symbol) -> bool {
        self.typing.as_ref().is_some_and(|typing| typing.is_initial(letter))
    }

    /// In a string, only the first row of an initial letter matters, and only one column of a final
    /// one. Natural matrices for strings are affine maps with a counter in the first row; where
    /// only the head of a word has to decrease, the other letters leave that counter alone. There
    /// arctic matrices are affine too, with the constant in the first row.
    pub fn entry(&self, letter: Symbol, row: usize, column: usize) -> Entry {
        let is_initial = self.is_initial(letter);
        let is_final = self.typing.as_ref().is_some_and(|typing| typing.is_final(letter));
        let is_behind_head = self.is_for_heads() && !is_initial;
        let last = self.dimension - 1;
        match self.measure {
            Measure::Trace if is_behind_head && (row, column) == (0, 0) => Entry::One,
            Measure::Trace if (is_initial && row > 0) || (is_final && column > 0) => Entry::Zero,
            Measure::Corner if (row, column) == (0, 0) || (row, column) == (last, last) => Entry::One,
            Measure::Corner if column == 0 || row == last => Entry::Zero,
            Measure::Corner if (is_initial && row > 0) || (is_final && column < last) => Entry::Zero,
            _ if is_behind_head && row == 0 => Entry::Zero,
            _ => Entry::Unknown,
        }
    }

    /// The entry of the first row that a removed rule must decrease, or `None` if it must decrease all.
    pub fn decisive_column(&self) -> Option<usize> {
        (self.domain == Domain::Natural).then_some(if self.measure == Measure::Corner { self.dimension - 1 } else { 0 })
    }

    /// The step for these matrices, which may have lost rows and columns. It is one of format 1 unless an entry is below zero.
    pub fn step(&self, matrices: Vec<(Symbol, SignedRows)>) -> Step {
        let Layout { domain, measure, .. } = *self;
        let dimension = matrices.first().map_or(self.dimension, |(_, rows)| rows.len());
        if matrices.iter().flat_map(|(_, rows)| rows).flatten().flatten().any(|&entry| entry < 0) {
            return Step::SignedMatrices(SignedMatrices::new(dimension, matrices));
        }
        let unsigned = |row: Vec<Option<i64>>| row.into_iter().map(|entry| entry.map(i64::unsigned_abs)).collect();
        let matrices = matrices.into_iter().map(|(letter, rows)| (letter, rows.into_iter().map(unsigned).collect()));
        Step::Matrices(Interpretation { domain, measure, dimension, matrices: matrices.collect() })
    }
}
