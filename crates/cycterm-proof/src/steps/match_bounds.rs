//! Match bounds (Geser, Hofbauer and Waldmann, 2004; for cycles Zantema, König and Bruggink, 2014).
//!
//! Each edge of a finite automaton has a letter and a height. One path is *better* than another if
//! it has fewer edges of the lowest height at which their counts differ. There are finitely many
//! heights, so this order is well founded, and it is kept by adding the same edges to both.
//!
//! State 0 has a loop for each letter, so each cycle is a closed path. Beside each path for a left
//! side must run one for the right side that is no worse. A step then turns a closed path into one
//! that is no worse, and rules whose paths are always better are applied only finitely often. For
//! an empty right side the start of the path must instead offer all edges of its end, no lower;
//! the letter after the redex then leaves from there.
//!
//! The checker looks only at the lowest height of a path and the number of edges that have it.
//! That settles "better", and on a tie the right side is no worse if it has no other edges.
//!
//! **With a ceiling**, the edges of the greatest height are not counted at all. A path that has no
//! others may then be replaced by any such path, so the automaton need not grow past that height.
//! The rules that have no redex up there are still removed, among them those with no redex at all.
//!
//! **Forward closures**, for plain string termination. It suffices to consider derivations that
//! start from right sides of forward closures: the least set that holds all right sides and is
//! closed under rewriting and under replacing a non-empty proper prefix of a left side, at the
//! end of a word, by the right side (Dershowitz, 1981). In place of the loops, the automaton must
//! then accept this set from state 0, and the argument above is about those derivations.

use cycterm_core::{Rule, Symbol};
use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use crate::meter::{cite, require};
use crate::{Goal, Meter, Rejection};

/// An edge: from, letter, height, to.
pub type Edge = (u32, Symbol, u32, u32);

/// An automaton with heights.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MatchAutomaton {
    /// All edges.
    pub edges: Vec<Edge>,
    /// The accepting states if it is for forward closures, and `None` if it is for all words.
    pub accepting: Option<Vec<u32>>,
}

/// The lowest height of a path and how often it occurs, ordered from worse to better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Quality {
    lowest: u64,
    count: std::cmp::Reverse<usize>,
}

impl Quality {
    const EMPTY: Quality = Quality { lowest: u64::MAX, count: std::cmp::Reverse(0) };

    fn then(self, height: u32, ceiling: Option<u32>) -> Quality {
        if Some(height) == ceiling {
            return self;
        }
        let height = u64::from(height);
        let count = if height < self.lowest { 1 } else { self.count.0 + usize::from(height == self.lowest) };
        Quality { lowest: self.lowest.min(height), count: std::cmp::Reverse(count) }
    }
}

/// The states that a word leads to, each with the quality of its best path.
type Reached = HashMap<u32, Quality>;

struct Graph {
    /// The heights and targets of the edges from a state with a letter.
    next: HashMap<(u32, Symbol), Vec<(u32, u32)>>,
    leaving: HashMap<u32, Vec<Edge>>,
    sources: HashMap<Symbol, Vec<u32>>,
    highest: HashMap<(u32, Symbol, u32), u32>,
    accepting: HashSet<u32>,
    /// The height that is not counted.
    ceiling: Option<u32>,
}

impl MatchAutomaton {
    /// For each rule, whether its paths always get better. None may get worse.
    pub(crate) fn decreasing(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        self.decreasing_under(None, goal, meter)
    }

    /// The same if the edges of the greatest height are not counted.
    pub(crate) fn decreasing_below_top(&self, goal: &Goal, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        self.decreasing_under(self.edges.iter().map(|edge| edge.2).max(), goal, meter)
    }

    fn decreasing_under(&self, ceiling: Option<u32>, goal: &Goal, meter: &mut Meter) -> Result<Vec<bool>, Rejection> {
        let problem = &goal.problem;
        require!(!problem.has_empty_lhs(), "match bounds cannot be used with empty left sides");
        require!(
            self.edges.iter().all(|edge| edge.1.index() < problem.alphabet.len()),
            "an edge has an unknown symbol"
        );
        meter.store(4 * self.edges.len())?;
        let graph = Graph::new(self, ceiling);
        if self.accepting.is_some() {
            goal.require_plain_string("forward closures")?;
            for rule in &problem.rules {
                require!(
                    graph.accepts_closures(rule, meter)?,
                    "not all forward closures with {} are accepted",
                    cite(problem, rule)
                );
            }
        } else {
            for letter in problem.letters() {
                require!(
                    graph.highest.contains_key(&(0, letter, 0)),
                    "state 0 has no loop for {}",
                    problem.alphabet.name(letter)
                );
            }
        }
        let mut strict = Vec::new();
        let mut redexes = HashMap::default();
        for rule in &problem.rules {
            if !redexes.contains_key(&rule.lhs) {
                redexes.insert(&rule.lhs, graph.redexes(rule, meter)?);
            }
            let improves = graph.improves(rule, &redexes[&rule.lhs], meter)?;
            require!(improves.is_some(), "a path for {} has none beside it that is as good", cite(problem, rule));
            strict.push(improves == Some(true));
        }
        Ok(strict)
    }
}

