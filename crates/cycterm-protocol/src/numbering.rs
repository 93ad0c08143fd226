//! Numbers for things, in the order in which they are first met.

use std::hash::Hash;

use foldhash::HashMap;

/// The things met so far. Their numbers do not depend on the order of the hash table.
pub struct Numbering<T> {
    numbers: HashMap<T, u32>,
    /// Each thing at its number.
    pub items: Vec<T>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { numbers: HashMap::default(), items: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    /// The number of `item`, which is the next free one if it is new.
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}
