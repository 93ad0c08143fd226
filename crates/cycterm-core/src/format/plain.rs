//! Rules as on paper: `aa -> aba`, separated by line ends, commas or semicolons.

use unicode_normalization::char::is_combining_mark;

use super::collector::{require_room, side_too_long};
use super::scanner::Scanner;
use super::{Collector, Fault};
use crate::Word;

/// The spellings of the empty word.
pub(super) const EMPTY_WORD: [&str; 2] = ["ε", "ϵ"];
pub(super) const DELIMITERS: [char; 4] = [',', ';', '(', ')'];

/// A stretch of the input without white space, and its offset.
type Chunk<'a> = (usize, &'a str);

struct Line<'a> {
    at: usize,
    lhs: Vec<Chunk<'a>>,
    rhs: Vec<Chunk<'a>>,
    strict: bool,
}

/// Signs that would pass as symbols, with what they more likely are if no left side has them.
pub(super) const STRAY_SIGNS: [(&str, &str); 4] = [
    ("#", "a comment; give it a line of its own"),
    ("//", "a comment; give it a line of its own, after `#`"),
    ("%", "a comment; give it a line of its own, after `#`"),
    ("=", "a weak arrow; write `->=` without a space"),
];

pub(super) fn read(text: &str, out: &mut Collector) -> Result<(), Fault> {
    // The first pass learns how symbols are separated, which holds for the whole input.
    let (mut count, mut spaced) = (0, false);
    let mut signs = STRAY_SIGNS.map(|_| (None, false));
    let mut open_brace = None;
    for_each_rule(text, out, |line| {
        require_room(count, line.at)?;
        if count == 0 {
            open_brace = line.lhs.iter().find(|chunk| chunk.1.starts_with('{')).map(|chunk| chunk.0);
        }
        count += 1;
        spaced |= line.lhs.len() > 1 || line.rhs.len() > 1;
        for ((sign, _), (on_right, on_left)) in STRAY_SIGNS.iter().zip(&mut signs) {
            *on_left |= line.lhs.iter().any(|chunk| chunk.1.contains(sign));
            *on_right = on_right.or(line.rhs.iter().find(|chunk| chunk.1.starts_with(sign)).map(|chunk| chunk.0));
        }
        Ok(())
    })?;
    if count == 0 {
        return Err(Fault::new(0, "there is no problem in the input: it has no rule"));
    }
    for ((sign, meaning), found) in STRAY_SIGNS.iter().zip(signs) {
        if let (Some(at), false) = found {
            return Err(Fault::new(at, format!("`{sign}` is on no left side, so this looks like {meaning}")));
        }
    }
    if let Some(at) = open_brace.filter(|_| text.trim_end().ends_with('}') && text.matches(['{', '}']).count() == 2) {
        return Err(Fault::new(at, "write the rules without braces round them"));
    }
    for_each_rule(text, &mut Collector::default(), |line| {
        let (lhs, rhs) = (word(&line.lhs, spaced, out)?, word(&line.rhs, spaced, out)?);
        out.rule(lhs, rhs, line.strict, line.at)
    })?;
    out.doubt_symbols(spaced);
    Ok(())
}

fn for_each_rule<'a>(
    text: &'a str,
    out: &mut Collector,
    mut visit: impl FnMut(Line<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut input = Scanner::new(text);
    let mut line_start = true;
    loop {
        skip_blanks(&mut input);
        let start = input.at;
        match input.peek() {
            None => return Ok(()),
            Some(separator @ ('\n' | ',' | ';')) => {
                input.next();
                line_start = separator == '\n';
            }
            Some('#') if line_start => out.comment(start, input.take_while(|c| c != '\n')),
            Some(_) => visit(rule(&mut input)?)?,
        }
    }
}

fn skip_blanks(input: &mut Scanner) {
    input.take_while(|c| c.is_whitespace() && c != '\n');
}

fn rule<'a>(input: &mut Scanner<'a>) -> Result<Line<'a>, Fault> {
    let start = input.at;
    let lhs = side(input)?;
    let strict =
        input.arrow()?.ok_or_else(|| Fault::new(start, "this is not a rule: it has no arrow (`->` or `->=`)"))?;
    let rhs = side(input)?;
    let end = input.at;
    if input.arrow()?.is_some() {
        return Err(Fault::new(end, "a second arrow in one rule: a comma or a line end is missing"));
    }
    Ok(Line { at: start, lhs, rhs, strict })
}

fn side<'a>(input: &mut Scanner<'a>) -> Result<Vec<Chunk<'a>>, Fault> {
    let mut chunks = Vec::new();
    loop {
        skip_blanks(input);
        let chunk = (input.at, input.name(&DELIMITERS));
        if matches!(input.peek(), Some('(' | ')')) {
            let starts_line = input.since(0).trim_end_matches([' ', '\t']).ends_with('\n');
            let cause = if starts_line {
                "plain rules and `#` comments cannot be mixed with a format that has parentheses"
            } else {
                "plain rules have no parentheses; terms belong in `(VAR x) (RULES ...)`"
            };
            return Err(Fault::new(input.at, cause));
        }
        if chunk.1.is_empty() {
            return Ok(chunks);
        }
        if chunks.len() > super::MAX_SIDE {
            return Err(side_too_long(chunk.0));
        }
        chunks.push(chunk);
    }
}

fn word(chunks: &[Chunk], spaced: bool, out: &mut Collector) -> Result<Word, Fault> {
    let mut word = Word::new();
    let mut push =
        |at: usize, name: &str| if EMPTY_WORD.contains(&name) { Ok(()) } else { out.push(&mut word, name, at) };
    for &(at, chunk) in chunks {
        if spaced {
            push(at, chunk)?;
        } else {
            letters(chunk).try_for_each(|(offset, name)| push(at + offset, name))?;
        }
    }
    Ok(word)
}

/// Splits text into characters, each with its primes, accents and subscripts.
pub(super) fn letters(text: &str) -> impl Iterator<Item = Chunk<'_>> {
    let is_mark = |c| matches!(c, '\'' | '’' | '′'..='‴' | '₀'..='₉') || is_combining_mark(c);
    let mut input = Scanner::new(text);
    std::iter::from_fn(move || {
        let start = input.at;
        input.next()?;
        input.take_while(is_mark);
        Some((start, input.since(start)))
    })
}
