//! Proves the tiled problem, for ever wider tiles. There each rule is removed context by context,
//! and other techniques can work on what the weights leave.

use std::time::Duration;

use cycterm_proof::language::Step;
use cycterm_proof::tiles::{Scope, Tiling};

use crate::technique::{Budget, Finding, Plan, Stop, Task, Technique};

/// The checker's work on the tiled problem, which bounds its size.
const WORK: u64 = 40_000_000;

pub struct Tiled {
    pub scope: Scope,
    pub then: &'static dyn Plan,
    /// The time for width 2, if the plan would not stop by itself. It doubles with each round,
    /// and each round adds a width.
    pub patience: Option<Duration>,
}

impl Technique for Tiled {
    fn name(&self) -> String {
        let rest = if self.patience.is_some() { "matrices and match bounds" } else { "weights" };
        format!("{rest} on rules over {}", super::scope_name(self.scope))
    }

    fn needs(&self) -> Vec<&'static str> {
        ["tiling"].into_iter().chain(self.scope.rule()).collect()
    }

    fn run(&self, task @ Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if goal.problem.size() == 0 {
            return Err(Stop::Exhausted);
        }
        let step = |width| Step::Tiling(Tiling { width, scope: self.scope });
        let mut widths = Vec::new();
        let mut next = Some(2);
        let mut patience = self.patience;
        while next.is_some() || !widths.is_empty() {
            widths.extend(next);
            next = next.map(|width| width + 1);
            for width in std::mem::take(&mut widths) {
                let own = patience.map_or_else(|| budget.clone(), |time| budget.limited(time));
                match task.prove_after(step(width), WORK, self.then, &own) {
                    Err(Stop::Time) => widths.push(width),
                    Err(Stop::Size) => next = None,
                    Err(Stop::Exhausted) => {}
                    result => return result,
                }
                budget.status()?;
            }
            patience = patience.map(|time| 2 * time);
        }
        Err(Stop::Size)
    }
}
