//! Block transport: finite sets of heads `H` and blocks `B` such that each `b h` rewrites, by a
//! string derivation with a strict step, to some `h' w` with `h'` in `H` and `w` in `B⁺` (or the
//! mirror image of this).
//!
//! A cycle of one head and at least one block has a block next to its head. It so rewrites to
//! another cycle of one head and at least one block, and so on for ever.

use cycterm_core::{Mode, Symbol, Word};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Derivation, Direction, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

/// Heads, blocks, and how each head crosses each block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transport {
    /// The way the heads move.
    pub direction: Direction,
    /// The set `H`.
    pub heads: Vec<Word>,
    /// The set `B`.
    pub blocks: Vec<Word>,
    /// A string derivation from each block with each head, in any order.
    pub crossings: Vec<Derivation>,
}

impl Transport {
    pub(super) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        require!(!self.heads.is_empty() && !self.blocks.is_empty(), "there must be a head and a block");
        require!(self.blocks.iter().all(|block| !block.is_empty()), "a block is empty");
        let mut closed = FxHashSet::default();
        for crossing in &self.crossings {
            let whole = rules.replay_strict(crossing, Mode::String, meter)?;
            let mut is_closed = false;
            for head in &self.heads {
                meter.spend(1 + head.len())?;
                if let Some(behind) = self.direction.behind(&whole.rhs, head) {
                    is_closed |= self.is_made_of_blocks(behind, meter)?;
                }
            }
            require!(is_closed, "a crossing does not end in a head with blocks behind it");
            closed.insert(whole.lhs);
        }
        for head in &self.heads {
            for block in &self.blocks {
                meter.spend(8 + head.len() + block.len())?;
                let word =
                    if self.direction == Direction::Left { [&block[..], head] } else { [&head[..], block] }.concat();
                require!(closed.contains(&word), "some head does not cross some block");
            }
        }
        Ok(())
    }

    fn is_made_of_blocks(&self, word: &[Symbol], meter: &mut Meter) -> Result<bool, Rejection> {
        meter.spend(word.len().saturating_mul(self.blocks.iter().map(|block| 1 + block.len() / 8).sum()))?;
        let mut is_boundary = vec![false; word.len() + 1];
        for at in 0..word.len() {
            if at == 0 || is_boundary[at] {
                self.blocks
                    .iter()
                    .filter(|block| word[at..].starts_with(block))
                    .for_each(|block| is_boundary[at + block.len()] = true);
            }
        }
        Ok(is_boundary[word.len()])
    }
}
