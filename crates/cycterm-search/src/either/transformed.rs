//! A string prover on a transformed cycle problem.

use cycterm_core::Transformation;
use cycterm_proof::language::{Reduction, Step};

use crate::technique::{Budget, Finding, Plan, STEP_WORK, Stop, Task, Technique, Verdict};

/// The most symbols in a transformed system that the string prover takes on.
const MAX_TRANSFORMED: u128 = 2_000_000;

pub struct Transformed {
    pub by: Transformation,
    pub then: &'static dyn Plan,
}

impl Technique for Transformed {
    fn name(&self) -> String {
        self.by.to_string()
    }

    fn needs(&self) -> Vec<&'static str> {
        Step::Transform(self.by).rules_used()
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if self.by.size_bound(&task.goal.problem) > MAX_TRANSFORMED {
            return Err(Stop::Size);
        }
        let step = Step::Transform(self.by);
        let transformed =
            budget.metered(STEP_WORK, |meter| step.apply(&task.goal, meter))?.pop().ok_or(Stop::Exhausted)?;
        Ok(match task.settle(&transformed, self.then, budget)? {
            Verdict::Holds(rest) => [vec![step], rest].concat().into(),
            Verdict::Fails(refutation) => refutation.after(Reduction::Transform(self.by)).into(),
        })
    }
}
