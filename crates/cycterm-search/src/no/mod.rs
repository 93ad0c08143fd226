//! Techniques that prove non-termination.

mod automata;
mod closure_loops;
mod closures;
mod exact_loops;
mod lazy_loops;
mod lemmas;
mod matcher;
mod morphisms;
mod patterns;
mod pivots;
mod runs;
mod same_length;
mod short_loops;
mod stepper;
mod store;
mod transport;
mod units;
mod without_weak_loops;

pub use automata::Automata;
pub use closure_loops::{ClosureLoops, enumerate_closures, short_loop};
pub use exact_loops::ExactLoops;
pub use lazy_loops::LazyLoops;
pub use morphisms::Morphisms;
pub use patterns::Patterns;
pub use pivots::Pivots;
pub use runs::Runs;
pub use same_length::SameLengthLoops;
pub use short_loops::ShortLoops;
pub use stepper::Stepper;
pub use transport::BlockTransport;
pub use without_weak_loops::WithoutWeakLoops;
