//! The dependency graph, where it drops a rule or splits the goal.

use cycterm_proof::language::Step;

use crate::technique::{Budget, Finding, STEP_WORK, Stop, Task, Technique};

pub struct Decomposition;

impl Technique for Decomposition {
    fn name(&self) -> String {
        "dependency graph".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["dependency-graph"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        match &budget.metered(STEP_WORK, |meter| Step::DependencyGraph.apply(goal, meter))?[..] {
            [only] if only.problem.rules.len() == goal.problem.rules.len() => Err(Stop::Exhausted),
            _ => Ok(Finding::Removal(Step::DependencyGraph)),
        }
    }
}
