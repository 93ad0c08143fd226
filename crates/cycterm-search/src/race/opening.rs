//! The opening of a heat: the cheap techniques run one after another, in the calling thread.

use std::sync::Arc;
use std::time::Duration;

use super::heat::{Attempt, Progress, contend, heat};
use crate::technique::{Budget, Entrant, Plan, Stop, Task};

/// An opener may run for this long, and this much longer for each symbol of the goal. That is many
/// times what one needs. If it needs more, it starts again in the race, with this share.
const ALLOWANCE: Duration = Duration::from_millis(200);
const ALLOWANCE_PER_SYMBOL: Duration = Duration::from_micros(20);
const LATE_SHARE: u64 = 8;

/// The name and finding of the first opener that succeeds, or else of the winner of a race; or why
/// each technique ended.
pub fn advance(
    task: &Arc<Task>,
    plan: &dyn Plan,
    is_outermost: bool,
    budget: &Budget,
) -> Result<(String, Progress), Vec<Attempt>> {
    let options = &budget.search().options;
    let symbols = u32::try_from(task.goal.problem.size()).unwrap_or(u32::MAX);
    let (mut attempts, mut late) = (Vec::new(), Vec::<Entrant>::new());
    for opener in plan.openers(task, options) {
        let allowance = budget.limited(ALLOWANCE + ALLOWANCE_PER_SYMBOL * symbols);
        let result = budget.status().and_then(|()| contend(opener, task, is_outermost, &allowance, budget));
        // A smaller claim on memory is always granted.
        let _ = budget.reserve(0);
        let technique = opener.name_with(options);
        match result {
            Ok(progress) => return Ok((technique, progress)),
            Err(Stop::Time) => late.push((LATE_SHARE.into(), opener)),
            Err(stop) => {
                if let Stop::Failed(_) = stop {
                    budget.warn(format!("{technique} {stop}"));
                }
                attempts.push(Attempt { technique, stop });
            }
        }
    }
    late.extend(plan.entrants(task, options));
    heat(task, late, is_outermost, budget).map_err(|racers| [attempts, racers].concat())
}
