//! Tables of results.

mod known;
mod summary;

pub use known::Known;
pub use summary::Summary;
