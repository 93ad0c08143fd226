//! What legitimate rings do. A token ring that stops is no token ring, so every YES says this.

use cycterm_proof::{Meter, Rejection};

use super::rings::least;
use crate::{Count, Protocol, Sizes, State};

/// Which legitimate rings have a move that changes a state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Behaviour {
    /// There is no legitimate ring.
    Empty,
    /// None has.
    Silent,
    /// All have.
    Moving,
    /// Some have, but this one has not, and no smaller one is like it.
    Stuck(Vec<State>),
}

/// What has been seen of the legitimate rings of some sizes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seen {
    pub moving: bool,
    pub stuck: Option<Vec<State>>,
}

impl Seen {
    pub fn at(protocol: &Protocol, sizes: Sizes, meter: &mut Meter) -> Result<Seen, Rejection> {
        let (states, mut hold) = (protocol.states.len(), [&protocol.admissible[..], &protocol.legitimate].concat());
        let changing: Vec<&[State]> = protocol.moves.iter().filter(|a| a.lhs != a.rhs).map(|a| &a.lhs[..]).collect();
        let moving = least(states, sizes, Some(&changing), &hold, None, meter)?.is_some();
        hold.push(Count::none_of(changing));
        Ok(Seen { moving, stuck: least(states, sizes, None, &hold, None, meter)? })
    }
}

impl Behaviour {
    pub(crate) fn of<'a>(seen: impl Iterator<Item = &'a Seen> + Clone) -> Behaviour {
        let stuck = seen.clone().filter_map(|seen| seen.stuck.as_ref()).min_by_key(|ring| ring.len());
        match (stuck, { seen }.any(|seen| seen.moving)) {
            (None, false) => Behaviour::Empty,
            (None, true) => Behaviour::Moving,
            (Some(_), false) => Behaviour::Silent,
            (Some(ring), true) => Behaviour::Stuck(ring.clone()),
        }
    }
}
