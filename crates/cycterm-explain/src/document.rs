//! The document model. Proofs and reports are written as a [`Document`], and each output format
//! renders that. All strings in it are plain text.

use cycterm_core::{Alphabet, Problem, Rule, Symbol};

use crate::listing::Listing;
pub use crate::listing::Summary;

/// A word, as the names of its symbols.
pub type Names = Vec<String>;

/// The names of the symbols of `word`.
pub fn names(alphabet: &Alphabet, word: &[Symbol]) -> Names {
    word.iter().map(|&a| alphabet.name(a).to_owned()).collect()
}

/// A proof or a report.
#[derive(Default)]
#[non_exhaustive]
pub struct Document {
    /// For the formats that make a file of their own.
    pub title: String,
    /// The content, in order.
    pub blocks: Vec<Block>,
    pub(crate) listing: Listing,
}

impl Document {
    /// An empty document.
    pub fn titled(title: impl Into<String>) -> Document {
        Document { title: title.into(), ..Document::default() }
    }

    /// Adds a block.
    pub fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    /// Adds a heading.
    pub fn heading(&mut self, text: impl Into<String>) {
        self.push(Block::Heading(text.into()));
    }

    /// Adds a paragraph.
    pub fn say(&mut self, text: impl Into<String>) {
        self.push(Block::Paragraph(text.into()));
    }
}

/// A part of a document.
#[non_exhaustive]
pub enum Block {
    /// The start of a section.
    Heading(String),
    /// Text that is broken into lines.
    Paragraph(String),
    /// Text that is not broken into lines.
    Line(String),
    /// A list of rules.
    Rules(Vec<RuleView>),
    /// A long list of rules, in short.
    Summary(Summary),
    /// Letters with the rows of their matrices.
    Matrices(Vec<(String, Vec<Vec<String>>)>),
    /// Words, each with what is said about it.
    Words {
        /// What the rows are, in the plural.
        noun: &'static str,
        /// Each word with its remark.
        rows: Vec<(Names, String)>,
    },
    /// A table of text.
    Table {
        /// The names of the columns.
        header: Vec<String>,
        /// The cells, row by row.
        rows: Vec<Vec<String>>,
    },
    /// A table whose cells may be links, for the formats that can follow one.
    Links {
        /// The names of the columns.
        header: Vec<String>,
        /// The cells, row by row.
        rows: Vec<Vec<Link>>,
    },
    /// An automaton, which is drawn if it is small.
    Automaton(AutomatonView),
    /// A derivation, word by word.
    Derivation(DerivationView),
    /// A run of a protocol, ring by ring.
    Run(Vec<RingView>),
    /// Short texts, side by side.
    Items {
        /// What they are, in the plural.
        noun: &'static str,
        /// The texts.
        items: Vec<String>,
    },
    /// A cactus plot, for the formats that can draw one.
    Plot(Vec<Series>),
}

/// A text, and the path of the file that it leads to, relative to the document.
pub type Link = (String, Option<String>);

/// The times of the problems that one run has solved, in ascending order.
pub struct Series {
    pub(crate) name: String,
    pub(crate) seconds: Vec<f64>,
}

impl Series {
    /// The series of the run with this name.
    pub fn new(name: String, seconds: Vec<f64>) -> Series {
        Series { name, seconds }
    }
}

impl Block {
    /// Some rules over the alphabet of `problem`.
    pub fn rules<'a>(problem: &Problem, rules: impl IntoIterator<Item = &'a Rule>) -> Block {
        Block::Rules(rules.into_iter().map(|rule| RuleView::new(&problem.alphabet, rule)).collect())
    }

    /// Whether a column of a table holds numbers, which are aligned on the right.
    pub(crate) fn is_numeric(rows: &[Vec<String>], column: usize) -> bool {
        rows.iter().all(|row| row[column].parse::<f64>().is_ok())
    }

    /// A table of text.
    pub fn table(header: &[&str], rows: Vec<Vec<String>>) -> Block {
        Block::Table { header: header.iter().map(|&cell| cell.to_owned()).collect(), rows }
    }
}

/// A rule, by the names of its symbols.
pub struct RuleView {
    pub(crate) lhs: Names,
    pub(crate) rhs: Names,
    pub(crate) strict: bool,
}

impl RuleView {
    pub(crate) fn new(alphabet: &Alphabet, rule: &Rule) -> RuleView {
        RuleView { lhs: names(alphabet, &rule.lhs), rhs: names(alphabet, &rule.rhs), strict: rule.strict }
    }
}

/// An automaton, by the names of its symbols.
pub struct AutomatonView {
    pub(crate) edges: Vec<EdgeView>,
    /// What the note of an edge means.
    pub(crate) note: &'static str,
    pub(crate) accepting: Vec<u32>,
}

pub(crate) struct EdgeView {
    pub(crate) from: u32,
    pub(crate) letter: String,
    pub(crate) note: String,
    pub(crate) to: u32,
}

/// A derivation, by the names of its symbols.
pub struct DerivationView {
    pub(crate) is_cyclic: bool,
    /// Each word but the last has a step.
    pub(crate) words: Vec<(Names, Option<StepView>)>,
}

/// A step of a derivation.
pub struct StepView {
    /// Where the redex starts. In a cycle it may wrap round the end.
    pub(crate) at: usize,
    pub(crate) rule: RuleView,
    /// The number of the lemma, if the rule is one.
    pub(crate) lemma: Option<usize>,
}

impl StepView {
    /// Whether the letter at `index` of a word of this `length` is in the redex.
    pub(crate) fn covers(&self, index: usize, length: usize) -> bool {
        (index + length - self.at) % length < self.rule.lhs.len()
    }
}

/// A ring in a run of a protocol.
pub struct RingView {
    pub(crate) states: Names,
    /// The role of each process, or an empty text.
    pub(crate) roles: Names,
    pub(crate) parts: Vec<Part>,
    /// The move to the next ring, or an empty text.
    pub(crate) reason: String,
}

/// What a process does in a ring of a run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Waits,
    CanMove,
    Moves,
}

impl RingView {
    /// Each state, as `show` writes it for its part.
    pub(crate) fn shown(&self, show: impl Fn(&str, Part) -> String) -> Vec<String> {
        self.states.iter().zip(&self.parts).map(|(state, &part)| show(state, part)).collect()
    }
}
