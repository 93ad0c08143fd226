//! Words with a power in them, and the moves that change them.

use cycterm_core::{Rule, Symbol, Word};
use cycterm_proof::witness::{Direction, Family};
use num_integer::Integer;

use super::crossings::Crossing;

/// The words that come from putting `n` copies of `block` into `word` at `gap`.
#[derive(Clone, Default)]
pub struct Power {
    pub word: Word,
    pub gap: usize,
    pub block: Word,
}

impl Power {
    pub fn size(&self) -> usize {
        self.word.len() + self.block.len()
    }

    /// The first and last place at which the gap could be as well.
    pub fn range(&self) -> [usize; 2] {
        let (left, right) = self.word.split_at(self.gap);
        let back = left.iter().rev().zip(self.block.iter().rev().cycle()).take_while(|(a, b)| a == b).count();
        let on = right.iter().zip(self.block.iter().cycle()).take_while(|(a, b)| a == b).count();
        [self.gap - back, self.gap + on]
    }

    /// Moves the gap to a place in its range. The words stay the same.
    pub fn slide(&mut self, gap: usize) {
        let turn = (gap as isize - self.gap as isize).rem_euclid(self.block.len() as isize);
        self.block.rotate_left(turn as usize);
        self.gap = gap;
    }

    pub fn extend(&mut self, [left, right]: [&[Symbol]; 2]) {
        self.word.splice(..0, left.iter().copied());
        self.word.extend_from_slice(right);
        self.gap += left.len();
    }

    /// Puts `n + 1` for `n`.
    pub fn unroll(&mut self) {
        self.word.splice(self.gap..self.gap, self.block.iter().copied());
    }

    /// Puts `factor · n` for `n`.
    pub fn scale(&mut self, factor: usize) {
        self.block = self.block.repeat(factor);
    }

    /// The place nearest to the gap that is in its range and not inside `word[from..to]`.
    pub fn gap_outside(&self, from: usize, to: usize) -> Option<usize> {
        let [first, last] = self.range();
        let places = [(first <= from).then(|| self.gap.min(from)), (to <= last).then(|| self.gap.max(to))];
        places.into_iter().flatten().min_by_key(|place| place.abs_diff(self.gap))
    }

    /// Rewrites a redex that the gap is not inside.
    pub fn rewrite(&mut self, rule: &Rule, at: usize) {
        self.word.splice(at..at + rule.lhs.len(), rule.rhs.iter().copied());
        if at < self.gap {
            self.gap = self.gap + rule.rhs.len() - rule.lhs.len();
        }
    }

    /// What must be added to the word for the head to stand next to the gap, if that is possible.
    pub fn lacks<'c>(&self, Crossing { direction, head, .. }: &'c Crossing) -> Option<[&'c [Symbol]; 2]> {
        let (left, right) = self.word.split_at(self.gap);
        match direction {
            Direction::Right if left.ends_with(head) => Some([&[], &[]]),
            Direction::Right => Some([head.strip_suffix(left)?, &[]]),
            Direction::Left if right.starts_with(head) => Some([&[], &[]]),
            Direction::Left => Some([&[], head.strip_prefix(right)?]),
        }
    }

    /// The factor that makes the block a power of that of `crossing`, which has the same root.
    pub fn factor_for(&self, crossing: &Crossing) -> usize {
        crossing.block.len() / crossing.block.len().gcd(&self.block.len())
    }

    pub fn cross(&mut self, crossing: &Crossing) {
        self.block = crossing.image.repeat(self.block.len() / crossing.block.len());
        match crossing.direction {
            Direction::Right => self.gap -= crossing.head.len(),
            Direction::Left => self.gap += crossing.head.len(),
        }
    }

    pub fn family(&self) -> Family {
        let (left, right) = self.word.split_at(self.gap);
        Family { left: left.to_vec(), block: self.block.clone(), right: right.to_vec() }
    }

    /// A place for the gap at which each of these words contains one of `other`.
    pub fn place_containing(&self, other: &Power) -> Option<usize> {
        if !self.block.len().is_multiple_of(other.block.len()) || self.word.len() < other.word.len() {
            return None;
        }
        let ([first, last], wanted) = (self.range(), other.family());
        (first..=last).filter(|&gap| self.word[..gap].ends_with(&wanted.left)).find(|&gap| {
            let mut moved = self.clone();
            moved.slide(gap);
            moved.family().contains(&wanted).is_some()
        })
    }
}
