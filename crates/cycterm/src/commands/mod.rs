//! The commands that work on one problem.

mod check;
mod convert;
mod prove;
mod render;

pub use check::check;
pub use convert::{convert, transform};
pub use prove::prove;
pub use render::render;
