//! Coq terms, made of names from the library and of numbers. No text of a user gets into one.

use std::fmt;

use crate::data::{Data, list};
use crate::packed::Digits;

/// Data of more digits than this is packed.
const MOST_PLAIN_DIGITS: usize = 150;

/// A term that can stand as an argument without further brackets.
#[derive(Clone, Debug)]
pub(crate) struct Term(String);

impl Term {
    /// A function of the library, named as `File.function`, applied to arguments.
    pub fn call(function: &'static str, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments: String = arguments.into_iter().map(|argument| format!(" {argument}")).collect();
        Term(if arguments.is_empty() { function.to_owned() } else { format!("({function}{arguments})") })
    }

    /// Plain data.
    pub fn of<T: Data + ?Sized>(value: &T) -> Term {
        let mut digits = Digits::default();
        value.pack(&mut digits);
        if digits.len() <= MOST_PLAIN_DIGITS {
            return Term(value.literal());
        }
        Term(format!("(Packed.unpack {}\n{})", T::reader(), digits.into_block()))
    }

    /// A list of terms.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term(list(items.into_iter().map(|item| item.0).collect(), ";\n  "))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
