//! Witnesses of non-termination, one kind a file. Each must repeat a strict step for ever.

mod automaton;
mod derivation;
mod head;
mod loops;
mod morphism;
mod transport;

use cycterm_core::Mode;
use serde::{Deserialize, Serialize};

use crate::goal::require_mode;
use crate::{Meter, Rejection};
pub use automaton::CycleAutomaton;
pub use derivation::{Derivation, Rewrite, Rules};
pub use head::{Direction, Head};
pub use morphism::Morphism;
pub use transport::Transport;

/// A finite description of a derivation with infinitely many strict steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Witness {
    /// A string derivation `u →⁺ x u y`.
    StringLoop(Derivation),
    /// A cycle derivation `[u] →⁺ [u]`.
    CycleLoop(Derivation),
    /// A head that runs round the cycle.
    Head(Head),
    /// Heads that run round a cycle of blocks.
    Transport(Transport),
    /// A cycle derivation `[w] →⁺ [φ(w)]` that φ maps to the next.
    Morphism(Morphism),
    /// A regular set of cycles, each of which rewrites to another.
    Automaton(CycleAutomaton),
    /// The word of an external prover. The checker cannot confirm this.
    External {
        /// The command that answered NO.
        command: String,
    },
}

impl Witness {
    pub(crate) fn check(&self, rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        if !matches!(self, Witness::StringLoop(_) | Witness::External { .. }) {
            require_mode(rules.problem(), Mode::Cycle, "this kind of witness")?;
        }
        match self {
            Witness::StringLoop(derivation) => loops::check_string_loop(derivation, rules, meter),
            Witness::CycleLoop(derivation) => loops::check_cycle_loop(derivation, rules, meter),
            Witness::Head(head) => head.check(rules, meter),
            Witness::Transport(transport) => transport.check(rules, meter),
            Witness::Morphism(morphism) => morphism.check(rules, meter),
            Witness::Automaton(automaton) => automaton.check(rules, meter),
            Witness::External { .. } => Ok(()),
        }
    }
}
