//! Proofs of termination and non-termination as plain data, and their exact checker.
//!
//! [`Verified::new`] recomputes everything that a [`language::Proof`] claims, in exact arithmetic and
//! with bounded work. Nothing else can make a [`Verified`], so whoever holds one holds a checked answer.
//!
//! Each proof rule has a file in [`steps`] or [`witness`] that opens with its soundness argument.
//! Three facts serve many of them.
//!
//! - **The empty cycle can be ignored.** Suppose `[ε] →⁺ [ε]` with a strict step. Replay that on a
//!   high power, cut open, and skip the steps that the cut disturbs. They stay near the ends, so
//!   this is a string loop `ε →⁺ w` with a strict step, and it runs beside any letter. So if a
//!   derivation has infinitely many strict steps, one does that never meets the empty cycle.
//!   Goals speak of such derivations only.
//! - **Powers.** A step on the cycle `[w]` gives `n` steps with the same rule on `[wⁿ]`. So an
//!   argument for termination may assume that every cycle is as long as it needs.
//! - **Strings are cycles.** A string derivation is a cycle derivation. So a removal of rules that is
//!   sound for cycles is sound for strings, and a string loop refutes cycle termination.
//!
//! Hash tables get a random seed, so that no certificate can be made of keys that collide. Nothing
//! that a step leaves depends on their order.

mod answer;
mod bound;
mod certificate;
mod checker;
mod components;
mod goal;
pub mod language;
mod meter;
pub mod steps;
pub mod tiles;
mod version_1;
pub mod witness;

pub use answer::Answer;
pub use bound::Growth;
pub use certificate::{Certificate, CertificateError};
pub use checker::{Verified, check, check_with};
#[doc(hidden)]
pub use components::component_numbers;
pub use goal::{Goal, Stage};
pub use meter::{Meter, Rejection};
pub use version_1::{Proof, Reduction, Refutation, Step, VERSION_1_RULES};
