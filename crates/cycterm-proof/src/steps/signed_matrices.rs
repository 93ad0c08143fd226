//! Arctic matrices with entries below zero (after Koprowski and Waldmann, 2008).
//!
//! The entries are integers or −∞, and the top-left entry of each letter is at least 0. The trace
//! of a product is at least the sum of those entries, so it is still a natural number. With that,
//! the argument for the trace of [arctic matrices](super::matrices) holds word for word.

use cycterm_core::{Problem, Symbol};
use serde::{Deserialize, Serialize};

use super::matrices::{Measure, decreasing_rules};
use super::semiring::Arctic;
use crate::meter::require;
use crate::{Meter, Rejection};

/// The rows of a matrix. `None` is −∞.
pub type SignedRows = Vec<Vec<Option<i64>>>;

/// An arctic matrix over the integers for each letter of the rules.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SignedMatrices {
    /// The number of rows and of columns.
    pub dimension: usize,
    /// The letters with their matrices.
    pub matrices: Vec<(Symbol, SignedRows)>,
}

impl SignedMatrices {
    /// The interpretation with these fields.
    pub fn new(dimension: usize, matrices: Vec<(Symbol, SignedRows)>) -> SignedMatrices {
        SignedMatrices { dimension, matrices }
    }

    /// For each rule, whether it decreases strictly. Every rule must decrease weakly.
    pub(crate) fn decreasing(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        let mut corners = self.matrices.iter().filter_map(|(_, rows)| *rows.first()?.first()?);
        require!(corners.all(|entry| entry >= 0), "a top-left entry is below zero");
        let element = |entry: Option<i64>| Some(Arctic(entry.map(i128::from)));
        decreasing_rules(&self.matrices, element, self.dimension, Measure::Trace, problem, meter)
    }
}
