//! Warnings for the formats that people type, in which almost anything passes as a symbol.

use std::collections::{HashMap, HashSet};

use rustc_hash::FxHashSet;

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

/// Warns about symbols that may not be meant as such. In strings, no sign is a comment or a separator.
pub(super) fn symbols(are_strings: bool, out: &mut Collector) {
    if !out.options.is_literal() {
        stray_signs(are_strings, out).into_iter().for_each(|(at, cause)| out.warn(at, cause));
    }
    look_alikes(out);
}

/// Warns about two names that look alike.
pub(super) fn look_alikes(out: &mut Collector) {
    if let Some((at, cause)) = out.options.look_alikes.is_none().then(|| look_alike(out)).flatten() {
        out.warn(at, cause);
    }
}

/// How often each symbol stands on the chosen sides.
fn counts(read: &Collector, side: impl Fn(&Rule) -> &[Symbol]) -> Vec<u32> {
    let mut counts = vec![0; read.symbols().count()];
    read.rules().iter().flat_map(side).for_each(|a| counts[a.index()] += 1);
    counts
}

/// The characters in the names on the chosen sides.
fn signs(read: &Collector, side: impl Fn(&Rule) -> &[Symbol]) -> FxHashSet<char> {
    let used = read.symbols().zip(counts(read, side)).filter(|&(_, count)| count > 0);
    used.flat_map(|((_, name), _)| name.chars()).collect()
}

/// Whether a character is raised or lowered, as an exponent or an index is.
fn is_script(c: char) -> bool {
    matches!(c, 'ʰ'..='ʸ' | 'ˠ'..='ˤ' | 'ᴬ'..='ᵪ' | 'ᶜ'..='ᶿ' | 'ⁱ'..='ⁿ' | '₊'..='ₜ' | 'ⱼ')
}

/// For each arrow, punctuation mark or other notation, the first symbol that holds it.
fn stray_signs(are_strings: bool, read: &Collector) -> Vec<(usize, String)> {
    let (left, right) = (signs(read, |rule| &rule.lhs), signs(read, |rule| &rule.rhs));
    let is_settled = |c: char| read.options.comment.is_some() && "#%".contains(c);
    let is_one_sided = |c: char| left.contains(&c) != right.contains(&c) && !is_settled(c) && !are_strings;
    let cancels = read.rules().iter().any(|rule| match (&rule.lhs[..], &rule.rhs[..]) {
        (&[a, b], []) => {
            [(a, b), (b, a)].iter().any(|&(a, b)| read.name(a).strip_suffix(INVERSE) == Some(read.name(b)))
        }
        _ => false,
    });
    let mut seen = HashSet::new();
    let doubt = |(at, name): (usize, &str)| {
        if name.bytes().all(|c| c.is_ascii_alphanumeric()) && name != "RULES" {
            return None;
        }
        let is_stray = |c: char| NOTATION.contains(c) || (PUNCTUATION.contains(c) && is_one_sided(c));
        let sign = name.chars().find(|&c| is_stray(c)).or(name.chars().next().filter(|&c| is_script(c)));
        let advice = if name.ends_with(INVERSE) {
            if read.options.prefers_notation() || cancels {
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
/// symbols, if its parts are symbols themselves, or if all names share a few letters. `is_word`
/// may know better.
pub(super) fn missing_spaces(out: &mut Collector, is_word: impl Fn(&str) -> Option<bool>) {
    const FEW_LETTERS: usize = 3;
    fn parts(name: &str, subscripts: bool, digits: bool) -> impl Iterator<Item = &str> {
        letters(Span::whole(name), Suffixes { subscripts, digits }).map(|letter| letter.text)
    }
    if out.options.symbols.is_some() {
        return;
    }
    let no_spaces = out.rules().iter().all(|rule| rule.lhs.len() < 2 && rule.rhs.len() < 2);
    let mut used = HashSet::new();
    let all_letters = || out.symbols().flat_map(|(_, name)| parts(name, false, false));
    let has_few_letters = !all_letters().any(|letter| used.insert(letter) && used.len() > FEW_LETTERS);
    let is_compound = |name: &str| {
        [(false, false), (true, false), (false, true)].into_iter().any(|(subscripts, digits)| {
            let parts = || parts(name, subscripts, digits);
            parts().nth(1).is_some() && parts().all(|part| out.knows(part))
        })
    };
    let is_next_number =
        |name: &str| name.parse::<u32>().is_ok_and(|it| it > 9 && out.knows("9") && out.knows(&(it - 1).to_string()));
    let found = out.symbols().zip(deliberate_names(out, has_few_letters)).find_map(|((at, name), is_deliberate)| {
        let is_open = is_long(name) && !is_deliberate && !name.ends_with(INVERSE) && !is_next_number(name);
        let is_spelled =
            || no_spaces || (has_few_letters && name.chars().all(char::is_alphabetic)) || is_compound(name);
        (is_open && is_word(name).unwrap_or_else(is_spelled)).then_some((at, name))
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

/// For each symbol, whether a long list that has spaces throughout shows its name to be meant: it
/// stands on a left and a right side, or most names between spaces are long, and some are as long.
fn deliberate_names(read: &Collector, has_few_letters: bool) -> Vec<bool> {
    const MANY_SIDES: usize = 8;
    let spaced = || read.rules().iter().flat_map(|rule| [&rule.lhs, &rule.rhs]).filter(|side| side.len() > 1);
    let is_long_list = spaced().count() >= MANY_SIDES.max(read.rules().len());
    let mut is_spaced = vec![false; read.symbols().count()];
    spaced().flatten().for_each(|a| is_spaced[a.index()] = true);
    let names = || read.symbols().zip(&is_spaced).filter(|(_, is_spaced)| **is_spaced).map(|((_, name), _)| name);
    let are_long = !has_few_letters && 2 * names().filter(|name| is_long(name)).count() > names().count();
    let longest = names().map(str::len).max().filter(|_| are_long).unwrap_or(0);
    let (left, right) = (counts(read, |rule| &rule.lhs), counts(read, |rule| &rule.rhs));
    let is_meant =
        |(index, (_, name)): (usize, (usize, &str))| left[index].min(right[index]) > 0 || name.len() <= longest;
    read.symbols().enumerate().map(|symbol| is_long_list && is_meant(symbol)).collect()
}

/// Warns that `name`, which is a whole side at offset `at`, is not read as the empty word.
pub(super) fn empty_word(name: &str, is_one_symbol: bool, at: usize, out: &mut Collector) {
    if out.options.empty_word.is_none() {
        let reading = if is_one_symbol { "a symbol".to_owned() } else { format!("{} symbols", name.chars().count()) };
        let advice = format!("use `--empty-word {name}` if it is the empty word, or `--empty-word none` to confirm");
        out.warn(at, format!("`{name}` is read as {reading}, not as the empty word; {advice}"));
    }
}
