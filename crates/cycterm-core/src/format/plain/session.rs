//! What surrounds rules that are copied from a program or a page: prompts, headings and fences.

use std::ops::Range;

use super::draft::{Draft, Pass};
use crate::format::arrows;
use crate::format::span::Span;

const PROMPTS: [&str; 5] = ["gap>", "sage:", ">>>", "julia>", "ghci>"];
/// The prompts of the further lines of a command.
const CONTINUATIONS: [&str; 3] = ["....:", "...", "> "];
/// The words of a heading that says nothing about its rules. `Weak rules:` is not skipped.
const HEADING_WORDS: [&str; 9] = ["rule", "rules", "the", "with", "rewrite", "rewriting", "system", "srs", "string"];
/// How Sage and GAP start and end the heading of a rewriting system, which may take several lines.
const ALGEBRA_HEADINGS: [(&str, &str); 2] =
    [("Rewriting system of ", "with rules:"), ("Knuth Bendix Rewriting System for ", "with rules")];

/// Leaves only the rules, and tells whether an algebra program has announced them.
pub(super) fn remove(draft: &mut Draft) -> bool {
    if PROMPTS.iter().chain(&["In [", "Out["]).any(|prompt| draft.has(prompt)) {
        remove_commands(draft);
    }
    let mut is_algebra = false;
    for (start, end) in ALGEBRA_HEADINGS {
        if let Some(heading) = draft.has(start).then(|| heading(&draft.text, start, end)).flatten() {
            is_algebra = true;
            draft.apply(Pass::replacing(&draft.text, [(heading, "")]), []);
        }
    }
    let headings = || Span::whole(&draft.text).lines().filter(is_heading).map(|line| (line.range(), ""));
    if [":", "```", " active rules"].iter().any(|part| draft.has(part)) && headings().next().is_some() {
        draft.apply(Pass::replacing(&draft.text, headings()), []);
    }
    is_algebra
}

fn heading(text: &str, start: &str, end: &str) -> Option<Range<usize>> {
    let at = text.find(start)?;
    let rest = &text[at..];
    let length = rest.find(end).map(|length| length + end.len()).or(rest.find('\n'))?;
    let starts_line = text[..at].rsplit('\n').next().is_some_and(|before| before.trim().is_empty());
    (starts_line && arrows::find(&rest[..length]).is_none()).then_some(at..at + length)
}

fn is_heading(line: &Span) -> bool {
    const SHORTEST: usize = 3;
    const LONGEST: usize = 2000;
    let text = line.text;
    let is_plain = |word: &str| HEADING_WORDS.iter().any(|known| word.eq_ignore_ascii_case(known));
    let is_title = |title: &str| title.split_whitespace().all(is_plain);
    let is_julia = || {
        let is_container = text.ends_with(':') && (text.contains("-element Vector{") || text.starts_with("Dict{"));
        is_container
            || text.starts_with("rewriting ordering:")
            || text.contains("ystem with ") && text.contains(" active rules")
    };
    (SHORTEST..LONGEST).contains(&text.len())
        && (text.strip_suffix(':').is_some_and(is_title) || text.starts_with("```") || (text.len() > 18 && is_julia()))
        && arrows::find(text).is_none()
}

/// What follows the `In [1]:` or `Out[1]:` of a notebook.
fn after_cell<'a>(line: Span<'a>, start: &str) -> Option<Span<'a>> {
    let number = line.text.strip_prefix(start)?;
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    Some(line.part(rest.strip_prefix("]:").or(rest.strip_prefix("]="))?))
}

enum Line<'a> {
    /// With the text after its prompt.
    Command(Span<'a>),
    /// A reply that only names an object or a truth value.
    Remark,
    Output(Span<'a>),
}

/// Keeps the output of a session, or its commands if it has none.
fn remove_commands(draft: &mut Draft) {
    let lines = || {
        let (mut is_in_command, mut has_begun) = (false, false);
        Span::whole(&draft.text).lines().map(move |line| {
            let prompts = PROMPTS.iter().chain(CONTINUATIONS.iter().filter(|_| is_in_command));
            let command = { prompts }.find_map(|prompt| line.strip_prefix(prompt)).or(after_cell(line, "In ["));
            let command = command.filter(|command| command.text.is_empty() || arrows::find(command.text).is_none());
            is_in_command = command.is_some();
            has_begun |= is_in_command;
            let is_object =
                || line.text.starts_with('<') && line.text.ends_with('>') && !line.text.contains(['=', '|']);
            let is_remark = || ["true", "false", "True", "False"].contains(&line.text) || line.text.starts_with("#I");
            let kind = match command {
                Some(command) => Line::Command(command),
                None if has_begun && (is_remark() || is_object()) && arrows::find(line.text).is_none() => Line::Remark,
                None => Line::Output(after_cell(line, "Out[").unwrap_or(line)),
            };
            (line, kind)
        })
    };
    let has_output = lines().any(|(_, kind)| matches!(kind, Line::Output(_)));
    let edits = lines().filter_map(|(line, kind)| match kind {
        Line::Output(rest) => (rest.at > line.at).then_some((line.at..rest.at, "")),
        Line::Command(rest) if !has_output => Some((line.at..rest.at, "")),
        _ => Some((line.range(), "")),
    });
    let pass = Pass::replacing(&draft.text, edits);
    draft.apply(pass, []);
}
