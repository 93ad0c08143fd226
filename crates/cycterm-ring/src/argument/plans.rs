//! The two kinds of argument: about all runs that the fairness allows, and about the runs of a strategy.

use std::time::Duration;

use cycterm_protocol::livelock::Argument;
use cycterm_protocol::rules::closure;
use cycterm_protocol::rules::simpler::Simpler;
use cycterm_protocol::{Checker, Count, Fairness, Fault, Goal, Protocol, Question, Scheduler, Sizes};
use cycterm_search::Stop;
use cycterm_search::toolkit::{Budget, STEP_WORK};
use fastrand::Rng;

use super::cuts::{Cut, cuts};
use super::draft::Draft;
use super::strategy::{Learner, Sight, samples};
use crate::simplify::Simplified;

/// The time for a look at small rings, which can show that an argument cannot exist.
const GLANCE: Duration = Duration::from_millis(30);
/// The time for finding the first strategy, and for proving it. Each round gets more by a factor.
const FIRST_SLICE: Duration = Duration::from_millis(100);
const GROWTH: f64 = 1.4;
/// How much further to the left and to the right a process may look.
const WIDER: [(usize, usize); 5] = [(1, 1), (1, 0), (0, 1), (0, 0), (2, 0)];
/// The search ends after this many rounds in a row without any strategy.
const MAX_BARREN: usize = 12;

/// The tables and their mirror image under one scheduler.
struct View {
    tables: [Protocol; 2],
    scheduler: Option<Scheduler>,
}

impl View {
    /// Under random fairness, the distributed scheduler can act as either of the others.
    fn all(protocol: &Protocol, may_replace: bool) -> Result<Vec<View>, Stop> {
        let question = protocol.question();
        let is_replaced =
            may_replace && (question.scheduler, question.fairness) == (Scheduler::Distributed, Fairness::Random);
        let schedulers =
            if is_replaced { vec![Some(Scheduler::Central), Some(Scheduler::Synchronous)] } else { vec![None] };
        let view = |scheduler: Option<Scheduler>| {
            let mirror = protocol.mirrored()?;
            let mirror = match scheduler {
                Some(scheduler) => mirror.asking(Question::new(scheduler, question.fairness, question.goal))?,
                None => mirror,
            };
            Ok(View { tables: [mirror.mirrored()?, mirror], scheduler })
        };
        schedulers.into_iter().map(view).collect::<Result<_, cycterm_protocol::ProtocolError>>().map_err(|_| Stop::Size)
    }

    fn cuts(&self, sizes: Sizes, is_closed: bool) -> Vec<Cut<'_>> {
        let [protocol, mirror] = &self.tables;
        cuts(protocol, mirror, sizes)
            .into_iter()
            .map(|cut| Cut { scheduler: self.scheduler, is_closed, ..cut })
            .collect()
    }

    /// Whether a small ring has a livelock under a fairness.
    fn has_livelock(&self, fairness: Fairness, sizes: Sizes, budget: &Budget) -> bool {
        let (mut question, glance) = (self.tables[0].question(), budget.limited(GLANCE));
        question.fairness = fairness;
        let Ok(protocol) = self.tables[0].clone().asking(question) else { return false };
        let surveys = sizes.iter().map_while(|size| {
            let checker = Checker::new(protocol.clone(), Some(size)).ok()?;
            let bytes =
                glance.metered(STEP_WORK, |meter| cycterm_protocol::rules::survey::memory(&protocol, size, meter));
            glance.reserve(bytes.ok()?).ok()?;
            checker.survey(size, &|| glance.check().is_err()).ok()?.pop()
        });
        let mut faults = surveys.map(|survey| survey.faults).filter(|faults| !faults.is_empty());
        faults.next().is_some_and(|faults| faults.iter().all(|run| run.fault == Fault::Livelock))
    }
}

/// Whether an argument may take all rings of a livelock to be illegitimate.
fn is_closed(protocol: &Protocol, sizes: Sizes, budget: &Budget) -> Result<bool, Stop> {
    if protocol.question().goal == Goal::Stabilise {
        return Ok(true);
    }
    match budget.metered(STEP_WORK, |meter| closure::escape(protocol, sizes, meter)) {
        Err(Stop::Size) => Ok(false),
        escape => Ok(escape?.is_none()),
    }
}

