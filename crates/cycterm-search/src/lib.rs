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

// Each folder imports only from those above it.
mod options; // what a caller can choose

#[allow(missing_docs, reason = "public only through the toolkit")]
mod technique; // what a technique is, and what it may spend

#[allow(missing_docs, reason = "public only through the toolkit")]
mod solvers; // SAT, LP and external provers

mod either; // the techniques: for either answer, for NO and for YES
mod no;
mod yes;

mod plan; // who runs on which goal

mod race; // carries the plan out

#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use no::enumerate_closures;
pub use options::{Backend, Control, Encoding, Options, Strategy, Vocabulary};
pub use race::{Attempt, Outcome, Report, prove};
pub use technique::{Allocator, Stop, set_allocator};

/// The budget and the solvers, for the other crates of cycterm. They may change in any release.
#[doc(hidden)]
pub mod toolkit {
    pub use crate::options::Guest;
    pub use crate::race::contained;
    pub use crate::solvers::{lp, sat};
    pub use crate::technique::{Budget, Node, PATIENCE, STEP_WORK};
}
