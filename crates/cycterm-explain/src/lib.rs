//! Checked proofs for people to read.
//!
//! [`explain`] writes a proof as a [`Document`](document::Document), and [`render`] prints that as
//! text, HTML or LaTeX.
//!
//! ```
//! use cycterm_explain::{explain, render};
//!
//! let stored = br#"{"version":1,"answer":"NO","unchecked":false,"mode":"cycle","symbols":["a","b"],
//!     "rules":[{"lhs":[0,1],"rhs":[1,0],"strict":true}],"proof":{"non-termination":{"reductions":[],"lemmas":[],
//!     "witness":{"cycle-loop":{"start":[0,1],"steps":[{"rule":0,"at":0}]}}}}}"#;
//! let verified = cycterm_proof::Certificate::from_json(stored)?.check_own_problem()?;
//! assert!(render::text(&explain::proof(&verified)?).contains("do not terminate on cycles"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod document;
pub mod explain;
mod listing;
pub mod protocol;
pub mod render;

pub use listing::Listing;
