//! What all readers share: the checks on symbols and rules, and the warnings.

use std::collections::HashMap;
use std::sync::Arc;

use unicode_normalization::char::canonical_combining_class;

use super::ends::Ends;
use super::names::skeleton;
use super::scanner::holds_rule;
use super::{
    Fault, LookAlikes, MAX_NAME_BYTES, MAX_NOTATION, MAX_RULES, MAX_SIDE, MAX_SYMBOLS, Parsed, ReadOptions, cite,
};
use crate::word::composed;
use crate::{Alphabet, Mode, Problem, Rule, Symbol, Word};

const MAX_WARNINGS: usize = 10;
/// The most different symbols, declared symbols, variables and RULES sections, each.
pub(super) const MAX_DECLARATIONS: usize = 1_000_000;

/// Gathers the rules of a problem while it is read.
#[derive(Default)]
pub(super) struct Collector {
    pub options: ReadOptions,
    alphabet: Alphabet,
    rules: Vec<Rule>,
    /// The offset at which each symbol first stands.
    places: Vec<usize>,
    symbols: usize,
    ends: Ends,
    /// If look-alikes are one symbol: the first symbol of each shape.
    shapes: HashMap<String, Symbol>,
    warnings: Vec<Fault>,
    /// Warnings that hold only if the name of some symbol passes their test.
    pending: Vec<(NameTest, Fault)>,
}

type NameTest = Box<dyn Fn(&str) -> bool>;

/// What an arrow says about its rule.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    pub strict: bool,
    pub at_left_end: bool,
    pub at_right_end: bool,
}

impl Kind {
    pub fn anywhere(strict: bool) -> Kind {
        Kind { strict, at_left_end: false, at_right_end: false }
    }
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

/// Refuses a text whose accents would take long to put in order.
pub(super) fn require_few_accents(text: &str) -> Result<(), Fault> {
    let mut accents = text.char_indices().filter(|&(_, c)| c >= '\u{300}' && canonical_combining_class(c) != 0);
    let excess = (text.len() > MAX_NOTATION && !text.is_ascii()).then(|| accents.nth(MAX_NOTATION)).flatten();
    excess.map_or(Ok(()), |(at, _)| require_below(MAX_NOTATION, MAX_NOTATION, "accents", at))
}

impl Collector {
    pub fn new(options: ReadOptions) -> Collector {
        Collector { options, ..Collector::default() }
    }

    /// Appends the symbol `name`, which stands at offset `at`, to `word`.
    pub fn push(&mut self, word: &mut Word, name: &str, at: usize) -> Result<(), Fault> {
        if word.len() == MAX_SIDE {
            return Err(side_too_long(at));
        }
        let symbol = self.alphabet.get(name).map_or_else(|| self.symbol(name, at), Ok)?;
        word.push(symbol);
        self.count(1, at)
    }

    /// The symbol of a name that the alphabet does not have in this spelling.
    fn symbol(&mut self, name: &str, at: usize) -> Result<Symbol, Fault> {
        // XML can spell an accent as an entity.
        let name = &*composed(name);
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
        let symbol = match self.options.look_alikes {
            Some(LookAlikes::Same) => *self.shapes.entry(skeleton(name)).or_insert_with(|| self.alphabet.intern(name)),
            _ => self.alphabet.intern(name),
        };
        self.places.resize(self.alphabet.len(), at);
        require_few(self.places.len() - 1, "different symbols", at).map(|()| symbol)
    }

    /// Makes the end of `word`, from `start` on, stand there `times` times.
    pub fn repeat(&mut self, word: &mut Word, start: usize, times: usize, at: usize) -> Result<(), Fault> {
        let period = word.len() - start;
        let length = period.saturating_mul(times).saturating_add(start);
        if length > MAX_SIDE {
            return Err(side_too_long(at));
        }
        self.count(length.saturating_sub(word.len()), at)?;
        word.truncate(length);
        (word.len()..length).for_each(|index| word.push(word[index - period]));
        Ok(())
    }

    fn count(&mut self, symbols: usize, at: usize) -> Result<(), Fault> {
        self.symbols += symbols;
        require_symbols(self.symbols.saturating_sub(1), at)
    }

    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.alphabet.name(symbol)
    }

    /// The name of each symbol, with the offset at which it first stands.
    pub fn symbols(&self) -> impl Iterator<Item = (usize, &str)> {
        self.places.iter().copied().zip(self.alphabet.names().iter().map(String::as_str))
    }

    /// Whether a symbol of this name has been read.
    pub fn knows(&self, name: &str) -> bool {
        self.alphabet.get(name).is_some()
    }

