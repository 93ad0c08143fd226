//! Why some input is not a protocol.

use std::fmt;

/// Something wrong with a protocol or with a question about it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ProtocolError {
    /// The line and the character in it, both counted from 1. Without them, the cause names the place.
    pub place: Option<(usize, usize)>,
    /// What is wrong.
    pub cause: String,
}

impl ProtocolError {
    pub(crate) fn new(cause: impl Into<String>) -> ProtocolError {
        ProtocolError { place: None, cause: cause.into() }
    }

    pub(crate) fn at(place: (usize, usize), cause: impl Into<String>) -> ProtocolError {
        ProtocolError { place: Some(place), cause: cause.into() }
    }
}

impl fmt::Display for ProtocolError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.cause)
    }
}

/// A name from the input as it is cited in a message: short, and with nothing hidden.
pub(crate) fn cite(name: &str) -> String {
    const SHOWN: usize = 40;
    let shown: String = name.chars().take(SHOWN).collect();
    format!("`{}{}`", shown.escape_debug(), if shown.len() < name.len() { "…" } else { "" })
}
