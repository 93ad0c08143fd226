//! Answers as theorems of Coq.
//!
//! The library in `theories` defines rewriting, and has for each proof rule a test and the theorem
//! that the test is sound. A [`Script`] states the answer to a problem and proves it by running
//! those tests. [`Coq`] has it confirmed. Only the statement needs to be right: all else that this
//! crate writes is a hint, which Coq tests.

mod assumptions;
mod cache;
mod compilation;
mod coqc;
mod data;
mod error;
mod installation;
mod job;
mod library;
mod packed;
mod refutation;
mod replay;
mod ring;
mod sceptic;
mod script;
mod statement;
mod steps;
mod term;
#[cfg(test)]
mod tests;

pub use coqc::{Coq, Library};
pub use error::{CoqError, Unsupported};
pub use script::Script;

/// The proof rules that the library has, named as in [`Proof::rules_used`](cycterm_proof::language::Proof::rules_used).
#[rustfmt::skip]
pub const PROOF_RULES: &[&str] = &[
    "matrices", "tile-weights", "match-bounds", "path-order", "tiling", "labelling", "mirror", "circulation",
    "signed-matrices", "generalisation", "inversion", "padding", "capped-match-bounds", "idle-rules", "created-pairs",
    "dependency-pairs", "dependency-graph", "recurrent", "forward-closures", "overlap-closures",
    "transform", "split", "shift", "rotate", "phi",
    "restrict", "weak-rules-terminate", "string-loop", "cycle-loop", "head", "transport", "morphism", "automaton",
    "pivot", "pattern", "order",
];
