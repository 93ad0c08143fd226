//! Rules as programs print them: lists of pairs, dictionaries and records, whose words are
//! strings, products of generators, or lists of symbols.

mod shapes;
mod syntax;
pub(super) mod table;

use super::comments::find_arrow;
use super::draft::Draft;
use super::style::Source;
use super::{frame, punctuation};
use crate::Word;
use crate::format::arrows::{self, Bars, Sides};
use crate::format::collector::Collector;
use crate::format::names::EMPTY_WORD;
use crate::format::span::Span;
use crate::format::{Fault, doubts};
use shapes::{Entry, Shape, has_numbers};
use syntax::{CLOSE, Group, OPEN, quoted};

/// Reads `draft` if it is a value, and tells whether it was. If so, `draft` becomes the text that
/// the places of errors and warnings refer to.
pub(super) fn read(draft: &mut Draft, is_algebra: bool, out: &mut Collector) -> Result<bool, Fault> {
    let is_comment = |line: &Span| ["#", "//", "%", "-- "].iter().any(|sign| line.text.starts_with(sign));
    let Some(start) = Span::whole(&draft.text).lines().find(|line| !is_comment(line)) else { return Ok(false) };
    let start = Span::whole(&draft.text).after(start.at);
    let value = after_name(start);
    if !syntax::after_type(value).text.starts_with(['(', '[', '{']) {
        return Ok(false);
    }
    let may_be_typed = |text: &str| find_arrow(text).is_some() || arrows::find_equation(text).is_some();
    let is_equation =
        value.at > start.at && syntax::after_type(value).text.starts_with('(') && !value.text.contains(',');
    let pass = match syntax::clean(&draft.text, &out.options) {
        _ if is_equation => return Ok(false),
        Err(_) if may_be_typed(value.text) => return Ok(false),
        pass => pass?,
    };
    let mut clean = draft.after(pass);
    let is_algebra = is_algebra || clean.text.contains("<identity");
    frame::respell(&mut clean);
    let (text, mut shape) = (after_name(Span::whole(&clean.text).trim()), Shape::default());
    let found = shape.read(text, &out.options);
    let is_typed = |entry: &Entry| matches!(entry, Entry::Pair(lhs, _) if find_arrow(lhs.text).is_some());
    let is_doubtful = text.text.split(CLOSE).any(|part| may_be_typed(part.split(OPEN).next().unwrap_or(part)))
        || (find_arrow(text.text).is_some() && (found.is_err() || shape.entries.iter().all(is_typed)));
    if is_doubtful && !shape.is_certain {
        return Ok(false);
    }
    let result = found.and_then(|()| rules(shape, is_algebra, out));
    *draft = clean;
    result.map(|()| true)
}

