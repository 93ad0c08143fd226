//! Witnesses of non-termination, one kind a file. Each must repeat a strict step for ever.

mod automaton;
mod derivation;
mod head;
pub(crate) mod loops;
mod morphism;
mod pattern;
mod pivot;
mod transport;

pub use automaton::CycleAutomaton;
pub use derivation::{Derivation, Rewrite, Rules};
pub use head::{Direction, Head};
pub use morphism::Morphism;
pub use pattern::{Family, Move, Pattern};
pub use pivot::Pivot;
pub use transport::Transport;

// The path under which the closed type was released.
pub use crate::version_1::Witness;
