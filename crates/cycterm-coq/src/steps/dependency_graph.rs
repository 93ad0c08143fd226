//! The dependency graph. Each head rule gets the place of its component in a topological order as its level.

use std::collections::{BTreeMap, BTreeSet};

use cycterm_core::{Rule, Symbol};
use cycterm_proof::Stage;
use cycterm_proof::steps::dependency_graph::in_topological_order;

use crate::replay::{CHECKED, unlimited};
use crate::term::Term;

pub(super) fn term(stage: &Stage) -> Term {
    let problem = &stage.goal.problem;
    let components = in_topological_order(problem, &mut unlimited()).expect(CHECKED);
    let mut levels: BTreeMap<&Rule, u64> = BTreeMap::new();
    for (level, component) in (0..).zip(&components) {
        levels.extend(component.iter().map(|&index| (&problem.rules[index], level)));
    }
    let heads: BTreeSet<Symbol> = levels.keys().flat_map(|rule| [rule.lhs[0], rule.rhs[0]]).collect();
    // The largest component often has nearly all rules, so it is not listed.
    let usual = (0..components.len()).max_by_key(|&level| components[level].len()).unwrap_or(0) as u64;
    let listed = levels.iter().filter(|(_, level)| **level != usual).map(|(rule, level)| (&rule.lhs, &rule.rhs, level));
    let cyclic = stage.subgoals.iter().filter_map(|goal| goal.problem.rules.iter().find_map(|rule| levels.get(rule)));
    Term::call(
        "DependencyGraph.dependency_graph",
        [
            Term::of(&Vec::from_iter(heads)),
            Term::of(&usual),
            Term::of(&Vec::from_iter(listed)),
            Term::of(&Vec::from_iter(cyclic)),
        ],
    )
}
