//! What typesetting and other programs put into and around a list of rules.

use super::comments::find_arrow;
use super::draft::{Draft, Pass};
use crate::format::names::names_kind;
use crate::format::span::Span;
use crate::format::{Fault, MAX_RULES, arrows};

const SPELLINGS: [(&str, &str); 23] = [
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
    ("ﬅ", "st"),
    ("ﬆ", "st"),
    ("≔", ":="),
    ("∣", "|"),
    ("，", ","),
    ("；", ";"),
    ("｛", "{"),
    ("｝", "}"),
    ("<sup>", "^{"),
    ("</sup>", "}"),
    ("-&gt;", "->"),
    ("=&gt;", "=>"),
    ("&rarr;", "→"),
    ("\\[Rule]", "→"),
    ("\\[RuleDelayed]", "→"),
    ("<identity ...>", "ε"),
    ("<identity> of ...", "ε"),
    ("<identity>", "ε"),
];
const BRACKETS: [(char, char); 9] =
    [('{', '}'), ('[', ']'), ('(', ')'), ('⟨', '⟩'), ('<', '>'), ('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”')];

/// Replaces ligatures and typeset signs, and the ways in which HTML, Wolfram and GAP spell arrows and the empty word.
pub(super) fn respell(draft: &mut Draft) {
    let text = &*draft.text;
    let used: Vec<_> = SPELLINGS.into_iter().filter(|(spelling, _)| draft.has(spelling)).collect();
    let mut may_start = [false; 256];
    used.iter().for_each(|(spelling, _)| may_start[usize::from(spelling.as_bytes()[0])] = true);
    let edits = text.bytes().enumerate().filter(|&(_, byte)| may_start[usize::from(byte)]).filter_map(|(at, _)| {
        let (spelling, meaning) = used.iter().find(|(spelling, _)| text[at..].starts_with(spelling))?;
        Some((at..at + spelling.len(), *meaning))
    });
    if !used.is_empty() {
        draft.apply(Pass::replacing(text, edits), []);
    }
}

/// Replaces the italic letters of a typeset formula by plain ones, unless two symbols would merge.
pub(super) fn straighten(draft: &mut Draft) {
    const PLAIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    let plain = |c: char| {
        let index = if c == 'ℎ' { PLAIN.find('h')? } else { (c as usize).checked_sub('𝐴' as usize)? };
        PLAIN.get(index..=index)
    };
    let text = &draft.text;
    if !draft.has("ℎ") && !text.bytes().any(|byte| byte >= 0xF0) {
        return;
    }
    let edits = || text.char_indices().filter_map(|(at, c)| Some((at..at + c.len_utf8(), plain(c)?)));
    let mut is_italic = [false; 128];
    edits().for_each(|(_, letter)| is_italic[usize::from(letter.as_bytes()[0])] = true);
    if is_italic.contains(&true) && !text.bytes().any(|byte| is_italic.get(usize::from(byte)) == Some(&true)) {
        draft.apply(Pass::replacing(text, edits()), []);
    }
}

/// Makes one set of `{...} ∪ {...}`.
pub(super) fn unite(draft: &mut Draft) {
    let text = &draft.text;
    let joint = |(at, sign): (usize, &str)| {
        let before = text[..at].trim_end().strip_suffix('}')?;
        let after = text[at + sign.len()..].trim_start().strip_prefix('{')?;
        Some((before.len()..text.len() - after.len(), ","))
    };
    if draft.has("∪") {
        draft.apply(Pass::replacing(text, text.match_indices('∪').filter_map(joint)), []);
    }
}

/// Puts an arrow for the sign of each equation.
pub(super) fn orient(draft: &mut Draft) {
    if draft.text.is_ascii() && !draft.has("=") && !draft.has("<") {
        return;
    }
    let mut edits = Vec::new();
    for piece in Span::whole(&draft.text).split(|c| matches!(c, '\n' | ',' | ';')) {
        if edits.len() > 2 * MAX_RULES {
            break;
        }
        if arrows::find_equation(piece.text).is_none() {
            continue;
        }
        let names_set =
            |(_, value): &(&str, Span)| value.text.starts_with(['{', '⟨', '<', '[']) || value.text.is_empty();
        let is_first = edits.is_empty() && !piece.text.ends_with('=');
        let mut rest = after_name(piece).filter(|it| is_first && names_set(it)).map_or(piece, |(_, value)| value);
        let has_arrow = find_arrow(rest.text).is_some();
        while let Some(sign) = arrows::find_equation(rest.text).filter(|_| edits.len() <= 2 * MAX_RULES) {
            // Beside an arrow, `=` is a symbol or part of a label.
            if !has_arrow || !rest.text[sign.clone()].starts_with('=') {
                let is_apart = rest.text[..sign.start].ends_with(' ');
                edits.push((rest.at + sign.start..rest.at + sign.end, if is_apart { "→ " } else { " → " }));
            }
            rest = rest.after(sign.end);
        }
    }
    if !edits.is_empty() {
        draft.apply(Pass::replacing(&draft.text, edits), []);
    }
}

