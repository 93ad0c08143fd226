//! Completes an automaton until each path for a left side has a better one for the right side.
//!
//! Each new edge is tried at each place of each left side. As in the construction of Endrullis,
//! Hofbauer and Waldmann (2006), all redexes through the same lowest letter share one new path, so
//! there are finitely many states for each height. Where that construction has ε-edges, this one
//! copies the first and last edge of the path. Rules with one left side share the common prefixes
//! of their paths.
//!
//! Under a ceiling, the redexes of a rule share their paths at that height whatever their lowest
//! letter is. So the automaton stays finite, at the price of accepting more words.

use std::collections::VecDeque;

use cycterm_core::{Problem, Rule, Symbol};
use cycterm_proof::language::Step;
use cycterm_proof::steps::match_bounds::MatchAutomaton;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ancestry::Ancestry;
use super::graph::{Edge, Frontier, Graph, Path, Pivot, State};
use crate::technique::{Budget, Stop};

/// An automaton that reaches this height is taken to grow for ever.
const MAX_HEIGHT: u32 = 40;
const BYTES_PER_EDGE: usize = 220;
const START: State = 0;
const END: State = 1;

/// The pivot of the paths that end a word, and that of the paths at a ceiling.
const ENDING: Pivot = ((END, Symbol(0)), usize::MAX);
const ANYWHERE: (State, Symbol) = (START, Symbol(u32::MAX));

/// How heights grow.
#[derive(Clone, Copy)]
pub enum Recipe {
    /// Every rule is to be removed.
    Raise,
    /// Rules that keep the length may keep their heights too, but for this one.
    Tie { aim: Option<usize> },
    /// No height is above this one. Redexes share a path there if [`Ancestry::class`], with this
    /// memory, does not tell them apart.
    Cap { ceiling: u32, memory: usize },
}

struct Completion<'a> {
    rules: &'a [Rule],
    recipe: Recipe,
    /// The rules that have a redex at the ceiling, and so are not removed.
    capped: FxHashSet<usize>,
    graph: Graph,
    /// Kept only under a ceiling.
    ancestry: Option<Ancestry>,
    pending: VecDeque<u32>,
    accepting: FxHashSet<State>,
    /// For each state, those that stand in for it after a redex has been erased.
    heirs: FxHashMap<State, Vec<State>>,
    /// For each rule, the first one with its left side.
    leaders: Vec<usize>,
    /// A state that stands for the start of all paths for a leader, a height and a pivot.
    roots: FxHashMap<(usize, u32, Pivot), State>,
    /// The trees of right sides below the roots.
    children: FxHashMap<(State, Symbol), State>,
    /// For a root and a rule, the first and the last inner state of the path.
    paths: FxHashMap<(State, usize), [State; 2]>,
}

/// The step with the completed automaton, if that has at most about `limit` edges.
pub fn complete(
    problem: &Problem,
    forward_closures: bool,
    recipe: Recipe,
    limit: usize,
    budget: &Budget,
) -> Result<Step, Stop> {
    let mut first_with = FxHashMap::default();
    let leaders: Vec<usize> =
        problem.rules.iter().enumerate().map(|(index, rule)| *first_with.entry(&rule.lhs).or_insert(index)).collect();
    let mut families = vec![Vec::new(); leaders.len()];
    leaders.iter().enumerate().for_each(|(index, &leader)| families[leader].push(index));
    let (capped, graph, pending, accepting, heirs, roots, children, paths) = Default::default();
    let ancestry = matches!(recipe, Recipe::Cap { .. }).then(Ancestry::default);
    let mut completion = Completion {
        rules: &problem.rules,
        recipe,
        ancestry,
        capped,
        graph,
        pending,
        accepting,
        heirs,
        leaders,
        roots,
        children,
        paths,
    };
    completion.graph.add_state();
    if forward_closures {
        completion.graph.add_state();
        completion.accepting.insert(END);
        (0..problem.rules.len()).for_each(|rule| completion.add_ending(START, rule));
    } else {
        problem.letters().into_iter().for_each(|letter| {
            completion.add(Edge { from: START, letter, to: START, height: 0, origin: (START, letter) })
        });
    }
    let mut places = vec![Vec::new(); problem.alphabet.len()];
    for (rule, family) in problem.rules.iter().zip(&families).filter(|(_, family)| !family.is_empty()) {
        rule.lhs.iter().enumerate().for_each(|(at, letter)| places[letter.index()].push((family, at)));
    }

    // Most automata stay far below the limit, so memory is claimed as they grow.
    let mut room = 0;
    while let Some(index) = completion.pending.pop_front() {
        if completion.graph.edges.len() > room {
            room = 2 * completion.graph.edges.len();
            budget.reserve(room.min(limit) * BYTES_PER_EDGE)?;
        }
        let edge = completion.graph.edges[index as usize];
        if edge.height > MAX_HEIGHT || completion.capped.len() == problem.rules.len() {
            return Err(Stop::Exhausted);
        }
        for heir in completion.heirs.get(&edge.from).cloned().unwrap_or_default() {
            completion.add(Edge { from: heir, ..edge });
        }
        for &(family, at) in &places[edge.letter.index()] {
            completion.match_through(&edge, family, at, limit, budget)?;
        }
    }
    // Roots have no edges, so the states are numbered afresh.
    let mut numbers = FxHashMap::from_iter([(START, START)]);
    let mut number = |state: State| {
        let next = numbers.len() as State;
        *numbers.entry(state).or_insert(next)
    };
    let edges = completion
        .graph
        .edges
        .iter()
        .map(|edge| (number(edge.from), edge.letter, edge.height, number(edge.to)))
        .collect();
    let mut accepting: Vec<State> = completion.accepting.into_iter().map(number).collect();
    accepting.sort_unstable();
    let automaton = MatchAutomaton { edges, accepting: forward_closures.then_some(accepting) };
    match completion.capped.len() {
        0 => Ok(Step::MatchBounds(automaton)),
        capped if capped < problem.rules.len() => Ok(Step::CappedMatchBounds(automaton)),
        _ => Err(Stop::Exhausted),
    }
}

