//! Random rings.

use cycterm_protocol::{Count, Protocol, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use fastrand::Rng;

/// The most changes that may make a random ring admissible, for each process and state.
const REPAIRS: usize = 20;

/// By how many occurrences some counts miss their bounds.
pub fn distance(counts: &[Count], occurrences: Vec<u32>) -> u64 {
    let miss = |(count, found): (&Count, u32)| {
        u64::from(count.least.saturating_sub(found) + count.most.map_or(0, |most| found.saturating_sub(most)))
    };
    counts.iter().zip(occurrences).map(miss).sum()
}

/// A random ring, changed one process at a time until it is admissible.
pub fn admissible_ring(
    protocol: &Protocol,
    size: usize,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<State>>, Stop> {
    let distance = |ring: &[State]| distance(protocol.admissible(), protocol.occurrences(ring).0);
    let states = protocol.states().len();
    let mut ring: Vec<State> = (0..size).map(|_| rng.usize(..states) as State).collect();
    let mut left = distance(&ring);
    for _ in 0..REPAIRS * size * states {
        budget.check()?;
        if left == 0 {
            return Ok(Some(ring));
        }
        let mut changed = ring.clone();
        changed[rng.usize(..size)] = rng.usize(..states) as State;
        // Roles that must stand side by side have to find each other.
        if rng.bool() {
            changed.clone_from(&ring);
            changed.swap(rng.usize(..size), rng.usize(..size));
        }
        let now = distance(&changed);
        if now <= left {
            (ring, left) = (changed, now);
        }
    }
    Ok(None)
}
