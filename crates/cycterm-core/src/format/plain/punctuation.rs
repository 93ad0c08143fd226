//! The signs around the sides of rules: quotation marks, brackets, full stops and bars.

use super::tokens::Syntax;
use crate::format::Fault;
use crate::format::arrows::Sides;
use crate::format::collector::{Collector, require_room};
use crate::format::span::Span;

const QUOTES: [(&str, &str); 15] = [
    ("``", "''"),
    ("\"", "\""),
    ("'", "'"),
    ("`", "`"),
    ("`", "'"),
    ("“", "”"),
    ("”", "”"),
    ("„", "“"),
    ("‘", "’"),
    ("’", "’"),
    ("‚", "‘"),
    ("«", "»"),
    ("»", "«"),
    ("‹", "›"),
    ("「", "」"),
];

pub(super) fn sides<'a, 'b>(rules: &'b [Sides<'a>]) -> impl Iterator<Item = Span<'a>> + Clone + use<'a, 'b> {
    rules.iter().flat_map(|rule| [rule.lhs, rule.rhs])
}

/// The text inside quotation marks, if `text` is one quoted word.
pub(super) fn unquoted(text: Span<'_>) -> Option<Span<'_>> {
    if text.text.starts_with(|c: char| c.is_ascii() && !"`\"'".contains(c)) {
        return None;
    }
    QUOTES.iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?.strip_suffix(close)?;
        // A prime may stand in single quotation marks.
        let is_prime = ["'", "’"].contains(close) && !inside.text.contains(char::is_whitespace);
        (is_prime || !inside.text.contains(close)).then_some(inside)
    })
}

/// Whether signs that could be symbols or `notation` are notation. If nobody has said, they are
/// symbols, with a warning.
pub(super) fn is_notation(signs: &str, notation: &str, at: usize, out: &mut Collector) -> bool {
    if out.options.signs.is_none() {
        let advice = format!("use `--signs notation` for {notation}, or `--signs symbols` to confirm");
        out.warn(at, format!("`{signs}` is read as a symbol; {advice}"));
    }
    out.options.prefers_notation()
}

/// Takes the punctuation off the rules. `is_typeset` says that they have other notation already.
pub(super) fn remove(rules: &mut Vec<Sides>, is_typeset: bool, out: &mut Collector) -> Result<(), Fault> {
    let is_typeset = is_typeset
        || rules.iter().any(|rule| rule.rhs.text.ends_with(['.', '$']))
            && sides(rules).any(|side| Syntax::default().has_power(side));
    remove_full_stops(rules, is_typeset, out);
    for rule in rules.iter_mut() {
        for (open, close) in QUOTES.into_iter().chain([("(", ")"), ("**", "**")]) {
            if let Some((lhs, rhs)) = around(rule, open, close) {
                (rule.lhs, rule.rhs) = (lhs, rhs);
            }
        }
    }
    let formulas: Option<Vec<_>> =
        rules.iter().map(|rule| around(rule, "$$", "$$").or(around(rule, "$", "$"))).collect();
    if let Some(formulas) =
        formulas.filter(|_| is_typeset || is_notation("$", "the edge of a formula", rules[0].lhs.at, out))
    {
        rules.iter_mut().zip(formulas).for_each(|(rule, inside)| (rule.lhs, rule.rhs) = inside);
    }
    split_alternatives(rules, out)?;
    for (open, close) in [("[", "]"), ("⟨", "⟩"), ("<", ">"), ("{", "}"), ("$", "$"), ("*", "*"), ("_", "_")] {
        let inside = |side| enclosed(side, open, close);
        let first = sides(rules).find(|side| !side.text.is_empty());
        if sides(rules).all(|side| side.text.is_empty() || inside(side).is_some())
            && let Some(first) = first
            && is_notation(open, "brackets round a word", first.at, out)
        {
            change_sides(rules, inside);
        }
    }
    for side in sides(rules).filter(|&side| unquoted(side).is_some()) {
        doubt_blanks(side.part(side.text.trim_matches(['"', '\''])), out);
    }
    change_sides(rules, unquoted);
    Ok(())
}

