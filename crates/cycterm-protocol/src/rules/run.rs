//! A run that shows a fault.
//!
//! Each of the three faults is replayed by its definition. A livelock is given as a run that comes
//! back to its first ring, so it can be repeated for ever. That endless run is weakly fair if each
//! process moves or is disabled somewhere in the closed one. Under random fairness, the checker visits
//! all rings that can be reached from the run, and sees that the goal is not among them.

use cycterm_proof::{Meter, Rejection};
use serde::{Deserialize, Serialize};

use crate::{Fairness, Fault, Goal, Numbering, Protocol, Scheduler, State};

/// A ring and some steps from it.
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
    /// For each step, how many of the moves are made in it. If this is empty, each step has one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub together: Vec<usize>,
}

impl Run {
    /// A run with one move in each step.
    pub fn new(fault: Fault, ring: Vec<State>, moves: Vec<(usize, usize)>) -> Run {
        Run { fault, ring, moves, together: Vec::new() }
    }

    /// A run with these [steps](Protocol::steps).
    pub fn of_steps(fault: Fault, ring: Vec<State>, steps: Vec<Vec<(usize, usize)>>) -> Run {
        let is_plain = steps.iter().all(|step| step.len() == 1);
        let together = steps.iter().map(Vec::len).filter(|_| !is_plain).collect();
        Run { fault, ring, moves: steps.concat(), together }
    }

    /// The size of its rings.
    pub fn size(&self) -> usize {
        self.ring.len()
    }

    /// The moves of each step, of a run that has been checked.
    pub fn steps(&self) -> impl Iterator<Item = &[(usize, usize)]> {
        let (mut rest, mut lengths) = (&self.moves[..], self.together.iter());
        std::iter::from_fn(move || rest.split_off(..lengths.next().copied().unwrap_or(1)))
    }

    /// The first ring and the ring after each step, of a run that has been checked.
    pub fn rings(&self, protocol: &Protocol) -> impl Iterator<Item = Vec<State>> {
        let mut steps = self.steps();
        std::iter::successors(Some(self.ring.clone()), move |ring| Some(protocol.after(ring, steps.next()?)))
    }

    /// Checks that the run shows its fault, under the protocol's question.
    pub fn check(&self, protocol: &Protocol, meter: &mut Meter) -> Result<(), Rejection> {
        require!(protocol.sizes().contains(self.size()), "the size {} is not in question", self.size());
        let (protocol, question) = (protocol.at(self.size()), protocol.question);
        require!(self.ring.iter().all(|&a| (a as usize) < protocol.states.len()), "the ring has an unknown state");
        let total = self.together.iter().try_fold(0_usize, |sum, &moves| sum.checked_add(moves).filter(|_| moves > 0));
        require!(self.together.is_empty() || total == Some(self.moves.len()), "the steps do not share out the moves");
        let cost = self.size() * (protocol.width() + protocol.admissible.len() + protocol.legitimate.len());
        let (mut ring, mut is_served) = (self.ring.clone(), vec![false; self.size()]);
        require!(protocol.is_admissible(&ring), "the first ring is not admissible");
        for (number, step) in (1..).zip(self.steps()) {
            let options = protocol.options(&ring);
            meter.spend(cost + step.len() * options.iter().map(Vec::len).max().unwrap_or(0))?;
            let mut waits: Vec<bool> = options.iter().map(|own| !own.is_empty()).collect();
            for &placed in step {
                let is_known = placed.0 < ring.len() && placed.1 < protocol.moves.len();
                let mover = is_known.then(|| protocol.mover(ring.len(), placed));
                let mover = mover.filter(|&mover| options[mover].contains(&placed));
                let Some(mover) = mover else {
                    return Err(Rejection::Invalid(format!("move {number} is not enabled")));
                };
                require!(std::mem::take(&mut waits[mover]), "a process moves twice in step {number}");
            }
            match question.scheduler {
                Scheduler::Central => require!(step.len() == 1, "several processes move in step {number}"),
                Scheduler::Distributed => {}
                Scheduler::Synchronous => require!(!waits.contains(&true), "an enabled process waits in step {number}"),
            }
            is_served.iter_mut().zip(waits).for_each(|(is_served, waits)| *is_served |= !waits);
            ring = protocol.after(&ring, step);
            let may_be_legitimate = question.goal == Goal::EventuallyAlways;
            require!(may_be_legitimate || !protocol.is_legitimate(&ring), "the ring after move {number} is legitimate");
        }
        match self.fault {
            Fault::Escape => {
                require!(question.goal == Goal::Stabilise, "an escape is no fault for this goal");
                require!(self.steps().count() == 1, "an escape is one move");
                require!(protocol.is_legitimate(&self.ring), "the ring before the escape is not legitimate");
                return Ok(());
            }
            Fault::Deadlock => require!(protocol.enabled(&self.ring).is_empty(), "the ring has a move"),
            Fault::Livelock => {
                require!(!self.moves.is_empty() && ring == self.ring, "the run does not come back to its first ring");
                let waiting = is_served.iter().position(|is_served| !is_served);
                if let (Fairness::Weak, Some(process)) = (question.fairness, waiting) {
                    return Err(Rejection::Invalid(format!(
                        "the run is unfair: process {process} can always move, and never does"
                    )));
                }
                if question.fairness == Fairness::Random {
                    require!(is_trapped(&ring, protocol, cost, meter)?, "the goal can be reached from the run");
                }
            }
        }
        require!(!protocol.is_legitimate(&self.ring), "the ring is legitimate");
        Ok(())
    }
}

/// Whether the goal cannot be reached from a ring. To stabilise, it is a legitimate ring. Otherwise it
/// is a ring from which only legitimate ones can be reached. `cost` is the work for one ring.
fn is_trapped(first: &[State], protocol: &Protocol, cost: usize, meter: &mut Meter) -> Result<bool, Rejection> {
    let (mut rings, mut links, mut is_tainted) = (Numbering::default(), Vec::new(), Vec::new());
    rings.number(first.to_vec());
    while let Some(ring) = rings.items.get(is_tainted.len()).cloned() {
        let (from, is_legitimate) = (is_tainted.len() as u32, protocol.is_legitimate(&ring));
        if is_legitimate && protocol.question.goal == Goal::Stabilise {
            return Ok(false);
        }
        is_tainted.push(!is_legitimate);
        for step in protocol.steps(&ring) {
            let known = rings.items.len();
            let to = rings.number(protocol.after(&ring, &step));
            meter.spend(10 + ring.len())?;
            meter.store((rings.items.len() - known) * (3 + ring.len() / 8))?;
            links.extend(is_legitimate.then_some((to, from)));
        }
        meter.spend(cost)?;
    }
    links.sort_unstable();
    let mut pending: Vec<u32> = (0..).zip(&is_tainted).filter(|ring| *ring.1).map(|ring| ring.0).collect();
    while let Some(ring) = pending.pop() {
        let arriving = links[links.partition_point(|link| link.0 < ring)..].iter().take_while(|link| link.0 == ring);
        pending.extend(
            arriving.map(|link| link.1).filter(|&from| !std::mem::replace(&mut is_tainted[from as usize], true)),
        );
    }
    Ok(!is_tainted.contains(&false))
}
