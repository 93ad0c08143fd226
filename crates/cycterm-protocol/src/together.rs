//! The steps in which several processes move at once, as paths in a graph.
//!
//! Each move changes only the process that makes it. So the states that a process can have after a
//! step depend only on its *window*: the states before the step, as far as any move reaches. A node
//! holds the *context* that two neighbouring windows share. A step is a path that ends with the context
//! with which it starts, and on which some process moves.

use cycterm_proof::{Meter, Rejection};

use crate::rules::rings::Spelling;
use crate::{Protocol, Scheduler, State};

/// What happens at one position.
pub(crate) struct Turn {
    /// The context on its right.
    pub context: u32,
    /// The state of the process before and after the step.
    pub states: [State; 2],
    pub moves: bool,
}

pub(crate) struct Together {
    /// For each context, in lexicographic order, what can happen at the position to its right.
    pub turns: Vec<Vec<Turn>>,
    /// The windows whose process can move.
    pub enabling: Vec<Vec<State>>,
}

impl Together {
    pub fn new(protocol: &Protocol, meter: &mut Meter) -> Result<Together, Rejection> {
        let (states, (left, right)) = (protocol.states.len(), protocol.reach());
        let contexts = states.checked_pow((left + right) as u32).ok_or(Rejection::TooMuchWork)?;
        meter.store(contexts.saturating_mul(states))?;
        let (mut all, mut window) = (Vec::from_iter((0..contexts).map(|_| Vec::new())), vec![0; left + right + 1]);
        let mut enabling = Vec::new();
        for number in 0..contexts * states {
            meter.spend(window.len() * window.len())?;
            let mut rest = number;
            for state in window.iter_mut().rev() {
                (*state, rest) = ((rest % states) as State, rest / states);
            }
            let result = |(offset, a): (usize, usize)| protocol.moves[a].rhs[left - offset];
            let mut results: Vec<State> = protocol.moves_at(&window, left).map(result).collect();
            meter.store(2 * results.len())?;
            enabling.extend(results.first().map(|_| window.clone()));
            results.sort_unstable();
            results.dedup();
            let turn =
                |after, moves| Turn { context: (number % contexts) as u32, states: [window[left], after], moves };
            let may_wait = results.is_empty() || protocol.question.scheduler == Scheduler::Distributed;
            all[number / states].extend(may_wait.then(|| turn(window[left], false)));
            all[number / states].extend(results.into_iter().map(|after| turn(after, true)));
        }
        Ok(Together { turns: all, enabling })
    }

    /// The steps in which the first process moves. Each context has a node, and an odd one to start from.
    pub fn spelling(&self, meter: &mut Meter) -> Result<Spelling, Rejection> {
        meter.store(self.turns.iter().map(Vec::len).sum())?;
        let leaving = |turns: &[Turn], is_first: bool| {
            turns.iter().filter(|turn| turn.moves || !is_first).map(|turn| (2 * turn.context, turn.states)).collect()
        };
        Ok(Spelling {
            edges: self.turns.iter().flat_map(|turns| [leaving(turns, false), leaving(turns, true)]).collect(),
            ends: (0..self.turns.len() as u32).map(|context| (2 * context + 1, 2 * context)).collect(),
        })
    }
}
