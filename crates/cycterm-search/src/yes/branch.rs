//! A step that needs no search, followed by a race on what it leaves.

use cycterm_proof::language::Step;

use crate::technique::{Budget, Finding, Plan, STEP_WORK, Stop, Task, Technique};

pub struct Branch {
    pub step: Step,
    pub then: &'static dyn Plan,
}

impl Technique for Branch {
    fn name(&self) -> String {
        self.step.name().replace('-', " ")
    }

    fn needs(&self) -> Vec<&'static str> {
        self.step.rules_used()
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        task.prove_after(self.step.clone(), STEP_WORK, self.then, budget)
    }
}
