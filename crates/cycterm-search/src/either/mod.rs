//! Techniques that can give either answer, since they hand the problem on.

mod back_end;
mod mirrored;
mod transformed;

pub use back_end::BackEnd;
pub use mirrored::Mirrored;
pub use transformed::Transformed;