    /// Adds the rule that stands at offset `at`.
    pub fn rule(&mut self, lhs: Word, rhs: Word, kind: Kind, at: usize) -> Result<(), Fault> {
        require_room(self.rules.len(), at)?;
        let markers = usize::from(kind.at_left_end) + usize::from(kind.at_right_end);
        if markers > 0 && self.options.mode == Mode::Cycle {
            let (end, arrow) = if kind.at_left_end { ("left", "|->") } else { ("right", "->|") };
            let advice = "a cycle has no ends, so it needs string mode (`--mode string`)";
            return Err(Fault::new(
                at,
                format!("this rule is for the {end} end of a string only (`{arrow}`); {advice}"),
            ));
        }
        if lhs.len().max(rhs.len()) + markers > MAX_SIDE {
            return Err(side_too_long(at));
        }
        self.count(2 * markers, at)?;
        self.ends.left.extend(kind.at_left_end.then_some(self.rules.len()));
        self.ends.right.extend(kind.at_right_end.then_some(self.rules.len()));
        self.rules.push(Rule { lhs, rhs, strict: kind.strict });
        Ok(())
    }

    pub fn term_rule(&mut self, lhs: Term, rhs: Term, strict: bool) -> Result<(), Fault> {
        if lhs.variable != rhs.variable {
            let (left, right) = (cite(&lhs.variable), cite(&rhs.variable));
            return Err(Fault::new(rhs.at, format!("two variables, {left} and {right}: this is not a string rule")));
        }
        self.rule(lhs.word, rhs.word, Kind::anywhere(strict), lhs.at)
    }

    /// Adds a warning, unless one has its text already, or is about the same symbol.
    pub fn warn(&mut self, at: usize, cause: impl Into<String>) {
        let cause = cause.into();
        let subject = |cause: &str| cause.split_once(" is read as a symbol").map(|(name, _)| name.to_owned());
        let repeats =
            |old: &Fault| old.cause == cause || subject(&cause).is_some_and(|it| Some(it) == subject(&old.cause));
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.iter().any(repeats) {
            self.warnings.push(Fault::new(at, cause));
        }
    }

    /// Warns if, once all is read, the name of some symbol passes the test.
    pub fn warn_if(&mut self, test: impl Fn(&str) -> bool + 'static, at: usize, cause: impl Into<String>) {
        let cause = cause.into();
        if self.pending.iter().all(|(_, old)| old.cause != cause) {
            self.pending.push((Box::new(test), Fault::new(at, cause)));
        }
    }

    /// Warns if `sign`, which is taken for notation here, turns out to be in a symbol elsewhere.
    pub fn warn_if_symbol(&mut self, sign: char, at: usize, cause: impl Into<String>) {
        self.warn_if(move |name| name.contains(sign), at, cause);
    }

    /// Moves the warnings from their places in a rewritten text to those in the input.
    pub fn relocate(&mut self, origin: impl Fn(usize) -> usize) {
        let pending = self.pending.iter_mut().map(|(_, warning)| warning);
        self.warnings.iter_mut().chain(pending).for_each(|warning| warning.at = origin(warning.at));
    }

    /// Notes a comment, which starts at offset `at`, in case it hides a rule by accident.
    pub fn comment(&mut self, at: usize, text: &str) {
        if holds_rule(text) {
            self.warn(at, "this comment holds what looks like a rule; it is not part of the problem");
        }
    }

    pub fn finish(mut self, text: &str) -> Parsed {
        if self.rules.is_empty() {
            self.warn(0, "the problem has no rule");
        }
        for (test, warning) in std::mem::take(&mut self.pending) {
            if self.alphabet.names().iter().any(|name| test(name)) {
                self.warn(warning.at, warning.cause);
            }
        }
        self.warnings.sort_by_key(|warning| warning.at);
        let notes = self.ends.mark(&mut self.rules, &mut self.alphabet);
        Parsed {
            problem: Problem { alphabet: Arc::new(self.alphabet), rules: self.rules, mode: self.options.mode },
            warnings: self.warnings.into_iter().map(|warning| warning.locate(text)).collect(),
            notes,
        }
    }
}

/// The fault of a file that asks for something else, which `question` names.
pub(super) fn other_question(at: usize, question: &str) -> Fault {
    Fault::new(at, format!("this file asks another question than termination: {}", cite(question.trim())))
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

/// Refuses the symbol at offset `at` if there are as many before it as a problem may have.
pub(super) fn require_symbols(symbols: usize, at: usize) -> Result<(), Fault> {
    require_below(MAX_SYMBOLS, symbols, "symbols", at)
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
