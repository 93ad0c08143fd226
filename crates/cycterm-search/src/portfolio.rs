//! The portfolio: techniques race on a goal, and all start again when one removes a rule.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use cycterm_core::Problem;
use cycterm_proof::{Goal, Meter, Proof, Reduction, Step, check_with};
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::schedule::Plan;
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
        let (winner, progress) =
            race(&goal, plan, budget).map_err(|attempts| Open { remaining: remaining(), attempts })?;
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

fn race(goal: &Arc<Goal>, plan: Plan, budget: &Budget) -> Result<(String, Progress), Vec<Attempt>> {
    let entrants = plan.entrants(goal, &budget.search().options);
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
        let work = move || own.run(|own| contend(&*technique, &goal, own), |result| drop(sender.send((index, result))));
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
fn contend(technique: &dyn Technique, goal: &Goal, budget: &Budget) -> Result<Progress, Stop> {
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
        // These steps come from an inner portfolio, which has checked each of them.
        Finding::Verdict(holds) => Ok(Progress::Verdict(holds)),
    };
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Stop::Failed(format!("it panicked: {}", message.unwrap_or("no message"))))
    })
}
