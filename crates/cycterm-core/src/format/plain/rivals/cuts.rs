//! Readings that cut the sides into symbols at other places.

use super::{Text, is_digit};
use crate::format::arrows::Sides;
use crate::format::collector::Collector;
use crate::format::names::{Suffixes, is_made_of, is_mark, is_word, letters};
use crate::format::plain::census::{Holders, Name};
use crate::format::plain::style::{Source, long};
use crate::format::plain::vocabulary::{
    are_capitalised, are_letters, are_usual_letters, is_indexed, is_number, is_spoken, is_spoken_word, may_be_empty,
};
use crate::format::span::Span;
use crate::format::{Spelling, cite, doubts};

const AS_WORD: &str = "`--symbols words` if it is one symbol";
const AS_INDEX: &str = "`--symbols indexed` if the digits are indices";
const AS_POWER: &str = "`^` before a power, `--symbols indexed` if the digits are indices";

impl<'a, 'b> Text<'a, 'b> {
    /// Where each character is a symbol, several may be one.
    pub(super) fn doubt_letters(&self, suffixes: Suffixes, out: &mut Collector) {
        let is_cut = |name: &&Name| letters(Span::whole(name.text), suffixes).nth(1).is_some();
        let cut: Vec<&Name> = long(self.names).filter(is_cut).collect();
        let whole = self.set_apart(&cut).or_else(|| self.spelled_as_name(&cut)).map(|name| (name, AS_WORD));
        if let Some((name, other)) = self.with_number(&cut, suffixes).or(whole) {
            let advice = format!("use {other}, or `--symbols letters` to confirm");
            out.warn(name.at, format!("each character of {} is read as a symbol; {advice}", cite(name.text)));
        }
    }

    /// A name that products or spaces set apart in a formula, unless it is plainly made of letters.
    fn set_apart(&self, cut: &[&'b Name<'a>]) -> Option<&'b Name<'a>> {
        let source = self.style.source;
        if self.style.syntax.product.is_some() || (source == Source::Values && self.signs.has_power) {
            return cut.first().copied().filter(|_| source != Source::Latex);
        }
        let are_known = are_letters(self.holders.characters());
        let is_plain = |name: &Name| {
            name.text.chars().all(|c| match c {
                '0' | '1' => !name.has_power,
                _ => is_mark(c) || (c.is_alphabetic() && (are_known || self.holders.count(c) > 1)),
            })
        };
        cut.iter().copied().filter(|_| self.signs.spaces > 0 && source != Source::Latex).find(|name| !is_plain(name))
    }

