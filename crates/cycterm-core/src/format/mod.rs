//! Reading and writing problems. Formats are told apart by content.

mod ari;
mod arrows;
mod collector;
mod decode;
mod doubts;
mod ends;
mod names;
mod options;
mod plain;
mod scanner;
mod span;
mod writer;
mod wst;
mod xtc;

use std::fmt;
use std::str::FromStr;

use crate::Problem;
use crate::word::composed;
use collector::{Collector, is_invisible, require_few_accents};
pub use options::{LookAlikes, ReadOptions, Signs, Spelling};
pub use writer::{Written, write};

/// The largest input that is read.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The most symbols on one side of a rule.
pub const MAX_SIDE: usize = 100_000;
/// The most rules in a problem.
pub const MAX_RULES: usize = 200_000;
/// The most symbols on all sides together.
const MAX_SYMBOLS: usize = 5_000_000;
/// The most accents, commands of LaTeX, signs in plain rules, and spaces, parentheses and powers there, each.
const MAX_NOTATION: usize = 2 * MAX_SYMBOLS;
/// The longest name of a symbol.
pub const MAX_NAME_BYTES: usize = 1000;

/// A file format for rewrite systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The s-expressions of the current TPDB: `(rule (a (a x)) (a x))`.
    Ari,
    /// The XML (XTC) of the older TPDB.
    Xml,
    /// WST strings: `(RULES a a -> a)`.
    Srs,
    /// WST terms: `(VAR x) (RULES a(a(x)) -> a(x))`.
    Trs,
    /// As on paper: `aa -> a`.
    Plain,
}

impl Format {
    /// Every format.
    pub const ALL: [Format; 5] = [Format::Srs, Format::Trs, Format::Ari, Format::Xml, Format::Plain];
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Format::Ari => "ari",
            Format::Xml => "xml",
            Format::Srs => "srs",
            Format::Trs => "trs",
            Format::Plain => "plain",
        })
    }
}

/// Reads a cycle problem in any format. [`read`] gives the warnings too.
impl FromStr for Problem {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        read(text.as_bytes()).map(|reading| reading.problem)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Format::ALL.into_iter().find(|format| format.to_string() == name);
        known.ok_or_else(|| "the formats are srs, trs, ari, xml and plain".to_owned())
    }
}

/// Something wrong with the input, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {cause}")]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: usize,
    /// The character in that line, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
}

/// A problem that has been read.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The rules, in cycle mode: no format says which mode is meant.
    pub problem: Problem,
    /// Places where the input may not say what its author meant.
    pub warnings: Vec<ReadError>,
}

/// A problem that has been read with options.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The rules, in the mode that was asked for.
    pub problem: Problem,
    /// Places where the input may not say what its author meant, each with what was assumed.
    pub warnings: Vec<ReadError>,
    /// What a reader of a proof must know about symbols that the input does not have. If there is
    /// a note, the problem stands for the input only in its own mode.
    pub notes: Vec<String>,
}

/// A [`ReadError`] whose place is still a byte offset.
#[derive(Debug)]
struct Fault {
    at: usize,
    cause: String,
}

impl Fault {
    fn new(at: usize, cause: impl Into<String>) -> Fault {
        Fault { at, cause: cause.into() }
    }

    fn locate(self, text: &str) -> ReadError {
        let before = &text.as_bytes()[..self.at.min(text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let column = 1 + text[start..].char_indices().take_while(|&(at, _)| start + at < self.at).count();
        ReadError { line, column, cause: self.cause }
    }
}

/// A name from the input as it is cited in a message: short, and with nothing hidden.
fn cite(name: &str) -> String {
    const SHOWN: usize = 40;
    let show = |c: char| match c {
        _ if c.is_control() => "?".to_owned(),
        _ if is_invisible(c) || (c.is_whitespace() && c != ' ') => format!("<U+{:04X}>", u32::from(c)),
        _ => c.to_string(),
    };
    let shown: String = name.chars().take(SHOWN).map(show).collect();
    format!("`{shown}{}`", if name.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The text of a file in any common encoding, with `\n` for every line end, as [`read`] sees it.
pub fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    decode::decode(bytes, &mut Collector::default()).map(String::from).map_err(|fault| fault.locate(""))
}

/// Reads a cycle problem in any format and any common encoding.
pub fn read(bytes: &[u8]) -> Result<Reading, ReadError> {
    read_with(bytes, &ReadOptions::default()).map(|Parsed { problem, warnings, .. }| Reading { problem, warnings })
}

/// Reads a problem as the options say.
///
/// ```
/// use cycterm_core::{Mode, ReadOptions, read_with};
///
/// let mut options = ReadOptions::default();
/// options.mode = Mode::String;
/// options.empty_word = Some("1".to_owned());
/// let problem = read_with(b"ab |-> 1", &options)?.problem;
/// assert_eq!(problem.show_rule(&problem.rules[0]), "LeftEnd a b -> LeftEnd");
/// # Ok::<(), cycterm_core::ReadError>(())
/// ```
pub fn read_with(bytes: &[u8], options: &ReadOptions) -> Result<Parsed, ReadError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Fault::new(0, format!("the input is larger than {} MiB", MAX_FILE_BYTES >> 20)).locate(""));
    }
    let mut collector = Collector::new(options.clone());
    let text = decode::decode(bytes, &mut collector).map_err(|fault| fault.locate(""))?;
    require_few_accents(&text).map_err(|fault| fault.locate(&text))?;
    let text = composed(&text);
    let reader = match options.format {
        Some(Format::Xml) => xtc::read,
        Some(Format::Ari) => ari::read,
        Some(Format::Srs | Format::Trs) => wst::read,
        None if xtc::recognises(&text) => xtc::read,
        None if ari::recognises(&text) => ari::read,
        None if wst::recognises(&text) => wst::read,
        None | Some(Format::Plain) => plain::read,
    };
    reader(&text, &mut collector).map_err(|fault| fault.locate(&text))?;
    Ok(collector.finish(&text))
}
