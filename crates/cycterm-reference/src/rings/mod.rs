//! Ring protocols, decided one size at a time by their definitions.

mod random;

use std::collections::{BTreeSet, HashMap};

pub use random::random_protocol;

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

/// A protocol over the states from 0 on, at the sizes `from`, `from + step`, and so on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Tables {
    pub states: usize,
    pub from: usize,
    pub step: usize,
    pub moves: BTreeSet<(Word, Word)>,
    pub admissible: Vec<Count>,
    pub legitimate: Vec<Count>,
}

/// What the admissible rings of one size do. They are counted up to rotation.
#[derive(Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Truth {
    pub size: usize,
    pub rings: usize,
    pub legitimate: usize,
    /// Those of `escape`, `deadlock` and `livelock` that occur, in this order.
    pub faults: Vec<&'static str>,
    /// The most moves to the first legitimate ring, if every run reaches one.
    pub most_moves: Option<usize>,
}

fn rotations(ring: &[usize]) -> impl Iterator<Item = Word> {
    (0..ring.len()).map(|turn| [&ring[turn..], &ring[..turn]].concat())
}

impl Count {
    fn prefixes_of(&self, word: &[usize]) -> usize {
        (1..=word.len()).filter(|&end| self.factors.contains(&word[..end])).count()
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

    fn successors(&self, ring: &[usize]) -> Vec<Word> {
        let mut successors = Vec::new();
        for word in rotations(ring) {
            for (lhs, rhs) in self.moves.iter().filter(|(lhs, _)| lhs.iter().eq(&word[..lhs.len()])) {
                successors.extend(rotations(&[rhs, &word[lhs.len()..]].concat()).min());
            }
        }
        successors
    }

    /// The truth about one size, unless more than `limit` words must be tried, or a move leaves the admissible rings.
    pub fn truth(&self, size: usize, limit: usize) -> Option<Truth> {
        let rings = self.rings(size, limit)?;
        let numbers: HashMap<&Word, usize> = rings.iter().zip(0..).collect();
        let numbered = |ring: &Word| self.successors(ring).iter().map(|next| numbers.get(next).copied()).collect();
        let next: Vec<Vec<usize>> = rings.iter().map(numbered).collect::<Option<_>>()?;
        let is_good: Vec<bool> =
            rings.iter().map(|ring| self.legitimate.iter().all(|count| count.holds(ring))).collect();

        // Each round ends the rings all of whose successors have ended. Any that remain run for ever.
        let (mut has_ended, mut rounds) = (is_good.clone(), 0);
        loop {
            let ends = |&ring: &usize| !has_ended[ring] && next[ring].iter().all(|&other| has_ended[other]);
            let ending: Vec<usize> = (0..rings.len()).filter(ends).collect();
            if ending.is_empty() {
                break;
            }
            ending.into_iter().for_each(|ring| has_ended[ring] = true);
            rounds += 1;
        }
        let escape = (0..rings.len()).any(|ring| is_good[ring] && next[ring].iter().any(|&other| !is_good[other]));
        let deadlock = (0..rings.len()).any(|ring| !is_good[ring] && next[ring].is_empty());
        let livelock = has_ended.contains(&false);
        let faults = [(escape, "escape"), (deadlock, "deadlock"), (livelock, "livelock")];
        Some(Truth {
            size,
            rings: rings.len(),
            legitimate: is_good.iter().filter(|&&is_good| is_good).count(),
            faults: faults.iter().filter(|fault| fault.0).map(|fault| fault.1).collect(),
            most_moves: (!deadlock && !livelock).then_some(rounds),
        })
    }

    /// The truth about the sizes in turn, while [`Tables::truth`] can tell it.
    pub fn truths(&self, limit: usize) -> impl Iterator<Item = Truth> {
        (self.from..).step_by(self.step).map_while(move |size| self.truth(size, limit))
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
        let moves: Vec<_> =
            self.moves.iter().map(|a| format!(r#"{{"lhs":{},"rhs":{}}}"#, word(&a.0), word(&a.1))).collect();
        format!(
            r#"{{"states":{},"sizes":{{"from":{},"step":{}}},"moves":[{}],"admissible":[{}],"legitimate":[{}]}}"#,
            word(&(0..self.states).collect()),
            self.from,
            self.step,
            moves.join(","),
            counts(&self.admissible),
            counts(&self.legitimate)
        )
    }
}
