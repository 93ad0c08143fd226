//! The commands that work on one problem, and those that describe the program.

mod check;
mod confirm;
mod convert;
mod manual;
mod outcome;
mod progress;
mod prove;
mod render;
mod ring;
mod solver;

pub use check::check;
pub use confirm::{INVALID, UNSUPPORTED};
pub use convert::{convert, transform};
pub use manual::{completions, man};
pub use prove::prove;
pub use render::render;
pub use ring::ring;
pub use solver::solver;
