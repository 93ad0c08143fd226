//! Warnings for the formats that people type, in which almost anything passes as a symbol.

use std::collections::{HashMap, HashSet};

use super::cite;
use super::collector::Collector;
use super::names::{Suffixes, is_long, letters, skeleton};
use super::scanner::resembles_arrow;
use super::span::Span;
use crate::{Rule, Symbol};

/// Signs that are more likely punctuation, a comment or the empty word than part of a symbol,
/// unless they stand on both a left and a right side.
const PUNCTUATION: &str = ".:#%/\\*+-=<>[]{}~!?|&−–—•◦∘⟨⟩＝；，。、λΛ𝜀𝜖∅□";
/// Signs that are so wherever they stand: quotation marks, powers, ellipses and a foreign separator.
const NOTATION: &str = "\"“”„‘«»`^;…⋯⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵏᵐ";
/// How the name of an inverse ends.
pub(super) const INVERSE: &str = "^-1";

/// Warns about symbols that may not be meant as such.
pub(super) fn symbols(out: &mut Collector) {
    let mut doubts = Vec::new();
    if !out.options.is_literal() {
        doubts.extend(stray_signs(out));
    }
    if out.options.look_alikes.is_none() {
        doubts.extend(look_alike(out));
    }
    doubts.into_iter().for_each(|(at, cause)| out.warn(at, cause));
}

/// The characters in the names on the chosen sides.
fn signs(read: &Collector, side: impl Fn(&Rule) -> &[Symbol]) -> HashSet<char> {
    let used: HashSet<Symbol> = read.rules().iter().flat_map(side).copied().collect();
    used.into_iter().flat_map(|a| read.name(a).chars()).collect()
}

/// For each arrow, punctuation mark or other notation, the first symbol that holds it.
fn stray_signs(read: &Collector) -> Vec<(usize, String)> {
    let (left, right) = (signs(read, |rule| &rule.lhs), signs(read, |rule| &rule.rhs));
    let is_settled = |c: char| read.options.comment.is_some() && "#%".contains(c);
    let is_one_sided = |c: char| left.contains(&c) != right.contains(&c) && !is_settled(c);
    let mut seen = HashSet::new();
    let doubt = |(at, name): (usize, &str)| {
        let sign = name.chars().find(|&c| NOTATION.contains(c) || (PUNCTUATION.contains(c) && is_one_sided(c)));
        let advice = if name.ends_with(INVERSE) {
            if read.options.prefers_notation() {
                return None;
            }
            "no rule that cancels inverses is added; `--signs notation` confirms this"
        } else if name.chars().any(is_one_sided) && (resembles_arrow(name) || name.starts_with(['=', '>'])) {
            "the arrows are `->` and `->=`; `--signs symbols` confirms the symbol"
        } else if sign.is_some() || name.starts_with(['_', '\'']) && name.starts_with(is_one_sided) || name == "RULES" {
            "if it is a comment, a separator or other notation, remove it; `--signs symbols` confirms the symbol"
        } else {
            return None;
        };
        seen.insert((sign, advice)).then(|| (at, format!("{} is read as a symbol; {advice}", cite(name))))
    };
    read.symbols().filter_map(doubt).collect()
}

/// The first symbol that looks like another.
fn look_alike(read: &Collector) -> Option<(usize, String)> {
    let mut seen = HashMap::new();
    read.symbols().find_map(|(at, name)| {
        let other = seen.insert(skeleton(name), name)?;
        let [first, second] = [other, name].map(|name| match name.chars().find(|c| !c.is_ascii()) {
            Some(c) => format!("{} (with U+{:04X})", cite(name), u32::from(c)),
            None => cite(name),
        });
        let advice = "use `--look-alikes same` or `--look-alikes distinct`";
        Some((at, format!("{first} and {second} look alike, but are read as two symbols; {advice}")))
    })
}

/// Where spaces separate symbols, warns about a name that may be a word: if no side has two
/// symbols, if its letters are symbols themselves, if all names share a few letters, or if
/// `is_suspect` says so.
pub(super) fn missing_spaces(out: &mut Collector, is_suspect: impl Fn(&str) -> bool) {
    const FEW_LETTERS: usize = 3;
    fn letters_of(name: &str, subscripts: bool) -> impl Iterator<Item = &str> {
        letters(Span::whole(name), Suffixes { subscripts, digits: false }).map(|letter| letter.text)
    }
    if out.options.symbols.is_some() {
        return;
    }
    let no_spaces = out.rules().iter().all(|rule| rule.lhs.len() < 2 && rule.rhs.len() < 2);
    let known: HashSet<&str> = out.symbols().map(|(_, name)| name).collect();
    let used: HashSet<&str> = known.iter().flat_map(|name| letters_of(name, false)).collect();
    let is_compound = |name: &str, subscripts| {
        letters_of(name, subscripts).nth(1).is_some() && letters_of(name, subscripts).all(|part| known.contains(part))
    };
    let deliberate = deliberate_names(out);
    let found = out.symbols().find(|(_, name)| {
        let few_letters = used.len() <= FEW_LETTERS && name.chars().all(char::is_alphabetic);
        is_long(name)
            && !deliberate.contains(name)
            && !name.ends_with(INVERSE)
            && (no_spaces || few_letters || is_compound(name, false) || is_compound(name, true) || is_suspect(name))
    });
    if let Some((at, name)) = found {
        let cause = format!(
            "spaces separate symbols here, so {} is read as one; spaces may be missing, or one may be stray. \
             Use `--symbols letters` to make each letter a symbol, or `--symbols words` to confirm",
            cite(name)
        );
        out.warn(at, cause);
    }
}

/// In a long list that has spaces throughout, the names that stand on both a left and a right side.
fn deliberate_names(read: &Collector) -> HashSet<&str> {
    const MANY_SIDES: usize = 8;
    let rules = read.rules();
    let spaced = rules.iter().flat_map(|rule| [&rule.lhs, &rule.rhs]).filter(|side| side.len() > 1).count();
    if spaced < MANY_SIDES.max(rules.len()) {
        return HashSet::new();
    }
    let left: HashSet<Symbol> = rules.iter().flat_map(|rule| &rule.lhs).copied().collect();
    rules.iter().flat_map(|rule| &rule.rhs).filter(|a| left.contains(a)).map(|&a| read.name(a)).collect()
}

/// Warns that `name`, which is a whole side at offset `at`, is not read as the empty word.
pub(super) fn empty_word(name: &str, is_one_symbol: bool, at: usize, out: &mut Collector) {
    if out.options.empty_word.is_none() {
        let reading = if is_one_symbol { "a symbol".to_owned() } else { format!("{} symbols", name.chars().count()) };
        let advice = format!("use `--empty-word {name}` if it is the empty word, or `--empty-word none` to confirm");
        out.warn(at, format!("`{name}` is read as {reading}, not as the empty word; {advice}"));
    }
}