impl Graph {
    fn new(automaton: &MatchAutomaton, ceiling: Option<u32>) -> Graph {
        let accepting = automaton.accepting.iter().flatten().copied().collect();
        let (next, leaving, sources, highest) = Default::default();
        let mut graph = Graph { next, leaving, sources, highest, accepting, ceiling };
        for &edge @ (from, letter, height, to) in &automaton.edges {
            let targets = graph.next.entry((from, letter)).or_default();
            if targets.is_empty() {
                graph.sources.entry(letter).or_default().push(from);
            }
            targets.push((height, to));
            graph.leaving.entry(from).or_default().push(edge);
            let highest = graph.highest.entry((from, letter, to)).or_default();
            *highest = height.max(*highest);
        }
        graph
    }

    fn starts(&self, rule: &Rule) -> &[u32] {
        self.sources.get(&rule.lhs[0]).map_or(&[], Vec::as_slice)
    }

    fn advance(&self, reached: &Reached, letter: Symbol, meter: &mut Meter) -> Result<Reached, Rejection> {
        let mut further = Reached::default();
        for (&state, quality) in reached {
            let edges = self.next.get(&(state, letter)).map_or(&[][..], Vec::as_slice);
            meter.spend(6 + 3 * edges.len())?;
            for &(height, to) in edges {
                let longer = quality.then(height, self.ceiling);
                let best = further.entry(to).or_insert(longer);
                *best = longer.max(*best);
            }
        }
        Ok(further)
    }

    fn run(&self, from: u32, word: &[Symbol], meter: &mut Meter) -> Result<Reached, Rejection> {
        meter.spend(10)?;
        let mut reached = Reached::from_iter([(from, Quality::EMPTY)]);
        for &letter in word {
            if reached.is_empty() {
                break;
            }
            reached = self.advance(&reached, letter, meter)?;
        }
        Ok(reached)
    }

    fn has_accepting(&self, reached: &Reached) -> bool {
        reached.keys().any(|state| self.accepting.contains(state))
    }

    /// Each state at which paths for the left side start, with their ends.
    fn redexes(&self, rule: &Rule, meter: &mut Meter) -> Result<Vec<(u32, Reached)>, Rejection> {
        let mut redexes = Vec::new();
        for &from in self.starts(rule) {
            let ends = self.run(from, &rule.lhs, meter)?;
            if !ends.is_empty() {
                meter.store(2 + ends.len())?;
                redexes.push((from, ends));
            }
        }
        Ok(redexes)
    }

    /// Whether all paths of the rule get better, or `None` if one may get worse.
    fn improves(&self, rule: &Rule, redexes: &[(u32, Reached)], meter: &mut Meter) -> Result<Option<bool>, Rejection> {
        let mut always = true;
        for &(from, ref ends) in redexes {
            meter.spend(2 * ends.len())?;
            let reducts = self.run(from, &rule.rhs, meter)?;
            for (&to, &before) in ends {
                match reducts.get(&to) {
                    _ if rule.rhs.is_empty() && self.offers_all_of(from, to, meter)? => {
                        always &= before != Quality::EMPTY;
                    }
                    Some(&after) if after > before => {}
                    Some(&after) if after == before && [0, rule.rhs.len()].contains(&after.count.0) => always = false,
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some(always))
    }

    /// Whether `state` can take the place of `other`.
    fn offers_all_of(&self, state: u32, other: u32, meter: &mut Meter) -> Result<bool, Rejection> {
        let edges = self.leaving.get(&other).map_or(&[][..], Vec::as_slice);
        meter.spend(2 * edges.len())?;
        let is_offered =
            |&(_, letter, height, to): &Edge| self.highest.get(&(state, letter, to)).is_some_and(|&h| h >= height);
        Ok(edges.iter().all(is_offered) && (self.accepting.contains(&state) || !self.accepting.contains(&other)))
    }

    /// Whether the right side is accepted, and may replace a proper prefix of the left side at
    /// the end of each accepted word.
    fn accepts_closures(&self, rule: &Rule, meter: &mut Meter) -> Result<bool, Rejection> {
        for &from in self.starts(rule) {
            let mut reached = self.run(from, &[], meter)?;
            for &letter in &rule.lhs[..rule.lhs.len() - 1] {
                reached = self.advance(&reached, letter, meter)?;
                if self.has_accepting(&reached) && !self.has_accepting(&self.run(from, &rule.rhs, meter)?) {
                    return Ok(false);
                }
                if reached.is_empty() {
                    break;
                }
            }
        }
        Ok(self.has_accepting(&self.run(0, &rule.rhs, meter)?))
    }
}
