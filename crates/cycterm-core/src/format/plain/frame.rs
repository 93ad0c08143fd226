//! What typesetting and other programs put into and around a list of rules.

use std::collections::HashSet;

use super::draft::{Draft, Pass};
use crate::format::names::names_kind;
use crate::format::span::Span;
use crate::format::{Fault, arrows};

const SPELLINGS: [(&str, &str); 22] = [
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
    ("<identity>", "ε"),
];
const BRACKETS: [(char, char); 8] =
    [('{', '}'), ('[', ']'), ('(', ')'), ('⟨', '⟩'), ('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”')];
/// The words of a heading that says nothing about its rules. `Weak rules:` is not skipped.
const HEADING_WORDS: [&str; 9] = ["rule", "rules", "the", "with", "rewrite", "rewriting", "system", "srs", "string"];
/// How Sage starts to print a rewriting system.
const SAGE: &str = "Rewriting system of ";

/// Replaces ligatures and typeset signs, and the ways in which HTML, Wolfram and GAP spell arrows and the empty word.
pub(super) fn respell(draft: &mut Draft) {
    for (spelling, meaning) in SPELLINGS {
        if draft.text.contains(spelling) {
            let edits = draft.text.match_indices(spelling).map(|(at, _)| (at..at + spelling.len(), meaning));
            draft.apply(Pass::replacing(&draft.text, edits), []);
        }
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
    let edits = || text.char_indices().filter_map(|(at, c)| Some((at..at + c.len_utf8(), plain(c)?)));
    let letters: HashSet<&str> = edits().map(|(_, letter)| letter).collect();
    if !letters.is_empty() && !letters.iter().any(|letter| text.contains(letter)) {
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
    if text.contains('∪') {
        draft.apply(Pass::replacing(text, text.match_indices('∪').filter_map(joint)), []);
    }
}

/// Removes headings and the fences of Markdown, and tells whether Sage has printed the rules.
pub(super) fn remove_headings(draft: &mut Draft) -> bool {
    let is_heading = |line: &Span| {
        let is_plain = |word: &str| HEADING_WORDS.iter().any(|known| word.eq_ignore_ascii_case(known));
        let is_title = line.text.strip_suffix(':').is_some_and(|title| title.split_whitespace().all(is_plain));
        (is_title || line.text.starts_with(SAGE) || line.text.starts_with("```")) && arrows::find(line.text).is_none()
    };
    let headings = || Span::whole(&draft.text).lines().filter(is_heading);
    let is_from_sage = headings().any(|line| line.text.starts_with(SAGE));
    draft.apply(Pass::replacing(&draft.text, headings().map(|line| (line.range(), ""))), []);
    is_from_sage
}

/// Refuses the files of programs for monoids and groups, which hold equations.
pub(super) fn require_rules(text: &str) -> Result<(), Fault> {
    if arrows::find(text).is_some() {
        return Ok(());
    }
    let advice = "termination is a question about rules, so write each as `l -> r`";
    let dense = |text: &str| text.chars().filter(|c| !c.is_whitespace()).take(2).collect::<String>();
    if let Some(at) = ["_RWS", "isRWS"].iter().find_map(|field| text.find(field)) {
        Err(Fault::new(at, format!("this is a KBMAG record, whose equations have no direction; {advice}")))
    } else if let Some(at) = text.find('|').filter(|_| text.contains(['<', '⟨'])) {
        Err(Fault::new(at, format!("this is a presentation, whose equations have no direction; {advice}")))
    } else if let Some(at) = text.find('[').filter(|&at| matches!(&*dense(&text[at..]), "[[" | "[(")) {
        Err(Fault::new(at, format!("this list of pairs has no arrow, and may be a list of equations; {advice}")))
    } else {
        Ok(())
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
        if after.text.chars().all(|c| c.is_whitespace() || ".,;".contains(c)) {
            return Ok(if open == '⟨' { after_generators(inside) } else { inside });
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
    let (name, rest) = text.text.split_at(text.text.find([':', '='])?);
    let is_set = rest.trim_start_matches([':', '=', ' ']).starts_with('{');
    let is_name = name.starts_with(char::is_alphabetic)
        && name.trim_end().chars().all(|c| c.is_alphanumeric() || "_'{}[]".contains(c) || (is_set && c == ' '))
        && !names_kind(name);
    let rest = text.part(rest);
    let value = rest.strip_prefix(":=").or(rest.strip_prefix("="));
    let is_apart = name.ends_with(char::is_whitespace);
    let value =
        value.filter(|value| value.text.starts_with(['{', '[', '(', '⟨']) || is_apart && value.at > rest.at + 1);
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
fn after_generators(text: Span<'_>) -> Span<'_> {
    let bar = text.text.find(" | ").filter(|&at| arrows::find(&text.text[..at]).is_none());
    bar.map_or(text, |at| text.after(at + 2))
}
