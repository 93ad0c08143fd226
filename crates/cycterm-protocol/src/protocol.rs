//! A protocol: its states, its moves, and the counts that say which rings are admissible and legitimate.

use crate::index::Index;
use crate::parts::all_hold;
use crate::{Count, Move, ProtocolError, Sizes, Source, State};

/// The largest size of a ring that a protocol or a question may name.
pub const MAX_SIZE: usize = 1000;
pub(crate) const MAX_STATES: usize = 1000;
/// The most counts of either kind.
pub(crate) const MAX_COUNTS: usize = 100;
/// The most moves and factors together.
pub(crate) const MAX_ENTRIES: usize = 500_000;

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

    /// The positions of the processes that make an [enabled](Protocol::enabled) move. In tables
    /// they are those that it changes, or all if it changes none.
    pub fn movers(&self, ring: &[State], (position, a): (usize, usize)) -> Vec<usize> {
        let (lhs, rhs) = (&self.moves[a].lhs, &self.moves[a].rhs);
        let moves = |&offset: &usize| match &self.source {
            Some(source) => offset == source.commands[source.origins[a]].reach,
            None => lhs[offset] != rhs[offset] || lhs == rhs,
        };
        (0..lhs.len()).filter(moves).map(|offset| (position + offset) % ring.len()).collect()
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
