//! The shapes of names: their letters, whether they read as words, and which look alike.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::scanner::Scanner;
use super::span::Span;

/// The spellings of the empty word that leave no doubt.
pub(super) const EMPTY_WORD: [&str; 5] = ["ε", "ϵ", "𝜀", "𝜖", "ɛ"];

/// What belongs to a letter besides its primes, accents and lowered digits.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffixes {
    /// `_1` and `_{in}`.
    pub subscripts: bool,
    /// The `1` of `s1`.
    pub digits: bool,
}

pub(super) fn is_mark(c: char) -> bool {
    matches!(c, '\'' | '’' | '′'..='‴' | '₀'..='₉') || (!c.is_ascii() && is_combining_mark(c))
}

/// Splits text without spaces into characters, each with what belongs to it.
pub(super) fn letters(span: Span<'_>, suffixes: Suffixes) -> impl Iterator<Item = Span<'_>> {
    let mut input = Scanner::new(span.text);
    std::iter::from_fn(move || {
        let start = input.at;
        let first = input.next()?;
        input.take_while(|c| is_mark(c) || (suffixes.digits && first.is_alphabetic() && c.is_ascii_digit()));
        if suffixes.subscripts && input.eat('_') {
            if input.eat('{') {
                input.take_while(|c| c != '}');
                input.next();
            } else if input.take_while(|c| c.is_ascii_digit()).is_empty() {
                input.next();
            }
            input.take_while(is_mark);
        }
        Some(span.part(input.since(start)))
    })
}

/// Whether a name has more than one letter.
pub(super) fn is_long(name: &str) -> bool {
    letters(Span::whole(name), Suffixes::default()).nth(1).is_some()
}

/// Whether a name could be spoken, and has the capitals of a word.
pub(super) fn is_pronounceable(name: &str) -> bool {
    let is_vowel = |c: char| "aeiouyäöüéè".contains(c.to_ascii_lowercase());
    let has_case = name.chars().skip(1).all(char::is_lowercase) || name.chars().all(char::is_uppercase);
    let has_run = name.as_bytes().windows(3).any(|run| run[0] == run[1] && run[1] == run[2]);
    name.chars().all(char::is_alphabetic)
        && has_case
        && !has_run
        && name.contains(is_vowel)
        && !name.chars().all(is_vowel)
}

/// Whether a name is more likely a word of a language than a string of symbols. People take
/// symbols from the start and the end of the alphabet, so a word shows by letters from its middle.
pub(super) fn is_word(name: &str) -> bool {
    let is_capitals = name.chars().all(char::is_uppercase);
    let is_middle = |c: char| matches!(c, 'i'..='w') || (is_capitals && matches!(c, 'I'..='W'));
    name.len() >= 3 && is_pronounceable(name) && name.contains(is_middle)
}

/// Whether a label says of what kind a rule is, so that dropping it would change the question.
pub(super) fn names_kind(label: &str) -> bool {
    const KINDS: [&str; 8] = ["weak", "relative", "nonstrict", "non-strict", "top", "prefix", "suffix", "leftmost"];
    let label = label.to_lowercase();
    label.split(|c: char| !c.is_alphabetic() && c != '-').any(|word| KINDS.iter().any(|kind| word.starts_with(kind)))
}

/// Whether the letters of `part` all occur in `whole`.
pub(super) fn is_made_of(part: &str, whole: &str) -> bool {
    let known: HashSet<char> = whole.chars().collect();
    part.chars().all(|c| known.contains(&c))
}

/// A form that names have in common if they look alike, or spell one subscript in two ways.
pub(super) fn skeleton(name: &str) -> String {
    const FOREIGN: &str = "аеорсухіјѕԁһАВЕКМНОРСТХУІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧɑɡ’′ʹʼ´‘−–‐∗";
    const LATIN: &str = "aeopcyxijsdhABEKMHOPCTXYIJSoABEZHIKMNOPTYXag''''''---*";
    if name.is_ascii() {
        return without_braces(name).unwrap_or_else(|| name.to_owned());
    }
    let mut skeleton = String::new();
    let mut is_lowered = false;
    for c in name.replace('″', "''").replace('‴', "'''").chars() {
        if !std::mem::replace(&mut is_lowered, matches!(c, '₀'..='₉')) && is_lowered {
            skeleton.push('_');
        }
        match FOREIGN.chars().zip(LATIN.chars()).find(|&(foreign, _)| !c.is_ascii() && foreign == c) {
            Some((_, latin)) => skeleton.push(latin),
            None => skeleton.extend(c.nfkc()),
        }
    }
    without_braces(&skeleton).unwrap_or(skeleton)
}

/// `a_1` for `a_{1}`.
pub(super) fn without_braces(name: &str) -> Option<String> {
    name.contains("_{").then(|| name.replace(['{', '}'], ""))
}
