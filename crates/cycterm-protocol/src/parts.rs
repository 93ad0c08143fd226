//! What a protocol is made of.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

/// The state of one process, as an index into [`Protocol::states`](crate::Protocol::states).
pub type State = u16;

/// Replaces the states of some neighbouring processes. The sides are equally long, and not empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Move {
    /// The states before.
    pub lhs: Vec<State>,
    /// The states after.
    pub rhs: Vec<State>,
    /// The offset of the process that makes it, if that is known. It may change others, or nothing.
    pub mover: Option<usize>,
}

/// Who makes a move of which the tables do not say it: its only process, or the only one that it changes.
pub(crate) fn evident_mover<T: PartialEq>(lhs: &[T], rhs: &[T]) -> Option<usize> {
    let mut changed = (0..lhs.len()).filter(|&offset| lhs.len() == 1 || lhs.get(offset) != rhs.get(offset));
    changed.next().filter(|_| changed.next().is_none())
}

/// Holds of a ring round which the factors together occur between `least` and `most` times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
    /// The count which says that none of these words occurs.
    pub fn none_of<'a>(words: impl IntoIterator<Item = &'a [State]>) -> Count {
        let factors = words.into_iter().collect::<BTreeSet<_>>().into_iter().map(<[State]>::to_vec).collect();
        Count { factors, least: 0, most: Some(0) }
    }

    /// The length of the longest factor.
    pub fn width(&self) -> usize {
        self.factors.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn allows(&self, occurrences: u32) -> bool {
        occurrences >= self.least && self.most.is_none_or(|most| occurrences <= most)
    }
}

/// The sizes `from`, `from + step`, and so on, for ever or up to `to`. A step of 0 stands for the one size `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sizes {
    /// The least size.
    pub from: usize,
    /// The distance to the next.
    pub step: usize,
    /// The last size, if there are several and finitely many.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<usize>,
}

impl Sizes {
    /// The sizes that are not above `to`, which must not be below `from`.
    pub(crate) fn new(from: usize, step: usize, to: Option<usize>) -> Sizes {
        match to.map(|to| if step == 0 { from } else { to - (to - from) % step }) {
            Some(last) if last == from => Sizes { from, step: 0, to: None },
            to => Sizes { from, step, to },
        }
    }

    /// The largest size, if they are finitely many.
    pub fn last(self) -> Option<usize> {
        if self.step == 0 { Some(self.from) } else { self.to }
    }

    /// Whether they are finitely many.
    pub fn is_finite(self) -> bool {
        self.last().is_some()
    }

    /// Whether `size` is one of them.
    pub fn contains(self, size: usize) -> bool {
        size.checked_sub(self.from).is_some_and(|excess| excess.is_multiple_of(self.step))
            && self.to.is_none_or(|to| size <= to)
    }

    /// The sizes in ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.from), move |&size| (Some(size) != self.last()).then_some(size + self.step))
    }

    /// Counts one more process. The counter stays below `from + step`, and is `from` at just these sizes,
    /// and at those that would follow `to`.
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
        let first: Vec<String> = self.iter().take(4).map(|size| size.to_string()).collect();
        match self.last() {
            Some(last) if self.step == 1 => write!(f, "{} to {last}", self.from),
            Some(_) if self.iter().nth(4).is_none() => f.write_str(&first.join(", ")),
            Some(last) => write!(f, "{}, ..., {last}", first[..2].join(", ")),
            None => write!(f, "{}, ...", first[..3].join(", ")),
        }
    }
}

pub(crate) fn all_hold(counts: &[Count], occurrences: &[u32]) -> bool {
    counts.iter().zip(occurrences).all(|(count, &occurrences)| count.allows(occurrences))
}
