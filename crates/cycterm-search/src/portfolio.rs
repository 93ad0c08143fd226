//! The portfolio: techniques race on a goal, and all start again when one removes a rule.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use cycterm_core::Problem;
use cycterm_proof::{Goal, Meter, Proof, Reduction, Step, check_with};
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::schedule::{Entrant, Plan};
use crate::scheduler::{Node, PATIENCE};
use crate::technique::{Finding, Technique, Verdict};

/// The checker's work on one step. A whole proof may take [`Meter::LIMIT`].
pub const STEP_WORK: u64 = Meter::LIMIT / 4;

/// A technique that was tried in vain.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// Its name.
    pub technique: String,
    /// Why it ended.
    pub stop: Stop,
}

/// What is left of a goal that could not be settled.
pub struct Open {
    pub remaining: Problem,
    pub attempts: Vec<Attempt>,
}

impl Open {
    /// The reason that stands for all attempts.
    pub fn stop(&self) -> Stop {
        let occurs = |stop: &Stop| self.attempts.iter().any(|attempt| attempt.stop == *stop);
        [Stop::Time, Stop::Size].into_iter().find(occurs).unwrap_or(Stop::Exhausted)
    }
}

/// A finding that the checker has confirmed, as far as it goes.
enum Progress {
    Removal(Vec<Step>, Vec<Goal>),
    Verdict(Verdict),
}

/// Settles a goal that has a strict rule. Also gives the names of the techniques that won.
pub fn solve(original: &Goal, plan: Plan, budget: &Budget) -> Result<(Verdict, Vec<String>), Open> {
    let mut open = vec![Arc::new(original.clone())];
    let (mut steps, mut winners) = (Vec::new(), Vec::new());
    while let Some(goal) = open.pop() {
        let remaining = || {
            let kept = open.iter().chain([&goal]).flat_map(|goal| &goal.problem.rules).collect::<FxHashSet<_>>();
            original
                .problem
                .with_rules(original.problem.rules.iter().filter(|rule| kept.contains(rule)).cloned().collect())
        };
        if plan == Plan::Outermost {
            budget.search().options.control.set_rules_left(remaining().rules.len());
        }
        let entrants = plan.entrants(&goal, &budget.search().options);
        let (winner, progress) = race(&goal, entrants, plan == Plan::Outermost, budget)
            .map_err(|attempts| Open { remaining: remaining(), attempts })?;
        if !winners.contains(&winner) {
            winners.push(winner);
        }
        match progress {
            Progress::Removal(own, subgoals) => {
                steps.extend(own);
                open.extend(subgoals.into_iter().rev().map(Arc::new));
            }
            Progress::Verdict(Verdict::Holds(rest)) => steps.extend(rest),
            Progress::Verdict(Verdict::Fails(mut refutation)) => {
                if !steps.is_empty() {
                    refutation.reductions.insert(0, restriction(&original.problem, &goal.problem));
                }
                return Ok((Verdict::Fails(refutation), winners));
            }
        }
    }
    Ok((Verdict::Holds(steps), winners))
}

/// The reduction from a problem to one with a subsequence of its rules.
fn restriction(whole: &Problem, part: &Problem) -> Reduction {
    let mut wanted = part.rules.iter().peekable();
    Reduction::Restrict((0..whole.rules.len()).filter(|&i| wanted.next_if_eq(&&whole.rules[i]).is_some()).collect())
}

type Message = (usize, Result<Progress, Stop>);

fn race(
    goal: &Arc<Goal>,
    entrants: Vec<Entrant>,
    is_outermost: bool,
    budget: &Budget,
) -> Result<(String, Progress), Vec<Attempt>> {
    let mut attempts: Vec<_> =
        entrants.iter().map(|(_, technique)| Attempt { technique: technique.name(), stop: Stop::Time }).collect();
    let group = budget.group();
    let (sender, receiver) = channel::<Message>();
    // All nodes exist before any takes its seat, so that each has its true share from the first.
    let nodes: Vec<_> = entrants.iter().map(|(weight, _)| Node::new(Some(&group), *weight, None)).collect();
    let runners: Vec<_> =
        entrants.into_iter().zip(nodes).map(|((_, technique), node)| (budget.for_thread(node), technique)).collect();
    for (index, (own, technique)) in runners.into_iter().enumerate() {
        let (goal, sender, spare) = (Arc::clone(goal), sender.clone(), own.clone());
        let work = move || {
            own.run(|own| contend(&*technique, &goal, is_outermost, own), |result| drop(sender.send((index, result))))
        };
        if let Err(error) = std::thread::Builder::new().name(attempts[index].technique.clone()).spawn(work) {
            spare.abandon();
            attempts[index].stop = Stop::Failed(format!("its thread could not start: {error}"));
        }
    }
    drop(sender);
    let winner = budget.idle(|| {
        let winner = first_result(&receiver, &mut attempts, budget);
        budget.search().scheduler.cancel(&group);
        winner
    });
    match winner {
        Some((index, progress)) => Ok((attempts.swap_remove(index).technique, progress)),
        None => Err(attempts),
    }
}

