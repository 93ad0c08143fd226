//! Tables of results.

mod comparison;
mod known;
mod summary;

pub use comparison::run;
pub use known::Known;
pub use summary::Summary;
