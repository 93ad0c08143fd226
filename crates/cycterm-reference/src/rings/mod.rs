//! Ring protocols, decided one size at a time by their definitions.

mod random;
mod truth;

use std::collections::BTreeSet;
use std::ops::Bound;

pub use random::random_protocol;
pub use truth::Truth;

/// Some states, side by side.
pub type Word = Vec<usize>;

/// The factors together occur between `least` and `most` times round the ring.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Count {
    pub factors: BTreeSet<Word>,
    pub least: usize,
    pub most: Option<usize>,
}

/// Who moves in a step: one enabled process, any of them, or all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Scheduler {
    #[default]
    Central,
    Distributed,
    Synchronous,
}

/// Which endless runs count: all, those in which no process waits for ever, or those that cannot reach the goal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Fairness {
    #[default]
    None,
    Weak,
    Random,
}

/// What is asked about a protocol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Question {
    pub scheduler: Scheduler,
    pub fairness: Fairness,
    /// Whether runs need only be legitimate from some step on.
    pub eventually: bool,
}

/// A protocol over the states from 0 on, at the sizes `from`, `from + step`, and so on, perhaps only up to `to`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Tables {
    pub states: usize,
    pub from: usize,
    pub step: usize,
    pub to: Option<usize>,
    pub question: Question,
    /// Both sides, and the offset of the process that makes the move.
    pub moves: BTreeSet<(Word, Word, usize)>,
    pub admissible: Vec<Count>,
    pub legitimate: Vec<Count>,
}

fn rotations(ring: &[usize]) -> impl Iterator<Item = Word> {
    (0..ring.len()).map(|turn| [&ring[turn..], &ring[..turn]].concat())
}

impl Count {
    fn prefixes_of(&self, word: &[usize]) -> usize {
        let starts_a_factor = |end: &usize| {
            let mut later = self.factors.range::<[usize], _>((Bound::Included(&word[..*end]), Bound::Unbounded));
            later.next().is_some_and(|factor| factor.starts_with(&word[..*end]))
        };
        (1..=word.len()).take_while(starts_a_factor).filter(|&end| self.factors.contains(&word[..end])).count()
    }

    fn holds(&self, ring: &[usize]) -> bool {
        let found = rotations(ring).map(|word| self.prefixes_of(&word)).sum();
        self.least <= found && self.most.is_none_or(|most| found <= most)
    }
}

impl Tables {
    /// The admissible rings in their least rotations, unless more than `limit` words must be tried.
    fn rings(&self, size: usize, limit: usize) -> Option<Vec<Word>> {
        let is_over = |word: &Word, count: &Count| {
            count
                .most
                .is_some_and(|most| (0..word.len()).map(|at| count.prefixes_of(&word[at..])).sum::<usize>() > most)
        };
        let mut words = vec![Word::new()];
        for _ in 0..size {
            let longer =
                words.iter().flat_map(|word| (0..self.states).map(move |state| [&word[..], &[state]].concat()));
            let possible = |word: &Word| {
                word[0] <= word[word.len() - 1] && !self.admissible.iter().any(|count| is_over(word, count))
            };
            words =
                Some(longer.filter(possible).take(limit + 1).collect::<Vec<_>>()).filter(|all| all.len() <= limit)?;
        }
        words.retain(|ring| {
            rotations(ring).all(|word| *ring <= word) && self.admissible.iter().all(|count| count.holds(ring))
        });
        Some(words)
    }

    /// Whether no two processes can write to the same one at once.
    pub fn suits_question(&self) -> bool {
        let is_own =
            |(lhs, rhs, mover): &(Word, Word, usize)| (0..lhs.len()).all(|at| at == *mover || lhs[at] == rhs[at]);
        self.question.scheduler == Scheduler::Central || self.moves.iter().all(is_own)
    }

    /// The tables as the product reads them.
    pub fn json(&self) -> String {
        let word = |word: &Word| format!("{:?}", word.iter().map(|state| format!("s{state}")).collect::<Vec<_>>());
        let count = |Count { factors, least, most }: &Count| {
            let factors = factors.iter().map(word).collect::<Vec<_>>().join(",");
            let most = most.map_or("null".to_owned(), |most| most.to_string());
            format!(r#"{{"factors":[{factors}],"least":{least},"most":{most}}}"#)
        };
        let counts = |counts: &[Count]| counts.iter().map(count).collect::<Vec<_>>().join(",");
        let moves: Vec<_> = self
            .moves
            .iter()
            .map(|a| format!(r#"{{"lhs":{},"rhs":{},"mover":{}}}"#, word(&a.0), word(&a.1), a.2))
            .collect();
        let Question { scheduler, fairness, eventually } = self.question;
        let goal = if eventually { "eventually-always" } else { "stabilise" };
        let question =
            format!(r#""scheduler":"{scheduler:?}","fairness":"{fairness:?}","goal":"{goal}""#).to_lowercase();
        let to = self.to.map_or("null".to_owned(), |to| to.to_string());
        format!(
            r#"{{{question},"states":{},"sizes":{{"from":{},"step":{},"to":{to}}},"moves":[{}],"admissible":[{}],"legitimate":[{}]}}"#,
            word(&(0..self.states).collect()),
            self.from,
            self.step,
            moves.join(","),
            counts(&self.admissible),
            counts(&self.legitimate)
        )
    }
}
