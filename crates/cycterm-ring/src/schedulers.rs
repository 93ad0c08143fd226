//! Livelocks on large rings, by playing a malicious scheduler.
//!
//! A scheduler here is a fixed order of preference among moves, so a run under it repeats once it
//! meets a ring again. It never moves to a legitimate ring if it can help it. Most protocols converge
//! by leaving fewer processes able to move, so it also keeps their number up.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Count, Fault, Protocol, Sizes, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use fastrand::Rng;

/// How many runs are tried at each size.
const ROUNDS: usize = 300;
/// How many sizes are tried.
const SIZES: usize = 30;
/// The most moves of a run, for each process.
const PATIENCE: usize = 200;
/// The most changes that may make a random ring admissible, for each process and state.
const REPAIRS: usize = 20;

/// A position and the number of a move.
type Choice = (usize, usize);

/// A livelock at one of the sizes that are still `open`.
pub fn find(protocol: &Protocol, sizes: Sizes, open: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Run, Stop> {
    let rng = &mut Rng::with_seed(0);
    // Smaller sizes get their turns earlier.
    let rounds = (0..ROUNDS).flat_map(|round| sizes.iter().take(SIZES).filter(|&size| open(size)).take(round + 1));
    for size in rounds {
        let Some(ring) = admissible_ring(protocol, size, rng, budget)? else { continue };
        if let Some(run) = Scheduler::new(protocol, size, rng).closed_run(ring, budget)? {
            return Ok(run);
        }
    }
    Err(Stop::Exhausted)
}

/// A random ring, changed one process at a time until it is admissible.
fn admissible_ring(
    protocol: &Protocol,
    size: usize,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<State>>, Stop> {
    let miss = |(count, found): (&Count, u32)| {
        u64::from(count.least.saturating_sub(found) + count.most.map_or(0, |most| found.saturating_sub(most)))
    };
    let distance =
        |ring: &[State]| protocol.admissible().iter().zip(protocol.occurrences(ring).0).map(miss).sum::<u64>();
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

struct Scheduler<'a> {
    protocol: &'a Protocol,
    /// Lower ranks are preferred, first that of the position and then that of the move.
    positions: Vec<usize>,
    moves: Vec<u32>,
    keeps_busy: bool,
}

impl<'a> Scheduler<'a> {
    fn new(protocol: &'a Protocol, size: usize, rng: &mut Rng) -> Self {
        let mut positions: Vec<usize> = (0..size).collect();
        match rng.u8(..3) {
            0 => positions.reverse(),
            1 => rng.shuffle(&mut positions),
            _ => {}
        }
        Scheduler {
            protocol,
            positions,
            moves: protocol.moves().iter().map(|_| rng.u32(..)).collect(),
            keeps_busy: rng.u8(..4) > 0,
        }
    }

    fn choose(&self, ring: &[State]) -> Option<Choice> {
        let mut choices = self.protocol.enabled(ring);
        choices.sort_unstable_by_key(|&(position, a)| (self.positions[position], self.moves[a]));
        let (mut best, wanted) = (None, if self.keeps_busy { choices.len() } else { 1 });
        for choice in choices {
            let next = self.protocol.apply(ring, choice);
            let busy = if self.protocol.is_legitimate(&next) { 0 } else { self.protocol.enabled(&next).len() };
            if busy >= wanted {
                return Some(choice);
            }
            if busy > best.map_or(0, |(most, _)| most) {
                best = Some((busy, choice));
            }
        }
        best.map(|(_, choice)| choice)
    }

    /// Runs from a ring, and compares with an earlier one that is renewed at doubling distances, after Brent.
    fn closed_run(&self, mut ring: Vec<State>, budget: &Budget) -> Result<Option<Run>, Stop> {
        let mut run = Run::new(Fault::Livelock, ring.clone(), Vec::new());
        for number in 1..PATIENCE * ring.len() {
            budget.check()?;
            let Some(choice) = self.choose(&ring) else { break };
            ring = self.protocol.apply(&ring, choice);
            run.moves.push(choice);
            if ring == run.ring {
                return Ok(Some(run));
            }
            if number.is_power_of_two() {
                run = Run::new(Fault::Livelock, ring.clone(), Vec::new());
            }
        }
        Ok(None)
    }
}
