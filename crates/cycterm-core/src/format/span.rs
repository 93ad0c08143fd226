//! A stretch of the input that knows its place.

use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub at: usize,
    pub text: &'a str,
}

impl<'a> Span<'a> {
    pub fn whole(text: &'a str) -> Self {
        Span { at: 0, text }
    }

    pub fn range(self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }

    /// The span of `part`, which must be a slice of this span's text.
    pub fn part(self, part: &'a str) -> Self {
        Span { at: self.at + (part.as_ptr().addr() - self.text.as_ptr().addr()), text: part }
    }

    pub fn before(self, offset: usize) -> Self {
        self.part(&self.text[..offset])
    }

    pub fn after(self, offset: usize) -> Self {
        self.part(&self.text[offset..])
    }

    pub fn trim(self) -> Self {
        self.part(self.text.trim())
    }

    /// What follows `prefix`, trimmed.
    pub fn strip_prefix(self, prefix: &str) -> Option<Self> {
        self.text.strip_prefix(prefix).map(|rest| self.part(rest).trim())
    }

    /// What precedes `suffix`, trimmed.
    pub fn strip_suffix(self, suffix: &str) -> Option<Self> {
        self.text.strip_suffix(suffix).map(|rest| self.part(rest).trim())
    }

    /// The trimmed parts between separators, but for the empty ones.
    pub fn split(self, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = Self> {
        self.text.split(is_separator).map(move |part| self.part(part).trim()).filter(|part| !part.text.is_empty())
    }

    /// The trimmed lines, but for the empty ones.
    pub fn lines(self) -> impl Iterator<Item = Self> {
        let mut rest = self.text;
        std::iter::from_fn(move || {
            rest = rest.trim_start();
            let line;
            (line, rest) = rest.split_at(rest.bytes().position(|byte| byte == b'\n').unwrap_or(rest.len()));
            (!line.is_empty()).then(|| self.part(line.trim_end()))
        })
    }

    /// The parts between white space.
    pub fn chunks(self) -> impl Iterator<Item = Self> {
        self.split(char::is_whitespace)
    }
}
