//! Asks the external prover of the options, and takes its word.

use cycterm_proof::language::{Claim, Refutation, Step, Witness};

use crate::options::Options;
use crate::solvers::external;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// A warning quotes this many characters of a line that is no answer.
const QUOTED: usize = 80;

pub struct BackEnd;

impl Technique for BackEnd {
    fn name(&self) -> String {
        "the back end".to_owned()
    }

    fn name_with(&self, options: &Options) -> String {
        options.backend.as_ref().map_or_else(|| self.name(), |backend| format!("the back end `{}`", backend.command))
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["external"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let backend = budget.search().options.backend.as_ref().ok_or(Stop::Exhausted)?;
        let claim = Claim::new(&backend.command);
        match budget.idle(|| external::first_line(backend, &task.goal.problem, budget))?.as_str() {
            "YES" => Ok(vec![Step::External(claim)].into()),
            "NO" => Ok(Refutation::new(Vec::new(), Witness::External(claim)).into()),
            "MAYBE" => Err(Stop::Exhausted),
            "KILLED" | "TIMEOUT" => Err(Stop::Time),
            other => {
                Err(Stop::Failed(format!("its first line is {:?}", other.chars().take(QUOTED).collect::<String>())))
            }
        }
    }
}
