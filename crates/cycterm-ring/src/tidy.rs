//! Runs for people to read. The searches find long livelocks, and cut their rings anywhere.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fault, Numbering, Protocol, State};

use crate::argument::anchors;

/// The most states that the rings met by one search may have together.
const MAX_STATES: usize = 300_000;

/// A run with the same fault and size that is no longer, and whose first process has a special role if any has.
pub fn tidy(run: Run, protocol: &Protocol) -> Run {
    let protocol = protocol.at(run.size());
    let mut run = shorten(run, protocol);
    let special = anchors(protocol).into_iter().min().unwrap_or_default();
    let (size, first) = (run.size(), run.ring.iter().position(|state| special.contains(state)).unwrap_or(0));
    run.ring.rotate_left(first);
    run.moves.iter_mut().for_each(|(position, _)| *position = (*position + size - first) % size);
    run
}

fn shorten(run: Run, protocol: &Protocol) -> Run {
    if run.fault != Fault::Livelock || protocol.question() != Default::default() {
        return run;
    }
    let middle = run.rings(protocol).nth(run.moves.len() / 2);
    let found =
        [Some(run.ring.clone()), middle].into_iter().flatten().filter_map(|ring| shortest_through(ring, protocol));
    found.chain([run]).min_by_key(|run| run.moves.len()).expect("the run itself is among them")
}

/// A breadth-first search from a ring back to it.
fn shortest_through(first: Vec<State>, protocol: &Protocol) -> Option<Run> {
    let mut rings = Numbering::default();
    rings.number(first.clone());
    // For each later ring, the ring and the move that led to it.
    let mut origins: Vec<(usize, (usize, usize))> = Vec::new();
    for number in 0..MAX_STATES / first.len() {
        let ring = rings.items.get(number)?.clone();
        if rings.items.len() * first.len() > MAX_STATES || protocol.is_legitimate(&ring) {
            continue;
        }
        for step in protocol.enabled(&ring) {
            match rings.number(protocol.apply(&ring, step)) as usize {
                0 => {
                    let earlier = |&(number, _): &(usize, _)| Some(origins[number.checked_sub(1)?]);
                    let mut moves: Vec<_> = std::iter::successors(Some((number, step)), earlier).map(|x| x.1).collect();
                    moves.reverse();
                    return Some(Run::new(Fault::Livelock, first, moves));
                }
                next if next > origins.len() => origins.push((number, step)),
                _ => {}
            }
        }
    }
    None
}
