//! The recursive path order (Dershowitz, 1982), for strings only.
//!
//! Each letter is erased or gets a rank, and so each word becomes a word of ranks. Among those,
//! `a u > b v` if `u ≥ b v`, or `a > b` and `a u > v`, or `a = b` and `u > v`; and every other word
//! is above the empty one. That is the [wreath product](super::order), read from the right, in which
//! each rank is a level of equivalent letters. It is checked as such, and is sound for that reason.

use cycterm_core::{Mode, Problem, Symbol};
use serde::{Deserialize, Serialize};

use super::order::{End, Place, decreasing};
use crate::goal::require_mode;
use crate::{Meter, Rejection};

/// Letters with their ranks. The other letters are erased.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Precedence(pub Vec<(Symbol, u32)>);

impl Precedence {
    /// For each rule, whether it decreases. None may increase.
    pub(crate) fn decreasing(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        require_mode(problem, Mode::String, "a path order")?;
        let places = self.0.iter().map(|&(a, rank)| (a, Place { level: rank as usize, rank: 0, weight: 1 }));
        decreasing(places, End::Right, problem, meter)
    }
}
