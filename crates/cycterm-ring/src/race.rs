//! A whole search: the techniques share the cores and pool their findings, and the checker has the last word.

use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use cycterm_proof::Rejection;
use cycterm_protocol::livelock::Step;
use cycterm_protocol::{Checker, Verified};
use cycterm_search::toolkit::{Budget, Node, PATIENCE, contained};
use cycterm_search::{Options, Stop};
use parking_lot::Mutex;

use crate::simplify::simplify;
use crate::technique::{HEAD_START, Shared, Technique};
use crate::tidy;

/// How far past the time limit the last check may run.
const GRACE: Duration = Duration::from_secs(2);
/// The search for simpler tables gets at most one of this many parts of the time.
const SIMPLIFYING: u32 = 5;

/// The result of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answer, or what is settled without one.
    pub outcome: Outcome,
    /// The names of the techniques that the answer came from.
    pub techniques: Vec<String>,
    /// How long the last check took. It does not repeat what the checker decided during the search.
    pub check_time: Duration,
    /// Techniques that broke on the way.
    pub warnings: Vec<String>,
}

/// Whether a search settled its question.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// YES or NO, with a proof that the checker has accepted.
    Settled(Box<Verified>),
    /// MAYBE.
    Open {
        /// Whether the checker has found that no size in question has an escape or a deadlock.
        only_livelock: bool,
        /// The checker has found no fault at the sizes in question up to this one.
        clean_up_to: Option<usize>,
        /// Each technique that ended without a result, and why.
        attempts: Vec<(String, Stop)>,
    },
}

/// Runs the techniques until the findings are complete, and tells why those without a result ended.
/// Each but the surveys may run for the `allowance`, if there is one.
fn race(
    shared: &Arc<Shared>,
    entrants: &[(Technique, u64)],
    allowance: Option<Duration>,
    budget: &Budget,
) -> Vec<(String, Stop)> {
    let (sizes, group, (sender, receiver)) = (shared.checker.sizes(), budget.group(), channel());
    let node = |technique, share| Node::new(Some(&group), share, allowance.filter(|_| technique != Technique::Surveys));
    let entrants = entrants.iter().filter(|entrant| entrant.0.applies(shared));
    let mut running: Vec<_> = entrants.map(|&(technique, share)| (technique, node(technique, share))).collect();
    for (technique, node) in running.clone() {
        let (shared, sender) = (Arc::clone(shared), sender.clone());
        let work = move |own: &Budget| contained(|| technique.run(&shared, own))?;
        budget.start(node, work, move |result| drop(sender.send((technique, result))));
    }
    drop(sender);
    let mut attempts = Vec::new();
    budget.idle(|| {
        while !running.is_empty() {
            match receiver.recv_timeout(PATIENCE) {
                Ok((technique, result)) => {
                    running.retain(|entry| entry.0 != technique);
                    attempts.extend(result.err().map(|stop| (technique.name(), stop)));
                }
                Err(RecvTimeoutError::Timeout) if budget.status().is_ok() => {}
                Err(_) => break,
            }
            let findings = shared.findings.lock();
            // Only a survey gives the most moves at a single size.
            let awaits_survey = sizes.step == 0 && running.iter().any(|entry| entry.0 == Technique::Surveys);
            let is_complete = findings.is_complete(&shared.checker);
            let is_over = |entry: &mut (Technique, _)| match entry.0 {
                Technique::Surveys if awaits_survey => false,
                technique => is_complete || !technique.is_useful(&findings),
            };
            running.extract_if(.., is_over).for_each(|(_, node)| budget.search().scheduler.cancel(&node));
        }
    });
    attempts.extend(running.iter().map(|(technique, _)| (technique.name(), Stop::Time)));
    attempts
}

