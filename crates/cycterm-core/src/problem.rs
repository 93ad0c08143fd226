//! Rules and termination problems.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::word::composed;
use crate::{Alphabet, Symbol, Word, mirrored};

/// What the rules rewrite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// Words with their ends joined.
    #[default]
    Cycle,
    /// Words.
    String,
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Mode::Cycle => "cycle",
            Mode::String => "string",
        })
    }
}

impl FromStr for Mode {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "cycle" => Ok(Mode::Cycle),
            "string" => Ok(Mode::String),
            _ => Err("the modes are `cycle` and `string`".to_owned()),
        }
    }
}

/// A rewrite rule. Either side may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    /// What the rule replaces.
    pub lhs: Word,
    /// What it puts in its place.
    pub rhs: Word,
    /// Whether its steps count: a weak rule may be applied for ever.
    pub strict: bool,
}

impl Rule {
    /// The letters of the left side, then those of the right side.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.lhs.iter().chain(&self.rhs).copied()
    }

    /// `->` for a strict rule and `->=` for a weak one.
    pub fn arrow(&self) -> &'static str {
        if self.strict { "->" } else { "->=" }
    }
}

/// The question whether every derivation has only finitely many strict steps.
///
/// Letters that occur in no rule do not change the answer: replacing them by any one letter
/// turns a derivation into a derivation with the same rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Names for all symbols of the rules, and perhaps more.
    pub alphabet: Arc<Alphabet>,
    /// The strict and the weak rules.
    pub rules: Vec<Rule>,
    /// Whether cycles or strings are rewritten.
    pub mode: Mode,
}

impl Problem {
    /// The same rules in the given mode.
    pub fn in_mode(self, mode: Mode) -> Problem {
        Problem { mode, ..self }
    }

    /// Other rules over the same alphabet, in the same mode.
    pub fn with_rules(&self, rules: Vec<Rule>) -> Problem {
        Problem { alphabet: Arc::clone(&self.alphabet), rules, mode: self.mode }
    }

    /// The letters that occur in a rule, in ascending order.
    pub fn letters(&self) -> Vec<Symbol> {
        let mut occurs = vec![false; self.alphabet.len()];
        for symbol in self.rules.iter().flat_map(Rule::symbols) {
            occurs[symbol.index()] = true;
        }
        (0..occurs.len() as u32).map(Symbol).filter(|a| occurs[a.index()]).collect()
    }

    /// The number of symbols on all sides together.
    pub fn size(&self) -> usize {
        self.rules.iter().map(|rule| rule.lhs.len() + rule.rhs.len()).sum()
    }

    /// The length of the longest left side.
    pub fn longest_lhs(&self) -> usize {
        self.rules.iter().map(|rule| rule.lhs.len()).max().unwrap_or(0)
    }

    /// Whether some rule is strict. If none is, the problem terminates trivially.
    pub fn has_strict_rule(&self) -> bool {
        self.rules.iter().any(|rule| rule.strict)
    }

    /// Whether some rule is weak.
    pub fn is_relative(&self) -> bool {
        self.rules.iter().any(|rule| !rule.strict)
    }

    /// Whether some rule has an empty left side.
    pub fn has_empty_lhs(&self) -> bool {
        self.rules.iter().any(|rule| rule.lhs.is_empty())
    }

    /// The problem with every side reversed. It has the same answer in both modes.
    pub fn mirrored(&self) -> Problem {
        let mirror = |rule: &Rule| Rule { lhs: mirrored(&rule.lhs), rhs: mirrored(&rule.rhs), strict: rule.strict };
        self.with_rules(self.rules.iter().map(mirror).collect())
    }

    /// The plain termination problem of the weak rules.
    pub fn weak_rules_alone(&self) -> Problem {
        let weak = self.rules.iter().filter(|rule| !rule.strict);
        self.with_rules(weak.map(|rule| Rule { strict: true, ..rule.clone() }).collect())
    }

    /// Whether both problems have the same set of rules, comparing symbols by name.
    pub fn has_same_rules(&self, other: &Problem) -> bool {
        let mut numbers = HashMap::new();
        let [ours, theirs] = [self, other].map(|problem| {
            let number = |name| {
                let next = numbers.len();
                *numbers.entry(name).or_insert(next)
            };
            let numbers: Vec<usize> = problem.comparable_names().into_iter().map(number).collect();
            let side = |word: &Word| word.iter().map(|a| numbers[a.index()]).collect::<Vec<_>>();
            problem.rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect::<BTreeSet<_>>()
        });
        ours == theirs
    }

    /// The names as a reader would give them, unless that would make two letters one.
    fn comparable_names(&self) -> Vec<Cow<'_, str>> {
        let names = self.alphabet.names();
        let normal: Vec<_> = names.iter().map(|name| composed(name)).collect();
        let mut seen = HashSet::new();
        let are_distinct = self.letters().into_iter().all(|a| seen.insert(&normal[a.index()]));
        if are_distinct { normal } else { names.iter().map(Cow::from).collect() }
    }

    /// A rule as text, such as `a a -> a b a`.
    pub fn show_rule(&self, rule: &Rule) -> String {
        format!("{} {} {}", self.alphabet.show(&rule.lhs), rule.arrow(), self.alphabet.show(&rule.rhs))
    }
}
