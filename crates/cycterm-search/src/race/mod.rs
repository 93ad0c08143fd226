//! Carries a plan out: techniques race on a goal, and all start again when one removes a rule.

mod attempt;
mod heat;
mod opening;
mod portfolio;
mod prover;
mod shorten;

pub use heat::{Attempt, contained};
#[cfg(test)]
pub use portfolio::Inner;
pub use prover::{Outcome, Report, prove};
