//! The plan: which techniques race on which goal, and their shares of the time.

mod row;
mod table;

pub use table::OUTERMOST;
