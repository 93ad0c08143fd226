//! The search for proofs. It is untrusted: [`prove`] gives an answer only as a
//! [`Verified`](cycterm_proof::Verified), which the checker alone can make.
//!
//! ```
//! use cycterm_search::{Options, Outcome, prove};
//!
//! let problem = "ab -> ba".parse()?;
//! let Outcome::Settled(verified) = prove(&problem, &Options::default()).outcome else { panic!() };
//! assert_eq!(verified.answer(), cycterm_proof::Answer::No);
//! # Ok::<(), cycterm_core::ReadError>(())
//! ```

mod backend;
mod branch;
mod budget;
mod lp;
mod no;
mod options;
mod portfolio;
mod prover;
mod sat;
mod schedule;
mod scheduler;
mod shorten;
mod strategy;
mod technique;
mod yes;

pub use backend::Backend;
pub use budget::Stop;
#[doc(hidden)]
pub use no::enumerate_closures;
pub use options::{Control, Encoding, Options};
pub use portfolio::Attempt;
pub use prover::{Outcome, Report, prove};
pub use strategy::Strategy;
