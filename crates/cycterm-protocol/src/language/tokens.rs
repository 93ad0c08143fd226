//! The words, numbers and signs of a text, and a cursor on them.

use crate::ProtocolError;
use crate::error::cite;

pub(super) type Parsed<T> = Result<T, ProtocolError>;

/// A line and a character in it, both counted from 1.
pub(super) type Place = (usize, usize);

/// The signs, the longer ones first.
const SIGNS: [&str; 20] =
    ["...", "..", ":=", "!=", "<=", ">=", "<", ">", "=", "+", "-", "*", "(", ")", "{", "}", ",", ":", ".", ";"];
/// Other ways to write a word or a sign.
const SPELLINGS: [(&str, &str); 16] = [
    ("==", "="),
    ("<>", "!="),
    ("!=", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("!", "not"),
    ("%", "mod"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("∧", "and"),
    ("∨", "or"),
    ("¬", "not"),
    ("−", "-"),
    ("…", "..."),
    ("≔", ":="),
];

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    /// In its usual spelling. It is empty at the end of the text.
    pub text: &'a str,
    written: &'a str,
    pub place: Place,
    /// Whether space or a comment comes before it.
    is_apart: bool,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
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
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, ProtocolError> {
        let (mut tokens, mut end) = (Vec::new(), (1, 1));
        for (line, mut rest) in (1..).zip(text.split('\n')) {
            let (mut column, mut is_apart) = (1, true);
            while let Some(first) = rest.chars().next().filter(|&c| c != '#') {
                let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
                let (written, text) = if first.is_whitespace() {
                    (&rest[..first.len_utf8()], "")
                } else if is_in_word(first) {
                    let word = &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())];
                    (word, word)
                } else {
                    let mut known = SPELLINGS.into_iter().chain(SIGNS.map(|sign| (sign, sign)));
                    let cause = || format!("{} has no meaning here", cite(&first.to_string()));
                    known
                        .find(|sign| rest.starts_with(sign.0))
                        .ok_or_else(|| ProtocolError::at((line, column), cause()))?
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
        Ok(Tokens { tokens, position: 0 })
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

    /// Whether a token stands outside all parentheses between an earlier position and here.
    pub fn has_bare(&self, text: &str, start: usize) -> bool {
        let mut depth = 0;
        self.tokens[start..self.position].iter().any(|token| {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            depth == 0 && token.text == text
        })
    }

    /// The tokens from an earlier position up to here, on one line.
    pub fn since(&self, start: usize) -> String {
        let spaced = |token: &Token<'a>| [if token.is_apart { " " } else { "" }, token.written];
        let text: String = self.tokens[start..self.position].iter().flat_map(spaced).collect();
        text.trim_start().to_owned()
    }
}
