//! A run that shows a fault.
//!
//! Each of the three faults is replayed by its definition. A livelock is given as a run that comes
//! back to its first ring, so it can be repeated for ever.

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use crate::{Fault, Protocol, State};

/// A ring and some moves from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Run {
    /// What it shows.
    pub fault: Fault,
    /// The first ring.
    pub ring: Vec<State>,
    /// The position at which each left side starts, and the number of the move.
    pub moves: Vec<(usize, usize)>,
}

impl Run {
    /// A run of these parts.
    pub fn new(fault: Fault, ring: Vec<State>, moves: Vec<(usize, usize)>) -> Run {
        Run { fault, ring, moves }
    }

    /// The size of its rings.
    pub fn size(&self) -> usize {
        self.ring.len()
    }

    /// The first ring and the ring after each move, of a run that has been checked.
    pub fn rings(&self, protocol: &Protocol) -> impl Iterator<Item = Vec<State>> {
        let mut moves = self.moves.iter();
        std::iter::successors(Some(self.ring.clone()), move |ring| Some(protocol.apply(ring, *moves.next()?)))
    }

    /// The size must be an allowed one, so that every move fits.
    pub(crate) fn check(&self, protocol: &Protocol, meter: &mut Meter) -> Result<(), Rejection> {
        require!(self.ring.iter().all(|&a| (a as usize) < protocol.states.len()), "the ring has an unknown state");
        let cost = self.size() * (protocol.width() + protocol.admissible.len() + protocol.legitimate.len());
        meter.spend(cost.saturating_mul(self.moves.len() + 1))?;
        let mut ring = self.ring.clone();
        require!(protocol.is_admissible(&ring), "the first ring is not admissible");
        for (number, &(position, a)) in (1..).zip(&self.moves) {
            let fits = |lhs: &[State]| lhs.iter().eq(ring[position..].iter().chain(&ring).take(lhs.len()));
            require!(
                position < ring.len() && protocol.moves.get(a).is_some_and(|a| fits(&a.lhs)),
                "move {number} is not enabled"
            );
            ring = protocol.apply(&ring, (position, a));
            require!(!protocol.is_legitimate(&ring), "the ring after move {number} is legitimate");
        }
        match self.fault {
            Fault::Escape => {
                require!(self.moves.len() == 1, "an escape is one move");
                require!(protocol.is_legitimate(&self.ring), "the ring before the escape is not legitimate");
            }
            Fault::Deadlock => {
                require!(protocol.enabled(&self.ring).is_empty(), "the ring has a move");
                require!(!protocol.is_legitimate(&self.ring), "the ring is legitimate");
            }
            Fault::Livelock => {
                require!(!self.moves.is_empty() && ring == self.ring, "the run does not come back to its first ring");
            }
        }
        Ok(())
    }
}
