//! Naive rewriting on `String`s. It shares no code with the product.

use std::collections::{BTreeMap, BTreeSet};

/// Words longer than this are not followed.
const LONGEST: usize = 7;
/// The longest first word.
const LONGEST_START: usize = 4;

#[derive(Clone, Debug)]
pub struct System(pub Vec<(String, String, bool)>);

pub fn words(letters: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut index = 0;
    while all[index].len() < longest {
        all.extend(letters.chars().map(|c| format!("{}{c}", all[index])).collect::<Vec<_>>());
        index += 1;
    }
    all
}

fn rotations(word: &str) -> impl Iterator<Item = String> {
    (0..=word.len()).map(|i| format!("{}{}", &word[i..], &word[..i]))
}

impl System {
    pub fn text(&self) -> String {
        self.0
            .iter()
            .map(|(lhs, rhs, strict)| format!("{lhs} {} {rhs}\n", if *strict { "->" } else { "->=" }))
            .collect()
    }

    /// The system mirrored, renamed and in the reverse order.
    pub fn disguised(&self) -> System {
        let side = |word: &str| word.bytes().rev().map(|c| char::from(b'z' - (c - b'a'))).collect();
        System(self.0.iter().rev().map(|(lhs, rhs, strict)| (side(lhs), side(rhs), *strict)).collect())
    }

    fn steps(&self, word: &str, cyclic: bool) -> Vec<(String, bool)> {
        let mut steps = Vec::new();
        for (lhs, rhs, strict) in &self.0 {
            if cyclic {
                let results =
                    rotations(word).filter_map(|rotated| Some(format!("{rhs}{}", rotated.strip_prefix(lhs)?)));
                steps.extend(results.filter_map(|result| Some((rotations(&result).min()?, *strict))));
            } else {
                steps.extend(
                    (0..=word.len()).filter_map(|i| {
                        Some((format!("{}{rhs}{}", &word[..i], word[i..].strip_prefix(lhs)?), *strict))
                    }),
                );
            }
        }
        steps.retain(|(result, _)| result.len() <= LONGEST);
        steps
    }

    /// Whether a short word comes back after a strict step: as itself on cycles, and as a factor
    /// on strings. The letter `c` takes part whether the rules use it or not.
    pub fn loops(&self, cyclic: bool) -> bool {
        let mut known = BTreeMap::new();
        words("abc", LONGEST_START).into_iter().any(|start| {
            let (mut pending, mut seen) = (vec![(start.clone(), false)], BTreeSet::new());
            while let Some((word, was_strict)) = pending.pop().filter(|_| seen.len() < 200) {
                if was_strict && if cyclic { word == start } else { word.contains(&start) } {
                    return true;
                }
                let steps = known.entry(word.clone()).or_insert_with(|| self.steps(&word, cyclic));
                pending.extend(
                    steps
                        .iter()
                        .map(|(next, strict)| (next.clone(), was_strict || *strict))
                        .filter(|state| seen.insert(state.clone())),
                );
            }
            false
        })
    }
}
