//! What all readers share: the checks on symbols and rules, and the warnings.

use std::sync::Arc;

use unicode_normalization::char::canonical_combining_class;

use super::doubts::Typed;
use super::scanner::holds_rule;
use super::{Fault, MAX_NAME_BYTES, MAX_RULES, MAX_SIDE, MAX_SYMBOLS, Reading, cite};
use crate::word::composed;
use crate::{Alphabet, Mode, Problem, Rule, Word};

const MAX_WARNINGS: usize = 10;
/// The most different symbols, declared symbols, variables and RULES sections, each.
const MAX_DECLARATIONS: usize = 1_000_000;

/// Gathers the rules of a problem while it is read.
#[derive(Default)]
pub(super) struct Collector {
    alphabet: Alphabet,
    rules: Vec<Rule>,
    /// The offset at which each symbol first stands.
    places: Vec<usize>,
    symbols: usize,
    warnings: Vec<Fault>,
}

/// A side of a rule in a term format: unary symbols above a variable.
pub(super) struct Term {
    pub word: Word,
    pub variable: String,
    pub at: usize,
}

/// Whether a character would make two names look alike, or would steer a terminal.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
        || matches!(c, '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{180B}'..='\u{180F}' | '\u{3164}')
        || matches!(c, '\u{FE00}'..='\u{FE0E}' | '\u{FFA0}' | '\u{E0000}'..='\u{E0FFF}')
}

/// Whether a name starts with an accent, which would join whatever is written before the name.
pub(super) fn starts_with_accent(name: &str) -> bool {
    name.starts_with(|c| canonical_combining_class(c) != 0)
}

impl Collector {
    /// Appends the symbol `name`, which stands at offset `at`, to `word`.
    pub fn push(&mut self, word: &mut Word, name: &str, at: usize) -> Result<(), Fault> {
        // XML can spell an accent as an entity.
        let name = &*composed(name);
        if word.len() == MAX_SIDE {
            return Err(side_too_long(at));
        }
        if name.is_empty() {
            return Err(Fault::new(at, "a symbol needs a name"));
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(Fault::new(at, format!("the name of a symbol may have at most {MAX_NAME_BYTES} bytes")));
        }
        if name.contains(char::REPLACEMENT_CHARACTER) {
            return Err(Fault::new(at, "this symbol is not valid in the file's encoding; save the file as UTF-8"));
        }
        if let Some(c) = name.chars().find(|&c| is_invisible(c)) {
            return Err(Fault::new(at, format!("the invisible character U+{:04X} stands in a symbol", u32::from(c))));
        }
        if starts_with_accent(name) {
            return Err(Fault::new(at, "an accent stands here without a letter"));
        }
        require_below(MAX_SYMBOLS, self.symbols, "symbols", at)?;
        self.symbols += 1;
        word.push(self.alphabet.intern(name));
        self.places.resize(self.alphabet.len(), at);
        require_few(self.places.len() - 1, "different symbols", at)
    }

    /// Whether a symbol of this name has been read.
    pub fn knows(&self, name: &str) -> bool {
        self.alphabet.get(name).is_some()
    }

    /// Adds the rule that stands at offset `at`.
    pub fn rule(&mut self, lhs: Word, rhs: Word, strict: bool, at: usize) -> Result<(), Fault> {
        require_room(self.rules.len(), at)?;
        self.rules.push(Rule { lhs, rhs, strict });
        Ok(())
    }

    pub fn term_rule(&mut self, lhs: Term, rhs: Term, strict: bool) -> Result<(), Fault> {
        if lhs.variable != rhs.variable {
            let (left, right) = (cite(&lhs.variable), cite(&rhs.variable));
            return Err(Fault::new(rhs.at, format!("two variables, {left} and {right}: this is not a string rule")));
        }
        self.rule(lhs.word, rhs.word, strict, lhs.at)
    }

    pub fn warn(&mut self, at: usize, cause: impl Into<String>) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Fault::new(at, cause));
        }
    }

    /// Notes a comment, which starts at offset `at`, in case it hides a rule by accident.
    pub fn comment(&mut self, at: usize, text: &str) {
        if holds_rule(text) {
            self.warn(at, "this comment holds what looks like a rule; it is not part of the problem");
        }
    }

    /// Warns about symbols that may not be meant as such, in a format that people type.
    pub fn doubt_symbols(&mut self, spaces_separate: bool) {
        let typed = Typed { rules: &self.rules, names: self.alphabet.names(), places: &self.places };
        let spaces = spaces_separate.then(|| typed.missing_spaces()).flatten();
        self.warnings.extend([typed.stray_sign(), typed.look_alike(), spaces].into_iter().flatten());
    }

    pub fn finish(mut self, text: &str) -> Reading {
        if self.rules.is_empty() {
            self.warn(0, "the problem has no rule");
        }
        Reading {
            problem: Problem { alphabet: Arc::new(self.alphabet), rules: self.rules, mode: Mode::Cycle },
            warnings: self.warnings.into_iter().map(|warning| warning.locate(text)).collect(),
        }
    }
}

/// The fault of a symbol that has no argument, or more than one.
pub(super) fn not_unary(at: usize, name: &str) -> Fault {
    Fault::new(at, format!("{} is not unary: only string rules are supported", cite(name)))
}

/// The fault of a feature of term rewriting, named in the plural.
pub(super) fn unsupported(at: usize, features: &str) -> Fault {
    Fault::new(at, format!("{features} are not supported"))
}

/// Refuses the rule at offset `at` if there are as many before it as a problem may have.
pub(super) fn require_room(rules: usize, at: usize) -> Result<(), Fault> {
    require_below(MAX_RULES, rules, "rules", at)
}

/// Refuses the declaration or section at offset `at` if there are too many `things` before it.
pub(super) fn require_few(count: usize, things: &str, at: usize) -> Result<(), Fault> {
    require_below(MAX_DECLARATIONS, count, things, at)
}

fn require_below(limit: usize, count: usize, things: &str, at: usize) -> Result<(), Fault> {
    if count < limit { Ok(()) } else { Err(Fault::new(at, format!("a problem may have at most {limit} {things}"))) }
}

/// The fault of the first symbol past [`MAX_SIDE`].
pub(super) fn side_too_long(at: usize) -> Fault {
    Fault::new(at, format!("a side of a rule may have at most {MAX_SIDE} symbols"))
}
