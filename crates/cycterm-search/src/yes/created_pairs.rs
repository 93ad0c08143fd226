//! The pairs of neighbours that steps create, where they rule out a rule.

use cycterm_proof::language::Step;
use cycterm_proof::steps::created_pairs::unfit;

use crate::technique::{Budget, Finding, STEP_WORK, Stop, Task, Technique};

pub struct CreatedPairs;

impl Technique for CreatedPairs {
    fn name(&self) -> String {
        "created pairs".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["created-pairs"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if goal.problem.has_empty_lhs() {
            return Err(Stop::Exhausted);
        }
        let unfit = budget.metered(STEP_WORK, |meter| unfit(goal, meter))?;
        unfit.contains(&true).then_some(Finding::Removal(Step::CreatedPairs)).ok_or(Stop::Exhausted)
    }
}
