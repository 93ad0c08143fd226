//! Livelocks on large rings, by playing a malicious scheduler.
//!
//! A scheduler here is a fixed order of preference among moves, so a run under it repeats once it
//! meets a ring again. It never moves to a legitimate ring if it can help it. Most protocols converge
//! by leaving fewer processes able to move, so it also keeps their number up. The checker tells whether
//! a closed run is fair, or a trap for random choices.

use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Fault, Goal, Protocol, Scheduler, Sizes, State};
use cycterm_search::Stop;
use cycterm_search::toolkit::Budget;
use fastrand::Rng;

use crate::samples::admissible_ring;

/// How many runs are tried at each size.
const ROUNDS: usize = 300;
/// How many sizes are tried.
const SIZES: usize = 30;
/// The most steps of a run, for each process.
const PATIENCE: usize = 200;
/// The checker's work on one closed run.
const RUN_WORK: u64 = 20_000_000;

/// Positions and the numbers of moves.
type Step = Vec<(usize, usize)>;

/// A livelock at one of the sizes that are still `open`.
pub fn find(protocol: &Protocol, sizes: Sizes, open: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Run, Stop> {
    let rng = &mut Rng::with_seed(0);
    // Smaller sizes get their turns earlier.
    let rounds = (0..ROUNDS).flat_map(|round| sizes.iter().take(SIZES).filter(|&size| open(size)).take(round + 1));
    for size in rounds {
        let protocol = protocol.at(size);
        let Some(ring) = admissible_ring(protocol, size, rng, budget)? else { continue };
        let run = Adversary::new(protocol, size, rng).closed_run(ring, budget)?;
        if let Some(run) = run.filter(|run| budget.metered(RUN_WORK, |meter| run.check(protocol, meter)).is_ok()) {
            return Ok(run);
        }
    }
    Err(Stop::Exhausted)
}

struct Adversary<'a> {
    protocol: &'a Protocol,
    /// Lower ranks are preferred, first that of the position and then that of the move.
    positions: Vec<usize>,
    moves: Vec<u32>,
    keeps_busy: bool,
    /// Whether it tries to move all enabled processes at once, and whether just one.
    moves_all: bool,
    moves_one: bool,
}

impl<'a> Adversary<'a> {
    fn new(protocol: &'a Protocol, size: usize, rng: &mut Rng) -> Self {
        let mut positions: Vec<usize> = (0..size).collect();
        match rng.u8(..3) {
            0 => positions.reverse(),
            1 => rng.shuffle(&mut positions),
            _ => {}
        }
        let (moves, keeps_busy) = (protocol.moves().iter().map(|_| rng.u32(..)).collect(), rng.u8(..4) > 0);
        let scheduler = protocol.question().scheduler;
        let moves_all = scheduler == Scheduler::Synchronous || (scheduler == Scheduler::Distributed && rng.bool());
        Adversary { protocol, positions, moves, keeps_busy, moves_all, moves_one: scheduler != Scheduler::Synchronous }
    }

    fn choose(&self, ring: &[State]) -> Option<Step> {
        let mut choices = self.protocol.enabled(ring);
        choices.sort_unstable_by_key(|&(position, a)| (self.positions[position], self.moves[a]));
        let favourite = |own: Step| own.into_iter().min_by_key(|&(_, a)| self.moves[a]);
        let all =
            self.moves_all.then(|| Step::from_iter(self.protocol.options(ring).into_iter().filter_map(favourite)));
        let (mut best, wanted) = (None, if self.keeps_busy { choices.len() } else { 1 });
        let single = choices.into_iter().filter(|_| self.moves_one).map(|choice| vec![choice]);
        let may_return = self.protocol.question().goal == Goal::EventuallyAlways;
        for step in all.filter(|step| !step.is_empty()).into_iter().chain(single) {
            let next = self.protocol.after(ring, &step);
            let is_lost = !may_return && self.protocol.is_legitimate(&next);
            let busy = if is_lost { 0 } else { self.protocol.enabled(&next).len() };
            if busy >= wanted {
                return Some(step);
            }
            if busy > best.as_ref().map_or(0, |(most, _)| *most) {
                best = Some((busy, step));
            }
        }
        best.map(|(_, step)| step)
    }

    /// Runs from a ring, and compares with an earlier one that is renewed at doubling distances, after Brent.
    /// The closed run starts at an illegitimate ring.
    fn closed_run(&self, mut ring: Vec<State>, budget: &Budget) -> Result<Option<Run>, Stop> {
        let (mut first, mut steps) = (ring.clone(), Vec::new());
        for number in 1..PATIENCE * ring.len() {
            budget.check()?;
            let Some(step) = self.choose(&ring) else { break };
            ring = self.protocol.after(&ring, &step);
            steps.push(step);
            if ring == first {
                let run = Run::of_steps(Fault::Livelock, first, steps.clone());
                let start = run.rings(self.protocol).enumerate().find(|(_, ring)| !self.protocol.is_legitimate(ring));
                return Ok(start.map(|(skipped, ring)| {
                    steps.rotate_left(skipped);
                    Run::of_steps(Fault::Livelock, ring, steps)
                }));
            }
            if number.is_power_of_two() {
                (first, steps) = (ring.clone(), Vec::new());
            }
        }
        Ok(None)
    }
}
