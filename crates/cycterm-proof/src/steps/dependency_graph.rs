//! Decomposition along the dependency graph, for string goals.
//!
//! A *head* is a letter that is initial in the most general typing: it occurs only as the first
//! letter of a side, and then the other side starts with a head too. Call such rules *head
//! rules*; dependency pairs are an example. No redex reaches over a head, so the pieces of a word
//! that start at its heads are rewritten apart from each other. If all strict rules are head
//! rules, one piece has infinitely many strict steps. The head rules applied to it form an
//! infinite path in the graph that joins `l -> r` to `l' -> r'` whenever the other rules may
//! rewrite some `r x` to some `l' y`. That path ends in one strongly connected component, so it
//! suffices to treat each component alone, together with the other rules.
//!
//! The edges are over-approximated: a prefix of `r` that no step can change must agree with `l'`,
//! and a prefix of `l'` that no step can have changed must agree with `r`.

use cycterm_core::{Mode, Problem, Rule, Symbol, Typing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::goal::require_mode;
use crate::meter::require;
use crate::{Meter, Rejection};

/// The strongly connected components, as indices of head rules. No edge leads to a later component.
pub fn in_topological_order(problem: &Problem, meter: &mut Meter) -> Result<Vec<Vec<usize>>, Rejection> {
    let graph = graph(problem, meter)?;
    Ok(kosaraju_scc(&graph).iter().map(|nodes| nodes.iter().map(|&node| graph[node]).collect()).collect())
}

/// Each node has the index of its head rule.
fn graph(problem: &Problem, meter: &mut Meter) -> Result<DiGraph<usize, ()>, Rejection> {
    require_mode(problem, Mode::String, "the dependency graph")?;
    let typing = Typing::infer(problem);
    let is_head_rule = |rule: &&Rule| rule.lhs.first().is_some_and(|&a| typing.is_initial(a));
    let (heads, others): (Vec<&Rule>, Vec<&Rule>) = problem.rules.iter().partition(is_head_rule);
    require!(others.iter().all(|rule| !rule.strict), "a strict rule does not start with a head");

    let left_sides: Vec<_> = others.iter().map(|rule| rule.lhs.as_slice()).collect();
    let right_sides: Vec<_> = others.iter().map(|rule| rule.rhs.as_slice()).collect();
    let mut graph = DiGraph::new();
    let mut stable = Vec::new();
    for (index, rule) in problem.rules.iter().enumerate().filter(|(_, rule)| is_head_rule(rule)) {
        graph.add_node(index);
        stable.push((stable_prefix(&rule.lhs, &right_sides, meter)?, stable_prefix(&rule.rhs, &left_sides, meter)?));
    }
    for (i, from) in heads.iter().enumerate() {
        meter.spend(heads.len() * (1 + from.rhs.len() / 8))?;
        for (j, to) in heads.iter().enumerate() {
            if agree(stable[i].1, &to.lhs) && agree(stable[j].0, &from.rhs) {
                meter.store(1)?;
                graph.add_edge(NodeIndex::new(i), NodeIndex::new(j), ());
            }
        }
    }
    Ok(graph)
}

pub(crate) fn components(problem: &Problem, meter: &mut Meter) -> Result<Vec<Problem>, Rejection> {
    let graph = graph(problem, meter)?;
    let mut components = kosaraju_scc(&graph);
    components.retain(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]));
    // A certificate relies on the order of the subgoals, so it must not depend on the library.
    components.iter_mut().for_each(|nodes| nodes.sort());
    components.sort();
    let mut node_of = vec![None; problem.rules.len()];
    graph.node_indices().for_each(|node| node_of[graph[node]] = Some(node));
    let subproblem = |nodes: &Vec<NodeIndex>| {
        let is_kept = |node: &Option<NodeIndex>| node.is_none_or(|node| nodes.binary_search(&node).is_ok());
        let kept = problem.rules.iter().zip(&node_of).filter(|(_, node)| is_kept(node));
        problem.with_rules(kept.map(|(rule, _)| rule.clone()).collect())
    };
    meter.copy(&subproblem(&Vec::new()), components.len())?;
    meter.spend(components.len() * 4 * problem.rules.len())?;
    Ok(components.iter().map(subproblem).collect())
}

/// Whether one word is a prefix of the other.
fn agree(u: &[Symbol], v: &[Symbol]) -> bool {
    u.iter().zip(v).all(|(a, b)| a == b)
}

/// A prefix of `word` in which none of `sides` can start, whatever follows the prefix.
fn stable_prefix<'a>(word: &'a [Symbol], sides: &[&[Symbol]], meter: &mut Meter) -> Result<&'a [Symbol], Rejection> {
    let mut end = word.len();
    for at in (1..word.len()).rev() {
        meter.spend(sides.len() * (1 + (end - at) / 8))?;
        if sides.iter().any(|side| agree(side, &word[at..end])) {
            end = at;
        }
    }
    Ok(&word[..end])
}
