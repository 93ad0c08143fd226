//! The document model. Proofs and reports are written as a [`Document`], and each output format
//! renders that. All strings in it are plain text.

use cycterm_core::{Alphabet, Problem, Rule, Symbol};

/// A word, as the names of its symbols.
pub type Names = Vec<String>;

pub fn names(alphabet: &Alphabet, word: &[Symbol]) -> Names {
    word.iter().map(|&a| alphabet.name(a).to_owned()).collect()
}

#[derive(Default)]
pub struct Document {
    /// For the formats that make a file of their own.
    pub title: String,
    pub blocks: Vec<Block>,
}

impl Document {
    pub fn push(&mut self, block: Block) {
        self.blocks.push(block);
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.push(Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.push(Block::Paragraph(text.into()));
    }
}

pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Text that is not broken into lines.
    Line(String),
    Rules(Vec<RuleView>),
    /// Letters with the rows of their matrices.
    Matrices(Vec<(String, Vec<Vec<String>>)>),
    /// Words, each with what is said about it.
    Words {
        /// What the rows are, in the plural.
        noun: &'static str,
        rows: Vec<(Names, String)>,
    },
    Table {
        header: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    /// A table whose cells may be links, for the formats that can follow one.
    Links {
        header: Vec<String>,
        rows: Vec<Vec<Link>>,
    },
    Automaton(AutomatonView),
    Derivation(DerivationView),
    /// A cactus plot, for the formats that can draw one.
    Plot(Vec<Series>),
}

/// A text, and the path of the file that it leads to, relative to the document.
pub type Link = (String, Option<String>);

/// The times of the problems that one run has solved, in ascending order.
pub struct Series {
    pub name: String,
    pub seconds: Vec<f64>,
}

impl Block {
    pub fn rules<'a>(problem: &Problem, rules: impl IntoIterator<Item = &'a Rule>) -> Block {
        Block::Rules(rules.into_iter().map(|rule| RuleView::new(&problem.alphabet, rule)).collect())
    }

    /// Whether a column of a table holds numbers, which are aligned on the right.
    pub fn is_numeric(rows: &[Vec<String>], column: usize) -> bool {
        rows.iter().all(|row| row[column].parse::<f64>().is_ok())
    }

    pub fn table(header: &[&str], rows: Vec<Vec<String>>) -> Block {
        Block::Table { header: header.iter().map(|&cell| cell.to_owned()).collect(), rows }
    }
}

pub struct RuleView {
    pub lhs: Names,
    pub rhs: Names,
    pub strict: bool,
}

impl RuleView {
    pub fn new(alphabet: &Alphabet, rule: &Rule) -> RuleView {
        RuleView { lhs: names(alphabet, &rule.lhs), rhs: names(alphabet, &rule.rhs), strict: rule.strict }
    }
}

pub struct AutomatonView {
    pub edges: Vec<EdgeView>,
    /// What the note of an edge means.
    pub note: &'static str,
    pub accepting: Vec<u32>,
}

pub struct EdgeView {
    pub from: u32,
    pub letter: String,
    pub note: String,
    pub to: u32,
}

pub struct DerivationView {
    pub is_cyclic: bool,
    /// Each word but the last has a step.
    pub words: Vec<(Names, Option<StepView>)>,
}

pub struct StepView {
    /// Where the redex starts. In a cycle it may wrap round the end.
    pub at: usize,
    pub rule: RuleView,
    /// The number of the lemma, if the rule is one.
    pub lemma: Option<usize>,
}

impl StepView {
    /// Whether the letter at `index` of a word of this `length` is in the redex.
    pub fn covers(&self, index: usize, length: usize) -> bool {
        (index + length - self.at) % length < self.rule.lhs.len()
    }
}
