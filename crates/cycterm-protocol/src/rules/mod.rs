//! The proof rules beside the argument against livelocks: a run is replayed, simpler tables are
//! compared with the given ones, and the rest the checker decides itself.

pub(crate) mod behaviour;
#[doc(hidden)]
pub mod closure;
mod patterns;
mod reader;
#[doc(hidden)]
pub mod rings;
pub mod run;
pub mod simpler;
mod space;
pub mod survey;
