//! Orders on words. Those that Knuth-Bendix completion uses are found here for all rules at once, in
//! about linear time. A SAT solver finds path orders that erase or identify letters.

mod apart;
mod by_sat;
mod level;
mod levels;

use cycterm_core::{Problem, Rule};
use cycterm_proof::language::Step;
use cycterm_proof::steps::order::{End, Order};

use super::letter_weights::{Pair, removal, weight_of, widest};
use crate::technique::{Budget, Finding, Stop, Task, Technique};
pub use apart::OrderApart;
pub use by_sat::PathOrder;
use level::{Level, level};
use levels::{Width, levels};

/// Length, then the first letter that differs.
pub struct Shortlex;

/// A wreath product with one letter on each level, which is a recursive path order.
pub struct Wreath;

/// Weight, then the first letter that differs; or else a wreath product of such orders.
pub struct WeightedOrder;

impl Technique for Shortlex {
    fn name(&self) -> String {
        "shortlex".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["order"]
    }

    fn run(&self, Task { goal, .. }: &Task, _: &Budget) -> Result<Finding, Stop> {
        let mut weights = vec![0; goal.problem.alphabet.len()];
        goal.problem.letters().into_iter().for_each(|a| weights[a.index()] = 1);
        one_level(&goal.problem, &weights)
    }
}

impl Technique for Wreath {
    fn name(&self) -> String {
        "wreath product order".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["order"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        from_either_end(&goal.problem, |pairs| levels(pairs, &goal.problem, Width::OneLetter, budget))
    }
}

impl Technique for WeightedOrder {
    fn name(&self) -> String {
        "weighted order".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["order", "tile-weights"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let weights = widest(&pairs(problem)?, problem.alphabet.len(), budget)?.ok_or(Stop::Exhausted)?;
        let falls = |rule: &Rule| weight_of(&rule.lhs, &weights) > weight_of(&rule.rhs, &weights);
        if problem.rules.iter().all(|rule| falls(rule) || !rule.strict) {
            return Ok(removal(&weights));
        }
        if problem.letters().iter().all(|a| weights[a.index()] > 0)
            && let Ok(finding) = one_level(problem, &weights)
        {
            return Ok(finding);
        }
        from_either_end(problem, |pairs| levels(pairs, problem, Width::Any, budget))
    }
}

fn one_level(problem: &Problem, weights: &[u64]) -> Result<Finding, Stop> {
    from_either_end(problem, |pairs| Ok(level(pairs, weights).map(|only| vec![only])))
}

/// The order whose levels `search` finds from the left, for the rules or for their mirror images.
fn from_either_end(
    problem: &Problem,
    search: impl Fn(&[Pair]) -> Result<Option<Vec<Level>>, Stop>,
) -> Result<Finding, Stop> {
    let order = match search(&pairs(problem)?)? {
        Some(levels) => Order::new(End::Left, levels),
        None => Order::new(End::Right, search(&pairs(&problem.mirrored())?)?.ok_or(Stop::Exhausted)?),
    };
    Ok(Finding::Removal(Step::Order(order)))
}

/// The sides of the rules that must decrease. These orders are total, so only a weak rule with equal
/// sides need not.
fn pairs(problem: &Problem) -> Result<Vec<Pair<'_>>, Stop> {
    let changing = problem.rules.iter().filter(|rule| rule.strict || rule.lhs != rule.rhs);
    changing
        .map(|rule| (rule.lhs != rule.rhs).then_some((&rule.lhs[..], &rule.rhs[..])).ok_or(Stop::Exhausted))
        .collect()
}
