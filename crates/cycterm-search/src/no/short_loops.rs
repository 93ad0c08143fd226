//! Loops of a few steps, among any number of rules.
//!
//! Every loop uses a rule that does not decrease in shortlex, whatever the order of the letters. So the
//! search takes an order that most rules agree with, and follows the closures of the other rules, the
//! shortest derivations first. Among many rules nearly every end of a word overlaps hundreds of left
//! sides, so at first a step may not extend the word, and then only by a few letters.

use cycterm_core::{Mode, Problem, Rule, Symbol};
use rustc_hash::FxHashMap;

use super::closure_loops::search;
use super::closures::{Closures, Order};
use super::lemmas::refutation;
use crate::technique::{Budget, Finding, Stop, Task, Technique};

const BREADTH_FIRST: Order = Order { sides: [true, true], backwards: false, costs: [0, 0] };
/// The most letters that a step may add, one search after another.
const REACHES: [usize; 4] = [0, 1, 3, usize::MAX];
const MOST_BYTES: usize = 100 << 20;

pub struct ShortLoops {
    /// The room for the closures of one search, for each symbol of the problem.
    pub bytes_per_symbol: usize,
}

impl Technique for ShortLoops {
    fn name(&self) -> String {
        "loops of few steps".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["string-loop"]
    }

    fn run(&self, Task { goal, .. }: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let problem = &goal.problem;
        let (seeds, limit) = (suspects(problem), (self.bytes_per_symbol * problem.size()).min(MOST_BYTES));
        let mut closures = Closures::empty(problem, BREADTH_FIRST, budget)?;
        for reach in REACHES {
            closures.restart(seeds.iter().copied(), reach);
            match search(&mut closures, problem.mode, limit, budget) {
                Ok(witness) => return Ok(refutation(problem, witness).into()),
                Err(Stop::Size | Stop::Exhausted) => budget.status()?,
                Err(stop) => return Err(stop),
            }
        }
        Err(Stop::Exhausted)
    }
}

/// Rules of which every loop uses one.
fn suspects(problem: &Problem) -> Vec<usize> {
    let from_left = |rule: &Rule| rule.lhs.iter().copied().zip(rule.rhs.iter().copied()).find(|(a, b)| a != b);
    let from_right = |rule: &Rule| rule.lhs.iter().copied().zip(rule.rhs.iter().copied()).rfind(|(a, b)| a != b);
    match problem.mode {
        // A cycle has no first letter.
        Mode::Cycle => dissenters(problem, |_| None),
        Mode::String => std::cmp::min_by_key(dissenters(problem, from_left), dissenters(problem, from_right), Vec::len),
    }
}

/// The rules that do not decrease, if each letter ranks by how many others it mostly gives way to.
fn dissenters(problem: &Problem, difference: impl Fn(&Rule) -> Option<(Symbol, Symbol)>) -> Vec<usize> {
    let tie = |rule: &Rule| (rule.lhs.len() == rule.rhs.len()).then(|| difference(rule)).flatten();
    let mut votes: FxHashMap<(Symbol, Symbol), usize> = FxHashMap::default();
    problem.rules.iter().filter_map(tie).for_each(|pair| *votes.entry(pair).or_default() += 1);
    let mut ranks = vec![0_isize; problem.alphabet.len()];
    for (&(a, b), _) in votes.iter().filter(|&(&(a, b), own)| votes.get(&(b, a)).is_none_or(|other| own > other)) {
        ranks[a.index()] += 1;
        ranks[b.index()] -= 1;
    }
    let decreases = |rule: &Rule| {
        rule.lhs.len() > rule.rhs.len() || tie(rule).is_some_and(|(a, b)| ranks[a.index()] > ranks[b.index()])
    };
    (0..problem.rules.len()).filter(|&index| !decreases(&problem.rules[index])).collect()
}
