//! Many words in little memory: a set of bit-packed words, and a queue that orders them by cost.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use cycterm_core::{Symbol, Word};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// Tables are larger than their contents by up to one part in this many.
pub const SPARE_ROOM: usize = 4;

/// The number of a word in a [`Store`], in the order of insertion.
pub type Id = u32;

/// A set of words. A letter `a` is packed as `a + 1`, so that padding reads as no letter.
pub struct Store {
    bits: u32,
    bytes: Vec<u8>,
    /// Word `i` is `bytes[ends[i]..ends[i + 1]]`.
    ends: Vec<u32>,
    /// Each entry has its hash, so that growing the table and most failed probes touch no word.
    table: HashTable<(Id, u32)>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Store {
    /// A store for words over the symbols below `letters`.
    pub fn new(letters: usize) -> Store {
        Store {
            bits: usize::BITS - letters.max(1).leading_zeros(),
            bytes: Vec::new(),
            ends: vec![0],
            table: HashTable::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len() + size_of::<u32>() * self.ends.len() + self.table.allocation_size()
    }

    /// Adds the concatenation of `parts`, and gives its number and whether it is new.
    pub fn insert(&mut self, parts: &[&[Symbol]]) -> (Id, bool) {
        let (start, bits) = (self.bytes.len(), self.bits);
        let (mut buffer, mut filled) = (0_u64, 0);
        for part in parts {
            for letter in *part {
                buffer |= u64::from(letter.0 + 1) << filled;
                filled += bits;
                if filled >= u32::BITS {
                    self.bytes.extend_from_slice(&(buffer as u32).to_le_bytes());
                    (buffer, filled) = (buffer >> u32::BITS, filled - u32::BITS);
                }
            }
        }
        self.bytes.extend_from_slice(&buffer.to_le_bytes()[..filled.div_ceil(8) as usize]);

        let (packed, fresh) = (&self.bytes[start..], self.table.len() as Id);
        let hash = FxBuildHasher.hash_one(packed) as u32;
        let is_same = |&(id, other): &(Id, u32)| {
            other == hash && self.bytes[self.ends[id as usize] as usize..self.ends[id as usize + 1] as usize] == *packed
        };
        match self.table.entry(spread(hash), is_same, |entry| spread(entry.1)) {
            Entry::Occupied(entry) => {
                self.bytes.truncate(start);
                (entry.get().0, false)
            }
            Entry::Vacant(entry) => {
                entry.insert((fresh, hash));
                self.ends.push(u32::try_from(self.bytes.len()).expect("searches stop well below 4 GiB of words"));
                (fresh, true)
            }
        }
    }

    /// Unpacks a word into `word`.
    pub fn read(&self, id: Id, word: &mut Word) {
        let packed = &self.bytes[self.ends[id as usize] as usize..self.ends[id as usize + 1] as usize];
        let (bits, mut bytes) = (self.bits, packed.iter());
        let (mut buffer, mut filled) = (0_u64, 0);
        word.clear();
        word.extend((0..8 * packed.len() / bits as usize).map(|_| {
            while filled < bits {
                buffer |= u64::from(*bytes.next().unwrap_or(&0)) << filled;
                filled += 8;
            }
            let letter = Symbol((buffer as u32 & ((1 << bits) - 1)).wrapping_sub(1));
            (buffer, filled) = (buffer >> bits, filled - bits);
            letter
        }));
        while word.last() == Some(&Symbol(u32::MAX)) {
            word.pop();
        }
    }

    pub fn word(&self, id: Id) -> Word {
        let mut word = Word::new();
        self.read(id, &mut word);
        word
    }
}

/// A priority queue for small costs. Items of equal cost leave in the order in which they came.
pub struct Buckets<T> {
    buckets: Vec<VecDeque<T>>,
    lowest: usize,
}

impl<T> Buckets<T> {
    pub fn new() -> Self {
        Buckets { buckets: Vec::new(), lowest: 0 }
    }

    pub fn push(&mut self, cost: usize, item: T) {
        if cost >= self.buckets.len() {
            self.buckets.resize_with(cost + 1, VecDeque::new);
        }
        self.buckets[cost].push_back(item);
        self.lowest = self.lowest.min(cost);
    }

    /// A cheapest item, with its cost.
    pub fn pop(&mut self) -> Option<(usize, T)> {
        loop {
            if let Some(item) = self.buckets.get_mut(self.lowest)?.pop_front() {
                return Some((self.lowest, item));
            }
            self.lowest += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_come_back_and_are_told_apart() {
        let mut rng = fastrand::Rng::with_seed(2);
        for letters in [1, 2, 3, 4, 255, 256, 70_000] {
            let (mut store, mut seen) = (Store::new(letters), Vec::new());
            for _ in 0..300 {
                let word: Word =
                    (0..rng.usize(0..12)).map(|_| Symbol([0, letters as u32 - 1][rng.usize(0..2)])).collect();
                let (id, is_new) = store.insert(&[&word]);
                assert_eq!(is_new, !seen.contains(&word));
                assert_eq!(store.word(id), word);
                seen.push(word);
            }
        }
    }
}
