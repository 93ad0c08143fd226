//! The shape of a proof.

use serde::{Deserialize, Serialize};

use crate::livelock::Argument;
use crate::rules::run::Run;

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
