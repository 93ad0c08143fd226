//! Lists of rules, which a large problem has summarised.

use cycterm_core::{Problem, Rule};

use crate::document::{Block, Document, RuleView};

/// A list of more rules than this is *long*.
pub(crate) const LONG: usize = 40;
/// A summary shows this many rules.
const SAMPLE: usize = 8;
/// In HTML it folds up to this many away, which a browser still lays out at once.
const FOLDED: usize = 2000;

/// How a document shows a long list of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Listing {
    /// Every rule.
    #[default]
    Whole,
    /// The first few rules, and the number of the others.
    Summary,
}

/// The start of a long list of rules.
pub struct Summary {
    rules: Vec<RuleView>,
    total: usize,
}

impl Summary {
    /// The rules that a format shows, and the sentence about the others if there are any.
    pub(crate) fn shown(&self, can_fold: bool) -> (&[RuleView], Option<String>) {
        let shown = if can_fold && self.rules.len() == self.total { self.total } else { SAMPLE };
        let rest = format!("… and {} more rules, which --all-rules lists.", self.total - shown);
        (&self.rules[..shown], (shown < self.total).then_some(rest))
    }
}

impl Document {
    /// Adds some rules over the alphabet of `problem`.
    pub(crate) fn list<'a>(&mut self, problem: &Problem, rules: impl IntoIterator<Item = &'a Rule>) {
        let rules: Vec<&Rule> = rules.into_iter().collect();
        let total = rules.len();
        if self.listing == Listing::Whole || total <= LONG {
            return self.push(Block::rules(problem, rules));
        }
        let kept = &rules[..if total <= FOLDED { total } else { SAMPLE }];
        let rules = kept.iter().map(|rule| RuleView::new(&problem.alphabet, rule)).collect();
        self.push(Block::Summary(Summary { rules, total }));
    }

    /// Ends the paragraph that has announced a list with these words in its place.
    pub(crate) fn conclude(&mut self, words: &str) {
        match self.blocks.last_mut() {
            Some(Block::Paragraph(text)) => text.extend([" ", words]),
            _ => self.say(words),
        }
    }
}
