//! What must hold of any input, beyond that nothing panics or takes long.

mod checking;
mod reading;

pub use checking::checking;
pub use reading::reading;
