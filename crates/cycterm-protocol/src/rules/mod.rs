//! The proof rules that need no argument: a run is replayed, and the rest the checker decides itself.

pub(crate) mod closure;
mod patterns;
mod reader;
pub mod run;
pub mod survey;
