//! The two answers.

use std::fmt;

/// Whether a problem terminates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Every derivation has only finitely many strict steps.
    Yes,
    /// Some derivation has infinitely many.
    No,
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Answer::Yes { "YES" } else { "NO" })
    }
}
