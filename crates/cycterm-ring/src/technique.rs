//! The techniques of a search: what each does, and for which questions.

use std::time::Duration;

use cycterm_proof::Meter;
use cycterm_protocol::rules::{closure, survey};
use cycterm_protocol::{Checker, Fairness, Fault};
use cycterm_search::Stop;
use cycterm_search::toolkit::{Budget, STEP_WORK};
use parking_lot::Mutex;

use crate::findings::Findings;
use crate::simplify::Simplified;
use crate::{argument, closed_runs, schedulers};

/// Escapes and deadlocks get this long before the race, so that the fault shown seldom depends on timing.
/// It is also the time for a quick answer beside the survey of a single size, or on the given tables.
pub const HEAD_START: Duration = Duration::from_millis(100);

/// What all techniques have in common.
pub struct Shared {
    pub checker: Checker,
    pub simplified: Option<Simplified>,
    /// Whether escapes and deadlocks were decided at once on the given tables.
    pub is_handy: bool,
    pub findings: Mutex<Findings>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Technique {
    Closure,
    Surveys,
    Weights,
    SimplerWeights,
    Strategies,
    ClosedRuns,
    Schedulers,
}

impl Technique {
    /// Each with its share of the time.
    pub const ALL: [(Technique, u64); 7] = [
        (Technique::Closure, 4),
        (Technique::Surveys, 2),
        (Technique::Weights, 4),
        (Technique::SimplerWeights, 8),
        (Technique::Strategies, 6),
        (Technique::ClosedRuns, 1),
        (Technique::Schedulers, 1),
    ];

    pub fn name(self) -> String {
        String::from(match self {
            Technique::Closure => "escapes and deadlocks",
            Technique::Surveys => "all rings of a size",
            Technique::Weights => "weights",
            Technique::SimplerWeights => "weights on simpler tables",
            Technique::Strategies => "chosen moves",
            Technique::ClosedRuns => "livelocks by SAT",
            Technique::Schedulers => "livelocks by schedulers",
        })
    }

    pub fn run(self, Shared { checker, simplified, is_handy, findings }: &Shared, budget: &Budget) -> Result<(), Stop> {
        let (protocol, sizes, interrupted) = (checker.protocol(), checker.sizes(), || budget.check().is_err());
        match self {
            Technique::Closure => {
                // Simpler tables are quicker to clear, but a run must be one of the given tables.
                let is_clear = simplified.as_ref().filter(|_| !is_handy).is_some_and(|simplified| {
                    let special = protocol.special().iter().filter(|part| sizes.contains(part.sizes().from));
                    special.chain([&simplified.protocol]).all(|part| {
                        let meter = &mut Meter::new(Meter::LIMIT, &interrupted);
                        matches!(closure::escape_or_deadlock(part, part.sizes(), meter), Ok(None))
                    })
                });
                let run = if is_clear { None } else { checker.escape_or_deadlock(&interrupted)? };
                let mut findings = findings.lock();
                run.into_iter().for_each(|run| findings.add_failure(run));
                findings.is_decided = true;
            }
            Technique::Surveys => {
                for size in sizes.iter().take_while(|&size| sizes.step == 0 || findings.lock().is_open(size)) {
                    budget.reserve(budget.metered(STEP_WORK, |meter| survey::memory(protocol, size, meter))?)?;
                    let surveys = checker.survey(size, &interrupted)?;
                    let mut findings = findings.lock();
                    surveys.into_iter().flat_map(|survey| survey.faults).for_each(|run| findings.add_failure(run));
                    findings.surveyed = size;
                }
            }
            Technique::Weights | Technique::SimplerWeights | Technique::Strategies => {
                let ((given, sizes), simplified) =
                    (checker.general(), simplified.as_ref().filter(|_| self != Technique::Weights));
                let find =
                    if self == Technique::Strategies { argument::for_a_strategy } else { argument::for_all_runs };
                // A proof about the given tables is easier to read, so it is preferred if it comes at once.
                let at_once =
                    simplified.filter(|_| *is_handy).and_then(|_| find(given, sizes, &budget.limited(HEAD_START)).ok());
                if let Some(argument) = at_once {
                    findings.lock().argument.get_or_insert(argument);
                    return Ok(());
                }
                let mut argument = find(simplified.map_or(given, |simplified| &simplified.protocol), sizes, budget)?;
                argument.simpler = argument.simpler.or(simplified.map(|simplified| simplified.tables.clone()));
                findings.lock().argument.get_or_insert(argument);
            }
            Technique::ClosedRuns | Technique::Schedulers => loop {
                let find = if self == Technique::Schedulers { schedulers::find } else { closed_runs::find };
                let run = find(protocol, sizes, &|size| findings.lock().is_open(size), budget)?;
                findings.lock().add_failure(run);
            },
        }
        Ok(())
    }

    pub fn applies(self, shared: &Shared) -> bool {
        let is_random = shared.checker.protocol().question().fairness == Fairness::Random;
        match self {
            Technique::Weights => shared.simplified.as_ref().is_none_or(|simplified| {
                shared.is_handy && simplified.protocol.width() == shared.checker.general().0.width()
            }),
            Technique::SimplerWeights => shared.simplified.is_some(),
            Technique::Strategies => is_random,
            Technique::ClosedRuns => !is_random,
            _ => true,
        }
    }

    /// Whether it can still add to the findings.
    pub fn is_useful(self, findings: &Findings) -> bool {
        match self {
            Technique::Weights | Technique::SimplerWeights | Technique::Strategies => {
                findings.argument.is_none() && findings.failure.as_ref().is_none_or(|run| run.fault != Fault::Livelock)
            }
            Technique::ClosedRuns | Technique::Schedulers => findings.argument.is_none(),
            Technique::Closure | Technique::Surveys => true,
        }
    }
}
