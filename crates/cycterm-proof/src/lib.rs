//! Proofs of termination and non-termination as plain data, and their exact checker.
//!
//! [`check`] recomputes everything that a [`Proof`] claims, in exact arithmetic and with bounded
//! work. Only it can make a [`Verified`], so whoever holds one holds a checked answer.
//!
//! Each proof rule has a file in [`steps`] or [`witness`] that opens with its soundness argument.
//! Two facts serve many of them.
//!
//! - **Powers.** A step on the cycle `[w]` gives `n` steps with the same rule on `[wⁿ]`. So an
//!   argument for termination may assume that every non-empty cycle is as long as it needs.
//! - **Strings are cycles.** A string derivation is a cycle derivation. So a step that is sound
//!   for cycles is sound for strings, and a string loop refutes cycle termination.

mod certificate;
mod checker;
mod goal;
mod meter;
mod proof;
pub mod steps;
pub mod tiles;
pub mod witness;

pub use certificate::{Certificate, CertificateError};
pub use checker::{Stage, Verified, check, check_with};
pub use goal::Goal;
pub use meter::{Meter, Rejection};
pub use proof::{Answer, Proof, Reduction, Refutation, Step};
