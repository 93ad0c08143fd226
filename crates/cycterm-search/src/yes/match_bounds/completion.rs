//! Completes an automaton until each path for a left side has a better one for the right side.
//!
//! Each new edge is tried at each place of each left side. As in the construction of Endrullis,
//! Hofbauer and Waldmann (2006), all redexes through the same lowest letter share one new path, so
//! there are finitely many states for each height. Where that construction has ε-edges, this one
//! copies the first and last edge of the path.

use std::collections::VecDeque;

use cycterm_core::{Problem, Rule, Symbol};
use cycterm_proof::steps::match_bounds::MatchAutomaton;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Edge, Frontier, Graph, Path, State};
use crate::budget::{Budget, Stop};

/// An automaton that reaches this height is taken to grow for ever.
const MAX_HEIGHT: u32 = 40;
const BYTES_PER_EDGE: usize = 220;
const START: State = 0;
const END: State = 1;

/// How a missing path is added.
#[derive(Clone, Copy, PartialEq)]
pub enum Reuse {
    /// By the shared path for its lowest letter. This accepts no more than it must.
    Exact,
    /// By one edge into an existing path for the rest, if there is one. This stays smaller.
    Suffixes,
}

pub struct Recipe {
    pub forward_closures: bool,
    /// A rule that keeps the length and is still to be removed.
    pub aim: Option<usize>,
    pub reuse: Reuse,
}

struct Completion<'a> {
    rules: &'a [Rule],
    recipe: &'a Recipe,
    graph: Graph,
    pending: VecDeque<u32>,
    accepting: FxHashSet<State>,
    /// For each state, those that stand in for it after a redex has been erased.
    heirs: FxHashMap<State, Vec<State>>,
    /// The first inner state of the shared path for a rule, a height and a pivot.
    paths: FxHashMap<(usize, u32, ((State, u32), usize)), State>,
}

pub fn complete(problem: &Problem, recipe: &Recipe, limit: usize, budget: &Budget) -> Result<MatchAutomaton, Stop> {
    let (graph, pending, accepting, heirs, paths) = Default::default();
    let mut completion = Completion { rules: &problem.rules, recipe, graph, pending, accepting, heirs, paths };
    completion.graph.add_state();
    if recipe.forward_closures {
        completion.graph.add_state();
        completion.accepting.insert(END);
        (0..problem.rules.len()).for_each(|rule| completion.add_ending(START, rule));
    } else {
        problem.letters().into_iter().for_each(|letter| {
            completion.add(Edge { from: START, letter, to: START, height: 0, origin: (START, letter.0) })
        });
    }
    let mut places = vec![Vec::new(); problem.alphabet.len()];
    for (index, rule) in problem.rules.iter().enumerate() {
        rule.lhs.iter().enumerate().for_each(|(at, letter)| places[letter.index()].push((index, at)));
    }

    budget.reserve(limit * BYTES_PER_EDGE)?;
    while let Some(index) = completion.pending.pop_front() {
        let edge = completion.graph.edges[index as usize];
        if edge.height > MAX_HEIGHT {
            return Err(Stop::Exhausted);
        }
        for heir in completion.heirs.get(&edge.from).cloned().unwrap_or_default() {
            completion.add(Edge { from: heir, ..edge });
        }
        for &(rule, at) in &places[edge.letter.index()] {
            completion.match_through(&edge, rule, at, limit, budget)?;
        }
    }
    let edges = completion.graph.edges.iter().map(|edge| (edge.from, edge.letter, edge.height, edge.to)).collect();
    let mut accepting: Vec<State> = completion.accepting.into_iter().collect();
    accepting.sort_unstable();
    Ok(MatchAutomaton { edges, accepting: recipe.forward_closures.then_some(accepting) })
}

