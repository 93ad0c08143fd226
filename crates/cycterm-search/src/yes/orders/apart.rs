//! An order for a large part of the rules that shares no letter with the rest. It erases the other
//! letters, and so removes just that part.

use cycterm_core::Rule;
use petgraph::unionfind::UnionFind;

use super::{Shortlex, WeightedOrder, Wreath};
use crate::technique::{Budget, Finding, Stop, Task, Technique};

/// A part is large if it has one in this many of the rules. So few rounds remove all that is large.
const FRACTION: usize = 8;

pub struct OrderApart;

impl Technique for OrderApart {
    fn name(&self) -> String {
        "order for a part of the rules".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        WeightedOrder.needs()
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &task.goal.problem;
        let mut classes = UnionFind::new(problem.alphabet.len());
        for (a, b) in problem.rules.iter().flat_map(|rule| rule.symbols().zip(rule.symbols().skip(1))) {
            classes.union(a.index(), b.index());
        }
        let mut parts: Vec<Vec<&Rule>> = vec![Vec::new(); problem.alphabet.len()];
        for rule in &problem.rules {
            if let Some(a) = rule.symbols().next() {
                parts[classes.find_mut(a.index())].push(rule);
            }
        }
        let large = problem.rules.len().div_ceil(FRACTION)..problem.rules.len();
        for part in parts.iter().filter(|part| large.contains(&part.len()) && part.iter().any(|rule| rule.strict)) {
            let own = task.about(problem.with_rules(part.iter().copied().cloned().collect()).into());
            for order in [&Shortlex as &dyn Technique, &Wreath, &WeightedOrder] {
                match order.run(&own, budget) {
                    Err(Stop::Exhausted | Stop::Size) => {}
                    result => return result,
                }
            }
        }
        Err(Stop::Exhausted)
    }
}
