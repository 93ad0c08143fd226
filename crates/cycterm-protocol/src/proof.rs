//! The shape of a proof.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::livelock::Argument;
use crate::rules::run::Run;

/// A way in which a protocol fails to stabilise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fault {
    /// A move from a legitimate ring to one that is not.
    Escape,
    /// An illegitimate ring with no move.
    Deadlock,
    /// An endless run through illegitimate rings.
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

/// A proof of either answer. Without a `failure` it claims YES, and the other two parts must cover
/// all sizes in question. With one, they tell how far its size is known to be the least.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Proof {
    /// A run that shows a fault.
    pub failure: Option<Run>,
    /// The checker is to visit every ring of the sizes up to this.
    pub searched: usize,
    /// Why there is no livelock at any size. The checker then decides escape and deadlock itself.
    pub argument: Option<Argument>,
}

impl Proof {
    /// A proof of these parts.
    pub fn new(failure: Option<Run>, searched: usize, argument: Option<Argument>) -> Proof {
        Proof { failure, searched, argument }
    }
}