impl Completion<'_> {
    fn add(&mut self, edge: Edge) {
        self.pending.extend(self.graph.add(edge));
    }

    fn has_accepting(&self, frontier: &Frontier) -> bool {
        frontier.iter().any(|(state, _)| self.accepting.contains(state))
    }

    /// Covers all redexes of a rule that have `edge` at position `at`.
    fn match_through(
        &mut self,
        edge: &Edge,
        index: usize,
        at: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Rule { lhs, rhs, .. } = &self.rules[index];
        budget.check()?;
        let starts = self.graph.before(edge.from, &lhs[..at]);
        if starts.is_empty() {
            return Ok(());
        }
        let mut ends = vec![(edge.to, Path::of(edge, at))];
        let mut runs_off = false;
        for (position, &letter) in lhs.iter().enumerate().skip(at + 1) {
            runs_off |= self.has_accepting(&ends);
            ends = self.graph.advance(&ends, letter, position, true);
        }
        if ends.is_empty() && !runs_off {
            return Ok(());
        }
        for (from, before) in starts {
            budget.check()?;
            if self.graph.edges.len() > limit {
                return Err(Stop::Size);
            }
            let reducts = self.graph.after(from, rhs);
            if runs_off && !self.has_accepting(&reducts) {
                self.add_ending(from, index);
            }
            for &(to, after) in &ends {
                let redex = before.then(after);
                let may_tie = self.recipe.aim != Some(index) && redex.count == rhs.len() && lhs.len() == rhs.len();
                let is_good = |reduct: &Path| {
                    reduct.quality() > redex.quality() || (may_tie && reduct.quality() == redex.quality())
                };
                if !reducts.binary_search_by_key(&to, |entry| entry.0).is_ok_and(|found| is_good(&reducts[found].1)) {
                    let height = redex.lowest + u32::from(redex.count <= rhs.len() && !may_tie);
                    self.add_reduct(from, index, to, height, redex);
                }
            }
        }
        Ok(())
    }

    fn add_reduct(&mut self, from: State, index: usize, to: State, height: u32, redex: Path) {
        let rhs = &self.rules[index].rhs;
        let Some((&letter, rest)) = rhs.split_first() else { return self.inherit(from, to) };
        if self.recipe.reuse == Reuse::Suffixes
            && let Some(&(middle, _)) = self.graph.before(to, rest).iter().find(|(_, path)| path.lowest == height)
        {
            return self.add(Edge { from, letter, to: middle, height, origin: (middle, u32::MAX) });
        }
        self.add_shared_path(from, index, to, height, redex.pivot);
    }

    /// Lets the right side end a word from `from`.
    fn add_ending(&mut self, from: State, index: usize) {
        if self.rules[index].rhs.is_empty() {
            self.accept(from);
        } else {
            self.add_shared_path(from, index, END, 0, ((END, u32::MAX), usize::MAX));
        }
    }

    fn add_shared_path(&mut self, from: State, index: usize, to: State, height: u32, pivot: ((State, u32), usize)) {
        let rhs: &[Symbol] = &self.rules[index].rhs;
        let graph = &mut self.graph;
        let mut is_new = false;
        // A path of one edge has no inner state, but takes one as its name.
        let first = *self.paths.entry((index, height, pivot)).or_insert_with(|| {
            is_new = true;
            let first = graph.add_state();
            (2..rhs.len()).for_each(|_| _ = graph.add_state());
            first
        });
        let last = rhs.len() - 1;
        for at in (0..=last).filter(|&at| is_new || at == 0 || at == last) {
            let inner = first + at as State;
            let (from, to) = (if at == 0 { from } else { inner - 1 }, if at == last { to } else { inner });
            self.add(Edge { from, letter: rhs[at], to, height, origin: (first, at as u32) });
        }
    }

    fn inherit(&mut self, heir: State, state: State) {
        let heirs = self.heirs.entry(state).or_default();
        if heirs.contains(&heir) {
            return;
        }
        heirs.push(heir);
        for index in self.graph.leaving[state as usize].clone() {
            self.add(Edge { from: heir, ..self.graph.edges[index as usize] });
        }
        if self.accepting.contains(&state) {
            self.accept(heir);
        }
    }

    fn accept(&mut self, state: State) {
        let mut states = vec![state];
        while let Some(state) = states.pop() {
            if self.accepting.insert(state) {
                self.pending.extend(&self.graph.entering[state as usize]);
                states.extend(self.heirs.get(&state).into_iter().flatten());
            }
        }
    }
}