fn techniques(verified: &Verified) -> Vec<String> {
    let (proof, is_surveyed) = (verified.proof(), !verified.surveys().is_empty());
    let doubt = if verified.first_open_size().is_some() { ", perhaps not the least" } else { "" };
    let fault = proof.failure.as_ref().map(|run| format!("{} at size {}{doubt}", run.fault, run.size()));
    let has_choices =
        proof.argument.iter().flat_map(|argument| &argument.steps).any(|step| matches!(step, Step::Choose(_)));
    let used = [
        (is_surveyed, Technique::Surveys),
        (has_choices, Technique::Strategies),
        (proof.argument.is_some(), Technique::Weights),
    ];
    fault.into_iter().chain(used.iter().filter(|entry| entry.0).map(|entry| entry.1.name())).collect()
}

/// Searches for a proof of either answer to the question of `checker`, and checks it. Of the options,
/// the limits on time, cores and memory apply, and the control.
///
/// Threads that are inside a solver when this returns end on their own soon after.
pub fn verify(checker: Checker, options: &Options) -> Report {
    let (start, budget, sizes) = (Instant::now(), Budget::root(options), checker.sizes());
    let early = budget.limited(HEAD_START);
    let is_handy = matches!(contained(|| checker.escape_or_deadlock(&|| early.check().is_err())), Ok(Ok(_)));
    let (general, limited) = (checker.general(), budget.limited(options.timeout / SIMPLIFYING));
    let simplified = contained(|| simplify(general.0, general.1, &limited)).and_then(|simplified| simplified);
    let broken = simplified.as_ref().err().filter(|stop| matches!(stop, Stop::Failed(_))).cloned();
    let shared =
        Arc::new(Shared { checker, simplified: simplified.ok().flatten(), is_handy, findings: Mutex::default() });
    // If this does not finish, the race tries again.
    _ = contained(|| Technique::Closure.run(&shared, &budget.limited(HEAD_START)));
    // A single size is the survey's job. The others get the whole time only if it gives up.
    let allowance = (sizes.step == 0).then_some(HEAD_START);
    let mut attempts = race(&shared, &Technique::ALL, allowance, &budget);
    if allowance.is_some() && !shared.findings.lock().is_complete(&shared.checker) && budget.status().is_ok() {
        let others: Vec<_> = Technique::ALL.into_iter().filter(|entrant| entrant.0 != Technique::Surveys).collect();
        attempts.retain(|attempt| attempt.0 == Technique::Surveys.name());
        attempts.extend(race(&shared, &others, None, &budget));
    }
    budget.shut_down();
    attempts.extend(broken.map(|stop| ("simpler tables".to_owned(), stop)));

    let findings = std::mem::take(&mut *shared.findings.lock());
    let proof = findings.proof(&shared.checker).map(|mut proof| {
        proof.failure = proof.failure.map(|run| tidy::tidy(run, shared.checker.protocol()));
        proof
    });
    let check_start = Instant::now();
    let is_late = || start.elapsed() > options.timeout.saturating_add(GRACE) || options.control.is_cancelled();
    let mut reject =
        |rejection: Rejection| attempts.push(("the check of the whole proof".to_owned(), rejection.into()));
    let verified = proof.and_then(|proof| shared.checker.check(proof, &is_late).map_err(&mut reject).ok());
    let check_time = check_start.elapsed();

    let broken = attempts.iter().filter(|attempt| matches!(attempt.1, Stop::Failed(_)));
    let warnings = broken.map(|(technique, stop)| format!("{technique} {stop}")).collect();
    let techniques = verified.as_ref().map(techniques).unwrap_or_default();
    let is_clean = findings.failure.is_none();
    let clean_up_to = Some(findings.surveyed).filter(|&size| is_clean && size > 0);
    let open = Outcome::Open { only_livelock: is_clean && findings.is_decided, clean_up_to, attempts };
    Report {
        outcome: verified.map_or(open, |verified| Outcome::Settled(verified.into())),
        techniques,
        check_time,
        warnings,
    }
}
