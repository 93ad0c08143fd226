//! Finds all occurrences of many words in one pass (Aho and Corasick, 1975). The crates for this
//! work on bytes and hide their states, while closures and automata need states over any alphabet.

use std::collections::VecDeque;

use cycterm_core::Symbol;

use crate::technique::{Budget, Stop};

pub const ROOT: usize = 0;
/// An estimate for a node with its lists.
const NODE_BYTES: usize = 100;

/// A state is the longest suffix of the input that is a prefix of some pattern.
pub struct Matcher {
    letters: usize,
    next: Vec<u32>,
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
        budget.reserve(
            (1 + patterns.clone().map(<[_]>::len).sum::<usize>())
                .saturating_mul(NODE_BYTES + size_of::<u32>() * letters),
        )?;
        let mut matcher = Matcher { letters, next: vec![0; letters], nodes: vec![Node::default()] };
        for (index, pattern) in patterns.enumerate() {
            let mut state = ROOT;
            for (at, &letter) in pattern.iter().enumerate() {
                if at > 0 {
                    matcher.nodes[state].unfinished.push(index);
                }
                if matcher.step(state, letter) == ROOT {
                    matcher.next[state * letters + letter.index()] = matcher.nodes.len() as u32;
                    matcher.next.resize(matcher.next.len() + letters, 0);
                    matcher.nodes.push(Node { depth: at + 1, ..Node::default() });
                }
                state = matcher.step(state, letter);
            }
            matcher.nodes[state].matches.push(index);
        }
        let mut queue = VecDeque::from([ROOT]);
        while let Some(state) = queue.pop_front() {
            budget.check()?;
            for letter in 0..letters {
                let shorter = if state == ROOT {
                    ROOT as u32
                } else {
                    matcher.next[matcher.nodes[state].fallback * letters + letter]
                };
                match matcher.next[state * letters + letter] as usize {
                    ROOT => matcher.next[state * letters + letter] = shorter,
                    child => {
                        let inherited = matcher.nodes[shorter as usize].matches.clone();
                        matcher.nodes[child].fallback = shorter as usize;
                        matcher.nodes[child].matches.extend(inherited);
                        queue.push_back(child);
                    }
                }
            }
        }
        Ok(matcher)
    }

    pub fn states(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<u32>() * self.next.len() + NODE_BYTES * self.nodes.len()
    }

    pub fn step(&self, state: usize, letter: Symbol) -> usize {
        self.next[state * self.letters + letter.index()] as usize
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
        let suffixes = std::iter::successors(Some(&self.nodes[state]), |node| {
            (node.depth > 0).then(|| &self.nodes[node.fallback])
        });
        suffixes.flat_map(|node| node.unfinished.iter().map(|&pattern| (pattern, node.depth)))
    }
}
