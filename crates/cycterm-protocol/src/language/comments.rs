//! Comments that may be meant as operators: TLA+ writes `x # y` for "not equal", and Python `x // 2` for division.
//!
//! A comment is suspected only if the text makes sense with the operator in its place.

use super::declarations::parse;
use super::signs::{COMMENTS, sign};
use super::tokens::{Comment, Place, Tokens, is_in_word};
use crate::{Defines, ProtocolError};

/// The most bytes that are read again, for all comments together.
const MAX_REREAD: usize = 4 << 20;

/// A comment's place, what to say about it, and the text with its first one, two or three signs as operators.
type Suspect = (Place, String, Vec<String>);

fn suspect(text: &str, comment: &Comment) -> Option<Suspect> {
    let (sign, (meaning, operator)) = COMMENTS
        .iter()
        .find_map(|&(sign, other)| other.filter(|_| comment.text.starts_with(sign)).map(|x| (sign, x)))?;
    let start = comment.text.as_ptr().addr() - text.as_ptr().addr();
    let (before, after) = (&text[..start], &text[start + comment.text.len()..]);
    let variant = |signs| format!("{before}{}{after}", comment.text.replacen(sign, &format!(" {operator} "), signs));
    let advice =
        format!("`{sign}` starts a comment, so the rest of the line is not read; for {meaning}, write `{operator}`");
    let signs = comment.text.matches(sign).count();
    Some((comment.place, advice, (1..=signs.min(3)).map(|n| variant(if n == 3 { signs } else { n })).collect()))
}

/// Whether a comment has a line of its own, and is a heading or the start of a command that is commented out.
fn stands_apart(comment: &Comment, lines: &[&str], tokens: &Tokens) -> bool {
    let (line, column) = comment.place;
    if tokens.ahead(comment.position - 1).place.0 == line {
        return false;
    }
    let is_indented = column - 1 > lines[line - 2].chars().take_while(|c| c.is_whitespace()).count();
    let is_plain = comment.text.trim_start_matches(['#', '/']).chars().all(|c| is_in_word(c) || " \t\r()".contains(c));
    let heads_nothing =
        matches!(tokens.ahead(comment.position).text, "" | ")" | "then" | "else" | "and" | "or" | "implies");
    let is_comment = |line: &&&str| COMMENTS.iter().any(|(sign, _)| line.trim_start().starts_with(sign));
    (is_plain && !is_indented && !heads_nothing)
        || lines[line..].iter().take_while(is_comment).any(|line| line.contains(":="))
}

/// The comments that could go on with a formula, and start with what could be an operand.
fn suspects(text: &str) -> Vec<Suspect> {
    let Ok(tokens) = Tokens::new(text) else { return Vec::new() };
    let (words, lines) = (tokens.words(), text.split('\n').collect::<Vec<_>>());
    let is_plausible = |comment: &&Comment| {
        let rest = comment.text.trim_start_matches(['#', '/']).trim_start();
        let word = rest.split(|c| !is_in_word(c)).next().unwrap_or_default();
        let standard = "left right true false True False TRUE FALSE N enabled first last min max abs not if";
        rest.starts_with(|c: char| c == '"' || c.is_ascii_digit())
            || sign(rest).is_ok_and(|(written, usual)| written == "|" || matches!(usual, "(" | "-" | "not"))
            || words.contains(word)
            || standard.split(' ').any(|known| known == word)
    };
    let plausible =
        tokens.comments.iter().filter(is_plausible).filter(|comment| !stands_apart(comment, &lines, &tokens));
    let plausible = plausible.take(1 + MAX_REREAD / (3 * text.len() + 1));
    plausible.filter_map(|comment| suspect(text, comment)).collect()
}

/// The comments of a valid text that would also be valid as operators, each with advice.
pub(super) fn doubtful(text: &str, defines: &Defines, size: usize) -> Vec<(Place, String)> {
    let is_valid = |variant: &String| parse(variant, defines, size).is_ok();
    suspects(text).into_iter().filter(|x| x.2.iter().any(is_valid)).map(|(place, advice, _)| (place, advice)).collect()
}

/// Blames an error on a comment, if the reader gets past it with the operator in the comment's place.
pub(super) fn explain(error: ProtocolError, text: &str, defines: &Defines, size: usize) -> ProtocolError {
    let Some((line, _)) = error.place else { return error };
    let helps = |(place, _, variants): &Suspect| {
        let is_past = |other: ProtocolError| other.place.is_some_and(|at| at.0 > place.0 && Some(at) > error.place);
        place.0 <= line && variants.iter().any(|variant| parse(variant, defines, size).err().is_none_or(is_past))
    };
    match suspects(text).into_iter().rev().find(helps) {
        Some((place, advice, _)) => ProtocolError::at(place, advice),
        None => error,
    }
}