impl Completion<'_> {
    fn add(&mut self, edge: Edge) {
        self.pending.extend(self.graph.add(edge));
    }

    fn has_accepting(&self, frontier: &Frontier) -> bool {
        frontier.iter().any(|(state, _)| self.accepting.contains(state))
    }

    /// Covers all redexes of the rules with one left side that have `edge` at position `at`.
    fn match_through(
        &mut self,
        edge: &Edge,
        family: &[usize],
        at: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let lhs = &self.rules[family[0]].lhs;
        budget.check()?;
        let mut ends = vec![(edge.to, Path::of(edge, at))];
        let mut runs_off = false;
        for (position, &letter) in lhs.iter().enumerate().skip(at + 1) {
            runs_off |= self.has_accepting(&ends);
            ends = self.graph.advance(&ends, letter, position, true);
        }
        if ends.is_empty() && !runs_off {
            return Ok(());
        }
        for (from, before) in self.graph.before(edge.from, &lhs[..at]) {
            for &index in family {
                budget.check()?;
                if self.graph.edges.len() > limit {
                    return Err(Stop::Size);
                }
                if runs_off {
                    self.add_ending(from, index);
                }
                let mut reducts = None;
                ends.iter().for_each(|&(to, after)| self.cover(from, index, to, before.then(after), &mut reducts));
            }
        }
        Ok(())
    }

    /// Sees to a path beside `redex`. The paths for the right side from `from` are found, and kept
    /// in `reducts`, only where they might save new states.
    fn cover(&mut self, from: State, index: usize, to: State, redex: Path, reducts: &mut Option<Frontier>) {
        let Rule { lhs, rhs, .. } = &self.rules[index];
        let is_capped = matches!(self.recipe, Recipe::Cap { ceiling, .. } if redex.lowest == ceiling);
        if is_capped {
            self.capped.insert(index);
        }
        if rhs.is_empty() {
            return self.inherit(from, to);
        }
        let may_tie = matches!(self.recipe, Recipe::Tie { aim } if aim != Some(index))
            && redex.count == rhs.len()
            && lhs.len() == rhs.len();
        let height = redex.lowest + u32::from(redex.count <= rhs.len() && !may_tie && !is_capped);
        let key = self.key(index, height, redex.pivot);
        if !self.roots.get(&key).is_some_and(|&root| self.paths.contains_key(&(root, index))) {
            let reducts = reducts.get_or_insert_with(|| self.graph.after(from, rhs));
            let is_good = |reduct: &Path| match is_capped {
                true => reduct.lowest == redex.lowest,
                false => reduct.quality() > redex.quality() || (may_tie && reduct.quality() == redex.quality()),
            };
            if reducts.binary_search_by_key(&to, |entry| entry.0).is_ok_and(|found| is_good(&reducts[found].1)) {
                return;
            }
        }
        self.add_shared_path(from, index, to, height, redex.pivot);
    }

    /// What the redexes that share a path have in common.
    fn key(&self, index: usize, height: u32, pivot: Pivot) -> (usize, u32, Pivot) {
        let shared = match (self.recipe, &self.ancestry) {
            (Recipe::Cap { ceiling, memory }, Some(ancestry)) if height == ceiling && pivot != ENDING => {
                (ANYWHERE, ancestry.class(pivot, memory) as usize)
            }
            _ => pivot,
        };
        (self.leaders[index], height, shared)
    }

    /// Lets the right side end a word from `from`.
    fn add_ending(&mut self, from: State, index: usize) {
        if self.rules[index].rhs.is_empty() {
            self.accept(from)
        } else {
            self.add_shared_path(from, index, END, 0, ENDING)
        }
    }

    fn add_shared_path(&mut self, from: State, index: usize, to: State, height: u32, pivot: Pivot) {
        let rhs: &[Symbol] = &self.rules[index].rhs;
        let root = *self.roots.entry(self.key(index, height, pivot)).or_insert_with(|| {
            let root = self.graph.add_state();
            self.ancestry.iter_mut().for_each(|ancestry| ancestry.add_root(root, self.leaders[index], pivot));
            root
        });
        let [first, last] = self.paths.get(&(root, index)).copied().unwrap_or_else(|| {
            let mut inner = vec![root];
            for &letter in &rhs[..rhs.len() - 1] {
                let parent = inner[inner.len() - 1];
                let child = *self.children.entry((parent, letter)).or_insert_with(|| {
                    let child = self.graph.add_state();
                    self.ancestry.iter_mut().for_each(|ancestry| ancestry.add_child(parent, letter, child));
                    child
                });
                if parent != root {
                    self.add(Edge { from: parent, letter, to: child, height, origin: (parent, letter) });
                }
                inner.push(child);
            }
            [inner.get(1).copied().unwrap_or(root), inner[inner.len() - 1]]
        });
        self.paths.insert((root, index), [first, last]);
        let (opening, closing) = (rhs[0], rhs[rhs.len() - 1]);
        self.add(Edge {
            from,
            letter: opening,
            to: if first == root { to } else { first },
            height,
            origin: (root, opening),
        });
        if last != root {
            self.add(Edge { from: last, letter: closing, to, height, origin: (last, closing) });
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
