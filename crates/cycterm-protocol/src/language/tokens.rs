//! The words, numbers and signs of a text, and a cursor on them.

use std::collections::BTreeSet;

use super::signs::{COMMENTS, sign};
use crate::ProtocolError;
use crate::error::cite;

pub(super) type Parsed<T> = Result<T, ProtocolError>;

/// A line and a character in it, both counted from 1.
pub(super) type Place = (usize, usize);

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    /// In its usual spelling. It is empty at the end of the text.
    pub text: &'a str,
    pub written: &'a str,
    pub place: Place,
    /// Whether space or a comment comes before it.
    is_apart: bool,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '"')
    }

    /// Whether it is the arrow between a guard and its assignments.
    pub fn is_arrow(&self) -> bool {
        self.text == "then" && !self.written.eq_ignore_ascii_case("then")
    }

    pub fn error(&self, cause: impl Into<String>) -> ProtocolError {
        ProtocolError::at(self.place, cause)
    }

    pub fn unexpected(&self, wanted: &str) -> ProtocolError {
        let found = if self.text.is_empty() { "the end of the text".to_owned() } else { cite(self.written) };
        self.error(format!("expected {wanted}, but found {found}"))
    }
}

pub(super) struct Tokens<'a> {
    tokens: Vec<Token<'a>>,
    pub position: usize,
    /// The comments that follow a token on their line or the one before, and start with a sign that is an operator elsewhere.
    pub comments: Vec<Comment<'a>>,
}

pub(super) struct Comment<'a> {
    pub place: Place,
    /// From its sign to the end of the line.
    pub text: &'a str,
    /// How many tokens come before it.
    pub position: usize,
}

pub(super) fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The word in quotes at the start of a text, which is how TLA+ writes a named value.
fn quoted(text: &str) -> Option<&str> {
    let after = text.strip_prefix('"')?.trim_start_matches(is_in_word).strip_prefix('"')?;
    Some(&text[..text.len() - after.len()])
}

fn starts_with_assignment(tokens: &[Token]) -> bool {
    tokens.chunks_exact(2).find(|pair| pair[1].text != ".").is_some_and(|pair| pair[1].text == ":=")
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, ProtocolError> {
        let (mut tokens, mut comments, mut end) = (Vec::<Token>::new(), Vec::new(), (1, 1));
        for (line, mut rest) in (1..).zip(text.split('\n')) {
            let (mut column, mut is_apart) = (1, true);
            while let Some(first) = rest.chars().next() {
                if let Some((_, elsewhere)) = COMMENTS.iter().find(|comment| rest.starts_with(comment.0)) {
                    if elsewhere.is_some() && tokens.last().is_some_and(|token| token.place.0 + 1 >= line) {
                        comments.push(Comment { place: (line, column), text: rest, position: tokens.len() });
                    }
                    break;
                }
                let (written, text) = if first.is_whitespace() {
                    (&rest[..first.len_utf8()], "")
                } else if is_in_word(first) {
                    let word = &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())];
                    (word, word)
                } else if let Some(quoted) = quoted(rest) {
                    (quoted, quoted)
                } else {
                    sign(rest).map_err(|cause| ProtocolError::at((line, column), cause))?
                };
                if written.len() > 100 {
                    return Err(ProtocolError::at((line, column), "a name or a number may have at most 100 bytes"));
                }
                let place = (line, column);
                column += written.chars().count();
                if !text.is_empty() {
                    tokens.push(Token { text, written, place, is_apart });
                    end = (line, column);
                }
                (rest, is_apart) = (&rest[written.len()..], text.is_empty());
            }
        }
        tokens.push(Token { text: "", written: "", place: end, is_apart: true });
        // Either word alone could be a name.
        if ["IF", "THEN"].iter().all(|&word| tokens.iter().any(|token| token.text == word)) {
            for (capitals, word) in [("IF", "if"), ("THEN", "then"), ("ELSE", "else")] {
                tokens.iter_mut().filter(|token| token.text == capitals).for_each(|token| token.text = word);
            }
        }
        // An arrow before an assignment ends a guard. Any other is an implication.
        for index in 0..tokens.len() {
            if tokens[index].text == "->" {
                tokens[index].text = if starts_with_assignment(&tokens[index + 1..]) { "then" } else { "implies" };
            }
        }
        Ok(Tokens { tokens, position: 0, comments })
    }

    /// Whether an assignment comes after this many tokens.
    pub fn is_assignment(&self, skipped: usize) -> bool {
        starts_with_assignment(&self.tokens[self.position + skipped..])
    }

    /// The token that comes after this many others.
    pub fn ahead(&self, skipped: usize) -> Token<'a> {
        self.tokens[(self.position + skipped).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(!token.text.is_empty());
        token
    }

    /// Takes the next token if it is this one.
    pub fn accept(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<(), ProtocolError> {
        self.accept(text).then_some(()).ok_or_else(|| self.peek().unexpected(&format!("`{text}`")))
    }

    pub fn words(&self) -> BTreeSet<&'a str> {
        self.tokens.iter().filter(|token| token.is_word()).map(|token| token.text).collect()
    }

    /// The tokens from an earlier position up to here.
    pub fn taken(&self, start: usize) -> &[Token<'a>] {
        &self.tokens[start..self.position]
    }

    /// Whether a token stands outside all parentheses between an earlier position and here.
    pub fn has_bare(&self, text: &str, start: usize) -> bool {
        let mut depth = 0;
        self.taken(start).iter().any(|token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth == 0 && token.text == text
        })
    }

    /// The tokens from an earlier position up to here, on one line.
    pub fn since(&self, start: usize) -> String {
        let spaced = |token: &Token<'a>| [if token.is_apart { " " } else { "" }, token.written];
        let text: String = self.taken(start).iter().flat_map(spaced).collect();
        text.trim_start().to_owned()
    }
}
