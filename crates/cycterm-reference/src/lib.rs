//! Naive rewriting on `String`s, for tests only. It shares no code with the product, and a loop
//! that it finds is one by the definitions alone.

pub mod completions;
mod families;
pub mod rings;

use std::collections::{BTreeMap, BTreeSet};

pub use families::{random_system, small_systems};

/// Words longer than this are not followed.
const LONGEST: usize = 7;
/// The longest first word.
const LONGEST_START: usize = 4;
/// How many words are followed from one first word.
const MOST_WORDS: usize = 200;

/// Rules over the letters from `a` on: the left side, the right side, and whether it is strict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct System(pub Vec<(String, String, bool)>);

/// All words over `letters` up to a length, the shorter ones first.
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
    /// The rules in the plain format.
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
    fn loops(&self, cyclic: bool) -> bool {
        let mut known = BTreeMap::new();
        words("abc", LONGEST_START).into_iter().any(|start| {
            let (mut pending, mut seen) = (vec![(start.clone(), false)], BTreeSet::new());
            while let Some((word, was_strict)) = pending.pop().filter(|_| seen.len() < MOST_WORDS) {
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

    /// Whether a short loop shows that the system does not terminate on cycles, or on strings.
    pub fn is_refuted(&self, on_cycles: bool) -> bool {
        self.loops(false) || (on_cycles && self.loops(true))
    }

    /// Whether counting letters shows that the system terminates, on cycles and on strings: under
    /// some small weights of `a`, `b` and `c` no rule gains, and each strict rule loses.
    pub fn loses_weight(&self) -> bool {
        (0..64).any(|weights: usize| {
            let weigh = |word: &str| word.bytes().map(|c| weights >> (2 * ((c - b'a') % 3)) & 3).sum::<usize>();
            self.0.iter().all(|(lhs, rhs, strict)| weigh(lhs) >= weigh(rhs) + usize::from(*strict))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn system(rules: &[(&str, &str, bool)]) -> System {
        System(rules.iter().map(|&(lhs, rhs, strict)| (lhs.to_owned(), rhs.to_owned(), strict)).collect())
    }

    #[test]
    fn the_textbook_cases() {
        for (rules, on_strings, on_cycles, by_weight) in [
            (&[("ab", "ba", true)][..], false, true, false),
            (&[("a", "aa", true)], true, true, false),
            (&[("aa", "aba", true)], false, false, false),
            (&[("aa", "a", true), ("ab", "ba", false)], false, false, true),
            (&[("a", "", true), ("", "a", false)], true, true, false),
        ] {
            let system = system(rules);
            let found = (system.is_refuted(false), system.is_refuted(true), system.loses_weight());
            assert_eq!(found, (on_strings, on_cycles, by_weight), "{}", system.text());
        }
    }
}
