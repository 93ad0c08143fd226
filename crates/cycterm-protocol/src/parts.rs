//! What a protocol is made of.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The state of one process, as an index into [`Protocol::states`](crate::Protocol::states).
pub type State = u16;

/// Replaces the states of some neighbouring processes. The sides are equally long, and not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The states before.
    pub lhs: Vec<State>,
    /// The states after.
    pub rhs: Vec<State>,
}

/// Holds of a ring round which the factors together occur between `least` and `most` times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// Different words, none of them empty.
    pub factors: Vec<Vec<State>>,
    /// The lower bound.
    pub least: u32,
    /// The upper bound, if there is one.
    pub most: Option<u32>,
}

impl Count {
    /// The length of the longest factor.
    pub fn width(&self) -> usize {
        self.factors.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn allows(&self, occurrences: u32) -> bool {
        occurrences >= self.least && self.most.is_none_or(|most| occurrences <= most)
    }
}

/// The sizes `from`, `from + step`, and so on. A step of 0 stands for the one size `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sizes {
    /// The least size.
    pub from: usize,
    /// The distance to the next.
    pub step: usize,
}

impl Sizes {
    /// Whether `size` is one of them.
    pub fn contains(self, size: usize) -> bool {
        size.checked_sub(self.from).is_some_and(|excess| excess.is_multiple_of(self.step))
    }

    /// The sizes in ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.from), move |size| (self.step > 0).then_some(size + self.step))
    }

    /// Counts one more process. The counter stays below `from + step`, and is `from` at just these sizes.
    pub(crate) fn advance(self, counter: usize) -> Option<usize> {
        if counter < self.from || counter + 1 < self.from + self.step {
            Some(counter + 1)
        } else {
            (self.step > 0).then_some(self.from)
        }
    }
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Sizes { from, step } = self;
        if *step == 0 { write!(f, "{from}") } else { write!(f, "{from}, {}, {}, ...", from + step, from + 2 * step) }
    }
}

pub(crate) fn all_hold(counts: &[Count], occurrences: &[u32]) -> bool {
    counts.iter().zip(occurrences).all(|(count, &occurrences)| count.allows(occurrences))
}
