//! A regular set of cycles, each of which rewrites to another (after Endrullis and Zantema, 2015).
//!
//! Some edges of an automaton are *marked*. Fix some strict rules or lemmas with non-empty left
//! sides, the longest of length `n`. The set holds the cycles of length at least `n` that are closed
//! paths with exactly one marked edge. (Without that limit the set would hold all powers of its
//! cycles, in which several heads can block each other.) One such cycle is given.
//!
//! A rule is an *exit* at state `q` if each path for its left side from some `p` to `q` with at most
//! one mark has a path for the right side beside it with as many marks, and no path from `q` back to
//! `p` would make a cycle that is long enough before the step and too short after it. A step at an
//! exit so stays in the set.
//!
//! It remains to see that each cycle of the set meets an exit. Run along it, remembering the longest
//! suffix read that is a proper prefix of a left side. After one lap that depends only on the
//! position. So if no exit is met, this product of states and prefixes has a closed path with one
//! mark and no exit, which the checker rules out. The left side at the exit is no longer than the
//! cycle, so it is a redex of the cycle itself.

use std::collections::{BTreeMap, BTreeSet};

use cycterm_core::{Rule, Symbol, Word};
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, EdgeFiltered, EdgeRef, Walker};
use serde::{Deserialize, Serialize};

use super::Rules;
use crate::meter::require;
use crate::{Meter, Rejection};

/// An automaton whose closed paths with one marked edge are cycles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CycleAutomaton {
    /// The edges: from, letter, to, and whether the edge is marked.
    pub edges: Vec<(u32, Symbol, u32, bool)>,
    /// The indices of the strict rules and lemmas that rewrite the cycles.
    pub rules: Vec<usize>,
    /// A cycle of the set.
    pub start: Word,
}

/// Following an edge takes up to four operations on ordered sets.
const COST_OF_EDGE: usize = 20;

/// States, each with whether the path to it has had its one mark.
type Reached = BTreeSet<(u32, bool)>;

impl CycleAutomaton {
    pub(crate) fn check(&self, all_rules: &Rules, meter: &mut Meter) -> Result<(), Rejection> {
        self.edges.iter().try_for_each(|edge| all_rules.require_known(&[edge.1]))?;
        let rules = self.rules.iter().map(|&index| all_rules.get(index)).collect::<Result<Vec<_>, _>>()?;
        require!(
            rules.iter().all(|rule| rule.strict && !rule.lhs.is_empty()),
            "a rule is weak or has an empty left side"
        );
        let longest = rules.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0);
        let mut is_in_set = false;
        for state in self.states() {
            is_in_set |= self.run(state, self.start.iter().copied().map(Some), meter)?.contains(&(state, true));
        }
        require!(is_in_set && self.start.len() >= longest, "the first cycle is not in the set");

        let exits = rules.iter().map(|rule| self.exits(rule, longest, meter)).collect::<Result<Vec<_>, _>>()?;
        let product = self.product_without_exits(&rules, &exits, meter)?;
        let unmarked = EdgeFiltered::from_fn(&product, |edge| !edge.weight());
        for edge in product.edge_references().filter(|edge| *edge.weight()) {
            meter.spend(product.node_count() + product.edge_count())?;
            let closes = Dfs::new(&unmarked, edge.target()).iter(&unmarked).any(|node| node == edge.source());
            require!(!closes, "some cycle of the set has no step that stays in the set");
        }
        Ok(())
    }

    fn product_without_exits(
        &self,
        rules: &[&Rule],
        exits: &[BTreeSet<u32>],
        meter: &mut Meter,
    ) -> Result<DiGraph<(), bool>, Rejection> {
        let mut product = DiGraph::new();
        let mut pending: Vec<(u32, &[Symbol])> = self.states().into_iter().map(|state| (state, &[][..])).collect();
        let mut nodes: BTreeMap<_, _> = pending.iter().map(|&node| (node, product.add_node(()))).collect();
        while let Some((state, prefix)) = pending.pop() {
            meter.spend(self.edges.len())?;
            for &(_, letter, to, marked) in self.edges.iter().filter(|edge| edge.0 == state) {
                meter.store(2)?;
                meter.spend(rules.len() * (2 + prefix.len()) * (1 + prefix.len() / 16))?;
                let read = [prefix, &[letter]].concat();
                if rules.iter().zip(exits).any(|(rule, exits)| read.ends_with(&rule.lhs) && exits.contains(&to)) {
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

    /// The ends of the paths with at most one mark for a pattern, in which `None` is any letter.
    fn run(
        &self,
        from: u32,
        pattern: impl Iterator<Item = Option<Symbol>>,
        meter: &mut Meter,
    ) -> Result<Reached, Rejection> {
        meter.spend(10)?;
        let mut reached = Reached::from([(from, false)]);
        for wanted in pattern {
            meter.spend(4 + COST_OF_EDGE * self.edges.len())?;
            let before = std::mem::take(&mut reached);
            for &(from, _, to, marked) in self.edges.iter().filter(|edge| wanted.is_none_or(|letter| letter == edge.1))
            {
                reached.extend(before.contains(&(from, false)).then_some((to, marked)));
                reached.extend((before.contains(&(from, true)) && !marked).then_some((to, true)));
            }
        }
        Ok(reached)
    }

    fn exits(&self, rule: &Rule, longest: usize, meter: &mut Meter) -> Result<BTreeSet<u32>, Rejection> {
        let mut exits = self.states();
        for from in self.states() {
            let reducts = self.run(from, rule.rhs.iter().copied().map(Some), meter)?;
            for (to, marked) in self.run(from, rule.lhs.iter().copied().map(Some), meter)? {
                let mut is_exit = reducts.contains(&(to, marked));
                for rest in longest - rule.lhs.len()..longest.saturating_sub(rule.rhs.len()) {
                    is_exit &= !self.run(to, std::iter::repeat_n(None, rest), meter)?.contains(&(from, !marked));
                }
                if !is_exit {
                    exits.remove(&to);
                }
            }
        }
        Ok(exits)
    }
}
