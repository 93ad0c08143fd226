//! The search for proofs. It is untrusted: [`prove`] gives an answer only as a
//! [`Verified`](cycterm_proof::Verified), which the checker alone can make.
//!
//! This parses a problem, proves it, and checks the stored proof again:
//!
//! ```
//! use cycterm_proof::{Answer, Certificate};
//! use cycterm_search::{Options, Outcome, prove};
//!
//! let problem: cycterm_core::Problem = "ab -> ba".parse()?;
//! let Outcome::Settled(proved) = prove(&problem, &Options::default()).outcome else { Err("MAYBE")? };
//! let json = Certificate::from(&proved).to_json();
//! assert_eq!(Certificate::from_json(json.as_bytes())?.check(&problem)?.answer(), Answer::No);
//! # Ok::<(), Box<dyn std::error::Error>>(())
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

/// Makes the example of the manual a test.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/install.md")]
struct Manual;
