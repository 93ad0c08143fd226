//! A travelling head: a string derivation `xⁱ h →⁺ h xʲ` with `j ≥ i ≥ 1`, or its mirror image.
//!
//! On a cycle `h xʲ` is `xʲ h`, which has `xⁱ h` as a factor, so the derivation applies again, and
//! so on for ever. A head that leaves a rotation `y = x₂x₁` of `x = x₁x₂` behind is a special
//! case: `h x₂` is then a head in this sense, as `yʲ x₂ = x₂ xʲ`.

use cycterm_core::{Mode, Symbol, Word};
use serde::{Deserialize, Serialize};

use super::{Derivation, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

/// The way a head moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// It consumes what is on its left.
    Left,
    /// It consumes what is on its right.
    Right,
}

impl Direction {
    /// What lies ahead of the head in a word that it is about to cross.
    pub(super) fn ahead<'a>(self, word: &'a [Symbol], head: &[Symbol]) -> Option<&'a [Symbol]> {
        if self == Direction::Left { word.strip_suffix(head) } else { word.strip_prefix(head) }
    }

    /// What lies behind the head in a word that it has crossed.
    pub(super) fn behind<'a>(self, word: &'a [Symbol], head: &[Symbol]) -> Option<&'a [Symbol]> {
        if self == Direction::Left { word.strip_prefix(head) } else { word.strip_suffix(head) }
    }
}

/// A head that crosses copies of one block and leaves at least as many.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Head {
    /// The way it moves.
    pub direction: Direction,
    /// The word `h`.
    pub head: Word,
    /// The word `x`.
    pub block: Word,
    /// The string derivation.
    pub derivation: Derivation,
}

impl Head {
    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        require!(!self.block.is_empty(), "the block is empty");
        let whole = rules.replay_strict(&self.derivation, Mode::String, meter)?;
        let copies = |word: Option<&[Symbol]>| {
            let blocks = word?.chunks(self.block.len());
            blocks.clone().all(|block| block == self.block).then_some(blocks.len())
        };
        let crossed = copies(self.direction.ahead(&whole.lhs, &self.head));
        let left_behind = copies(self.direction.behind(&whole.rhs, &self.head));
        require!(crossed >= Some(1), "the first word is not the head with blocks ahead of it");
        require!(left_behind >= crossed, "the last word is not the head with at least as many blocks behind it");
        Ok(())
    }
}
