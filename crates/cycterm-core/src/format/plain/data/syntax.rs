//! The syntax that the values of Python, JSON, GAP, Julia and their like share: strings, brackets and commas.

use crate::format::plain::draft::Pass;
use crate::format::scanner::Scanner;
use crate::format::span::Span;
use crate::format::{Fault, ReadOptions};

/// After [`clean`], these two stand around each string and nowhere else.
pub(super) const OPEN: char = '\u{2}';
pub(super) const CLOSE: char = '\u{3}';
const MAX_DEPTH: usize = 100;

/// Removes comments, joins continued lines, spells out the strings, and checks that brackets match.
pub(super) fn clean(text: &str, options: &ReadOptions) -> Result<Pass, Fault> {
    let (mut pass, mut input, mut done) = (Pass::default(), Scanner::new(text), 0);
    let mut open = Vec::new();
    let has_bytes = ["(b'", "{b'"].iter().any(|start| text.contains(start));
    while let Some(c) = input.next() {
        let at = input.at - c.len_utf8();
        let (before, rest) = text.split_at(at);
        let is_apart = |before: &str| !before.ends_with(|c: char| c.is_alphanumeric() || "_')".contains(c));
        match c {
            _ if c.is_ascii_alphanumeric() && options.comment.is_none() => {}
            '(' | '[' | '{' if open.len() == MAX_DEPTH => {
                return Err(Fault::new(at, format!("brackets may nest at most {MAX_DEPTH} deep")));
            }
            '(' | '[' | '{' => open.push((at, c)),
            ')' | ']' | '}' => match (open.pop(), c) {
                (Some((_, '(')), ')') | (Some((_, '[')), ']') | (Some((_, '{')), '}') => {}
                _ => return Err(Fault::new(at, format!("this `{c}` closes nothing"))),
            },
            OPEN | CLOSE => return Err(Fault::new(at, "a control character stands here")),
            '"' | '\'' => {
                let prefixed = before.strip_suffix('b').filter(|&before| has_bytes && is_apart(before));
                if c == '"' || is_apart(before) || prefixed.is_some() {
                    pass.put(done, &text[done..prefixed.map_or(at, str::len).max(done)]);
                    string(&mut input, c, &mut pass)?;
                    done = input.at;
                }
            }
            '\\' if input.eat('\n') => {
                pass.put(done, &text[done..at]);
                done = input.at;
            }
            _ if starts_comment(c, before, rest, options) => {
                pass.put(done, &text[done..at]);
                input.take_while(|c| c != '\n');
                done = input.at;
            }
            _ => {}
        }
    }
    pass.put(done, &text[done..]);
    open.pop().map_or(Ok(pass), |(at, c)| Err(Fault::new(at, format!("this `{c}` is never closed"))))
}

fn starts_comment(c: char, before: &str, rest: &str, options: &ReadOptions) -> bool {
    let is_sign = match (&options.comment, c) {
        (Some(sign), _) => !sign.is_empty() && rest.starts_with(sign),
        (None, '#') => true,
        (None, '/') => rest.starts_with("//"),
        (None, '%' | '-') => (c == '%' || rest.starts_with("-- ")) && (before.is_empty() || before.ends_with('\n')),
        _ => false,
    };
    is_sign && !before.ends_with(|c: char| !c.is_whitespace())
}

fn string(input: &mut Scanner, quote: char, pass: &mut Pass) -> Result<(), Fault> {
    let open = input.at - 1;
    pass.put(open, OPEN.encode_utf8(&mut [0; 4]));
    loop {
        let start = input.at;
        pass.put(start, input.take_while(|c| c != quote && !matches!(c, '\\' | '\n' | OPEN | CLOSE)));
        let at = input.at;
        match input.next() {
            Some('\\') if input.eat('\n') => {}
            Some('\\') => {
                let cause = "this escape is not known; write `\\\\` for a backslash";
                pass.put(at, escaped(input).ok_or_else(|| Fault::new(at, cause))?.encode_utf8(&mut [0; 4]));
            }
            Some(c) if c == quote => {
                pass.put(at, CLOSE.encode_utf8(&mut [0; 4]));
                return Ok(());
            }
            _ => return Err(Fault::new(open, "this string is never closed")),
        }
    }
}

