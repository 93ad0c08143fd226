//! What a caller may say about a text, so that the reader need not assume it.

use std::fmt;
use std::str::FromStr;

use super::Format;
use super::names::Suffixes;
use crate::Mode;

/// How to read a problem. Where a field is `None`, the reader decides, and warns if it is in doubt.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The mode of the problem. Rules for one end of a string are refused in cycle mode.
    pub mode: Mode,
    /// The format of the text.
    pub format: Option<Format>,
    /// How a side of a rule falls into symbols, in the plain and srs formats.
    pub symbols: Option<Spelling>,
    /// A name that stands for the empty word in those formats. The empty string says that none does.
    pub empty_word: Option<String>,
    /// The one sign that starts a comment in the plain format. The empty string says that none does.
    pub comment: Option<String>,
    /// What signs such as `*`, `|` and brackets are.
    pub signs: Option<Signs>,
    /// Whether names that look alike are one symbol.
    pub look_alikes: Option<LookAlikes>,
    /// Whether equations and pairs, which have no direction, are rules from left to right. If not, they are refused.
    pub orient: bool,
}

/// Defines an enum whose values are written as words.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$value_doc:meta])* $value:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $($(#[$value_doc])* $value,)* }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$value => $word,)* })
            }
        }

        impl FromStr for $name {
            type Err = String;

            fn from_str(word: &str) -> Result<Self, String> {
                match word {
                    $($word => Ok(Self::$value),)*
                    _ => Err(format!("expected {}", [$($word),*].join(" or "))),
                }
            }
        }
    };
}

choice! {
    /// How a side of a rule falls into symbols.
    Spelling {
        /// Each character is a symbol, with its primes, accents and subscripts. Spaces mean nothing.
        Letters = "letters",
        /// As `Letters`, but the digits after a letter belong to it: `s1s2` has two symbols.
        Indexed = "indexed",
        /// Spaces separate symbols.
        Words = "words",
    }
}

choice! {
    /// What a sign is that could be a symbol or notation.
    Signs {
        /// Every sign is a symbol, but for arrows, separators and comments.
        Symbols = "symbols",
        /// A sign that could be notation is notation.
        Notation = "notation",
    }
}

choice! {
    /// What to make of names that look alike, such as a Latin and a Cyrillic `a`.
    LookAlikes {
        /// They are one symbol, with the name that comes first.
        Same = "same",
        /// They are different symbols.
        Distinct = "distinct",
    }
}

impl Spelling {
    /// What belongs to a letter where subscripts are not read.
    pub(super) fn suffixes(self) -> Suffixes {
        Suffixes { subscripts: false, digits: self == Spelling::Indexed }
    }
}

impl ReadOptions {
    pub(super) fn is_literal(&self) -> bool {
        self.signs == Some(Signs::Symbols)
    }

    pub(super) fn prefers_notation(&self) -> bool {
        self.signs == Some(Signs::Notation)
    }
}
