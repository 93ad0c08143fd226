//! A string derivation that grows without looping (after Oppelt, 2008).
//!
//! A *family* is the words `u xⁿ v` for all `n ≥ 0`. A move rewrites each word of a family to the
//! word of another family with the same `n`. It rewrites `u` or `v`, or takes a head across the
//! power: a string derivation `h x →* y h`, used `n` times, gives `h xⁿ →* yⁿ h`, and likewise to
//! the left. A crossing with no step only regroups the letters, as in `a (ba)ⁿ = (ab)ⁿ a`.
//!
//! Let the moves lead from `u xⁿ v` to `s u (xᶜ)ⁿ xᵈ v t`. Then each word of the first family
//! rewrites to a word that contains another, and so on for ever. A step in `u` or `v` must be
//! strict, since the steps of a crossing are not taken when `n = 0`.

use cycterm_core::{Mode, Rule, Word};
use serde::{Deserialize, Serialize};

use super::{Derivation, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

/// The words `u xⁿ v`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    /// The word `u`.
    pub left: Word,
    /// The word `x`.
    pub block: Word,
    /// The word `v`.
    pub right: Word,
}

/// What the string derivation of a move stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Move {
    /// It rewrites the whole of `u`.
    InLeft,
    /// It rewrites the whole of `v`.
    InRight,
    /// It is `h x →* y h`, where `u` ends with `h`.
    Rightwards,
    /// It is `x h →* h y`, where `v` starts with `h`.
    Leftwards,
}

/// A family whose words rewrite to words that contain one of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pattern {
    /// The first family.
    pub start: Family,
    /// The moves, each with its string derivation.
    pub moves: Vec<(Move, Derivation)>,
}

impl Family {
    /// The family after a move whose derivation has the first and last word of `whole`, if it fits.
    pub fn after(&self, how: Move, whole: &Rule) -> Option<Family> {
        let Family { left, block, right } = self;
        let (left, block, right) = match how {
            Move::InLeft => (whole.lhs == *left).then(|| (whole.rhs.clone(), block.clone(), right.clone()))?,
            Move::InRight => (whole.lhs == *right).then(|| (left.clone(), block.clone(), whole.rhs.clone()))?,
            Move::Rightwards => {
                let head = whole.lhs.strip_suffix(&block[..])?;
                (left.strip_suffix(head)?.to_vec(), whole.rhs.strip_suffix(head)?.to_vec(), [head, right].concat())
            }
            Move::Leftwards => {
                let head = whole.lhs.strip_prefix(&block[..])?;
                ([left, head].concat(), whole.rhs.strip_prefix(head)?.to_vec(), right.strip_prefix(head)?.to_vec())
            }
        };
        Some(Family { left, block, right })
    }

    /// The numbers `c` and `d` for which its `n`th word contains word `c n + d` of `other`.
    pub fn contains(&self, other: &Family) -> Option<(usize, usize)> {
        let (x, width) = (&other.block, other.block.len());
        if width == 0 || !self.left.ends_with(&other.left) || self.block.chunks(width).any(|chunk| chunk != x) {
            return None;
        }
        let copies = self.right.chunks(width).take_while(|chunk| chunk == x).count();
        let added = (0..=copies).find(|copies| self.right[copies * width..].starts_with(&other.right))?;
        Some((self.block.len() / width, added))
    }

    fn size(&self) -> usize {
        self.left.len() + self.block.len() + self.right.len()
    }
}

impl Pattern {
    /// The witness with these moves from `start`.
    pub fn new(start: Family, moves: Vec<(Move, Derivation)>) -> Pattern {
        Pattern { start, moves }
    }

    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        [&self.start.left, &self.start.block, &self.start.right].iter().try_for_each(|w| rules.require_known(w))?;
        let (mut family, mut strict) = (self.start.clone(), false);
        for (number, (how, derivation)) in (1..).zip(&self.moves) {
            let whole = rules.replay(derivation, Mode::String, meter)?;
            meter.spend(family.size() + whole.rhs.len())?;
            let misfit = || Rejection::Invalid(format!("move {number} does not fit its family"));
            family = family.after(*how, &whole).ok_or_else(misfit)?;
            strict |= whole.strict && matches!(how, Move::InLeft | Move::InRight);
        }
        require!(strict, "there is no strict step outside the power");
        meter.spend(family.size().saturating_mul(1 + self.start.right.len() / 8))?;
        require!(family.contains(&self.start).is_some(), "the last family does not contain the first");
        Ok(())
    }
}
