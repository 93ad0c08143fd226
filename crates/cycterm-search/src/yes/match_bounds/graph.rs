//! An automaton with heights that can be run in both directions while it grows.

use std::cmp::Reverse;

use cycterm_core::Symbol;
use rustc_hash::FxHashMap;

pub type State = u32;

#[derive(Clone, Copy)]
pub struct Edge {
    pub from: State,
    pub letter: Symbol,
    pub to: State,
    pub height: u32,
    /// The letter of a right side that this edge is a copy of, with the state before it.
    pub origin: (State, Symbol),
}

/// The origin of the first lowest edge of a path, and its position in the word.
pub type Pivot = ((State, Symbol), usize);

/// What matters about a path: its lowest height, how often that occurs, and where first.
#[derive(Clone, Copy)]
pub struct Path {
    pub lowest: u32,
    pub count: usize,
    pub pivot: Pivot,
}

impl Path {
    pub const EMPTY: Path = Path { lowest: u32::MAX, count: 0, pivot: ((0, Symbol(0)), 0) };

    pub fn of(edge: &Edge, position: usize) -> Path {
        Path { lowest: edge.height, count: 1, pivot: (edge.origin, position) }
    }

    pub fn then(self, next: Path) -> Path {
        match self.lowest.cmp(&next.lowest) {
            std::cmp::Ordering::Less => self,
            std::cmp::Ordering::Equal => Path { count: self.count + next.count, ..self },
            std::cmp::Ordering::Greater => next,
        }
    }

    /// Greater is better.
    pub fn quality(&self) -> (u32, Reverse<usize>) {
        (self.lowest, Reverse(self.count))
    }
}

/// States in ascending order, each with its best path.
pub type Frontier = Vec<(State, Path)>;

#[derive(Default)]
pub struct Graph {
    pub edges: Vec<Edge>,
    pub leaving: Vec<Vec<u32>>,
    pub entering: Vec<Vec<u32>>,
    indices: FxHashMap<(State, Symbol, State), u32>,
}

impl Graph {
    pub fn add_state(&mut self) -> State {
        self.leaving.push(Vec::new());
        self.entering.push(Vec::new());
        self.leaving.len() as State - 1
    }

    /// Adds an edge or raises its twin, and gives its index if that changed anything.
    pub fn add(&mut self, edge: Edge) -> Option<u32> {
        let fresh = self.edges.len() as u32;
        let index = *self.indices.entry((edge.from, edge.letter, edge.to)).or_insert(fresh);
        if index == fresh {
            self.edges.push(edge);
            self.leaving[edge.from as usize].push(index);
            self.entering[edge.to as usize].push(index);
        } else if self.edges[index as usize].height < edge.height {
            self.edges[index as usize] = edge;
        } else {
            return None;
        }
        Some(index)
    }

    /// Extends the paths by the letter at `position` of a word, at their end or at their start.
    pub fn advance(&self, frontier: &Frontier, letter: Symbol, position: usize, forwards: bool) -> Frontier {
        let mut next = Frontier::new();
        for &(state, path) in frontier {
            let indices = if forwards { &self.leaving[state as usize] } else { &self.entering[state as usize] };
            for edge in indices.iter().map(|&index| &self.edges[index as usize]).filter(|edge| edge.letter == letter) {
                let step = Path::of(edge, position);
                next.push(if forwards { (edge.to, path.then(step)) } else { (edge.from, step.then(path)) });
            }
        }
        next.sort_unstable_by_key(|(state, path)| (*state, Reverse(path.quality())));
        next.dedup_by_key(|(state, _)| *state);
        next
    }

    /// The ends of the paths for `word` that start at `from`.
    pub fn after(&self, from: State, word: &[Symbol]) -> Frontier {
        word.iter()
            .enumerate()
            .fold(vec![(from, Path::EMPTY)], |frontier, (at, &letter)| self.advance(&frontier, letter, at, true))
    }

    /// The starts of the paths for `word` that end at `to`.
    pub fn before(&self, to: State, word: &[Symbol]) -> Frontier {
        word.iter()
            .enumerate()
            .rfold(vec![(to, Path::EMPTY)], |frontier, (at, &letter)| self.advance(&frontier, letter, at, false))
    }
}
