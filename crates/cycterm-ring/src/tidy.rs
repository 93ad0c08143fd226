//! Runs for people to read. The searches find long livelocks, and cut their rings anywhere.

use cycterm_proof::Meter;
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fault, Goal, Numbering, Protocol, State};

use crate::argument::anchors;

/// The most states that the rings met by one search may have together.
const MAX_STATES: usize = 300_000;
/// The work allowed for one search, and for the check of its result.
const MAX_WORK: u64 = 30_000_000;

/// A run with the same fault and size that is no longer, and whose first process has a special role if any has.
pub fn tidy(run: Run, protocol: &Protocol) -> Run {
    let protocol = protocol.at(run.size());
    let mut run = shorten(run, protocol);
    let special = anchors(protocol).into_iter().min().unwrap_or_default();
    let (size, first) = (run.size(), run.ring.iter().position(|state| special.contains(state)).unwrap_or(0));
    run.ring.rotate_left(first);
    run.moves.iter_mut().for_each(|(position, _)| *position = (*position + size - first) % size);
    let in_order = |step: &[(usize, usize)]| {
        let mut step = step.to_vec();
        step.sort_by_key(|&placed| protocol.mover(size, placed));
        step
    };
    run.moves = run.steps().flat_map(in_order).collect();
    run
}

fn shorten(run: Run, protocol: &Protocol) -> Run {
    if run.fault != Fault::Livelock {
        return run;
    }
    let length = |run: &Run| (run.steps().count(), run.moves.len());
    let middle = run.rings(protocol).nth(length(&run).0 / 2);
    let found =
        [Some(run.ring.clone()), middle].into_iter().flatten().filter_map(|ring| shortest_through(ring, protocol));
    // A shorter run may be unfair.
    let found = found.filter(|run| run.check(protocol, &mut Meter::new(MAX_WORK, &|| false)).is_ok());
    found.chain([run]).min_by_key(length).expect("the run itself is among them")
}

/// A breadth-first search from a ring back to it.
fn shortest_through(first: Vec<State>, protocol: &Protocol) -> Option<Run> {
    let mut rings = Numbering::default();
    rings.number(first.clone());
    // For each later ring, the ring and the step that led to it.
    let mut origins: Vec<(usize, Vec<(usize, usize)>)> = Vec::new();
    let (most, may_return) = (MAX_STATES / first.len(), protocol.question().goal == Goal::EventuallyAlways);
    let mut steps_left = MAX_WORK as usize / 10 / first.len();
    for number in 0..most {
        let ring = rings.items.get(number)?.clone();
        if !may_return && protocol.is_legitimate(&ring) {
            continue;
        }
        for step in protocol.steps(&ring) {
            steps_left = steps_left.checked_sub(1).filter(|_| rings.items.len() <= most)?;
            match rings.number(protocol.after(&ring, &step)) as usize {
                0 => {
                    let earlier = |(number, _): &(usize, _)| Some(origins[number.checked_sub(1)?].clone());
                    let mut steps: Vec<_> = std::iter::successors(Some((number, step)), earlier).map(|x| x.1).collect();
                    steps.reverse();
                    return Some(Run::of_steps(Fault::Livelock, first, steps));
                }
                next if next > origins.len() => origins.push((number, step)),
                _ => {}
            }
        }
    }
    None
}