/// An argument that there is no livelock at these sizes. It takes random fairness for no more than weak.
pub fn for_all_runs(protocol: &Protocol, sizes: Sizes, budget: &Budget) -> Result<Argument, Stop> {
    let is_closed = is_closed(protocol, sizes, budget)?;
    let mut views = View::all(protocol, is_closed)?;
    if protocol.question().fairness == Fairness::Random {
        views.retain(|view| !view.has_livelock(Fairness::Weak, sizes, budget));
    }
    let cuts: Vec<Cut> = views.iter().flat_map(|view| view.cuts(sizes, is_closed)).collect();
    super::finish(cuts.iter().map(|cut| Draft::new(cut, budget)).collect::<Result<_, _>>()?, budget)
}

/// An argument that some choices reach the goal from every ring, for random fairness.
pub fn for_a_strategy(protocol: &Protocol, sizes: Sizes, budget: &Budget) -> Result<Argument, Stop> {
    if is_closed(protocol, sizes, budget)? {
        return with_strategies(protocol, sizes, budget);
    }
    // The legitimate rings that no move changes are closed, and it is enough to reach those.
    let mut tables = Simpler::from(protocol);
    tables.legitimate.push(Count::none_of(protocol.moves().iter().filter(|a| a.lhs != a.rhs).map(|a| &a.lhs[..])));
    let Simplified { tables, protocol } = Simplified::new(tables, protocol, sizes, budget)?;
    let mut argument = with_strategies(&protocol, sizes, budget)?;
    argument.simpler = Some(tables);
    Ok(argument)
}

/// A result, or none if a limited budget ran out and the whole one has not.
fn in_time<T>(result: Result<T, Stop>, budget: &Budget) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::Time | Stop::Size | Stop::Exhausted) => budget.status().map(|()| None),
        result => result.map(Some),
    }
}

fn with_strategies(protocol: &Protocol, sizes: Sizes, budget: &Budget) -> Result<Argument, Stop> {
    let (mut views, rng) = (View::all(protocol, true)?, &mut Rng::with_seed(0));
    views.retain(|view| !view.has_livelock(Fairness::Random, sizes, budget));
    // Each view is read from one of its cuts, to the right and to the left.
    let mut cuts = Vec::new();
    for (view, cut) in
        views.iter().flat_map(|view| view.cuts(sizes, true).into_iter().take(1).map(move |cut| (view, cut)))
    {
        let mirrored = Cut { protocol: &view.tables[1], mirrored: true, anchor: cut.anchor.clone(), ..cut };
        for cut in [cut, mirrored] {
            cuts.push((samples(&cut, rng, budget)?, cut));
        }
    }
    let (mut slice, mut barren) = (FIRST_SLICE, 0);
    for round in 0.. {
        // A process sees more than its moves do when that has not been enough, and now and then besides.
        let more = if barren > 0 || round % 4 == 3 { WIDER[round % WIDER.len()] } else { (0, 0) };
        barren += 1;
        for (knows_last, (samples, cut)) in
            [false, true].into_iter().flat_map(|knows| cuts.iter().map(move |cut| (knows, cut)))
        {
            let (mut learner, limited) = (
                Learner::new(cut.protocol, Sight::new(cut, more, knows_last), cut.mirrored == (round % 2 == 0), rng),
                budget.limited(slice),
            );
            let guessed = if round % 3 == 2 { Ok(()) } else { learner.guess(samples, round % 3 == 1, &limited) };
            let strategy = in_time(guessed.and_then(|()| learner.strategy(samples, &limited)), budget)?;
            let Some(strategy) = strategy.flatten() else { continue };
            let limited = budget.limited(slice);
            let argument =
                Draft::following(&strategy, cut, &limited).and_then(|draft| super::finish(vec![draft], &limited));
            if let Some(argument) = in_time(argument, budget)? {
                return Ok(argument);
            }
            barren = 0;
        }
        if barren == MAX_BARREN {
            break;
        }
        slice = slice.mul_f64(GROWTH);
    }
    Err(Stop::Exhausted)
}
