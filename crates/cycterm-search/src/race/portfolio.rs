//! Settles a goal by one heat after another, each on what the last has left.

use std::sync::Arc;

use cycterm_core::Problem;
use cycterm_proof::Goal;
use cycterm_proof::language::Reduction;
use rustc_hash::FxHashSet;

use super::heat::{Attempt, Progress};
use super::opening::advance;
use crate::technique::{Budget, Plan, Race, Stop, Task, Verdict};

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

/// The race that techniques get for their own subgoals.
pub struct Inner;

impl Race for Inner {
    fn settle(&self, goal: &Goal, plan: &'static dyn Plan, budget: &Budget) -> Result<Verdict, Stop> {
        solve(goal, plan, false, budget).map(|(verdict, _)| verdict).map_err(|open| open.stop())
    }
}

/// Settles a goal that has a strict rule. Also gives the names of the techniques that won.
pub fn solve(
    original: &Goal,
    plan: &dyn Plan,
    is_outermost: bool,
    budget: &Budget,
) -> Result<(Verdict, Vec<String>), Open> {
    let mut open = vec![original.clone()];
    let (mut steps, mut winners) = (Vec::new(), Vec::new());
    while let Some(goal) = open.pop() {
        let task = Arc::new(Task::new(goal, &Inner));
        let goal = &task.goal;
        let remaining = || {
            let kept = open.iter().chain([goal]).flat_map(|goal| &goal.problem.rules).collect::<FxHashSet<_>>();
            original
                .problem
                .with_rules(original.problem.rules.iter().filter(|rule| kept.contains(rule)).cloned().collect())
        };
        if is_outermost {
            let left = if open.is_empty() { goal.problem.rules.len() } else { remaining().rules.len() };
            budget.search().options.control.set_rules_left(left);
        }
        let (winner, progress) =
            advance(&task, plan, is_outermost, budget).map_err(|attempts| Open { remaining: remaining(), attempts })?;
        if !winners.contains(&winner) {
            winners.push(winner);
        }
        match progress {
            Progress::Removal(own, subgoals) => {
                steps.extend(own);
                open.extend(subgoals.into_iter().rev());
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
