//! The three faults.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A way in which a protocol fails to stabilise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fault {
    /// A step from a legitimate ring to one that is not.
    Escape,
    /// An illegitimate ring with no move.
    Deadlock,
    /// An endless run that the [fairness](crate::Fairness) allows, and that misses the [goal](crate::Goal).
    Livelock,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Escape => "escape",
            Fault::Deadlock => "deadlock",
            Fault::Livelock => "livelock",
        })
    }
}
