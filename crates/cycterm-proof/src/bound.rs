//! Bounds on the length of derivations.
//!
//! If one step removes all strict rules by a natural number that no step increases and each strict
//! step decreases, then the first value bounds the number of strict steps. On a word of `n` letters
//! - a sum of tile weights, and a tropical or arctic trace, is at most linear in `n`;
//! - so is the cost of its path through state 0 of a match automaton, if an edge costs more than a
//!   whole right side of higher edges;
//! - an entry of a product of natural matrices is at most exponential in `n`.
//!
//! Steps that look only at closures or at recurrent tiles say nothing about the other words, and
//! several rounds can multiply or stack their bounds. Neither gives a bound here.

use crate::Verified;
use crate::language::{Proof, Step};
use crate::steps::matrices::Domain;
use crate::tiles::Scope;

/// How the number of strict steps in a derivation can grow with the length of its first word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Growth {
    /// At most linearly.
    Linear,
    /// At most exponentially.
    Exponential,
}

impl Verified {
    /// The bound that the checked proof gives, if it gives one.
    pub fn bound(&self) -> Option<Growth> {
        let Proof::Termination(steps) = self.full_proof() else { return None };
        match &steps[..] {
            [Step::Matrices(interpretation)] if interpretation.domain == Domain::Natural => Some(Growth::Exponential),
            [Step::Matrices(_) | Step::SignedMatrices(_)] => Some(Growth::Linear),
            [Step::TileWeights(weights)] if weights.tiling.scope == Scope::All => Some(Growth::Linear),
            [Step::MatchBounds(automaton)] if automaton.accepting.is_none() => Some(Growth::Linear),
            _ => None,
        }
    }
}
