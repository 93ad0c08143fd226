//! Techniques that prove non-termination.

mod automata;
mod closure_loops;
mod closures;
mod exact_loops;
mod lemmas;
mod matcher;
mod morphisms;
mod stepper;
mod store;
mod transport;
mod without_weak_loops;

pub use automata::Automata;
pub use closure_loops::{ClosureLoops, enumerate_closures};
pub use exact_loops::ExactLoops;
pub use morphisms::Morphisms;
pub use stepper::Stepper;
pub use transport::BlockTransport;
pub use without_weak_loops::WithoutWeakLoops;
