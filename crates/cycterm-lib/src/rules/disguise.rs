//! The same problem in another guise, to show that results do not hang on names or order.

use std::sync::Arc;

use cycterm_core::{Alphabet, Problem, Rule, Word};

/// Renames and renumbers the symbols, shuffles the rules, and mirrors them if `seed` is odd.
pub fn disguised(problem: &Problem, seed: u64) -> Problem {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut alphabet = Alphabet::default();
    let mut symbols: Word = (0..problem.alphabet.len()).map(|number| alphabet.fresh(&format!("s{number}"))).collect();
    rng.shuffle(&mut symbols);
    let rename = |word: &Word| word.iter().map(|a| symbols[a.index()]).collect();
    let mut rules: Vec<Rule> = problem
        .rules
        .iter()
        .map(|rule| Rule { lhs: rename(&rule.lhs), rhs: rename(&rule.rhs), strict: rule.strict })
        .collect();
    rng.shuffle(&mut rules);
    let renamed = Problem { alphabet: Arc::new(alphabet), rules, mode: problem.mode };
    if seed % 2 == 1 { renamed.mirrored() } else { renamed }
}
