//! A regular set of cycles, each of which rewrites to another (after Endrullis and Zantema, 2015).
//!
//! Some edges of an automaton are *marked*, and so is a path with such an edge. Fix some strict
//! rules or lemmas with non-empty left sides, the longest of length `n`. The set holds the cycles
//! of length at least `n` that are marked closed paths. It is not empty if the automaton has any
//! marked closed path, by taking a power.
//!
//! A rule is an *exit* at state `q` if each path for its left side from some `p` to `q` has a path
//! for the right side beside it, marked if the first one is, and no path from `q` back to `p` would
//! make a cycle that is long enough before the step and too short after it. A step at an exit so
//! stays in the set.
//!
//! It remains to see that each cycle of the set meets an exit. Run along it for ever, remembering
//! the longest suffix read that is a proper prefix of a left side. If no exit is met, this product
//! of states and prefixes has a marked closed path without exits, which the checker rules out. The
//! left side at the exit is no longer than the cycle, so it is a redex of the cycle itself.

use std::collections::{BTreeMap, BTreeSet};

use cycterm_core::{Rule, Symbol};
use petgraph::graph::DiGraph;
use serde::{Deserialize, Serialize};

use super::Rules;
use crate::graph::on_closed_paths;
use crate::meter::require;
use crate::{Meter, Rejection};

const MAX_STATES: u32 = 128;

/// An automaton whose marked closed paths are cycles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CycleAutomaton {
    /// The edges: from, letter, to, and whether the edge is marked.
    pub edges: Vec<(u32, Symbol, u32, bool)>,
    /// The indices of the strict rules and lemmas that rewrite the cycles.
    pub rules: Vec<usize>,
}

/// States, each with whether a marked path leads to it.
type Reached = BTreeMap<u32, bool>;

impl CycleAutomaton {
    pub(super) fn check(&self, all_rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        require!(
            self.edges.iter().all(|&(from, _, to, _)| from.max(to) < MAX_STATES),
            "there are over {MAX_STATES} states"
        );
        self.edges.iter().try_for_each(|edge| all_rules.require_known(&[edge.1]))?;
        let rules = self.rules.iter().map(|&index| all_rules.get(index)).collect::<Result<Vec<_>, _>>()?;
        require!(
            rules.iter().all(|rule| rule.strict && !rule.lhs.is_empty()),
            "a rule is weak or has an empty left side"
        );
        let graph = DiGraph::from_edges(self.edges.iter().map(|&(from, _, to, marked)| (from, to, marked)));
        require!(has_marked_closed_path(&graph), "the automaton has no marked closed path");
        let product = self.product_without_exits(&rules, meter)?;
        require!(!has_marked_closed_path(&product), "some cycle of the set has no step that stays in the set");
        Ok(())
    }

    fn product_without_exits(&self, rules: &[&Rule], meter: &mut Meter) -> Result<DiGraph<(), bool>, Rejection> {
        let longest = rules.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0);
        let exits = rules.iter().map(|rule| self.exits(rule, longest, meter)).collect::<Result<Vec<_>, _>>()?;
        let mut product = DiGraph::new();
        let mut pending: Vec<(u32, &[Symbol])> = self.states().into_iter().map(|state| (state, &[][..])).collect();
        let mut nodes: BTreeMap<_, _> = pending.iter().map(|&node| (node, product.add_node(()))).collect();
        while let Some((state, prefix)) = pending.pop() {
            meter.spend(self.edges.len())?;
            for &(_, letter, to, marked) in self.edges.iter().filter(|edge| edge.0 == state) {
                meter.store(2)?;
                meter.spend(rules.len() * (2 + prefix.len()) * (1 + prefix.len() / 16))?;
                let read = [prefix, &[letter]].concat();
                if rules.iter().zip(&exits).any(|(rule, exits)| read.ends_with(&rule.lhs) && exits.contains(&to)) {
                    continue;
                }
                let prefixes =
                    rules.iter().flat_map(|rule| (0..rule.lhs.len().min(read.len() + 1)).map(|n| &rule.lhs[..n]));
                let next = (
                    to,
                    prefixes.filter(|prefix| read.ends_with(prefix)).max_by_key(|prefix| prefix.len()).unwrap_or(&[]),
                );
                let target = *nodes.entry(next).or_insert_with(|| {
                    pending.push(next);
                    product.add_node(())
                });
                product.add_edge(nodes[&(state, prefix)], target, marked);
            }
        }
        Ok(product)
    }

    fn states(&self) -> BTreeSet<u32> {
        self.edges.iter().flat_map(|&(from, _, to, _)| [from, to]).collect()
    }

    /// The states after the letters of a pattern, in which `None` is any letter.
    fn run(
        &self,
        from: u32,
        pattern: impl Iterator<Item = Option<Symbol>>,
        meter: &mut Meter,
    ) -> Result<Reached, Rejection> {
        let mut reached = Reached::from([(from, false)]);
        for wanted in pattern {
            meter.spend(4 + self.edges.len())?;
            let before = std::mem::take(&mut reached);
            for &(from, letter, to, marked) in &self.edges {
                if let Some(&was_marked) = before.get(&from).filter(|_| wanted.is_none_or(|wanted| wanted == letter)) {
                    *reached.entry(to).or_default() |= was_marked || marked;
                }
            }
        }
        Ok(reached)
    }

    fn exits(&self, rule: &Rule, longest: usize, meter: &mut Meter) -> Result<BTreeSet<u32>, Rejection> {
        let mut exits = self.states();
        for from in self.states() {
            let reducts = self.run(from, rule.rhs.iter().copied().map(Some), meter)?;
            for (to, marked) in self.run(from, rule.lhs.iter().copied().map(Some), meter)? {
                let mut is_exit = reducts.get(&to) >= Some(&marked);
                for rest in longest - rule.lhs.len()..longest.saturating_sub(rule.rhs.len()) {
                    is_exit &= !self.run(to, std::iter::repeat_n(None, rest), meter)?.contains_key(&from);
                }
                if !is_exit {
                    exits.remove(&to);
                }
            }
        }
        Ok(exits)
    }
}

fn has_marked_closed_path(graph: &DiGraph<(), bool>) -> bool {
    graph.edge_weights().zip(on_closed_paths(graph)).any(|(&marked, closed)| marked && closed)
}
