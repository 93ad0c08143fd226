//! A trie of the left sides and factors, which tells what starts at a position of a ring.

use crate::{Count, Move, ProtocolError, State};

/// The most links that the trie may have.
const MAX_LINKS: usize = 32_000_000;

/// What a word is: the left side of these moves, and a factor of these counts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub moves: Vec<u32>,
    pub admissible: Vec<usize>,
    pub legitimate: Vec<usize>,
    /// Where its links start. Words that nothing extends share the first row, which is empty.
    row: usize,
}

impl Entry {
    /// Whether a longer word of the trie starts with this one.
    pub fn is_extended(&self) -> bool {
        self.row > 0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Index {
    states: usize,
    /// The first is for the empty word.
    entries: Vec<Entry>,
    /// Rows with an entry for each next state, or 0 for none.
    links: Vec<u32>,
}

impl Index {
    pub fn new(
        states: usize,
        moves: &[Move],
        admissible: &[Count],
        legitimate: &[Count],
    ) -> Result<Index, ProtocolError> {
        let mut index = Index { states, entries: vec![Entry::default()], links: vec![0; states] };
        for (number, a) in moves.iter().enumerate() {
            index.insert(&a.lhs)?.moves.push(number as u32);
        }
        for (number, count) in admissible.iter().enumerate() {
            for factor in &count.factors {
                index.insert(factor)?.admissible.push(number);
            }
        }
        for (number, count) in legitimate.iter().enumerate() {
            for factor in &count.factors {
                index.insert(factor)?.legitimate.push(number);
            }
        }
        Ok(index)
    }

    fn insert(&mut self, word: &[State]) -> Result<&mut Entry, ProtocolError> {
        let mut current = 0;
        for &state in word {
            if self.links.len() + 16 * self.entries.len() > MAX_LINKS {
                return Err(ProtocolError::new("the tables are too large: they have too many long moves and factors"));
            }
            if self.entries[current].row == 0 {
                self.entries[current].row = self.links.len();
                self.links.resize(self.links.len() + self.states, 0);
            }
            let link = &mut self.links[self.entries[current].row + state as usize];
            if *link == 0 {
                *link = self.entries.len() as u32;
                self.entries.push(Entry::default());
            }
            current = *link as usize;
        }
        Ok(&mut self.entries[current])
    }

    /// The entry for a word that is not empty.
    pub fn find(&self, word: &[State]) -> Option<&Entry> {
        self.matches(word.iter().copied()).nth(word.len() - 1)
    }

    /// The entries for the prefixes of a word.
    pub fn matches(&self, word: impl IntoIterator<Item = State>) -> impl Iterator<Item = &Entry> {
        word.into_iter().scan(self.entries[0].row, |row, state| {
            let link = self.links[*row + state as usize] as usize;
            *row = self.entries[link].row;
            (link > 0).then(|| &self.entries[link])
        })
    }
}
