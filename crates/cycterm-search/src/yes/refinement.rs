//! Weighs letters, tiles what is left with width 2, and repeats.
//!
//! After k rounds a letter stands for a tile of width k + 1, as after one wide tiling. But each
//! round tiles only the rules that no earlier round has removed, so far fewer tiles arise.

use cycterm_proof::language::Step;
use cycterm_proof::tiles::{Scope, Tiling};

use super::TileWeighting;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// The checker's work on one tiling, which bounds its size.
const WORK: u64 = 30_000_000;
/// A problem that stays small for this many rounds has a derivation that no tiling removes.
const ROUNDS: usize = 40;

pub struct Refinement {
    pub scope: Scope,
}

impl Technique for Refinement {
    fn name(&self) -> String {
        format!("weights on ever finer {}", super::scope_name(self.scope))
    }

    fn needs(&self) -> Vec<&'static str> {
        ["tiling", "tile-weights"].into_iter().chain(self.scope.rule()).collect()
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let scope = if task.goal.circulating { Scope::Recurrent } else { Scope::All };
        let letters = TileWeighting { scope, widths: 1..=1 };
        let (mut current, mut steps) = (task.about(task.goal.clone()), Vec::new());
        for _ in 0..ROUNDS {
            if current.goal.problem.size() == 0 {
                break;
            }
            let mut step = Step::Tiling(Tiling { width: 2, scope: self.scope });
            loop {
                let rest = budget.metered(WORK, |meter| step.apply(&current.goal, meter))?.pop();
                steps.push(step);
                let Some(rest) = rest else { return Ok(steps.into()) };
                current = task.about(rest);
                match letters.run(&current, budget) {
                    Ok(Finding::Removal(removal)) => step = removal,
                    Ok(_) | Err(Stop::Exhausted) => break,
                    Err(stop) => return Err(stop),
                }
            }
        }
        Err(Stop::Exhausted)
    }
}
