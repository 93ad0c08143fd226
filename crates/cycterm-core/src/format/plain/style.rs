//! How the sides of a text fall into symbols. One choice holds for all its rules.

use std::collections::{HashMap, HashSet};

use super::punctuation::{is_notation, sides};
use super::tokens::Syntax;
use crate::format::arrows::Sides;
use crate::format::collector::Collector;
use crate::format::names::{Suffixes, is_long, is_made_of, is_mark, is_pronounceable, is_word};
use crate::format::span::Span;
use crate::format::{Spelling, cite, doubts};

const PRODUCTS: [char; 10] = ['*', '·', '⋅', '∙', '∗', '×', '∘', '•', '⊗', '.'];
/// What people write for the empty word, and also use for symbols.
const MAYBE_EMPTY: [&str; 42] = [
    "1", "𝟏", "𝟙", "e", "E", "I", "eps", "Eps", "EPS", "epsilon", "Epsilon", "EPSILON", "∈", "є", "Ɛ", "ǫ", "ℇ", "𝛆",
    "(empty)", "λ", "𝜆", "Λ", "lambda", "Lambda", "empty", "Empty", "EMPTY", "id", "Id", "IdWord", "identity", "nil",
    "Nil", "NIL", "null", "NULL", "none", "None", "∅", "Ø", "ø", "□",
];

/// What the text around the rules has shown.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub is_latex: bool,
    pub is_from_sage: bool,
}

pub(super) struct Style {
    pub syntax: Syntax,
    /// `None` if each name is one symbol.
    pub letters: Option<Suffixes>,
    /// The names that stand for the empty word, besides `ε`.
    pub empty_words: Vec<String>,
    pub is_latex: bool,
}

impl Style {
    pub fn of(rules: &[Sides], source: Source, out: &mut Collector) -> Style {
        let mut syntax = Syntax { is_literal: out.options.is_literal(), product: None };
        if !syntax.is_literal {
            syntax.product = PRODUCTS.into_iter().find(|&sign| is_product(sign, rules, source, out));
        }
        let names = || sides(rules).flat_map(|side| syntax.names(side));
        let mut empty_words = Vec::from_iter(out.options.empty_word.clone());
        let has_digits = names().any(|name| name.text != "1" && name.text.starts_with(|c: char| c.is_ascii_digit()));
        if empty_words.is_empty() && (syntax.product.is_some() || source.is_from_sage) && !has_digits {
            empty_words = vec!["1".to_owned(), "IdWord".to_owned()];
        }
        let is_known = |name: &Span| empty_words.iter().any(|empty| empty == name.text);
        let mut long: Vec<Span> = names().filter(|name| is_long(name.text) && !is_known(name)).collect();
        long.retain(|name| !MAYBE_EMPTY.contains(&name.text));

        let spelling = out.options.symbols.unwrap_or_else(|| spelling(rules, &long, syntax, source, out));
        let letters = (spelling != Spelling::Words).then(|| Suffixes {
            subscripts: !syntax.is_literal && has_subscripts(names(), out),
            digits: spelling == Spelling::Indexed,
        });
        let style = Style { syntax, letters, empty_words, is_latex: source.is_latex };
        style.doubt_empty_word(rules, out);
        style
    }

    /// Warns about a name such as `1` that is a whole side, and never part of a longer one.
    fn doubt_empty_word(&self, rules: &[Sides], out: &mut Collector) {
        for name in MAYBE_EMPTY.into_iter().filter(|name| !self.empty_words.iter().any(|empty| empty == name)) {
            let Some(side) = sides(rules).find(|side| side.text == name) else { continue };
            let is_one_symbol = self.letters.is_none() || !is_long(name);
            let shows_symbol = |other: Span| match self.letters {
                _ if name == "1" && other.text.starts_with(|c: char| c.is_ascii_digit()) => true,
                Some(suffixes) => crate::format::names::letters(other, suffixes).any(|letter| {
                    letter.text == name || (name == "1" && letter.text.starts_with(|c: char| c.is_ascii_digit()))
                }),
                None => other.text == name,
            };
            let others = sides(rules).filter(|side| !MAYBE_EMPTY.contains(&side.text));
            // A rule that rewrites `e`, beside its neighbours in the alphabet, shows a letter too.
            let is_rewritten = rules.iter().any(|rule| rule.lhs.text == name);
            if name == "e" && is_rewritten && others.clone().any(|side| side.text.contains(['d', 'f'])) {
                continue;
            }
            if !others.flat_map(|side| self.syntax.names(side)).any(shows_symbol) {
                doubts::empty_word(name, is_one_symbol, side.at, out);
            }
        }
    }

