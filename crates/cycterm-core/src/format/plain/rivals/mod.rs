//! The readings that were not taken. A text is read in silence only if it rules out each of them.
//!
//! Readings differ in three ways: where a side is cut into symbols, whether a name is the empty
//! word, and whether a sign is notation. The rules themselves are the evidence: a character is a
//! symbol if it comes from a stretch of the alphabet or joins with others in several ways, and a
//! sign is one if it also stands where notation could not.

mod cuts;
mod empty;
mod signs;

use super::census::{Holders, Names, Signs};
use super::style::{Source, Style};
use super::vocabulary::may_be_empty;
use crate::format::arrows::Sides;
use crate::format::collector::Collector;
use crate::format::doubts;

/// A text that has been read in some style.
pub(super) struct Text<'a, 'b> {
    rules: &'b [Sides<'a>],
    signs: &'b Signs,
    names: &'b Names<'a>,
    style: &'b Style,
    holders: Holders,
}

impl<'a, 'b> Text<'a, 'b> {
    pub fn new(rules: &'b [Sides<'a>], signs: &'b Signs, names: &'b Names<'a>, style: &'b Style) -> Self {
        let symbols = names.all.iter().filter(|name| !(name.is_lone && may_be_empty(name.text)));
        Text { rules, signs, names, style, holders: Holders::of(symbols.map(|name| name.text)) }
    }

    /// Warns about each other reading that the text and the options leave open.
    pub fn doubt(&self, out: &mut Collector) {
        self.doubt_empty_word(out);
        if self.style.source == Source::Algebra {
            return doubts::look_alikes(out);
        }
        if !out.options.is_literal() {
            self.doubt_signs(out);
            self.doubt_brackets(out);
            signs::doubt_scheme(out);
        }
        doubts::symbols(self.style.source == Source::Strings, out);
        match (out.options.symbols, self.style.letters) {
            (Some(_), _) => {}
            (None, Some(suffixes)) => self.doubt_letters(suffixes, out),
            (None, None) => self.doubt_words(out),
        }
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}
