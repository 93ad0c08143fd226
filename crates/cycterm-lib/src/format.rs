//! The forms in which an outcome is written.

use std::fmt;
use std::str::FromStr;

/// A form in which an [`Outcome`](crate::Outcome) is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    #[default]
    Text,
    /// The certificate, or after MAYBE what remains and what was tried.
    Json,
    /// A page that needs no other file.
    Html,
    /// An element to put into another page, such as a notebook. It has no script, and styles only itself.
    HtmlFragment,
    /// A LaTeX document.
    Latex,
    /// A Coq file that proves the answer and needs no other file.
    Coq,
    /// A short Coq file that says what is claimed, and has Coq hold the proof in `answer.v` against that.
    CoqStatement,
}

const NAMES: [(Format, &str); 7] = [
    (Format::Text, "text"),
    (Format::Json, "json"),
    (Format::Html, "html"),
    (Format::HtmlFragment, "html-fragment"),
    (Format::Latex, "latex"),
    (Format::Coq, "coq"),
    (Format::CoqStatement, "coq-statement"),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Format> {
        NAMES.into_iter().map(|(format, _)| format)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// Whether it is a file for Coq, which MAYBE does not have.
    pub fn is_for_coq(self) -> bool {
        matches!(self, Format::Coq | Format::CoqStatement)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        let known = Format::all().find(|format| format.name() == name);
        known.ok_or_else(|| format!("the formats are {}", NAMES.map(|(_, name)| name).join(", ")))
    }
}
