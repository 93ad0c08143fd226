//! Self-stabilising protocols on rings, proofs about them as plain data, and their exact checker.
//!
//! A [`Protocol`] *stabilises* if no admissible ring of an allowed size has a [`Fault`]. Unless its
//! [`Question`] says otherwise, one process moves at a time, and the scheduler may be unfair. It is
//! [`read`] from tables in JSON, or from guarded commands:
//!
//! ```
//! use cycterm_protocol::{Checker, Defines, Proof, read};
//!
//! let text = "var x: 0..2   if left.x < x then x := left.x   legitimate: all x = left.x";
//! let checker = Checker::new(read(text.as_bytes(), &Defines::new())?, Some(4))?;
//! let verified = checker.check(Proof::new(None, 4, None), &|| false)?;
//! assert_eq!(verified.surveys()[0].most_moves, Some(5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each proof rule has a file in [`rules`] or [`livelock`] that opens with its soundness argument.
//! The rules for cycle rewriting do not carry over, since they pass to powers of a cycle, and two
//! copies of a ring with one token have two.

/// Returns [`Rejection::Invalid`](cycterm_proof::Rejection) with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(cycterm_proof::Rejection::Invalid(format!($($message)+)));
        }
    };
}

mod certificate;
mod checker;
mod error;
mod fault;
mod index;
mod language;
pub mod livelock;
mod numbering;
mod parts;
mod proof;
mod protocol;
mod question;
mod reading;
pub mod rules;
mod source;
mod steps;
mod tables;
mod tally;
mod together;
mod warnings;

pub use certificate::{Certificate, is_certificate};
pub use checker::{Checker, Verified};
pub use error::ProtocolError;
pub use fault::Fault;
#[doc(hidden)]
pub use numbering::Numbering;
pub use parts::{Count, Move, Sizes, State};
pub use proof::Proof;
pub use protocol::{MAX_SIZE, Protocol};
pub use question::{Fairness, Goal, Question, Scheduler};
pub use reading::{is_protocol, read, read_for};
pub use rules::behaviour::Behaviour;
pub use source::{Command, Defines, Source};
pub use warnings::{Warning, warnings};