/// Warns if the content of a string starts or ends with a space, which may be meant as a symbol.
pub(super) fn doubt_blanks(string: Span, out: &mut Collector) {
    if string.text.trim().len() < string.text.len() && out.options.symbols.is_none() {
        let advice = "if it is one, write another sign for it; `--symbols letters` or `--symbols words` confirms this";
        out.warn(string.at, format!("the space in this string is not read as a symbol; {advice}"));
    }
}

/// Warns if some sides stand in parentheses and others do not, since then they may be symbols.
pub(super) fn doubt_parentheses(rules: &[Sides], out: &mut Collector) {
    let is_enclosed = |side: &Span| side.text.starts_with('(') && side.text.ends_with(')') && !side.text.contains('^');
    // As a right side, `()` is the empty word.
    let words =
        || rules.iter().flat_map(|rule| [Some(rule.lhs), Some(rule.rhs).filter(|it| it.text != "()")]).flatten();
    if let Some(first) = words().find(is_enclosed)
        && out.options.signs.is_none()
        && words().any(|side| side.text == "()" || !(side.text.is_empty() || is_enclosed(&side)))
    {
        let advice = "use `--signs symbols` if they are symbols, or `--signs notation` to confirm";
        out.warn(first.at, format!("these parentheses are read as notation, and what they hold as a word; {advice}"));
    }
}

pub(super) fn change_sides<'a>(rules: &mut [Sides<'a>], change: impl Fn(Span<'a>) -> Option<Span<'a>>) {
    for side in rules.iter_mut().flat_map(|rule| [&mut rule.lhs, &mut rule.rhs]) {
        *side = change(*side).unwrap_or(*side);
    }
}

fn enclosed<'a>(side: Span<'a>, open: &str, close: &str) -> Option<Span<'a>> {
    side.strip_prefix(open)?.strip_suffix(close).filter(|it| !it.text.contains(open) && !it.text.contains(close))
}

/// The sides of a rule that stands between `open` and `close` as a whole.
fn around<'a>(rule: &Sides<'a>, open: &str, close: &str) -> Option<(Span<'a>, Span<'a>)> {
    let (lhs, rhs) = (rule.lhs.strip_prefix(open)?, rule.rhs.strip_suffix(close)?);
    let is_whole = |side: Span| match open {
        "(" => side.text.matches('(').count() == side.text.matches(')').count(),
        _ => !side.text.contains(open) && !side.text.contains(close),
    };
    (is_whole(lhs) && is_whole(rhs)).then_some((lhs, rhs))
}

fn remove_full_stops(rules: &mut [Sides], is_typeset: bool, out: &mut Collector) {
    let ends_only = |rule: &Sides| {
        !rule.lhs.text.contains('.') && !rule.rhs.text.strip_suffix('.').unwrap_or(rule.rhs.text).contains('.')
    };
    let Some(first) = rules.iter().find_map(|rule| rule.rhs.strip_suffix(".")) else { return };
    let follows_notation = is_typeset || unquoted(first).is_some();
    if rules.iter().all(ends_only) && (follows_notation || is_notation(".", "a full stop", first.range().end, out)) {
        rules.iter_mut().for_each(|rule| rule.rhs = rule.rhs.strip_suffix(".").unwrap_or(rule.rhs));
    }
}

/// Makes two rules of `S -> aS | b`.
fn split_alternatives(rules: &mut Vec<Sides>, out: &mut Collector) -> Result<(), Fault> {
    let Some(bar) = rules.iter().find_map(|rule| Some(rule.rhs.at + rule.rhs.text.find('|')?)) else { return Ok(()) };
    if rules.iter().any(|rule| rule.lhs.text.contains('|')) || !is_notation("|", "alternatives", bar, out) {
        return Ok(());
    }
    let mut left_bytes = 0;
    for rule in std::mem::take(rules) {
        for alternative in rule.rhs.text.split('|') {
            require_room(rules.len(), rule.at)?;
            left_bytes += rule.lhs.text.len();
            if left_bytes > crate::MAX_FILE_BYTES {
                return Err(Fault::new(rule.at, "written out, the alternatives are larger than a file may be"));
            }
            rules.push(Sides { rhs: rule.rhs.part(alternative).trim(), ..rule });
        }
    }
    Ok(())
}
