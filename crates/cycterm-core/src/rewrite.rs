//! Rewrite steps on strings and on cycles.

use crate::{Rule, Symbol, Word};

/// A word up to rotation, held as its least rotation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cycle(Word);

impl Cycle {
    /// The cycle that a word stands for.
    pub fn new(word: &[Symbol]) -> Cycle {
        let (before, after) = word.split_at(least_rotation(word));
        Cycle([after, before].concat())
    }

    /// The least of the words that stand for this cycle.
    pub fn word(&self) -> &[Symbol] {
        &self.0
    }

    /// A position at which `rule` rewrites the cycle `word` to this one, and the word it gives.
    pub fn reached_from(&self, word: &[Symbol], rule: &Rule) -> Option<(usize, Word)> {
        (0..=word.len())
            .find_map(|at| Some((at, rewrite_cycle(word, rule, at).filter(|next| Cycle::new(next) == *self)?)))
    }
}

/// The position at which the lexicographically least rotation of `word` starts. Linear time.
pub fn least_rotation(word: &[Symbol]) -> usize {
    let n = word.len();
    let at = |i: usize| word[if i < n { i } else { i - n }];
    let (mut first, mut second, mut agreed) = (0, 1, 0);
    while first < n && second < n && agreed < n {
        let (a, b) = (at(first + agreed), at(second + agreed));
        if a == b {
            agreed += 1;
            continue;
        }
        // Each start within the agreed stretch of the loser is beaten by its twin in the winner.
        if a > b {
            first += agreed + 1;
        } else {
            second += agreed + 1;
        }
        if first == second {
            second += 1;
        }
        agreed = 0;
    }
    first.min(second)
}

/// The first position at which `factor` occurs in `word`.
pub fn find_factor(word: &[Symbol], factor: &[Symbol]) -> Option<usize> {
    let last = word.len().checked_sub(factor.len())?;
    (0..=last).find(|&at| factor.iter().zip(&word[at..]).all(|(a, b)| a == b))
}

/// Applies `rule` to the factor of `word` that starts at `at`, if it matches there.
pub fn rewrite_string(word: &[Symbol], rule: &Rule, at: usize) -> Option<Word> {
    let after = word.get(at..)?.strip_prefix(rule.lhs.as_slice())?;
    Some([&word[..at], &rule.rhs, after].concat())
}

/// Applies `rule` to the cycle `word` at `at`, if it matches there.
///
/// A redex that fits before the end of the word is rewritten in place. One that wraps round
/// gives what stood between its two parts, followed by the right side. A left side never
/// overlaps itself, so it does not match in a shorter cycle.
pub fn rewrite_cycle(word: &[Symbol], rule: &Rule, at: usize) -> Option<Word> {
    let tail = word.get(at..)?;
    if rule.lhs.len() <= tail.len() {
        return rewrite_string(word, rule, at);
    }
    let wrapped = rule.lhs.strip_prefix(tail)?;
    let between = word[..at].strip_prefix(wrapped)?;
    Some([between, &rule.rhs].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn word(text: &str) -> Word {
        text.bytes().map(|b| Symbol(u32::from(b))).collect()
    }

    fn rule(lhs: &str, rhs: &str) -> Rule {
        Rule { lhs: word(lhs), rhs: word(rhs), strict: true }
    }

    #[test]
    fn least_rotation_is_the_least_of_all_rotations() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let w: Word = (0..rng.usize(0..9)).map(|_| Symbol(rng.u32(0..2))).collect();
            let least = (0..=w.len()).map(|i| [&w[i..], &w[..i]].concat()).min().unwrap();
            assert_eq!(Cycle::new(&w).word(), least);
        }
    }

    #[test]
    fn only_cycle_steps_wrap() {
        let abc = rule("abc", "x");
        assert_eq!(rewrite_cycle(&word("bcdda"), &abc, 4), Some(word("ddx")));
        assert_eq!(rewrite_string(&word("bcdda"), &abc, 4), None);
        assert_eq!(rewrite_cycle(&word("bcdda"), &abc, 9), None);
    }

    #[test]
    fn a_left_side_does_not_match_in_a_shorter_cycle() {
        assert_eq!(rewrite_cycle(&word("a"), &rule("aa", "aaa"), 0), None);
        assert_eq!(rewrite_cycle(&word("ba"), &rule("aba", ""), 1), None);
        assert_eq!(rewrite_cycle(&[], &rule("", "a"), 0), Some(word("a")));
    }
}