/// Refuses a presentation whose equations have not been oriented.
pub(super) fn require_arrow(text: &str) -> Result<(), Fault> {
    match text.find('|').filter(|_| text.contains('=') && text.contains(['<', '⟨'])) {
        Some(at) if arrows::find(text).is_none() => Err(arrows::undirected(at, "the equations of a presentation have")),
        _ => Ok(()),
    }
}

/// The rules inside `R = { ... }`, inside other brackets, or after a name.
pub(super) fn contents(text: Span<'_>) -> Result<Span<'_>, Fault> {
    let text = text.trim();
    let named = after_name(text);
    let set = named.map_or(text, |(_, rest)| rest);
    for (open, close) in BRACKETS {
        let Some(rest) = set.text.strip_prefix(open) else { continue };
        let Some(length) = closing(rest, open, close) else { continue };
        let (inside, after) = (set.part(&rest[..length]), set.part(&rest[length + close.len_utf8()..]).trim());
        if arrows::find(inside.text).is_none() {
            continue;
        }
        let relations = after_generators(inside).filter(|_| "⟨<".contains(open));
        if after.text.chars().all(|c| c.is_whitespace() || ".,;".contains(c)) && (open != '<' || relations.is_some()) {
            return Ok(relations.unwrap_or(inside));
        }
        if open == '{' && (named.is_some() || after.text.starts_with('/')) {
            let cause = "something follows the set of rules; write all rules in one set, and weak ones with `->=`";
            return Err(Fault::new(after.at, cause));
        }
    }
    let is_system = |name: &str| {
        name.strip_prefix(['R', 'S']).is_some_and(|index| !index.contains(char::is_alphabetic))
            || name.eq_ignore_ascii_case("rules")
    };
    let is_only_sign = |rest: Span| !rest.text.split_whitespace().any(|chunk| chunk.starts_with('='));
    Ok(named.filter(|&(name, rest)| is_system(name) && is_only_sign(rest)).map_or(text, |(_, rest)| rest))
}

/// Splits `R = ...`, `R := ...` and `R: {...`.
fn after_name(text: Span<'_>) -> Option<(&str, Span<'_>)> {
    let (name, rest) = text.text.split_at(text.text.bytes().position(|byte| byte == b':' || byte == b'=')?);
    let is_set = rest.trim_start_matches([':', '=', ' ']).starts_with('{');
    let is_name = name.starts_with(char::is_alphabetic)
        && name.trim_end().chars().all(|c| c.is_alphanumeric() || "_'{}[]".contains(c) || (is_set && c == ' '))
        && !names_kind(name);
    let rest = text.part(rest);
    let value = rest.strip_prefix(":=").or(rest.strip_prefix("="));
    let is_apart = name.ends_with(char::is_whitespace);
    let value =
        value.filter(|value| value.text.starts_with(['{', '[', '(', '⟨', '<']) || is_apart && value.at > rest.at + 1);
    let value = value.or(rest.strip_prefix(":").filter(|value| value.text.starts_with('{')))?;
    is_name.then_some((name.trim_end(), value))
}

/// The offset of the bracket that closes a list. Within a list, the same brackets can only be
/// notation: parentheses, or the braces of a power or subscript.
fn closing(text: &str, open: char, close: char) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        if c == close {
            let Some(less) = depth.checked_sub(1) else { return Some(at) };
            depth = less;
        } else if c == open {
            depth += (open == '(' || text[..at].ends_with(['^', '_'])).then_some(1)?;
        }
    }
    None
}

/// The rules of `⟨a, b | ab -> ba⟩`.
fn after_generators(text: Span<'_>) -> Option<Span<'_>> {
    let (generators, rest) = text.text.split_once('|')?;
    let is_apart = generators.contains(',') || (generators.ends_with(' ') && rest.starts_with(char::is_whitespace));
    (is_apart && arrows::find(generators).is_none()).then(|| text.part(rest))
}
