//! Removes rules by matrix interpretations. Three searches find them, each in some cases far sooner
//! than the others: a SAT solver, a local search, and a search among quasi-periodic functions.

mod by_sat;
mod encode;
mod layout;
mod local;
mod periodic;
mod subwords;

pub use by_sat::{BelowZero, Matrices};
pub use local::LocalSearch;
pub use periodic::QuasiPeriodic;
