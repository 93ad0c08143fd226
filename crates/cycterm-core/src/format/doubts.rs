//! Warnings for the formats that people type, in which almost anything passes as a symbol.

use std::collections::{HashMap, HashSet};

use super::plain::letters;
use super::scanner::resembles_arrow;
use super::{Fault, cite};
use crate::{Rule, Symbol};

/// Signs that are more likely punctuation, a comment or the empty word than part of a symbol,
/// unless they stand on both a left and a right side.
const PUNCTUATION: &str = ".:#%/\\*+-=<>[]{}~!?＝；，。、…λΛ𝜀𝜖∅□";
/// Signs that are so wherever they stand: quotation marks, powers and a foreign separator.
const NOTATION: &str = "\"“”`^;⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

/// The rules that were read, with the name of each symbol and the offset of its first occurrence.
pub(super) struct Typed<'a> {
    pub rules: &'a [Rule],
    pub names: &'a [String],
    pub places: &'a [usize],
}

impl Typed<'_> {
    fn symbols(&self) -> impl Iterator<Item = (usize, &str)> {
        self.places.iter().copied().zip(self.names.iter().map(String::as_str))
    }

    /// The characters in the names on the chosen sides.
    fn signs(&self, side: impl Fn(&Rule) -> &[Symbol]) -> HashSet<char> {
        let used: HashSet<Symbol> = self.rules.iter().flat_map(side).copied().collect();
        used.into_iter().flat_map(|a| self.names[a.index()].chars()).collect()
    }

    /// The first symbol that holds an arrow, punctuation or other notation.
    pub fn stray_sign(&self) -> Option<Fault> {
        let (left, right) = (self.signs(|rule| &rule.lhs), self.signs(|rule| &rule.rhs));
        let is_one_sided = |c: char| !(left.contains(&c) && right.contains(&c));
        let is_dollar = |symbol: Option<&Symbol>| symbol.is_some_and(|a| self.names[a.index()] == "$");
        let is_formula = |rule: &Rule| is_dollar(rule.lhs.first()) && is_dollar(rule.rhs.last());
        self.symbols().find_map(|(at, name)| {
            let has_lone_sign = name.chars().any(is_one_sided);
            let advice = if has_lone_sign && (resembles_arrow(name) || name.starts_with(['=', '>'])) {
                "the arrows are `->` and `->=`"
            } else if name.contains(|c| NOTATION.contains(c) || (PUNCTUATION.contains(c) && is_one_sided(c)))
                || (name.starts_with('_') && is_one_sided('_'))
                || (name == "$" && self.rules.iter().all(is_formula))
                || name == "RULES"
            {
                "it may be meant as a comment, a separator or other notation"
            } else {
                return None;
            };
            Some(Fault::new(at, format!("{} is read as a symbol; {advice}", cite(name))))
        })
    }

    /// The first symbol that differs from another only in the shape of its primes.
    pub fn look_alike(&self) -> Option<Fault> {
        let mut seen = HashMap::new();
        self.symbols().find_map(|(at, name)| {
            let plain = name.replace(['’', '′', 'ʹ', '´'], "'").replace('″', "''").replace('‴', "'''");
            let other = seen.insert(plain, name)?;
            let cause =
                format!("{} and {} are read as two symbols, since their primes differ", cite(other), cite(name));
            Some(Fault::new(at, cause))
        })
    }

    /// Where spaces separate symbols, a name that may be a word: if no side has two symbols, if
    /// its letters are symbols themselves, or if all names share a few letters.
    pub fn missing_spaces(&self) -> Option<Fault> {
        const FEW_LETTERS: usize = 3;
        let no_spaces = self.rules.iter().all(|rule| rule.lhs.len() < 2 && rule.rhs.len() < 2);
        let known: HashSet<&str> = self.names.iter().map(String::as_str).collect();
        let used: HashSet<&str> = known.iter().flat_map(|name| letters(name)).map(|(_, letter)| letter).collect();
        let (at, name) = self.symbols().find(|(_, name)| {
            let few_letters = used.len() <= FEW_LETTERS && name.chars().all(char::is_alphabetic);
            letters(name).nth(1).is_some()
                && (no_spaces || few_letters || letters(name).all(|(_, letter)| known.contains(letter)))
        })?;
        let cause = format!("spaces separate symbols here, so {} is read as one; spaces may be missing", cite(name));
        Some(Fault::new(at, cause))
    }
}
