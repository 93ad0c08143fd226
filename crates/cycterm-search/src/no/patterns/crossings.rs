//! The closures that take a head across a block: `h x →⁺ y h`, and `x h →⁺ h y`.

use cycterm_core::{Problem, Symbol, Word};
use cycterm_proof::witness::{Direction, Rewrite};
use rustc_hash::FxHashMap;

use crate::no::closures::{Closures, Order};
use crate::no::store::Id;
use crate::technique::{Budget, Stop};

const LONGEST_HEAD: usize = 8;
pub const LONGEST_BLOCK: usize = 12;

#[derive(Clone)]
pub struct Crossing {
    pub direction: Direction,
    pub head: Word,
    /// The word `x`.
    pub block: Word,
    /// The word `y`.
    pub image: Word,
    pub steps: Vec<Rewrite>,
}

impl Crossing {
    /// The steps that take the head across this many copies of the block.
    pub fn repeated(&self, copies: usize) -> Vec<Rewrite> {
        let offset = |copy: usize| match self.direction {
            Direction::Right => copy * self.image.len(),
            Direction::Left => (copies - 1 - copy) * self.block.len(),
        };
        let moved = |copy| self.steps.iter().map(move |step| Rewrite { at: step.at + offset(copy), ..*step });
        (0..copies).flat_map(moved).collect()
    }
}

/// The shortest word of which `word` is a power.
pub fn root(word: &[Symbol]) -> &[Symbol] {
    let is_period = |&n: &usize| word.len().is_multiple_of(n) && word[n..] == word[..word.len() - n];
    &word[..(1..word.len()).find(is_period).unwrap_or(word.len())]
}

pub struct Crossings {
    pub all: Vec<Crossing>,
    by_root: FxHashMap<Word, Vec<usize>>,
}

impl Crossings {
    /// Those among the first `limit` closures.
    pub fn new(problem: &Problem, limit: usize, budget: &Budget) -> Result<Crossings, Stop> {
        let mut closures =
            Closures::new(problem, Order { sides: [true, true], backwards: false, costs: [1, 1] }, budget)?;
        while closures.len() < limit && closures.expand() {
            budget.check()?;
        }
        let (mut crossings, mut buffer) = (Crossings { all: Vec::new(), by_root: FxHashMap::default() }, Word::new());
        for id in 0..closures.len() as Id {
            budget.check()?;
            let closure = closures.get(id, &mut buffer);
            let (source, target) = (closure.source, closure.target);
            for length in 0..source.len().min(target.len()).min(LONGEST_HEAD + 1) {
                let (ahead, behind) = (source.len() - length, target.len() - length);
                let readings = [
                    (Direction::Right, [&source[..length], &target[behind..], &source[length..], &target[..behind]]),
                    (Direction::Left, [&source[ahead..], &target[..length], &source[..ahead], &target[length..]]),
                ];
                for (direction, [head, head_after, block, image]) in readings {
                    if head == head_after
                        && ahead.max(behind) <= LONGEST_BLOCK
                        && (length > 0 || direction == Direction::Right)
                    {
                        let [head, block, image] = [head, block, image].map(<[_]>::to_vec);
                        crossings.add(Crossing { direction, head, block, image, steps: Vec::new() }, &closures, id);
                    }
                }
            }
        }
        Ok(crossings)
    }

    /// Adds a crossing unless it only repeats another.
    fn add(&mut self, new: Crossing, closures: &Closures, id: Id) {
        let similar = self.by_root.entry(root(&new.block).to_vec()).or_default();
        let is_repeated = |old: &Crossing| {
            (old.direction, &old.head) == (new.direction, &new.head)
                && new.block.len().is_multiple_of(old.block.len())
                && old.image.repeat(new.block.len() / old.block.len()) == new.image
        };
        if !similar.iter().any(|&old| is_repeated(&self.all[old])) {
            similar.push(self.all.len());
            self.all.push(Crossing { steps: closures.derivation(id, &[], &[]).steps, ..new });
        }
    }

    /// The indices of the crossings whose block has the same root as `block`.
    pub fn across(&self, block: &[Symbol]) -> &[usize] {
        self.by_root.get(root(block)).map_or(&[], Vec::as_slice)
    }
}
