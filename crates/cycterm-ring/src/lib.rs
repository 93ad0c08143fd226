//! The search for proofs about ring protocols. It is untrusted: [`verify`] gives an answer only as a
//! [`Verified`](cycterm_protocol::Verified), which the checker alone can make.
//!
//! ```
//! use cycterm_protocol::{Checker, Defines, read};
//! use cycterm_ring::{Outcome, verify};
//!
//! let text = "var x: bool   if x != left.x then x := left.x   legitimate: all x = left.x";
//! let checker = Checker::new(read(text.as_bytes(), &Defines::new())?, None)?;
//! let Outcome::Settled(verified) = verify(checker, &Default::default()).outcome else { Err("MAYBE")? };
//! assert_eq!(verified.proof().failure.as_ref().map(|run| run.size()), Some(3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod argument;
mod closed_runs;
mod findings;
mod race;
mod samples;
mod schedulers;
mod simplify;
mod technique;
mod tidy;

pub use race::{Outcome, Report, verify};
