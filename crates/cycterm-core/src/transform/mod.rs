//! The transformations between cycle and string problems (Sabel and Zantema, section 3).

mod phi;
mod rotate;
mod shift;
mod split;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Alphabet, Mode, Problem, Rule, Symbol, Word, mirrored};

/// The most symbols that a transformed system may have on all its sides together.
const MAX_SIZE: u128 = 20_000_000;

/// A transformation that keeps termination and non-termination, plain and relative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Transformation {
    /// Cycles to strings: a step that wraps round is split into a prefix and a suffix step.
    Split,
    /// Cycles to strings: a few letters move from the front to the back before each step.
    Shift,
    /// Cycles to strings: the word is rotated so that each step is a prefix step.
    Rotate,
    /// Strings to cycles: a head walks between the two ends of the word.
    Phi,
}

/// The transformed system would be too large to build.
#[derive(Debug, thiserror::Error)]
#[error("{transformation} of this problem could have {size} symbols, and the limit is {MAX_SIZE}")]
pub struct TooLarge {
    transformation: Transformation,
    size: u128,
}

/// The result of a transformation.
#[derive(Clone, Debug)]
pub struct Transformed {
    /// The new problem. The letters of the old one keep their symbols.
    pub problem: Problem,
    /// For each new rule, the index of the old rule whose step it completes, if any.
    pub origins: Vec<Option<usize>>,
    transformation: Transformation,
    meanings: Vec<Meaning>,
}

/// The old letters that a new symbol stands for, and the copy of the alphabet that it is in.
#[derive(Clone, Debug, Default)]
struct Meaning {
    copy: &'static str,
    letters: Word,
}

impl Transformed {
    /// The word of the old problem that a word of the new one stands for: the paper's map from
    /// well-typed strings back to cycles. Markers stand for nothing.
    pub fn decode(&self, word: &[Symbol]) -> Word {
        let part = |copies: &[&str]| -> Word {
            let meanings = word.iter().map(|a| &self.meanings[a.index()]);
            meanings
                .filter(|meaning| copies.contains(&meaning.copy))
                .flat_map(|meaning| meaning.letters.clone())
                .collect()
        };
        let is_moving = || word.iter().any(|a| self.meanings[a.index()].copy == rotate::WAITING);
        match self.transformation {
            Transformation::Split => [part(&[split::ERASED]), part(&["", "_bar"])].concat(),
            Transformation::Shift => [part(&["", "_C"]), mirrored(&part(&["_B"]))].concat(),
            Transformation::Rotate if is_moving() => [part(&["_D", "_B"]), part(&["_E", "_C", ""])].concat(),
            Transformation::Rotate => [part(&["_D", ""]), part(&["_E"])].concat(),
            Transformation::Phi => part(&["", "'"]),
        }
    }
}

impl Transformation {
    /// The mode of the problems that it takes.
    pub fn source_mode(self) -> Mode {
        if self == Transformation::Phi { Mode::String } else { Mode::Cycle }
    }

    /// Transforms the rules of `problem`, whatever its mode.
    ///
    /// The relative form, in which only the rules that complete a strict step are strict, is
    /// taken if `relative` is set or the problem has weak rules. A rule `ε -> r` first becomes
    /// `a -> r a` for every letter `a`.
    pub fn apply(self, problem: &Problem, relative: bool) -> Result<Transformed, TooLarge> {
        let size = self.size_bound(problem);
        if size > MAX_SIZE {
            return Err(TooLarge { transformation: self, size });
        }
        let mut alphabet = Alphabet::clone(&problem.alphabet);
        let mut letters = problem.letters();
        if letters.is_empty() && problem.has_empty_lhs() {
            letters.push(alphabet.fresh("a"));
        }
        let sources = without_empty_lhs(problem, &letters);
        let relative = relative || problem.is_relative();
        let meanings = (0..alphabet.len() as u32).map(|a| Meaning { copy: "", letters: vec![Symbol(a)] }).collect();
        let mut builder = Builder { alphabet, letters, relative, rules: Vec::new(), origins: Vec::new(), meanings };
        match self {
            Transformation::Split => split::build(&mut builder, &sources),
            Transformation::Shift => shift::build(&mut builder, &sources),
            Transformation::Rotate => rotate::build(&mut builder, &sources),
            Transformation::Phi => phi::build(&mut builder, &sources),
        }
        let mode = if self == Transformation::Phi { Mode::Cycle } else { Mode::String };
        let problem = Problem { alphabet: Arc::new(builder.alphabet), rules: builder.rules, mode };
        Ok(Transformed { problem, origins: builder.origins, transformation: self, meanings: builder.meanings })
    }

