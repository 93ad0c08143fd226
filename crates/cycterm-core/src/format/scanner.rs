//! A cursor over text, for the formats that are read by hand.

use super::{Fault, cite};

/// The sections of the WST formats that change the problem.
const SECTIONS: [&str; 7] =
    ["RULES", "STRATEGY", "STARTTERM", "CONTEXTSENSITIVE", "THEORY", "EQUATIONS", "CONDITIONTYPE"];

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
}

/// Whether `text` opens a section that only the WST and ARI formats have.
pub(super) fn has_section(text: &str) -> bool {
    let may_name = |rest: &&str| rest.len() >= "VAR".len();
    text.split('(').skip(1).filter(may_name).any(|rest| {
        let keyword = Scanner::new(rest.trim_start()).name(&['(', ')', ',']);
        SECTIONS.iter().chain(&["VAR", "FORMAT"]).any(|section| keyword.eq_ignore_ascii_case(section))
    })
}

/// Whether `text` starts with an arrow.
pub(super) fn starts_with_arrow(text: &str) -> bool {
    text.starts_with("->") || text.starts_with(['→', '⟶'])
}

/// Whether `text` has an arrow anywhere.
pub(super) fn has_arrow(text: &str) -> bool {
    text.contains("->") || text.contains(['→', '⟶'])
}

/// Whether `text` has anything that someone may have meant as an arrow.
pub(super) fn resembles_arrow(text: &str) -> bool {
    let is_drawn = |c| matches!(c, '\u{2190}'..='\u{21FF}' | '\u{2794}'..='\u{27BF}' | '\u{27F0}'..='\u{27FF}' | '\u{2900}'..='\u{297F}');
    let has_shaft = |(at, _): (usize, &str)| text[..at].trim_end().ends_with(['-', '=', '~', '–', '—', '−', '‐', '‑']);
    text.contains(is_drawn) || text.match_indices('>').any(has_shaft)
}

/// Whether text that is skipped has what would be a rule in some format.
pub(super) fn holds_rule(text: &str) -> bool {
    let names_rule = |rest: &str| {
        rest.trim_start().split_at_checked(4).is_some_and(|(word, rest)| {
            word.eq_ignore_ascii_case("rule") && rest.starts_with(|c: char| c.is_whitespace() || "(>".contains(c))
        })
    };
    has_arrow(text) || text.match_indices(['(', '<']).any(|(at, _)| names_rule(&text[at + 1..]))
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Scanner { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.next().is_some()
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().find(|c| !keep(c)).unwrap_or(self.rest().len());
        self.since(start)
    }

    pub fn skip_space(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// Takes characters up to white space, an arrow or one of `stops`.
    pub fn name(&mut self, stops: &[char]) -> &'a str {
        let start = self.at;
        while self.peek().is_some_and(|c| !c.is_whitespace() && !stops.contains(&c)) && !starts_with_arrow(self.rest())
        {
            self.next();
        }
        self.since(start)
    }

    /// Takes an arrow if one stands here, and tells whether it is strict.
    pub fn arrow(&mut self) -> Result<Option<bool>, Fault> {
        if !starts_with_arrow(self.rest()) {
            return Ok(None);
        }
        let start = self.at;
        self.eat('-');
        self.next();
        let strict = !(self.eat('=') || self.eat('₌'));
        let is_decorated = self
            .rest()
            .strip_prefix(['*', '+', '_'])
            .is_some_and(|rest| rest.starts_with(|c: char| c == '=' || (c.is_whitespace() && c != '\n')));
        // `-->`, `<->`, `->>` and `->*` would else pass as an arrow beside a symbol.
        if self.text[..start].ends_with(['-', '<']) || self.peek() == Some('>') || is_decorated {
            let cause =
                "the arrows are `->` and `->=`; put a space between an arrow and a symbol such as `-`, `>` or `*`";
            return Err(Fault::new(start, cause));
        }
        Ok(Some(strict))
    }

    /// The fault of finding something other than `expected` here.
    pub fn expected(&self, expected: &str) -> Fault {
        let found = self.rest().split_whitespace().next().map_or("the end of the input".to_owned(), cite);
        Fault::new(self.at, format!("expected {expected}, found {found}"))
    }

    /// Skips to just after the `)` that closes the `(` at offset `open`.
    pub fn skip_group(&mut self, open: usize) -> Result<(), Fault> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.next() {
                Some('(') => depth += 1,
                Some(')') => depth -= 1,
                Some('"') => self.skip_quoted(),
                Some(_) => {}
                None => return Err(unclosed(open)),
            }
        }
        Ok(())
    }

    /// A quotation mark is an ordinary character if it has no partner before the next section that
    /// matters.
    fn skip_quoted(&mut self) {
        let matters = |rest: &str| {
            let keyword = Scanner::new(rest.trim_start()).name(&['(', ')', '"']);
            SECTIONS.iter().any(|section| keyword.eq_ignore_ascii_case(section))
        };
        if let Some(length) = self.rest().find('"')
            && !self.rest()[..length].split('(').skip(1).any(matters)
        {
            self.at += length + 1;
        }
    }
}

/// The fault of a `(` at offset `open` without a partner.
pub(super) fn unclosed(open: usize) -> Fault {
    Fault::new(open, "this `(` is never closed")
}
