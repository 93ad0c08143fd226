//! What must hold of any input, beyond that nothing panics or takes long.

mod checking;
mod protocol;
mod reading;

pub use checking::checking;
pub use protocol::protocol;
pub use reading::reading;
