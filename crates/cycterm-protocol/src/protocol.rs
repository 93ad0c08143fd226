//! A protocol: its states, its moves, and the counts that say which rings are admissible and legitimate.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::index::Index;
use crate::{ProtocolError, Source};

/// The largest size of a ring that a protocol or a question may name.
pub const MAX_SIZE: usize = 1000;
pub(crate) const MAX_STATES: usize = 1000;
/// The most counts of either kind.
pub(crate) const MAX_COUNTS: usize = 100;
/// The most moves and factors together.
pub(crate) const MAX_ENTRIES: usize = 500_000;

/// The state of one process, as an index into [`Protocol::states`].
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

/// A protocol whose moves keep every ring admissible, and whose moves and factors fit its least ring.
#[derive(Clone, Debug)]
pub struct Protocol {
    pub(crate) states: Vec<String>,
    pub(crate) sizes: Sizes,
    pub(crate) moves: Vec<Move>,
    pub(crate) admissible: Vec<Count>,
    pub(crate) legitimate: Vec<Count>,
    pub(crate) source: Option<Source>,
    pub(crate) index: Index,
}

impl Protocol {
    /// Indexes the tables. The caller has yet to see that the moves keep rings admissible.
    pub(crate) fn new(
        states: Vec<String>,
        sizes: Sizes,
        moves: Vec<Move>,
        admissible: Vec<Count>,
        legitimate: Vec<Count>,
    ) -> Result<Protocol, ProtocolError> {
        let index = Index::new(states.len(), &moves, &admissible, &legitimate)?;
        Ok(Protocol { states, sizes, moves, admissible, legitimate, source: None, index })
    }

    /// The names of the states of a process.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The allowed sizes.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The moves.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// A ring is admissible if all these hold.
    pub fn admissible(&self) -> &[Count] {
        &self.admissible
    }

    /// A ring is legitimate if all these hold.
    pub fn legitimate(&self) -> &[Count] {
        &self.legitimate
    }

    /// The guarded commands that the tables come from, if they do.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }

    /// The length of the longest move or factor, and at least 1.
    pub fn width(&self) -> usize {
        let counts = self.admissible.iter().chain(&self.legitimate).map(Count::width);
        counts.chain(self.moves.iter().map(|a| a.lhs.len())).fold(1, usize::max)
    }

    /// The moves that a ring allows, each after the position at which its left side starts.
    pub fn enabled(&self, ring: &[State]) -> Vec<(usize, usize)> {
        let at = |position| self.index.matches(round(ring, position)).flat_map(|entry| &entry.moves);
        (0..ring.len()).flat_map(|position| at(position).map(move |&a| (position, a as usize))).collect()
    }

    /// The ring after one of its [enabled](Protocol::enabled) moves.
    pub fn apply(&self, ring: &[State], (position, a): (usize, usize)) -> Vec<State> {
        let mut next = ring.to_vec();
        for (offset, &state) in self.moves[a].rhs.iter().enumerate() {
            next[(position + offset) % ring.len()] = state;
        }
        next
    }

    /// How often the factors of each count of admissibility, and of legitimacy, occur round a ring.
    pub fn occurrences(&self, ring: &[State]) -> (Vec<u32>, Vec<u32>) {
        let (mut admissible, mut legitimate) = (vec![0; self.admissible.len()], vec![0; self.legitimate.len()]);
        for entry in (0..ring.len()).flat_map(|position| self.index.matches(round(ring, position))) {
            entry.admissible.iter().for_each(|&count| admissible[count] += 1);
            entry.legitimate.iter().for_each(|&count| legitimate[count] += 1);
        }
        (admissible, legitimate)
    }

    /// Whether a ring is admissible.
    pub fn is_admissible(&self, ring: &[State]) -> bool {
        all_hold(&self.admissible, &self.occurrences(ring).0)
    }

    /// Whether a ring is legitimate.
    pub fn is_legitimate(&self, ring: &[State]) -> bool {
        all_hold(&self.legitimate, &self.occurrences(ring).1)
    }

    /// The same tables from right to left. Their rings and runs are the mirror images of these.
    pub fn mirrored(&self) -> Result<Protocol, ProtocolError> {
        let mirror = |word: &Vec<State>| word.iter().rev().copied().collect();
        let count = |count: &Count| Count { factors: count.factors.iter().map(mirror).collect(), ..*count };
        let moves = self.moves.iter().map(|a| Move { lhs: mirror(&a.lhs), rhs: mirror(&a.rhs) }).collect();
        let [admissible, legitimate] = [&self.admissible, &self.legitimate].map(|all| all.iter().map(count).collect());
        Protocol::new(self.states.clone(), self.sizes, moves, admissible, legitimate)
    }

    /// The *kinds* of state: the least classes such that no move takes a process out of its class.
    pub fn kinds(&self) -> Vec<Vec<State>> {
        let mut classes = petgraph::unionfind::UnionFind::new(self.states.len());
        for (&before, &after) in self.moves.iter().flat_map(|a| a.lhs.iter().zip(&a.rhs)) {
            classes.union(before, after);
        }
        let mut states: Vec<State> = (0..self.states.len() as State).collect();
        states.sort_by_key(|&state| classes.find(state));
        let mut kinds: Vec<_> = states.chunk_by(|&a, &b| classes.equiv(a, b)).map(<[State]>::to_vec).collect();
        kinds.sort();
        kinds
    }

    pub(crate) fn show(&self, word: &[State]) -> String {
        const SHOWN: usize = 20;
        let names: Vec<&str> = word.iter().take(SHOWN).map(|&state| self.states[state as usize].as_str()).collect();
        format!("`{}{}`", names.join(" "), if word.len() > SHOWN { " …" } else { "" })
    }
}

/// The states once round a ring, from a position on.
fn round(ring: &[State], position: usize) -> impl Iterator<Item = State> {
    ring[position..].iter().chain(&ring[..position]).copied()
}

pub(crate) fn all_hold(counts: &[Count], occurrences: &[u32]) -> bool {
    counts.iter().zip(occurrences).all(|(count, &occurrences)| count.allows(occurrences))
}