/// The value of `rules = ...` or `rules := ...`.
fn after_name(text: Span<'_>) -> Span<'_> {
    let declared = ["let ", "const ", "var "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let rest = declared.text.trim_start_matches(|c: char| c.is_alphanumeric() || "_.".contains(c));
    let value = [":=", "="].iter().find_map(|sign| text.part(rest).trim().strip_prefix(sign));
    value.filter(|_| rest.len() < declared.text.len()).unwrap_or(text)
}

fn rules(shape: Shape, is_algebra: bool, out: &mut Collector) -> Result<(), Fault> {
    let mut rules = Vec::new();
    let has_arrows = matches!(shape.entries.first(), Some(Entry::Arrow(..)));
    for entry in shape.entries {
        rules.push(match entry {
            Entry::Pair(lhs, _) if !out.options.orient => {
                let what = if shape.is_kbmag { "the equations of a KBMAG record" } else { "these pairs" };
                return Err(arrows::undirected(lhs.at, &format!("{what} have")));
            }
            Entry::Pair(lhs, rhs) | Entry::Mapping(lhs, rhs) => Sides::strict(lhs, rhs),
            Entry::Arrow(rule, arrow) => arrows::split(rule, arrow, Bars::default(), out)?,
        });
    }
    super::require_rule(&rules, "")?;
    shape.warnings.into_iter().for_each(|warning| out.warn(warning.at, warning.cause));
    let is_blank = |side: &Span| side.text.is_empty() || EMPTY_WORD.contains(&side.text);
    let kind = |side: Span| match side.text.chars().next() {
        Some(OPEN) => Kind::String,
        _ if side.text != "(id)" && Group::of(side).is_some() => Kind::List,
        _ => Kind::Bare,
    };
    let kinds = || punctuation::sides(&rules).filter(|side| !is_blank(side)).map(|side| (side.at, kind(side)));
    let first = kinds().next().map_or(Kind::Bare, |(_, kind)| kind);
    if let Some((at, _)) = kinds().find(|&(_, kind)| kind != first) {
        let cause = "this side is written in another way than the first; use only strings, only lists or only products";
        return Err(Fault::new(at, cause));
    }
    match first {
        Kind::List => return lists(&rules, has_arrows, out),
        Kind::String => strings(&mut rules, out)?,
        Kind::Bare => {
            if let Some(side) = punctuation::sides(&rules).find(|side| side.text.contains([OPEN, ','])) {
                return Err(Fault::new(side.at, "this side is not a word"));
            }
            super::words(&mut rules, if is_algebra || shape.is_kbmag { Source::Algebra } else { Source::Values }, out)?;
        }
    }
    let cancels = out.rules().iter().any(|rule| rule.lhs.len() == 2 && rule.rhs.is_empty());
    if let Some(at) = shape.inverses.filter(|_| shape.is_kbmag && !cancels && out.options.signs.is_none()) {
        out.warn(
            at,
            "only the equations are read: no rule that cancels inverses is added; `--signs notation` confirms this",
        );
    }
    Ok(())
}

/// How a side is written.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    String,
    List,
    Bare,
}

fn strings(rules: &mut [Sides], out: &mut Collector) -> Result<(), Fault> {
    for side in rules.iter_mut().flat_map(|rule| [&mut rule.lhs, &mut rule.rhs]) {
        if side.text.starts_with(OPEN) {
            let word = quoted(*side).filter(|word| !word.text.contains(" -> "));
            *side = word.ok_or_else(|| Fault::new(side.at, "this side is not one word; a comma may be missing"))?;
            punctuation::doubt_blanks(*side, out);
            *side = side.trim();
        }
    }
    super::words(rules, Source::Strings, out)
}

/// Reads sides whose items are each one symbol.
fn lists(rules: &[Sides], has_arrows: bool, out: &mut Collector) -> Result<(), Fault> {
    for rule in rules {
        let (lhs, rhs) = (list(rule.lhs, out)?, list(rule.rhs, out)?);
        out.rule(lhs, rhs, rule.kind, rule.at)?;
    }
    // Parentheses and braces around names are also those of a machine's transitions, and of sets.
    let is_doubtful = |it: &Group| it.bracket != '[' && !has_numbers(*it) && !it.inside.text.starts_with(OPEN);
    if has_arrows
        && out.options.signs.is_none()
        && let Some(group) = punctuation::sides(rules).filter_map(Group::of).find(is_doubtful)
    {
        let cause = "this list is read as a word, with one symbol for each item; `--signs notation` confirms this";
        out.warn(group.inside.at, cause);
    }
    doubts::look_alikes(out);
    Ok(())
}

fn list(side: Span, out: &mut Collector) -> Result<Word, Fault> {
    let mut word = Word::new();
    let Some(group) = Group::of(side) else { return Ok(word) };
    for item in syntax::parts(group.inside, if has_numbers(group) { b", \t\n" } else { b"," }) {
        let is_name = |name: &Span| {
            let stem = name.text.strip_suffix(doubts::INVERSE).unwrap_or(name.text);
            let is_structure = |c: char| c.is_whitespace() || "([{^…".contains(c) || c == OPEN;
            !stem.contains(is_structure) && !stem.contains("..") && (stem.len() == 1 || !stem.contains('*'))
        };
        let cause = "this item is not one symbol; a word is a list of numbers, names or strings";
        let name = quoted(item).or(Some(item).filter(is_name)).ok_or_else(|| Fault::new(item.at, cause))?;
        if !EMPTY_WORD.contains(&name.text)
            && (name.text.is_empty() || out.options.empty_word.as_deref() != Some(name.text))
        {
            out.push(&mut word, name.text, name.at)?;
        }
    }
    Ok(word)
}
