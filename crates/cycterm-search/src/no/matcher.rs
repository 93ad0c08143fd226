//! Finds all occurrences of many words in one pass (Aho and Corasick, 1975). The crates for this
//! work on bytes and hide their states, while closures and automata need states over any alphabet.

use cycterm_core::Symbol;
use rustc_hash::FxHashMap;

use crate::technique::{Budget, Stop};

pub const ROOT: usize = 0;
/// An estimate for a node with its lists.
const NODE_BYTES: usize = 100;
/// A table of all moves is kept for this many letters, or if it has at most this many entries.
const FEW_LETTERS: usize = 32;
const SMALL_TABLE: usize = 1 << 22;

/// A state is the longest suffix of the input that is a prefix of some pattern.
pub struct Matcher {
    /// The width of the table `next`, or 0 if `children` and the fallbacks stand for it.
    columns: usize,
    next: Vec<u32>,
    children: FxHashMap<(u32, Symbol), u32>,
    nodes: Vec<Node>,
}

#[derive(Default)]
struct Node {
    depth: usize,
    /// The state of the longest proper suffix.
    fallback: usize,
    /// The patterns that are suffixes of this state's word.
    matches: Vec<usize>,
    /// The patterns of which this state's word is a proper, non-empty prefix.
    unfinished: Vec<usize>,
}

impl Matcher {
    pub fn new<'a>(
        patterns: impl Iterator<Item = &'a [Symbol]> + Clone,
        letters: usize,
        budget: &Budget,
    ) -> Result<Matcher, Stop> {
        let most_states = 1 + patterns.clone().map(<[_]>::len).sum::<usize>();
        let has_table = letters <= FEW_LETTERS || most_states.saturating_mul(letters) <= SMALL_TABLE;
        let columns = if has_table { letters } else { 0 };
        budget.reserve(most_states.saturating_mul(NODE_BYTES + size_of::<u32>() * columns))?;
        let mut matcher =
            Matcher { columns, next: vec![0; columns], children: FxHashMap::default(), nodes: vec![Node::default()] };
        let mut edges = Vec::new();
        for (index, pattern) in patterns.enumerate() {
            budget.check()?;
            let mut state = ROOT;
            for (at, &letter) in pattern.iter().enumerate() {
                if at > 0 {
                    matcher.nodes[state].unfinished.push(index);
                }
                state = matcher.child(state, letter).unwrap_or_else(|| {
                    edges.push((state, letter, matcher.nodes.len()));
                    matcher.add_child(state, letter)
                });
            }
            matcher.nodes[state].matches.push(index);
        }
        edges.sort_by_key(|&(_, _, child)| matcher.nodes[child].depth);
        for (parent, letter, child) in edges {
            budget.check()?;
            let fallback = if parent == ROOT { ROOT } else { matcher.step(matcher.nodes[parent].fallback, letter) };
            let inherited = matcher.nodes[fallback].matches.clone();
            matcher.nodes[child].fallback = fallback;
            matcher.nodes[child].matches.extend(inherited);
            for column in 0..columns {
                if matcher.next[child * columns + column] == ROOT as u32 {
                    matcher.next[child * columns + column] = matcher.next[fallback * columns + column];
                }
            }
        }
        Ok(matcher)
    }

    /// Where a letter leads without falling back, as long as the table is not filled in.
    fn child(&self, state: usize, letter: Symbol) -> Option<usize> {
        let entry = match self.columns {
            0 => self.children.get(&(state as u32, letter)),
            columns => Some(&self.next[state * columns + letter.index()]),
        };
        entry.map(|&child| child as usize).filter(|&child| child != ROOT)
    }

    fn add_child(&mut self, state: usize, letter: Symbol) -> usize {
        let child = self.nodes.len();
        match self.columns {
            0 => drop(self.children.insert((state as u32, letter), child as u32)),
            columns => self.next[state * columns + letter.index()] = child as u32,
        }
        self.next.resize(self.next.len() + self.columns, 0);
        self.nodes.push(Node { depth: self.nodes[state].depth + 1, ..Node::default() });
        child
    }

    pub fn states(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * self.next.len() + NODE_BYTES * self.nodes.len()
    }

    pub fn step(&self, state: usize, letter: Symbol) -> usize {
        if self.columns > 0 {
            return self.next[state * self.columns + letter.index()] as usize;
        }
        self.suffixes(state).find_map(|suffix| self.child(suffix, letter)).unwrap_or(ROOT)
    }

    /// The states of all suffixes of a state's word, the longest first.
    fn suffixes(&self, state: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(state), |&state| (state != ROOT).then(|| self.nodes[state].fallback))
    }

    /// The patterns that end where `state` is reached.
    pub fn matches(&self, state: usize) -> &[usize] {
        &self.nodes[state].matches
    }

    /// Calls `found` with each pattern that occurs and the position after it, and gives the last state.
    pub fn scan(&self, word: impl Iterator<Item = Symbol>, mut found: impl FnMut(usize, usize)) -> usize {
        self.matches(ROOT).iter().for_each(|&pattern| found(pattern, 0));
        word.enumerate().fold(ROOT, |state, (at, letter)| {
            let state = self.step(state, letter);
            self.matches(state).iter().for_each(|&pattern| found(pattern, at + 1));
            state
        })
    }

    /// The patterns that have begun but not ended at `state`, each with the length read of it.
    pub fn overlaps(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        let suffixes = self.suffixes(state).map(|suffix| &self.nodes[suffix]);
        suffixes.flat_map(|node| node.unfinished.iter().map(|&pattern| (pattern, node.depth)))
    }
}

#[cfg(test)]
mod tests {
    use cycterm_core::Word;

    use super::*;
    use crate::options::Options;

    #[test]
    fn all_occurrences_are_found_with_and_without_a_table() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(3), Budget::root(&Options::default()));
        let mut word = |longest| (0..rng.usize(0..=longest)).map(|_| Symbol(rng.u32(0..3))).collect::<Word>();
        for letters in [3, SMALL_TABLE + 1].repeat(50) {
            let (patterns, text): (Vec<Word>, _) = ((0..8).map(|_| word(4)).collect(), word(30));
            let matcher = Matcher::new(patterns.iter().map(Vec::as_slice), letters, &budget).unwrap();
            assert_eq!(matcher.columns > 0, letters == 3);
            let mut found = Vec::new();
            matcher.scan(text.iter().copied(), |pattern, end| found.push((end, pattern)));
            found.sort_unstable();
            let places = (0..=text.len()).flat_map(|end| (0..patterns.len()).map(move |pattern| (end, pattern)));
            let due: Vec<_> = places.filter(|&(end, pattern)| text[..end].ends_with(&patterns[pattern])).collect();
            assert_eq!(found, due);
        }
    }
}
