//! Removes rules by match bounds: completes automata under growing limits on their size.

mod completion;
mod graph;

use cycterm_proof::language::Step;

use completion::{Recipe, complete};

use crate::technique::{Budget, Finding, Stop, Task, Technique};

const EDGE_LIMITS: [usize; 5] = [500, 4_000, 30_000, 200_000, 1_000_000];
/// Aiming at one rule after another is tried for this many rules, with small automata.
const SINGLE_RULES: usize = 30;

pub struct MatchBounds {
    /// Whether only right sides of forward closures need to be bounded.
    pub forward_closures: bool,
}

impl Technique for MatchBounds {
    fn name(&self) -> String {
        if self.forward_closures { "match bounds on forward closures" } else { "match bounds" }.to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        ["match-bounds"].into_iter().chain(self.forward_closures.then_some("forward-closures")).collect()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let rules = &goal.problem.rules;
        if goal.problem.has_empty_lhs() {
            return Err(Stop::Exhausted);
        }
        // Rules that keep the length may keep their heights too, if they need not be removed.
        let level: Vec<usize> = (0..rules.len()).filter(|&i| rules[i].lhs.len() == rules[i].rhs.len()).collect();
        let mut aims: Vec<Option<usize>> = level.iter().copied().take(SINGLE_RULES).map(Some).collect();
        if level.len() < rules.len() {
            aims = vec![None];
        }
        let mut recipes: Vec<Recipe> =
            aims.into_iter().map(|aim| Recipe { forward_closures: self.forward_closures, aim }).collect();
        for limit in EDGE_LIMITS {
            for recipe in std::mem::take(&mut recipes) {
                match complete(&goal.problem, &recipe, limit, budget) {
                    Ok(automaton) => return Ok(Finding::Removal(Step::MatchBounds(automaton))),
                    Err(Stop::Size) => recipes.push(recipe),
                    Err(Stop::Exhausted) => {}
                    Err(stop) => return Err(stop),
                }
            }
        }
        Err(if recipes.is_empty() { Stop::Exhausted } else { Stop::Size })
    }
}