    /// A name that is spelled as a word, an abbreviation or a number, if the rules do not show its
    /// characters to be letters.
    fn spelled_as_name(&self, cut: &[&'b Name<'a>]) -> Option<&'b Name<'a>> {
        /// So many names show how a text is written.
        const SAMPLE: usize = 2000;
        let (cut, holders) = (&cut[..cut.len().min(SAMPLE)], &self.holders);
        let find = |test: &dyn Fn(&Name) -> bool| cut.iter().copied().find(|name| test(name));
        let symbols = self.names.all.iter().filter(|name| !(name.is_lone && may_be_empty(name.text)));
        if are_capitalised(symbols.map(|name| name.text))
            && cut.iter().all(|name| name.text.starts_with(char::is_uppercase))
        {
            return find(&|name| name.text.contains(char::is_lowercase));
        }
        let is_own = |c: &char| holders.count(*c) == 1;
        let rearranges = |rule: &&Sides| {
            let [lhs, rhs] = [rule.lhs.text, rule.rhs.text];
            !lhs.is_empty() && !rhs.is_empty() && (is_made_of(lhs, rhs) || is_made_of(rhs, lhs))
        };
        let rules = &self.rules[..self.rules.len().min(SAMPLE)];
        let mostly_rearranges = || 2 * rules.iter().filter(rearranges).count() > rules.len();
        // Abbreviations and numbers share few characters, or pass whole from one rule to the next.
        let abbreviation = || {
            let is_sparse = 2 * holders.characters().filter(is_own).count() >= holders.characters().count();
            let recurs = |name: &Name| name.on_left && name.on_right && name.text.chars().any(|c| is_own(&c));
            find(&|name| {
                (is_sparse && cut.len() > 1 && variety(name) >= 3 && variety(name) == name.text.chars().count())
                    || (name.is_lone && recurs(name))
            })
        };
        if holders.characters().all(|c| c.is_ascii_digit()) {
            let has_neighbour = |c: char| [c as u8 - 1, c as u8 + 1].iter().any(|&it| holders.count(it.into()) > 0);
            let are_numbers = cut.iter().all(|name| is_number(name.text)) && !holders.characters().all(has_neighbour);
            return abbreviation().filter(|_| are_numbers && !mostly_rearranges());
        }
        let is_latin = holders.characters().all(|c| !c.is_alphabetic() || c.is_ascii());
        if are_usual_letters(holders.characters()) {
            return abbreviation().filter(|name| !is_latin && is_foreign_word(name.text) && !mostly_rearranges());
        }
        let spoken = cut.iter().filter(|name| is_spoken(name.text)).count();
        if 10 * spoken >= 9 * cut.len()
            && let Some(word) = find(&|name| is_spoken_word(name.text) && variety(name) >= 5)
        {
            return Some(word);
        }
        if are_letters(holders.characters()) {
            return None;
        }
        let is_foreign =
            |name: &Name| is_word(name.text) && variety(name) >= 3 && name.text.chars().filter(is_own).count() >= 2;
        let repeats_letter = |name: &Name| name.text.as_bytes().windows(3).any(|it| it[0] == it[1] && it[1] == it[2]);
        let has_one_case =
            |name: &&Name| [char::is_lowercase, char::is_uppercase].iter().any(|&is| name.text.chars().all(is));
        find(&is_foreign).or_else(|| match () {
            _ if mostly_rearranges() || find(&repeats_letter).is_some() => None,
            _ if 3 * spoken >= 2 * cut.len() && find(&|name| is_spoken_word(name.text)).is_some() => {
                find(&|name| is_spoken_word(name.text))
            }
            _ => abbreviation().filter(|_| cut.iter().all(has_one_case)),
        })
    }

    /// A name whose digits may be indices or counts, since they always stand on one side of a letter.
    fn with_number(&self, cut: &[&'b Name<'a>], suffixes: Suffixes) -> Option<(&'b Name<'a>, &'static str)> {
        let has_digit = |name: &str| letters(Span::whole(name), suffixes).any(|it| it.text.starts_with(is_digit));
        let first = *cut.iter().find(|name| name.text.contains(is_digit) && has_digit(name.text))?;
        let is_constant =
            |name: &&Name| name.is_lone && (name.text == "1" || name.text == "0" && self.holders.count('0') == 0);
        let names = || self.names.all.iter().filter(|name| !is_constant(name)).map(|name| name.text);
        let are_counts = !self.signs.has_power && names().flat_map(numbers).all(is_count);
        if names().any(|name| name.starts_with(is_digit)) {
            let is_factor = are_counts && !names().any(|name| name.ends_with(is_digit));
            return is_factor.then_some((first, "`^` after a letter if the number is its count"));
        }
        // A letter that stands with bits and without them has no index.
        let stems = |has_index: bool| {
            let pairs = names().flat_map(|name| name.chars().zip(name.chars().skip(1).chain([' '])));
            pairs.filter(move |&(c, next)| c.is_alphabetic() && is_digit(next) == has_index).map(|(c, _)| c)
        };
        let are_bits = ('2'..='9').all(|digit| self.holders.count(digit) == 0);
        let is_mixed = || {
            let indexed: rustc_hash::FxHashSet<char> = stems(true).collect();
            stems(false).any(|c| indexed.contains(&c))
        };
        let is_indexed = stems(true).next().is_some() && !(are_bits && is_mixed());
        is_indexed.then_some((first, if are_counts { AS_POWER } else { AS_INDEX }))
    }

