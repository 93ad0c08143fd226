//! Derivations, and lemmas that name a derivation so that it can be used as one step.
//!
//! A string derivation `u →* v` can be replayed inside any string, and inside any cycle that has
//! `u` as a factor. So it may serve as a rule `u -> v`, which is strict if one of its steps is.

use cycterm_core::{Mode, Problem, Rule, Word, rewrite_cycle, rewrite_string};
use serde::{Deserialize, Serialize};

use crate::meter::require;
use crate::{Meter, Rejection};

/// One step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rewrite {
    /// The index of the rule. The lemmas are numbered on from the last rule.
    pub rule: usize,
    /// Where the redex starts, counted from 0.
    pub at: usize,
}

/// A word and the steps that are applied to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Derivation {
    /// The first word.
    pub start: Word,
    /// The steps. One that wraps round a cycle moves its start as [`rewrite_cycle`] does.
    pub steps: Vec<Rewrite>,
}

/// The rules of a problem, followed by the rules that its lemmas establish.
#[derive(Debug)]
pub struct Rules<'a> {
    problem: &'a Problem,
    lemmas: Vec<Rule>,
}

impl<'a> Rules<'a> {
    /// Checks the lemmas in turn.
    pub fn new(problem: &'a Problem, lemmas: &[Derivation], meter: &mut Meter) -> Result<Self, Rejection> {
        let mut rules = Rules { problem, lemmas: Vec::new() };
        for lemma in lemmas {
            let rule = rules.replay(lemma, Mode::String, meter)?;
            meter.store(rule.rhs.len() / 8)?;
            rules.lemmas.push(rule);
        }
        Ok(rules)
    }

    /// The problem.
    pub fn problem(&self) -> &'a Problem {
        self.problem
    }

    /// The rule or lemma with this index.
    pub fn get(&self, index: usize) -> Result<&Rule, Rejection> {
        let rule = self.problem.rules.get(index).or_else(|| self.lemmas.get(index - self.problem.rules.len()));
        rule.ok_or_else(|| Rejection::Invalid(format!("there is no rule with index {index}")))
    }

    pub(super) fn require_known(&self, word: &[cycterm_core::Symbol]) -> Result<(), Rejection> {
        require!(word.iter().all(|a| a.index() < self.problem.alphabet.len()), "a word has an unknown symbol");
        Ok(())
    }

    /// The first and last word of a derivation by steps of `mode`, and whether a step is strict.
    pub fn replay(&self, derivation: &Derivation, mode: Mode, meter: &mut Meter) -> Result<Rule, Rejection> {
        self.require_known(&derivation.start)?;
        let rewrite = if mode == Mode::Cycle { rewrite_cycle } else { rewrite_string };
        let (mut word, mut strict) = (derivation.start.clone(), false);
        for (number, step) in derivation.steps.iter().enumerate() {
            let rule = self.get(step.rule)?;
            meter.spend(8 + (word.len() + rule.rhs.len()) / 4)?;
            let mismatch =
                || Rejection::Invalid(format!("step {} is not a {mode} step: its rule does not match", number + 1));
            word = rewrite(&word, rule, step.at).ok_or_else(mismatch)?;
            strict |= rule.strict;
            if word.len() > MAX_WORD {
                return Err(Rejection::TooMuchWork);
            }
        }
        Ok(Rule { lhs: derivation.start.clone(), rhs: word, strict })
    }

    /// [`Rules::replay`] for a derivation that must have a strict step.
    pub(super) fn replay_strict(
        &self,
        derivation: &Derivation,
        mode: Mode,
        meter: &mut Meter,
    ) -> Result<Rule, Rejection> {
        let rule = self.replay(derivation, mode, meter)?;
        require!(rule.strict, "the derivation has no strict step");
        Ok(rule)
    }
}

const MAX_WORD: usize = 10_000_000;
