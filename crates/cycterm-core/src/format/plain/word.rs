//! From the text of a side to its symbols, with powers written out.

use super::style::{Source, Style};
use super::tokens::{Power, Token};
use crate::Word;
use crate::format::collector::Collector;
use crate::format::doubts::INVERSE;
use crate::format::names::{EMPTY_WORD, is_mark, letters, without_braces};
use crate::format::span::Span;
use crate::format::{Fault, MAX_SIDE};

pub(super) fn read(side: Span, style: &Style, out: &mut Collector) -> Result<Word, Fault> {
    if let Some(gap) = side.text.find('\t').filter(|_| style.source == Source::Latex) {
        let cause = "a column, a wide space or the edge of a formula cuts this side in two; write only the rules";
        return Err(Fault::new(side.at + gap, cause));
    }
    let mut word = Word::new();
    // For each open parenthesis, its offset and the length of the word there.
    let mut groups: Vec<(usize, usize)> = Vec::new();
    // Where the symbol or group starts that a power would repeat.
    let mut base = None;
    let mut tokens = style.syntax.tokens(side).peekable();
    while let Some(token) = tokens.next() {
        let next = tokens.peek().copied();
        match token {
            Token::Name(name) => {
                let is_inverse = matches!(next, Some(Token::Power(_, Power { is_negative: true, .. })));
                base = Some(push(&mut word, name, is_inverse, style, out)?);
            }
            Token::Open(at) if groups.len() == MAX_SIDE => {
                return Err(Fault::new(at, format!("parentheses may nest at most {MAX_SIDE} deep")));
            }
            Token::Open(at) => {
                groups.push((at, word.len()));
                base = None;
            }
            Token::Close(at) => {
                let (open, start) = groups.pop().ok_or_else(|| Fault::new(at, "this `)` closes nothing"))?;
                let is_whole_side = open == side.at && next.is_none();
                let is_factor =
                    style.syntax.product.is_some() && !side.text[..open - side.at].ends_with(char::is_alphanumeric);
                match next {
                    Some(Token::Power(at, Power { is_negative: true, .. })) => {
                        return Err(Fault::new(at, "the inverse of a word is not supported; write it out"));
                    }
                    Some(Token::Power(..)) => {}
                    _ if is_whole_side || is_factor || !groups.is_empty() => {}
                    _ => return Err(parenthesis(open)),
                }
                base = Some(start);
            }
            Token::Power(at, power) => {
                let cause = "this power has no symbol or group before it; write a power of a power as `(a^2)^3`";
                let start = base.take().ok_or_else(|| Fault::new(at, cause))?;
                let cause = "this exponent is not a number; schemes of rules are not supported";
                out.repeat(&mut word, start, power.exponent.ok_or_else(|| Fault::new(at, cause))?, at)?;
                // GAP names an inverse `a^-1`, and prints its square as `a^-1^2`.
                base = (power.is_negative && power.exponent == Some(1)).then_some(start);
                if matches!(next, Some(Token::Name(name)) if name.text.starts_with(|c| c == '_' || is_mark(c))) {
                    return Err(Fault::new(at, "write a subscript or a prime before the power"));
                }
                if power.is_open_ended && style.syntax.product.is_none() {
                    doubt_digits(at, out);
                }
            }
        }
    }
    groups.first().map_or(Ok(word), |&(open, _)| Err(parenthesis(open)))
}

fn parenthesis(at: usize) -> Fault {
    Fault::new(
        at,
        "plain rules have parentheses only for a power, as in `(ab)^2`; terms belong in `(VAR x) (RULES ...)`, \
         and `--signs symbols` makes parentheses symbols",
    )
}

fn doubt_digits(at: usize, out: &mut Collector) {
    let cause = "all the digits here are read as one number, though digits are symbols too; put the number in braces";
    out.warn_if(|name| name.starts_with(|c: char| c.is_ascii_digit()), at, cause);
}

/// Appends the symbols of `name`, and gives the length of the word before the last of them.
fn push(word: &mut Word, name: Span, is_inverse: bool, style: &Style, out: &mut Collector) -> Result<usize, Fault> {
    let is_empty = |name: &str| {
        name.is_empty() || EMPTY_WORD.contains(&name) || style.empty_words.iter().any(|empty| empty == name)
    };
    let suffixes = style.letters.filter(|_| !is_empty(name.text));
    let whole = suffixes.is_none().then_some(name);
    let mut start = word.len();
    for symbol in suffixes.into_iter().flat_map(|suffixes| letters(name, suffixes)).chain(whole) {
        start = word.len();
        if is_empty(symbol.text) {
            continue;
        }
        if suffixes.is_some()
            && symbol.text.split_once('_').is_some_and(|(_, it)| it.len() > 1 && it.parse::<u64>().is_ok())
        {
            doubt_digits(symbol.at, out);
        }
        let mut spelled = without_braces(symbol.text).filter(|_| suffixes.is_some() || style.source == Source::Latex);
        if is_inverse && symbol.range().end == name.range().end {
            spelled.get_or_insert_with(|| symbol.text.to_owned()).push_str(INVERSE);
        }
        out.push(word, spelled.as_deref().unwrap_or(symbol.text), symbol.at)?;
    }
    Ok(start)
}
