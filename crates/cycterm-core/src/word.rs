//! Symbols, their names, and words.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A letter, as its index in an [`Alphabet`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Symbol(pub u32);

impl Symbol {
    /// The index as a `usize`, for tables with an entry a letter.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A finite sequence of symbols.
pub type Word = Vec<Symbol>;

/// The word read from right to left.
pub fn mirrored(word: &[Symbol]) -> Word {
    word.iter().rev().copied().collect()
}

/// Text in Unicode's composed form (NFC), in which an accented letter has one spelling.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect() }
}

/// The names of symbols. No two symbols share a name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    names: Vec<String>,
    symbols: HashMap<String, Symbol>,
}

impl Alphabet {
    /// The symbol of this name, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.get(name).unwrap_or_else(|| {
            let symbol = Symbol(self.names.len() as u32);
            self.names.push(name.to_owned());
            self.symbols.insert(name.to_owned(), symbol);
            symbol
        })
    }

    /// A new symbol, named `wish` if that name is free and `wish` with a number otherwise.
    pub fn fresh(&mut self, wish: &str) -> Symbol {
        let mut name = wish.to_owned();
        // No two calls try the same numbered name, so many equal wishes do not take long.
        while self.get(&name).is_some() {
            name = format!("{name}_{}", self.len());
        }
        self.intern(&name)
    }

    /// The symbol of this name, if there is one.
    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    /// The name of a symbol.
    ///
    /// # Panics
    /// If the symbol is not of this alphabet.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// All names, in the order of their symbols.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// The names of a word's symbols with spaces between them, or `ε`.
    pub fn show(&self, word: &[Symbol]) -> String {
        if word.is_empty() {
            return "ε".to_owned();
        }
        word.iter().map(|&a| self.name(a)).collect::<Vec<_>>().join(" ")
    }
}
