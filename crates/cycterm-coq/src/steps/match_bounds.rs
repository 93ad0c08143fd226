//! Match bounds. Coq gives each edge a cost that falls with its height, and is told which rules stay.

use std::collections::BTreeSet;

use cycterm_proof::Stage;
use cycterm_proof::steps::match_bounds::MatchAutomaton;

use crate::data::Positive;
use crate::term::Term;

pub(super) fn term(automaton: &MatchAutomaton, is_capped: bool, stage: &Stage) -> Term {
    // Only the order of the heights matters, and the costs grow with the highest.
    let heights = Vec::from_iter(BTreeSet::from_iter(automaton.edges.iter().map(|&(_, _, height, _)| height)));
    let level = |height| heights.partition_point(|&lower| lower <= height) as u64;
    // An edge above `top` costs nothing. Levels start at 1, so that all edges can be.
    let top = heights.len().saturating_sub(usize::from(is_capped)) as u64;
    let longest = stage.goal.problem.rules.iter().map(|rule| rule.rhs.len()).max().unwrap_or(0);
    let bits = longest.max(1).ilog2() + 1;
    let edges: Vec<_> = automaton
        .edges
        .iter()
        .map(|&(from, letter, height, to)| (state(from), letter, level(height), state(to)))
        .collect();
    let hints = [Term::of(&bits), Term::of(&top), Term::of(&edges), Term::of(&stage.subgoals[0].problem.rules)];
    let Some(accepting) = &automaton.accepting else { return Term::call("MatchBounds.match_bounds", hints) };
    let accepting: Vec<_> = accepting.iter().copied().map(state).collect();
    Term::call("ClosureBounds.match_bounds", hints.into_iter().chain([Term::of(&accepting)]))
}

fn state(number: u32) -> Positive {
    Positive(u64::from(number) + 1)
}
