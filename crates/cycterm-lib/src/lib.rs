//! cycterm as a library. It reads rewrite rules, proves or disproves their termination on cycles or on
//! strings, checks stored proofs, and writes proofs as text, HTML, LaTeX or Coq. The module [`ring`] does the
//! same for ring protocols. The command, the web page and the Python package are all built on this crate.
//!
//! ```
//! use cycterm_lib::{Answer, Certificate, Control, Format, Options, Rules, check, prove};
//!
//! let rules: Rules = "aa -> aba".parse()?;
//! let outcome = prove(&rules, &Options::default())?;
//! assert_eq!(outcome.answer(), Answer::Yes);
//! assert!(outcome.render(Format::Text)?.contains("terminate on cycles"));
//! assert!(outcome.render(Format::Coq)?.contains("Theorem answer"));
//!
//! // A stored proof is checked again without a search.
//! let stored = outcome.certificate().ok_or("MAYBE has no certificate")?;
//! let again = check(&rules, Certificate::read(stored)?, &Control::default())?;
//! assert_eq!(again.answer(), Answer::Yes);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A call prints nothing, may run beside others, and waits for its threads before it returns.

mod certificate;
mod error;
mod format;
mod options;
mod outcome;
pub mod ring;
mod rules;

pub use certificate::Certificate;
pub use cycterm_coq as coq;
pub use cycterm_core::{
    Format as InputFormat, LookAlikes, Mode, Problem, ReadError, ReadOptions, Signs, Spelling, Transformation, write,
};
pub use cycterm_search::{Allocator, Backend, Control, Encoding, Strategy, set_allocator};
pub use error::Error;
pub use format::Format;
#[doc(hidden)]
pub use options::Host;
pub use options::Options;
pub use outcome::{Answer, Outcome};
pub use rules::{Rules, check, prove};

/// The crates whose types a program meets if it looks inside a proof or a problem.
pub mod parts {
    pub use {cycterm_core as core, cycterm_explain as explain, cycterm_proof as proof, cycterm_protocol as protocol};
}

/// Makes the example of the manual a test.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/install.md")]
struct Manual;