    /// Where each name is one symbol, warns about a name that more likely is several.
    pub fn doubt_spaces(&self, rules: &[Sides], out: &mut Collector) {
        if self.letters.is_some() {
            return;
        }
        let mut counts: HashMap<&str, usize> = HashMap::new();
        sides(rules).flat_map(|side| self.syntax.names(side)).for_each(|it| *counts.entry(it.text).or_default() += 1);
        let mut holders: HashMap<char, usize> = HashMap::new();
        for name in counts.keys() {
            HashSet::<char>::from_iter(name.chars()).into_iter().for_each(|c| *holders.entry(c).or_default() += 1);
        }
        let spaces: usize = sides(rules).map(|side| self.syntax.names(side).count().saturating_sub(1)).sum();
        let long: usize = counts.iter().filter(|(name, _)| is_long(name)).map(|(_, count)| count).sum();
        let has_few_spaces = spaces == 1 || 2 * spaces < long;
        doubts::missing_spaces(out, |name| {
            let is_rearranged = counts.get(name) == Some(&1) && name.chars().all(|c| holders[&c] > 1);
            !is_word(name) && !is_indexed(name) && !name.contains('_') && (has_few_spaces || is_rearranged)
        });
    }
}

/// Whether a name is letters followed by a number, like `q0`.
fn is_indexed(name: &str) -> bool {
    let name = name.trim_end_matches(is_mark);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem != name && !stem.is_empty() && stem.chars().all(char::is_alphabetic)
}

/// Whether `sign` joins factors: it must stand between two wherever it occurs.
fn is_product(sign: char, rules: &[Sides], source: Source, out: &mut Collector) -> bool {
    let signed = || sides(rules).filter(|side| side.text.contains(sign));
    let is_infix = |side: Span| {
        let is_factor = |text: &str| text.trim().starts_with(|c: char| c.is_alphanumeric() || c == '(');
        side.text.replace(if Syntax::default().has_power(side) { "**" } else { "\n" }, "^").split(sign).all(is_factor)
    };
    let Some(first) = signed().next().filter(|_| signed().all(is_infix)) else { return false };
    let syntax = Syntax { is_literal: false, product: Some(sign) };
    let has_power = sides(rules).any(|side| syntax.has_power(side));
    if !sign.is_ascii() && !"∘•⊗".contains(sign) || source.is_latex || source.is_from_sage {
        return true;
    }
    // Where spaces alone join some factors, the sign is one symbol among others.
    let is_joined = |side: Span| side.text.split(sign).all(|factor| !factor.trim().contains(char::is_whitespace));
    if !has_power && !sides(rules).all(is_joined) && !out.options.prefers_notation() {
        return false;
    }
    let is_generator = |name: Span| {
        let is_name = !is_long(name.text) || is_indexed(name.text) || is_word(name.text) || name.text.contains('_');
        is_name && name.text.starts_with(char::is_alphabetic)
    };
    let factors = sides(rules).filter(|side| !MAYBE_EMPTY.contains(&side.text)).flat_map(|side| syntax.names(side));
    let is_tight = has_power || signed().all(|side| !side.text.contains(char::is_whitespace));
    let at = first.at + first.text.find(sign).unwrap_or(0);
    (sign == '*' && is_tight && { factors }.all(is_generator)) || is_notation(&sign.to_string(), "a product", at, out)
}

