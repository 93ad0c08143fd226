//! Once the weak rules are known to terminate alone, any infinite derivation refutes the problem.

use cycterm_proof::language::Reduction;

use crate::technique::{Budget, Finding, Plan, STEP_WORK, Stop, Task, Technique, Verdict};

pub struct WithoutWeakLoops {
    /// Proves that the weak rules terminate.
    pub weak: &'static dyn Plan,
    /// Refutes all rules together.
    pub then: &'static dyn Plan,
}

impl Technique for WithoutWeakLoops {
    fn name(&self) -> String {
        "automata after proving that the weak rules terminate".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["weak-rules-terminate"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &task.goal.problem;
        let steps = task.prove_all(&[problem.weak_rules_alone().into()], self.weak, budget)?;
        let reduction = Reduction::WeakRulesTerminate(steps);
        let plain = budget.metered(STEP_WORK, |meter| reduction.apply(problem, meter))?;
        match task.settle(&plain.into(), self.then, budget)? {
            Verdict::Holds(_) => Err(Stop::Exhausted),
            Verdict::Fails(refutation) => Ok(refutation.after(reduction).into()),
        }
    }
}
