//! A whole search: the portfolio, then the checker.

use std::time::{Duration, Instant};

use cycterm_core::Problem;
use cycterm_proof::language::Proof;
use cycterm_proof::{Meter, Verified};

use super::heat::{Attempt, contained};
use super::portfolio::{Open, solve};
use super::shorten::shorten;
use crate::options::{Backend, Options};
use crate::plan::OUTERMOST;
use crate::technique::{Budget, OVERTIME, Stop, Verdict};

/// How far past the time limit the last check may run. Its steps have passed one by one, so it is
/// likely to end with an answer.
const GRACE: Duration = OVERTIME.saturating_mul(2);
/// The time for shortening a proof...
const POLISH: Duration = Duration::from_millis(15);
/// ...on top of the time that finding it took, divided by this, and that of this many checks.
const POLISH_DIVISOR: u32 = 20;
const POLISH_CHECKS: u32 = 4;

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answer, or what is left.
    pub outcome: Outcome,
    /// The names of the techniques that the answer came from.
    pub techniques: Vec<String>,
    /// How long the checker took for the whole proof.
    pub check_time: Duration,
    /// Techniques and back ends that broke on the way.
    pub warnings: Vec<String>,
    /// Whether a technique was refused memory, or stopped for lack of it.
    pub lacked_memory: bool,
}

/// Whether a search settled its problem.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// YES or NO, with a proof that the checker has accepted.
    Settled(Verified),
    /// MAYBE.
    Open {
        /// The rules that could not be removed. They have the same answer as the problem.
        remaining: Problem,
        /// What was tried on them.
        attempts: Vec<Attempt>,
    },
}

/// Searches for a proof of either answer, and checks it.
///
/// Threads that are inside a solver when this returns end on their own soon after.
pub fn prove(problem: &Problem, options: &Options) -> Report {
    let start = Instant::now();
    let budget = Budget::root(options);
    options.backend.iter().filter_map(Backend::missing).for_each(|warning| budget.warn(warning));
    let solved = if problem.has_strict_rule() {
        solve(&problem.clone().into(), &OUTERMOST, true, &budget)
    } else {
        Ok((Verdict::Holds(Vec::new()), Vec::new()))
    };
    budget.shut_down();

    let check_start = Instant::now();
    let is_late = || start.elapsed() > options.timeout.saturating_add(GRACE) || options.control.is_cancelled();
    let checked = solved.and_then(|(verdict, techniques)| {
        let proof = match verdict {
            Verdict::Holds(steps) => Proof::Termination(steps),
            Verdict::Fails(refutation) => Proof::NonTermination(refutation),
        };
        let verified = Verified::new(problem, proof, &mut Meter::new(Meter::LIMIT, &is_late)).map_err(|rejection| {
            let attempt = Attempt { technique: "the check of the whole proof".to_owned(), stop: Stop::from(rejection) };
            budget.warn(format!("{} {}", attempt.technique, attempt.stop));
            Open { remaining: problem.clone(), attempts: vec![attempt] }
        })?;
        Ok((verified, techniques))
    });
    let check_time = check_start.elapsed();
    let checked = checked.map(|(mut verified, techniques)| {
        let mut polish = options.clone();
        polish.timeout = (POLISH + start.elapsed() / POLISH_DIVISOR + check_time * POLISH_CHECKS)
            .min(options.timeout.saturating_sub(start.elapsed()));
        if let Err(stop) = contained(|| shorten(&mut verified, &Budget::root(&polish))) {
            budget.warn(format!("shortening the proof {stop}"));
        }
        (Outcome::Settled(verified), techniques)
    });
    let (outcome, techniques) =
        checked.unwrap_or_else(|Open { remaining, attempts }| (Outcome::Open { remaining, attempts }, Vec::new()));
    let (warnings, lacked_memory) = (budget.search().warnings.lock().clone(), budget.has_lacked_memory());
    Report { outcome, techniques, check_time, warnings, lacked_memory }
}
