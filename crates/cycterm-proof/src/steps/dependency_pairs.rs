//! Dependency pairs (Arts and Giesl, 2000), for plain string termination only.
//!
//! Take a non-terminating word all of whose proper suffixes terminate. Its infinite derivation
//! rewrites the first letter at some point, say `l x -> r x` with `x` and all proper suffixes of
//! `l x` terminating. So `r x` has a shortest non-terminating suffix `v x`, where `v` is a suffix
//! of `r` that starts with the first letter of some left side and is no proper suffix of `l`.
//! Repeating this gives infinitely many steps with *pairs* `l -> v` at the front, with steps of
//! the rules behind the first letter in between. The pairs get marked first letters, so that the
//! new problem is an ordinary one: the pairs are strict and the rules are weak.

use std::collections::BTreeMap;
use std::sync::Arc;

use cycterm_core::{Alphabet, Mode, Problem, Rule, Symbol};
use foldhash::HashSet;

use crate::{Goal, Meter, Rejection};

pub(crate) fn pairs(goal: &Goal, meter: &mut Meter) -> Result<Problem, Rejection> {
    goal.require_plain_string("dependency pairs")?;
    let problem = &goal.problem;
    meter.store(problem.alphabet.names().iter().map(String::len).sum())?;
    let mut alphabet = Alphabet::clone(&problem.alphabet);
    let mut marks = BTreeMap::new();
    for first in problem.rules.iter().map(|rule| rule.lhs[0]) {
        marks.entry(first).or_insert_with(|| alphabet.fresh(&format!("{}#", problem.alphabet.name(first))));
    }
    let marked = |word: &[Symbol]| Some([&[*marks.get(&word[0])?], &word[1..]].concat());

    let mut rules = Vec::new();
    let mut seen = HashSet::default();
    for rule in &problem.rules {
        for suffix in (0..rule.rhs.len()).map(|at| &rule.rhs[at..]) {
            meter.store(2 + (rule.lhs.len() + suffix.len()) / 8)?;
            if let (Some(lhs), Some(rhs)) = (marked(&rule.lhs), marked(suffix))
                && !rule.lhs[1..].ends_with(suffix)
                && seen.insert((&rule.lhs, suffix))
            {
                rules.push(Rule { lhs, rhs, strict: true });
            }
        }
    }
    rules.extend(problem.rules.iter().map(|rule| Rule { strict: false, ..rule.clone() }));
    Ok(Problem { alphabet: Arc::new(alphabet), rules, mode: Mode::String })
}
