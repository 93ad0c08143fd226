//! The highest level of an order, once its letters have weights. Each pair of words that weigh the
//! same asks that one letter rank above another, and these wishes must have no cycle.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use cycterm_core::Symbol;

use crate::yes::letter_weights::{Pair, weight_of};

/// Letters in ascending order, with their weights.
pub type Level = Vec<(Symbol, u64)>;

/// Ranks the letters that have a weight so that, by these letters alone, no pair increases.
pub fn level(pairs: &[Pair], weights: &[u64]) -> Option<Level> {
    let (mut above, mut below_count) = (vec![Vec::new(); weights.len()], vec![0_usize; weights.len()]);
    for &(u, v) in pairs {
        match weight_of(u, weights).cmp(&weight_of(v, weights)) {
            Ordering::Less => return None,
            Ordering::Greater => {}
            Ordering::Equal => {
                if let Some((high, low)) = first_difference((u, v), weights) {
                    above[low.index()].push(high.index());
                    below_count[high.index()] += 1;
                }
            }
        }
    }
    // Where there is a choice, letters keep the order in which the rules first mention them.
    let letters = || (0..weights.len()).filter(|&a| weights[a] > 0);
    let mut lowest: BinaryHeap<_> = letters().filter(|&a| below_count[a] == 0).map(Reverse).collect();
    let mut level = Level::new();
    while let Some(Reverse(a)) = lowest.pop() {
        level.push((Symbol(a as u32), weights[a]));
        for &high in &above[a] {
            below_count[high] -= 1;
            lowest.extend((below_count[high] == 0).then_some(Reverse(high)));
        }
    }
    (level.len() == letters().count()).then_some(level)
}

/// The first letters at which two words differ, if those without a weight are erased.
pub fn first_difference((u, v): Pair, weights: &[u64]) -> Option<(Symbol, Symbol)> {
    let [ours, theirs] = [u, v].map(|word| word.iter().copied().filter(|a| weights[a.index()] > 0));
    ours.zip(theirs).find(|(a, b)| a != b)
}