    /// An upper bound on the number of symbols in the result, found without building it.
    pub fn size_bound(self, problem: &Problem) -> u128 {
        let letters = problem.letters().len().max(1) as u128 + 1;
        let per_rule = |rule: &Rule| {
            let (lhs, rhs) = (rule.lhs.len() as u128, rule.rhs.len() as u128);
            match (self, lhs) {
                (_, 0) => letters * (rhs + 4),
                (Transformation::Split, _) => lhs * (lhs + rhs + 7 + 4 * letters),
                _ => 2 * lhs + rhs + 2,
            }
        };
        let fixed = match self {
            Transformation::Split | Transformation::Phi => 8 * letters,
            Transformation::Shift | Transformation::Rotate => 6 * letters * letters + 50 * letters,
        };
        fixed + problem.rules.iter().map(per_rule).sum::<u128>()
    }
}

impl fmt::Display for Transformation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Transformation::Split => "split",
            Transformation::Shift => "shift",
            Transformation::Rotate => "rotate",
            Transformation::Phi => "phi",
        })
    }
}

impl FromStr for Transformation {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        [Self::Split, Self::Shift, Self::Rotate, Self::Phi]
            .into_iter()
            .find(|transformation| transformation.to_string() == name)
            .ok_or_else(|| "the transformations are split, shift, rotate and phi".to_owned())
    }
}

/// A rule with a non-empty left side, and the index of the rule that it comes from.
struct Source {
    rule: Rule,
    index: usize,
}

/// A step with `ε -> r` inserts `r` before some letter, except at the end of a string and in the
/// empty cycle. For strings, one more letter at the end of the first word rules that out. A cycle
/// derivation that keeps coming back to the empty cycle gives a string loop `ε →⁺ w`.
fn without_empty_lhs(problem: &Problem, letters: &[Symbol]) -> Vec<Source> {
    let mut sources = Vec::new();
    for (index, rule) in problem.rules.iter().enumerate() {
        if rule.lhs.is_empty() {
            sources.extend(letters.iter().map(|&a| {
                let rule = Rule { lhs: vec![a], rhs: [&rule.rhs[..], &[a]].concat(), strict: rule.strict };
                Source { rule, index }
            }));
        } else {
            sources.push(Source { rule: rule.clone(), index });
        }
    }
    sources
}

/// Collects the symbols and rules of a transformed system.
struct Builder {
    alphabet: Alphabet,
    letters: Vec<Symbol>,
    relative: bool,
    rules: Vec<Rule>,
    origins: Vec<Option<usize>>,
    meanings: Vec<Meaning>,
}

impl Builder {
    fn symbol(&mut self, name: &str, copy: &'static str, letters: &[Symbol]) -> Symbol {
        self.meanings.push(Meaning { copy, letters: letters.to_vec() });
        self.alphabet.fresh(name)
    }

    fn markers<const N: usize>(&mut self, names: [&str; N]) -> [Symbol; N] {
        names.map(|name| self.symbol(name, "", &[]))
    }

    /// A fresh copy of the letters, in their order.
    fn copy(&mut self, suffix: &'static str) -> Word {
        let letters = self.letters.clone();
        letters.into_iter().map(|a| self.symbol(&format!("{}{suffix}", self.alphabet.name(a)), suffix, &[a])).collect()
    }

    /// Adds a rule that only moves markers or letters about.
    fn auxiliary(&mut self, lhs: &[Symbol], rhs: &[Symbol]) {
        self.rules.push(Rule { lhs: lhs.to_vec(), rhs: rhs.to_vec(), strict: !self.relative });
        self.origins.push(None);
    }

    /// Adds a rule that completes a step with `source`.
    fn simulating(&mut self, source: &Source, lhs: &[&[Symbol]], rhs: &[&[Symbol]]) {
        self.rules.push(Rule { lhs: lhs.concat(), rhs: rhs.concat(), strict: source.rule.strict });
        self.origins.push(Some(source.index));
    }
}
