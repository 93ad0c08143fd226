//! Weights of tiles.
//!
//! Each tile has a weight in ℕ, and a cycle weighs the sum over its cyclic factors. (A string
//! weighs the sum over its factors, after padding.) A step with `l -> r` changes only the tiles
//! of `x l y`, where `x` and `y` are one letter shorter than a tile; by powers, a cycle is long
//! enough to have such a factor. The [margin](crate::tiles::Margins) of a rule is its least loss
//! of weight over all contexts that can occur. If no margin is negative, the rules with a
//! positive margin or without any context are applied only finitely often in a derivation that
//! keeps to the tiles.
//!
//! With tiles of width 1 this is counting letters.

use cycterm_core::Word;
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};
use serde::{Deserialize, Serialize};

use crate::meter::{cite, require};
use crate::tiles::{Margins, TileSet, Tiling};
use crate::{Goal, Meter, Rejection};

const MAX_DIGITS: usize = 200;

/// A natural number of any size, written in JSON as a string of decimal digits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Weight(pub BigUint);

impl TryFrom<String> for Weight {
    type Error = String;

    fn try_from(digits: String) -> Result<Self, String> {
        let number = Some(digits).filter(|digits| digits.len() <= MAX_DIGITS).and_then(|digits| digits.parse().ok());
        number.map(Weight).ok_or_else(|| format!("a weight is a natural number of at most {MAX_DIGITS} digits"))
    }
}

impl From<Weight> for String {
    fn from(weight: Weight) -> String {
        weight.0.to_string()
    }
}

/// Weights for the tiles of a tiling.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TileWeights {
    /// Which tiles there are.
    pub tiling: Tiling,
    /// Tiles with their weights. The others weigh nothing.
    pub weights: Vec<(Word, Weight)>,
}

impl TileWeights {
    /// For each rule, whether it loses weight in every context. None may gain any.
    pub(crate) fn decreasing(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        let problem = &goal.problem;
        let tiles = TileSet::new(goal, self.tiling, meter)?;
        let mut weights = vec![BigInt::zero(); tiles.len()];
        for (tile, Weight(weight)) in &self.weights {
            // A certificate with a longer weight could not be read again.
            require!(weight.bits() <= 3 * MAX_DIGITS as u64, "a weight is too large");
            let index =
                tiles.index_of(tile).ok_or_else(|| Rejection::Invalid("a weight is not for a tile".to_owned()))?;
            require!(weights[index].is_zero(), "a tile has two weights");
            weights[index] = weight.clone().into();
        }
        let margins = Margins::new(problem, &tiles, meter)?.evaluate(&weights);
        for (rule, margin) in problem.rules.iter().zip(&margins) {
            require!(
                !margin.as_ref().is_some_and(BigInt::is_negative),
                "the rule {} can gain weight",
                cite(problem, rule)
            );
        }
        Ok(margins.iter().map(|margin| margin.as_ref().is_none_or(BigInt::is_positive)).collect())
    }
}
