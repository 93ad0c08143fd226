//! The solvers that a technique may call. Each keeps to the technique's budget.

pub mod external;
pub mod lp;
pub mod sat;
