//! A string loop that is too long to write down: a transport system (after Waldmann's matchbox).
//!
//! There is a list of words called *blocks*, and a *pivot* `p` that is a product of blocks. The
//! pivot crosses each block `b` by a string derivation `b p →* p φ(b)`, where `φ(b)` is a product
//! of blocks again. So it crosses any product `w` of blocks, and `w pᵏ →* pᵏ φᵏ(w)`.
//!
//! Let `x` be the first block, and let `φᵏ(x)` have `x` followed by `k` pivots, with any blocks
//! between them. These pivots can cross those blocks one after another, which gives the factor
//! `x pᵏ`. So `x pᵏ` starts a loop, which is strict if `k ≥ 1` and the crossing of `x` is.
//!
//! The word `φᵏ(x)` is never built. A scanner that waits for `x` and then counts pivots has few
//! states, and what it does on each `φʲ⁺¹(b)` follows from what it does on each `φʲ(b)`.

use cycterm_core::{Mode, Word};
use serde::{Deserialize, Serialize};

use super::{Derivation, Rules};
use crate::meter::require;
use crate::{Meter, Rejection};

/// Blocks, and a pivot that moves left across them. A product of blocks is a list of their indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pivot {
    /// The blocks. The loop starts with the first.
    pub blocks: Vec<Word>,
    /// The product `p`.
    pub pivot: Vec<usize>,
    /// The product `φ(b)` for each block.
    pub images: Vec<Vec<usize>>,
    /// The string derivation `b p →* p φ(b)` for each block.
    pub crossings: Vec<Derivation>,
    /// The number `k`.
    pub rounds: usize,
}

/// The state of the scanner after a word, and the number of pivots that it has counted there. In
/// state `s` it has just read the first `s` blocks of the pivot. The last state waits for `x`.
type Effect = (usize, usize);

impl Pivot {
    /// The witness with the fewest rounds, if at most `limit` rounds give a loop.
    pub fn with_fewest_rounds(
        blocks: Vec<Word>,
        pivot: Vec<usize>,
        images: Vec<Vec<usize>>,
        crossings: Vec<Derivation>,
        limit: usize,
        meter: &mut Meter,
    ) -> Result<Option<Pivot>, Rejection> {
        let witness = Pivot { blocks, pivot, images, crossings, rounds: limit };
        let fewest = (1..).zip(witness.pivots_by_round(meter)?).find(|(rounds, pivots)| pivots >= rounds);
        Ok(fewest.map(|(rounds, _)| Pivot { rounds, ..witness }))
    }

    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        let pivots = self.pivots_by_round(meter)?;
        require!(pivots.last() >= Some(&self.rounds), "the rounds give back fewer pivots than they take");
        let pivot = self.product(&self.pivot, meter)?;
        for (index, crossing) in self.crossings.iter().enumerate() {
            let whole = rules.replay(crossing, Mode::String, meter)?;
            meter.spend(pivot.len())?;
            require!(
                whole.lhs.strip_suffix(&pivot[..]) == Some(&self.blocks[index]),
                "a crossing does not start with its block and the pivot"
            );
            require!(
                whole.rhs.strip_prefix(&pivot[..]) == Some(&self.product(&self.images[index], meter)?),
                "a crossing does not end with the pivot and the image of its block"
            );
            require!(whole.strict || index > 0, "the crossing of the first block has no strict step");
        }
        Ok(())
    }

    fn product(&self, factors: &[usize], meter: &mut Meter) -> Result<Word, Rejection> {
        factors.iter().try_for_each(|&factor| meter.store(1 + self.blocks[factor].len() / 8))?;
        Ok(factors.iter().flat_map(|&factor| self.blocks[factor].iter().copied()).collect())
    }

    /// For `j` from 1 to `k`, how many pivots follow the first `x` in `φʲ(x)`, at least.
    fn pivots_by_round(&self, meter: &mut Meter) -> Result<Vec<usize>, Rejection> {
        let (blocks, waiting) = (self.blocks.len(), self.pivot.len());
        require!(self.images.len() == blocks && self.crossings.len() == blocks, "not every block has one crossing");
        require!(!self.pivot.is_empty(), "the pivot is empty");
        require!(self.images.iter().flatten().chain(&self.pivot).all(|&b| b < blocks), "a factor is not a block");
        meter.store(self.rounds.saturating_add(blocks.saturating_mul(waiting + 1)))?;
        meter.spend(blocks.saturating_mul(waiting.saturating_pow(3)))?;

        let mut effects: Vec<Vec<Effect>> =
            (0..blocks).map(|block| (0..=waiting).map(|state| self.scan(state, block)).collect()).collect();
        let mut pivots = Vec::new();
        for _ in 0..self.rounds {
            self.images.iter().try_for_each(|image| meter.spend((10 + image.len()).saturating_mul(waiting + 1)))?;
            let read = |(state, count): Effect, &block: &usize| {
                let (next, more) = effects[block][state];
                (next, count.saturating_add(more))
            };
            let on_image =
                |image: &Vec<usize>| (0..=waiting).map(|state| image.iter().fold((state, 0), read)).collect();
            effects = self.images.iter().map(on_image).collect();
            pivots.push(effects[0][waiting].1);
        }
        Ok(pivots)
    }

    fn scan(&self, state: usize, block: usize) -> Effect {
        if state == self.pivot.len() {
            return (if block == 0 { 0 } else { state }, 0);
        }
        let read = [&self.pivot[..state], &[block]].concat();
        let matched = (1..=read.len()).rev().find(|&length| read.ends_with(&self.pivot[..length])).unwrap_or(0);
        if matched == self.pivot.len() { (0, 1) } else { (matched, 0) }
    }
}