/// Spaces separate symbols if there are any, except in formulas, where they mean nothing.
fn spelling(rules: &[Sides], long: &[Span], syntax: Syntax, source: Source, out: &mut Collector) -> Spelling {
    let has_gaps = syntax.product.is_some() || sides(rules).any(|side| side.text.contains(char::is_whitespace));
    let is_formula = source.is_latex || syntax.product.is_some() || sides(rules).any(|side| syntax.has_power(side));
    let word = as_word(rules, long);
    let is_compound_name = |name: &Span| is_indexed(name.text) || name.text.split('_').skip(1).any(is_pronounceable);
    let has_names = word.is_some() || (!source.is_latex && long.iter().any(is_compound_name));
    if (has_gaps && (!is_formula || has_names)) || source.is_from_sage {
        if let Some(word) = word.filter(|_| source.is_latex) {
            let advice = "use `--symbols letters` to make each letter a symbol, or `--symbols words` to confirm";
            out.warn(word.at, format!("{} is read as one symbol; {advice}", cite(word.text)));
        }
        return Spelling::Words;
    }
    // Among a few letters, `ab^2 c` leaves no doubt.
    let plain = || long.iter().filter(|name| name.text.chars().all(char::is_alphabetic));
    let is_varied = || HashSet::<char>::from_iter(plain().flat_map(|name| name.text.chars())).len() > 3;
    let parted = plain().next().filter(|_| has_gaps && !source.is_latex && is_varied());
    let doubt = match word.or(parted.copied()) {
        Some(name) => Some((name, "`--symbols words` if it is one symbol")),
        None if has_lowered_powers(rules) && !is_formula => {
            let name = long.iter().find(|name| name.text.contains(|c: char| c.is_ascii_digit()));
            name.map(|&name| (name, "`^` before a power, `--symbols indexed` if the digits are indices"))
        }
        None => with_index(rules, long, syntax).map(|name| (name, "`--symbols indexed` if the digits are indices")),
    };
    if let Some((name, other)) = doubt {
        let advice = format!("use {other}, or `--symbols letters` to confirm");
        out.warn(name.at, format!("each character of {} is read as a symbol; {advice}", cite(name.text)));
    }
    Spelling::Letters
}

/// A name that reads as a word, if most do and the rules do not just rearrange letters.
fn as_word<'a>(rules: &[Sides], long: &[Span<'a>]) -> Option<Span<'a>> {
    let word = long.iter().find(|name| is_word(name.text))?;
    let rearranges = |rule: &&Sides| {
        let [lhs, rhs] = [rule.lhs.text, rule.rhs.text];
        !lhs.is_empty() && !rhs.is_empty() && !lhs.contains(' ') && (is_made_of(lhs, rhs) || is_made_of(rhs, lhs))
    };
    let spoken = long.iter().filter(|name| is_pronounceable(name.text)).count();
    let is_plainly_word = |name: &Span| is_word(name.text) && HashSet::<char>::from_iter(name.text.chars()).len() >= 5;
    let is_likely = 2 * spoken >= long.len() && 2 * rules.iter().filter(rearranges).count() <= rules.len();
    long.iter().copied().find(is_plainly_word).or(is_likely.then_some(*word))
}

/// Whether each digit could be an exponent that copying has lowered, as in `a2b -> ab3`.
fn has_lowered_powers(rules: &[Sides]) -> bool {
    let digits = sides(rules).flat_map(|side| {
        let is_power = |(at, digit)| digit > "1" && side.text[..at].ends_with(char::is_alphabetic);
        side.text.match_indices(|c: char| c.is_ascii_digit()).map(is_power).collect::<Vec<_>>()
    });
    digits.reduce(|all, next| all && next) == Some(true)
}

/// A name such as `s1s2`, if digits only follow letters that never stand without one.
fn with_index<'a>(rules: &[Sides], long: &[Span<'a>], syntax: Syntax) -> Option<Span<'a>> {
    let (mut indexed, mut bare) = (HashSet::new(), HashSet::new());
    for name in sides(rules).flat_map(|side| syntax.names(side)).filter(|name| name.text != "1") {
        if name.text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        for (at, c) in name.text.char_indices().filter(|(_, c)| c.is_alphabetic()) {
            let has_index = name.text[at + c.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
            if has_index { &mut indexed } else { &mut bare }.insert(c);
        }
    }
    long.iter()
        .copied()
        .find(|name| name.text.contains(|c| indexed.contains(&c)))
        .filter(|_| indexed.is_disjoint(&bare))
}

/// Whether `_` starts a subscript: it must follow a letter wherever it occurs.
fn has_subscripts<'a>(names: impl Iterator<Item = Span<'a>>, out: &mut Collector) -> bool {
    let (mut unclear, mut is_sure, mut is_between) = (None, false, true);
    for name in names {
        for (at, _) in name.text.match_indices('_') {
            let (before, after) = (name.text[..at].trim_end_matches(is_mark), &name.text[at + 1..]);
            is_sure |= after.starts_with('{') && !before.is_empty();
            is_between &= before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
            if !(before.ends_with(char::is_alphabetic) && after.starts_with(|c: char| c.is_ascii_digit())) {
                unclear.get_or_insert(name.at + at);
            }
        }
    }
    is_sure || (is_between && unclear.is_none_or(|at| is_notation("_", "a subscript", at, out)))
}
