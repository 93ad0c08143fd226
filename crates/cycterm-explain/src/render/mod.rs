//! The output formats of a [`Document`](crate::document::Document).

mod escape;
pub mod html;
mod latex;
pub mod svg;
mod text;

pub use latex::latex;
pub use text::text;
