//! Replays the steps of a termination proof.

use cycterm_core::Problem;

use super::Step;
use crate::meter::require;
use crate::{Goal, Meter, Rejection, Stage};

pub(super) fn check_steps(problem: &Problem, steps: &[Step], meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
    let is_open = |goal: &Goal| goal.problem.has_strict_rule();
    let mut open: Vec<Goal> = Some(Goal::from(problem.clone())).filter(is_open).into_iter().collect();
    let mut stages = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let place = format!("step {}", index + 1);
        let goal = open.pop().ok_or_else(|| Rejection::Invalid(format!("{place}: nothing is left to show")))?;
        let subgoals = step.subgoals(&goal, meter).map_err(|rejection| rejection.within(&place))?;
        open.extend(subgoals.iter().rev().filter(|goal| is_open(goal)).cloned());
        stages.push(Stage { goal, subgoals });
    }
    require!(open.is_empty(), "strict rules remain after the last step");
    Ok(stages)
}