    /// Where each name is one symbol, one may be several.
    pub(super) fn doubt_words(&self, out: &mut Collector) {
        let Text { names, holders, style, .. } = self;
        if style.source == Source::Latex
            && let Some(word) = long(names).find(|name| is_spoken_word(name.text))
        {
            let advice = "use `--symbols letters` to make each letter a symbol, or `--symbols words` to confirm";
            out.warn(word.at, format!("{} is read as one symbol; {advice}", cite(word.text)));
        }
        if let Some(name) = self.with_lowered_power(out) {
            let advice = "use `^` before a power, or `--symbols words` to confirm";
            out.warn(name.at, format!("{} is read as one symbol; {advice}", cite(name.text)));
        }
        let long_count: usize = names.all.iter().filter(|name| name.is_long).map(|name| name.count as usize).sum();
        let has_few_spaces = names.gaps == 1 || 2 * names.gaps < long_count;
        let are_bits = ('2'..='9').all(|digit| holders.count(digit) == 0);
        let is_alphabet = ('a'..='h').skip_while(|&c| holders.count(c) > 0).all(|c| holders.count(c) == 0)
            && holders.characters().all(|c| matches!(c, 'a'..='h' | 'x'..='z'));
        let are_names = are_capitalised(names.all.iter().map(|name| name.text));
        let is_product = style.syntax.product.is_some();
        doubts::missing_spaces(out, |text| {
            let is_rearranged =
                names.get(text).is_some_and(|it| it.count == 1) && text.chars().all(|c| holders.count(c) > 1);
            if text.chars().all(is_digit) && (are_bits || !is_number(text)) {
                return Some(true);
            }
            if is_number(text) && is_product {
                return Some(false);
            }
            let parts = letters(Span::whole(text), Spelling::Indexed.suffixes());
            let has_indices = parts.filter(|part| is_indexed(part.text)).nth(1).is_some();
            let is_name = is_word(text) || is_indexed(text) || text.contains('_');
            let is_lone = !are_names && names.get(text).is_some_and(|name| name.is_lone);
            let is_glued = has_indices
                || is_alphabet
                || (is_lone && text.chars().all(char::is_alphabetic) && are_letters(text.chars()));
            (!is_name && ((has_few_spaces && !is_product) || is_rearranged || is_glued)).then_some(true)
        });
    }

    /// A name such as `a2`, if each number could be an exponent that copying has lowered.
    fn with_lowered_power(&self, out: &Collector) -> Option<&'b Name<'a>> {
        let is_power = |name: &str| {
            let exponent = name.trim_start_matches(|c: char| c.is_ascii_alphabetic());
            name.len() - exponent.len() <= 2 && exponent != name && is_number(exponent) && is_count(exponent)
        };
        let mut numbered = long(self.names).filter(|name| name.text.contains(is_digit));
        let stem = |a: &crate::Symbol| out.name(*a).trim_end_matches(is_digit);
        let repeats = |side: &[crate::Symbol]| side.windows(2).any(|pair| stem(&pair[0]) == stem(&pair[1]));
        let is_possible = !self.signs.has_power
            && self.style.syntax.product.is_none()
            && self.names.all.iter().all(|name| is_power(name.text) || !name.is_long)
            && !out.rules().iter().any(|rule| repeats(&rule.lhs) || repeats(&rule.rhs));
        numbered.next().filter(|_| is_possible)
    }
}

/// The number of different characters in a name.
fn variety(name: &Name) -> usize {
    Holders::of([name.text].into_iter()).characters().count()
}

fn numbers(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c| !is_digit(c)).filter(|number| !number.is_empty())
}

/// Whether a number could say how often a letter stands. Nobody writes the counts 0 and 1.
fn is_count(number: &str) -> bool {
    is_number(number) && !["0", "1"].contains(&number)
}

/// Whether a name in another script is long enough for a word, and its letters are no stretch of that alphabet.
fn is_foreign_word(name: &str) -> bool {
    let has_neighbour = |c: char| name.chars().any(|other| (other as u32).abs_diff(c as u32) == 1);
    name.len() < 100 && name.chars().all(char::is_alphabetic) && !name.chars().all(has_neighbour)
}