/// The character after a backslash. A control character, which some programs take for a letter, becomes its picture.
fn escaped(input: &mut Scanner) -> Option<char> {
    fn hex(input: &mut Scanner, digits: usize) -> Option<u32> {
        (0..digits).try_fold(0, |code, _| Some(code << 4 | input.next()?.to_digit(16)?))
    }
    let code = match input.next()? {
        c @ ('\\' | '\'' | '"' | '/') => c.into(),
        't' => 9,
        'n' => 10,
        'r' => 13,
        'x' => hex(input, 2)?,
        'U' => hex(input, 8)?,
        'u' => match hex(input, 4)? {
            high @ 0xD800..0xDC00 if input.eat('\\') && input.eat('u') => {
                return char::decode_utf16([high as u16, hex(input, 4)? as u16]).next()?.ok();
            }
            code => code,
        },
        _ => return None,
    };
    char::from_u32(if code < 0x20 { 0x2400 + code } else { code })
}

/// The offset of the first byte outside strings and brackets that passes the test. Outermost
/// closing brackets are tested too.
pub(super) fn find(text: &str, test: impl Fn(u8) -> bool) -> Option<usize> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    text.bytes().position(|byte| {
        match byte {
            2 | 3 => is_quoted = byte == 2,
            b'(' | b'[' | b'{' if !is_quoted => depth += 1,
            b')' | b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && !is_quoted && test(byte)
    })
}

/// The parts between the separators that stand outside strings and brackets, but for the empty ones.
pub(super) fn parts<'a>(text: Span<'a>, separators: &'static [u8]) -> impl Iterator<Item = Span<'a>> + Clone {
    let mut rest = Some(text);
    let next = move || {
        let text = rest?;
        let end = find(text.text, |byte| separators.contains(&byte));
        rest = end.map(|end| text.after(end + 1));
        Some(text.before(end.unwrap_or(text.text.len())).trim())
    };
    std::iter::from_fn(next).filter(|part| !part.text.is_empty())
}

/// What stands between two brackets.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub bracket: char,
    pub inside: Span<'a>,
}

impl<'a> Group<'a> {
    /// The group that `text` starts with, and what follows it.
    pub fn leading(text: Span<'a>) -> Option<(Group<'a>, Span<'a>)> {
        let bracket = text.text.chars().next().filter(|c| "([{".contains(*c))?;
        let end = find(text.text, |_| true)?;
        Some((Group { bracket, inside: text.before(end).after(1).trim() }, text.after(end + 1)))
    }

    pub fn of(text: Span<'a>) -> Option<Group<'a>> {
        Group::leading(text).filter(|(_, rest)| rest.text.is_empty()).map(|(group, _)| group)
    }

    /// A group that may have the name of its type before it, like `rec(...)`.
    pub fn named(text: Span<'a>) -> Option<Group<'a>> {
        Group::of(after_type(text))
    }

    pub fn items(self) -> impl Iterator<Item = Span<'a>> + Clone {
        parts(self.inside, b",")
    }
}

pub(super) fn after_type(text: Span<'_>) -> Span<'_> {
    let rest = text.text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || "_.!".contains(c));
    // A single letter before a bracket is a symbol.
    if text.text.len() - rest.len() > 2 { text.part(rest) } else { text }
}

/// The content of `text`, if it is one string.
pub(super) fn quoted(text: Span<'_>) -> Option<Span<'_>> {
    let inside = text.text.strip_prefix(OPEN)?.strip_suffix(CLOSE)?;
    (!inside.contains(CLOSE)).then(|| text.part(inside))
}

/// The key and the value of `key: value`, `key := value` or `key = value`.
pub(super) fn field(text: Span<'_>) -> Option<(Span<'_>, Span<'_>)> {
    let at = find(text.text, |byte| byte == b':' || byte == b'=')?;
    let value = text.after(at + 1);
    Some((text.before(at).trim(), value.strip_prefix("=").unwrap_or(value).trim()))
}
