//! The proof language: all proof rules, as types that later releases can add to.
//!
//! New code uses these types. Those of the same names at the root of the crate are closed, and
//! hold only the rules of certificate format 1.

mod claim;
mod proof;
mod refutation;
mod step;
mod table;
mod termination;

pub use claim::Claim;
pub use proof::Proof;
pub use refutation::{Reduction, Refutation, Witness};
pub use step::Step;
