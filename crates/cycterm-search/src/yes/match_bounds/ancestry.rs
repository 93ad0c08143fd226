//! Where the states of an automaton come from, as far back as a few steps.
//!
//! A path is made for a redex, whose lowest letter lies on an earlier path, and so on. Paths at a
//! ceiling are shared if their last few ancestors agree, as calls are in a k-CFA program analysis.

use std::hash::{BuildHasher, Hash};

use cycterm_core::Symbol;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Pivot, State};

/// The most that can be remembered: see [`Ancestry::class`].
pub const LONGEST_MEMORY: usize = 5;

/// For each state, hashes of its place on its path together with 0, 1, 2… ancestors. A collision
/// only shares one path more.
#[derive(Default)]
pub struct Ancestry(FxHashMap<State, [u64; LONGEST_MEMORY - 1]>);

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

impl Ancestry {
    /// What is remembered of a redex: with a `memory` of 0 nothing, with 1 the position of its
    /// lowest letter, with 2 also where on which right side that letter lies, and so on.
    pub fn class(&self, ((origin, letter), position): Pivot, memory: usize) -> u64 {
        match memory {
            0 => 0,
            1 => position as u64,
            _ => hash((position, letter, self.0.get(&origin).map(|hashes| hashes[memory - 2]))),
        }
    }

    /// Records the start of the paths for a rule and a redex.
    pub fn add_root(&mut self, root: State, rule: usize, pivot: Pivot) {
        let hashes =
            std::array::from_fn(|depth| hash((rule, self.class(pivot, if depth == 0 { 0 } else { depth + 1 }))));
        self.0.insert(root, hashes);
    }

    pub fn add_child(&mut self, parent: State, letter: Symbol, child: State) {
        self.0.insert(child, self.0[&parent].map(|above| hash((above, letter))));
    }
}