fn first_result(receiver: &Receiver<Message>, attempts: &mut [Attempt], budget: &Budget) -> Option<(usize, Progress)> {
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok((index, Ok(progress))) => return Some((index, progress)),
            Ok((index, Err(stop))) => {
                if let Stop::Failed(_) = stop {
                    budget.warn(format!("{} {stop}", attempts[index].technique));
                }
                attempts[index].stop = stop;
            }
            Err(RecvTimeoutError::Timeout) => budget.status().ok()?,
            Err(RecvTimeoutError::Disconnected) => return None,
        }
    }
}

/// Runs a technique and checks its finding, so that a fault in it costs only its own place.
fn contend(technique: &dyn Technique, goal: &Goal, is_outermost: bool, budget: &Budget) -> Result<Progress, Stop> {
    let work = || match technique.run(goal, budget)? {
        Finding::Removal(step) => {
            let rest = budget.metered(STEP_WORK, |meter| step.apply(goal, meter))?;
            Ok(Progress::Removal(vec![step], rest))
        }
        Finding::MirroredRemoval(step) => {
            let (mut steps, mut open) = (Vec::new(), vec![goal.clone()]);
            for step in [Step::Mirror, step, Step::Mirror] {
                let Some(goal) = open.pop() else { break };
                open = budget.metered(STEP_WORK, |meter| step.apply(&goal, meter))?;
                steps.push(step);
            }
            Ok(Progress::Removal(steps, open))
        }
        Finding::Verdict(Verdict::Fails(refutation)) => {
            budget.metered(STEP_WORK, |meter| {
                check_with(&goal.problem, Proof::NonTermination(refutation.clone()), meter)
            })?;
            Ok(Progress::Verdict(Verdict::Fails(refutation)))
        }
        Finding::Verdict(Verdict::Holds(steps)) => {
            // An inner portfolio has checked each step. How they fit is checked here and not only
            // at the end, so that the other techniques can go on if they do not.
            if is_outermost {
                budget.metered(Meter::LIMIT, |meter| {
                    check_with(&goal.problem, Proof::Termination(steps.clone()), meter)
                })?;
            }
            Ok(Progress::Verdict(Verdict::Holds(steps)))
        }
    };
    contained(work)?
}

/// Turns a panic into a reason to stop.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Stop::Failed(format!("it panicked: {}", message.unwrap_or("no message")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::no::ExactLoops;

    /// A technique that is broken in the way that its function is.
    struct Broken(&'static str, fn() -> Finding);

    impl Technique for Broken {
        fn name(&self) -> String {
            self.0.to_owned()
        }

        fn run(&self, _: &Goal, _: &Budget) -> Result<Finding, Stop> {
            Ok(self.1())
        }
    }

    /// A sound technique that starts once this many faults have been reported.
    struct Last(usize);

    impl Technique for Last {
        fn name(&self) -> String {
            "the sound one".to_owned()
        }

        fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
            while budget.search().warnings.lock().len() < self.0 {
                budget.check()?;
            }
            ExactLoops.run(goal, budget)
        }
    }

    #[test]
    fn a_panic_or_a_false_finding_is_reported_and_the_others_go_on() {
        const NO_LOOP: &str = r#"{"reductions":[],"lemmas":[],"witness":{"string-loop":{"start":[0],"steps":[]}}}"#;
        let faults = [
            (Broken("one", || panic!("on purpose")), "one failed: it panicked: on purpose"),
            (Broken("two", || Finding::Removal(Step::DependencyPairs)), "two failed: the checker rejected"),
            (Broken("three", || Finding::Verdict(Verdict::Holds(Vec::new()))), "three failed: the checker rejected"),
            (
                Broken("four", || serde_json::from_str::<cycterm_proof::Refutation>(NO_LOOP).unwrap().into()),
                "four failed: the checker rejected",
            ),
        ];
        let expected = faults.each_ref().map(|(_, warning)| *warning);
        let mut entrants: Vec<Entrant> = vec![(1, Box::new(Last(faults.len())))];
        entrants.extend(faults.map(|(technique, _)| (1, Box::new(technique) as _)));

        let (goal, budget) =
            (Arc::new("ab -> ba".parse::<Problem>().unwrap().into()), Budget::root(&Options::default()));
        let (winner, progress) = race(&goal, entrants, true, &budget).unwrap();
        assert!(winner == "the sound one" && matches!(progress, Progress::Verdict(Verdict::Fails(_))));
        let warnings = budget.search().warnings.lock();
        assert!(expected.iter().all(|start| warnings.iter().any(|warning| warning.starts_with(start))), "{warnings:?}");
    }
}
