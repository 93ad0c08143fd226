//! All steps from a word, on strings or on cycles, and shortest derivations between words.

use cycterm_core::{Cycle, Mode, Problem, Symbol, Word, least_rotation, rewrite_string};
use cycterm_proof::witness::{Derivation, Rewrite};
use rustc_hash::FxHashSet;

use super::matcher::Matcher;
use crate::technique::{Budget, Stop};

/// The failure of a search whose own record of a derivation is wrong.
pub fn untraceable() -> Stop {
    Stop::Failed("a step could not be retraced".to_owned())
}

/// Rewrites words with the rules of a problem. A cycle is always its least rotation.
pub struct Stepper<'a> {
    problem: &'a Problem,
    mode: Mode,
    matcher: Matcher,
    longest_lhs: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(problem: &'a Problem, mode: Mode, budget: &Budget) -> Result<Self, Stop> {
        let matcher = Matcher::new(problem.rules.iter().map(|rule| &rule.lhs[..]), problem.alphabet.len(), budget)?;
        Ok(Stepper { problem, mode, matcher, longest_lhs: problem.longest_lhs() })
    }

    pub fn bytes(&self) -> usize {
        self.matcher.bytes()
    }

    pub fn normalise(&self, word: &mut Word) {
        if self.mode == Mode::Cycle {
            let start = least_rotation(word);
            word.rotate_left(start);
        }
    }

    /// Calls `visit` with the rule and the result of each step from `word`.
    pub fn successors(&self, word: &[Symbol], mut visit: impl FnMut(usize, &Word)) {
        let n = word.len();
        let wrapped = if self.mode == Mode::Cycle { self.longest_lhs.min(n).saturating_sub(1) } else { 0 };
        let mut next = Word::new();
        self.matcher.scan(word.iter().chain(&word[..wrapped]).copied(), |index, end| {
            let rule = &self.problem.rules[index];
            let start = end - rule.lhs.len();
            if rule.lhs.len() > n || (start >= n && end > n) {
                return;
            }
            next.clear();
            next.extend_from_slice(&word[end.saturating_sub(n)..start]);
            next.extend_from_slice(&rule.rhs);
            next.extend_from_slice(&word[end.min(n)..]);
            self.normalise(&mut next);
            visit(index, &next);
        });
    }

    /// The derivation from `start` that takes these rules to these words.
    pub fn derivation(
        &self,
        start: &[Symbol],
        path: impl IntoIterator<Item = (usize, Word)>,
    ) -> Result<Derivation, Stop> {
        let (mut word, mut steps) = (start.to_vec(), Vec::new());
        for (index, target) in path {
            let rule = &self.problem.rules[index];
            let step = match self.mode {
                Mode::Cycle => Cycle::new(&target).reached_from(&word, rule),
                Mode::String => (0..=word.len())
                    .find(|&at| rewrite_string(&word, rule, at).as_ref() == Some(&target))
                    .map(|at| (at, target)),
            };
            let (at, next) = step.ok_or_else(untraceable)?;
            steps.push(Rewrite { rule: index, at });
            word = next;
        }
        Ok(Derivation { start: start.to_vec(), steps })
    }

    /// A shortest derivation from `start` to `target`, with a strict step if `strict` is set,
    /// among the first `limit` words.
    pub fn connect(
        &self,
        start: &[Symbol],
        target: &[Symbol],
        strict: bool,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Derivation>, Stop> {
        let mut target = target.to_vec();
        self.normalise(&mut target);
        // Each word with whether it is late enough, its predecessor, and the rule between them.
        let mut found = vec![(start.to_vec(), !strict, 0, 0)];
        let mut seen = FxHashSet::default();
        for index in 0..limit {
            budget.check()?;
            let Some((word, is_late, ..)) = found.get(index).cloned() else { break };
            if is_late && word == target {
                let chain = std::iter::successors(Some(index), |&i| Some(found[i].2)).take_while(|&i| i > 0);
                let path: Vec<_> = chain.map(|i| (found[i].3, found[i].0.clone())).collect();
                return self.derivation(start, path.into_iter().rev()).map(Some);
            }
            self.successors(&word, |rule, next| {
                let is_late = is_late || self.problem.rules[rule].strict;
                if found.len() < limit && seen.insert((next.clone(), is_late)) {
                    found.push((next.clone(), is_late, index, rule));
                }
            });
        }
        Ok(None)
    }
}
