//! What a proof takes on trust.

use serde::{Deserialize, Serialize};

/// The word of an external prover.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Claim {
    /// The command that gave the answer.
    pub command: String,
}

impl Claim {
    /// The word of the prover that `command` runs.
    pub fn new(command: impl Into<String>) -> Claim {
        Claim { command: command.into() }
    }
}
