//! Comments that may be meant as operators: TLA+ writes `x # y` for "not equal", and Python `x // 2` for division.
//!
//! A comment is suspected only if the text makes sense with the operator in its place.

use super::declarations::parse;
use super::signs::COMMENTS;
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

/// The comments whose first word could be an operand.
fn suspects(text: &str) -> Vec<Suspect> {
    let Ok(tokens) = Tokens::new(text) else { return Vec::new() };
    let words = tokens.words();
    let is_plausible = |comment: &&Comment| {
        let rest = comment.text.trim_start_matches(['#', '/']).trim_start();
        let word = rest.split(|c| !is_in_word(c)).next().unwrap_or_default();
        let is_standard = ["left", "right", "true", "false", "TRUE", "FALSE", "N", "enabled", "min", "max", "abs"];
        rest.starts_with(|c: char| "(-\"".contains(c) || c.is_ascii_digit())
            || words.contains(word)
            || is_standard.contains(&word)
    };
    let plausible = tokens.comments.iter().filter(is_plausible).take(1 + MAX_REREAD / (3 * text.len() + 1));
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
