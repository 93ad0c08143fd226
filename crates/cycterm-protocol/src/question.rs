//! What is asked about a protocol: under which scheduler and fairness, and with which goal.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::ProtocolError;
use crate::error::cite;

/// An enum whose values have names. The first is the default.
macro_rules! named {
    ($(#[$about:meta])* $kind:ident, $noun:literal: $($(#[$doc:meta])* $value:ident = $name:literal),+) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$doc])* #[serde(rename = $name)] $value),+
        }

        impl $kind {
            /// All values, the default first.
            pub const ALL: &[$kind] = &[$($kind::$value),+];

            /// The name that flags, texts and certificates use.
            pub fn name(self) -> &'static str {
                match self {
                    $($kind::$value => $name),+
                }
            }
        }

        impl Default for $kind {
            fn default() -> Self {
                $kind::ALL[0]
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name())
            }
        }

        impl FromStr for $kind {
            type Err = ProtocolError;

            fn from_str(name: &str) -> Result<Self, ProtocolError> {
                $kind::ALL.iter().copied().find(|value| value.name() == name).ok_or_else(|| {
                    ProtocolError::new(format!("the {} is one of {}, not {}", $noun, [$($name),+].join(", "), cite(name)))
                })
            }
        }
    };
}

named! {
    /// Which processes move in one step. All that do read the ring as it was before the step.
    Scheduler, "scheduler":
    /// One enabled process.
    Central = "central",
    /// Any set of enabled processes that is not empty.
    Distributed = "distributed",
    /// All enabled processes.
    Synchronous = "synchronous"
}

named! {
    /// Which endless runs count as livelocks.
    Fairness, "fairness":
    /// All do.
    None = "none",
    /// Those in which each process is again and again disabled, or moves.
    Weak = "weak",
    /// Those from which the goal cannot be reached. Without them, random choices reach it with probability 1.
    Random = "random"
}

named! {
    /// What every run is to do.
    Goal, "goal":
    /// It reaches a legitimate ring, and no step leads from a legitimate ring to one that is not.
    Stabilise = "stabilise",
    /// From some step on, all its rings are legitimate. Before that, it may leave the legitimate rings.
    EventuallyAlways = "eventually-always"
}

/// What is asked about a protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Question {
    /// Which processes move in one step.
    pub scheduler: Scheduler,
    /// Which endless runs count.
    pub fairness: Fairness,
    /// What every run is to do.
    pub goal: Goal,
}

impl Question {
    /// A question of these parts.
    pub fn new(scheduler: Scheduler, fairness: Fairness, goal: Goal) -> Question {
        Question { scheduler, fairness, goal }
    }

    /// Whether the answer depends on which process makes a move.
    pub(crate) fn needs_movers(self) -> bool {
        self.scheduler != Scheduler::Central || self.fairness == Fairness::Weak
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "scheduler {}, fairness {}", self.scheduler, self.fairness)?;
        if self.goal == Goal::EventuallyAlways { f.write_str(", eventually always") } else { Ok(()) }
    }
}
