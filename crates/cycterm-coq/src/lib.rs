//! Answers as theorems of Coq.
//!
//! The library in `theories` defines rewriting, and has for each proof rule a test and the theorem
//! that the test is sound. A [`Script`] states the answer to a problem and proves it by running
//! those tests. [`Coq`] has it confirmed. Only the statement needs to be right: all else that this
//! crate writes is a hint, which Coq tests.

mod cache;
mod coqc;
mod data;
mod error;
mod library;
mod packed;
mod refutation;
mod script;
mod statement;
mod steps;
mod term;

pub use coqc::Coq;
pub use error::{CoqError, Unsupported};
pub use script::Script;
