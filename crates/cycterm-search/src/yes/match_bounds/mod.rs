//! Removes rules by match bounds: completes automata under growing limits on their size.

mod ancestry;
mod completion;
mod graph;

use ancestry::LONGEST_MEMORY;
use completion::{Recipe, complete};
use cycterm_core::Problem;

use crate::technique::{Budget, Finding, Stop, Task, Technique};

const EDGE_LIMITS: [usize; 5] = [500, 4_000, 30_000, 200_000, 1_000_000];
/// Aiming at one rule after another is tried for this many rules, with small automata.
const SINGLE_RULES: usize = 30;
/// The ceilings with the memory of the paths at them, from coarse to fine.
#[rustfmt::skip]
const CEILINGS: &[(u32, usize)] = &[
    (0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 1), (0, 3), (3, 1), (1, 3), (0, 4), (4, 1), (2, 3), (0, LONGEST_MEMORY),
    (6, 1), (4, 3), (8, 2),
];
const CAPPED_EDGE_LIMITS: [usize; 4] = [1_000, 6_000, 30_000, 200_000];

pub struct MatchBounds {
    /// Whether only right sides of forward closures need to be bounded.
    pub forward_closures: bool,
}

/// Removes the rules that apply only at low heights or never, while the others are unbounded.
pub struct Capped(pub MatchBounds);

impl Technique for MatchBounds {
    fn name(&self) -> String {
        if self.forward_closures { "match bounds on forward closures" } else { "match bounds" }.to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        ["match-bounds"].into_iter().chain(self.forward_closures.then_some("forward-closures")).collect()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let rules = &goal.problem.rules;
        // Keeping a height saves a rule from being removed, but can also go on for ever.
        let level: Vec<usize> = (0..rules.len()).filter(|&i| rules[i].lhs.len() == rules[i].rhs.len()).collect();
        let recipes = match level.len() {
            0 => vec![Recipe::Raise],
            some if some < rules.len() => vec![Recipe::Tie { aim: None }, Recipe::Raise],
            _ => level
                .into_iter()
                .take(SINGLE_RULES)
                .map(|rule| Recipe::Tie { aim: Some(rule) })
                .chain([Recipe::Raise])
                .collect(),
        };
        self.first_complete(&goal.problem, recipes, &EDGE_LIMITS, budget)
    }
}

impl Technique for Capped {
    fn name(&self) -> String {
        format!("{} with a ceiling", self.0.name())
    }

    fn needs(&self) -> Vec<&'static str> {
        [self.0.needs(), vec!["capped-match-bounds"]].concat()
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if goal.problem.rules.len() < 2 {
            return Err(Stop::Exhausted);
        }
        let recipes = CEILINGS.iter().map(|&(ceiling, memory)| Recipe::Cap { ceiling, memory });
        self.0.first_complete(&goal.problem, recipes.collect(), &CAPPED_EDGE_LIMITS, budget)
    }
}

impl MatchBounds {
    fn first_complete(
        &self,
        problem: &Problem,
        mut recipes: Vec<Recipe>,
        limits: &[usize],
        budget: &Budget,
    ) -> Result<Finding, Stop> {
        if problem.has_empty_lhs() {
            return Err(Stop::Exhausted);
        }
        for &limit in limits {
            for recipe in std::mem::take(&mut recipes) {
                match complete(problem, self.forward_closures, recipe, limit, budget) {
                    Ok(step) => return Ok(Finding::Removal(step)),
                    Err(Stop::Size) => recipes.push(recipe),
                    Err(Stop::Exhausted) => {}
                    Err(stop) => return Err(stop),
                }
            }
        }
        Err(if recipes.is_empty() { Stop::Exhausted } else { Stop::Size })
    }
}
