//! Block transport: finite sets of heads `H` and blocks `B` such that each `b h` rewrites, by a
//! string derivation, to some `h' w` with `h'` in `H` and `w` in `B⁺` (or the mirror image of this).
//!
//! A cycle of one head and at least one block has a block next to its head. It so rewrites to
//! another cycle of one head and at least one block, and so on for ever.
//!
//! A crossing may have no strict step, or no step at all. Call a block *strict* if all its
//! crossings have one. There must be such a block, and its crossings must leave one. A cycle with
//! a strict block then always keeps one, and the head comes to it after finitely many crossings.

use cycterm_core::{Mode, Rule, Symbol, Word};
use foldhash::HashMap;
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
    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        require!(!self.heads.is_empty(), "there is no head");
        require!(self.blocks.iter().all(|block| !block.is_empty()), "a block is empty");
        let mut by_start = HashMap::default();
        for crossing in &self.crossings {
            let whole = rules.replay(crossing, Mode::String, meter)?;
            meter.store(whole.rhs.len() / 8)?;
            by_start.insert(&crossing.start, whole);
        }
        let mut crossings: Vec<Vec<&Rule>> = Vec::new();
        for block in &self.blocks {
            let crossing = |head: &Word| {
                meter.spend(8 + head.len() + block.len())?;
                let start =
                    if self.direction == Direction::Left { [&block[..], head] } else { [&head[..], block] }.concat();
                by_start.get(&start).ok_or_else(|| Rejection::Invalid("some head does not cross some block".to_owned()))
            };
            crossings.push(self.heads.iter().map(crossing).collect::<Result<_, _>>()?);
        }
        let is_strict: Vec<bool> = crossings.iter().map(|own| own.iter().all(|crossing| crossing.strict)).collect();
        require!(is_strict.contains(&true), "no block is always crossed with a strict step");
        for (own, &strict) in crossings.iter().zip(&is_strict) {
            for crossing in own {
                let mut best = None;
                for head in &self.heads {
                    meter.spend(1 + head.len())?;
                    if let Some(behind) = self.direction.behind(&crossing.rhs, head).filter(|behind| !behind.is_empty())
                    {
                        best = best.max(self.factorise(behind, &is_strict, meter)?);
                    }
                }
                require!(best.is_some(), "a crossing does not end in a head with blocks behind it");
                require!(best >= Some(strict), "a crossing of a strict block leaves none");
            }
        }
        Ok(())
    }

    /// `None` if the word is no product of blocks, and else whether one of them can be strict.
    fn factorise(&self, word: &[Symbol], is_strict: &[bool], meter: &mut Meter) -> Result<Option<bool>, Rejection> {
        meter.spend(word.len().saturating_mul(self.blocks.iter().map(|block| 1 + block.len() / 8).sum()))?;
        let mut prefixes = vec![None; word.len() + 1];
        prefixes[0] = Some(false);
        for at in 0..word.len() {
            let Some(has_strict) = prefixes[at] else { continue };
            for (block, &strict) in self.blocks.iter().zip(is_strict).filter(|(block, _)| word[at..].starts_with(block))
            {
                prefixes[at + block.len()] = prefixes[at + block.len()].max(Some(has_strict || strict));
            }
        }
        Ok(prefixes[word.len()])
    }
}
