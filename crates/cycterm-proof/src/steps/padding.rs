//! Replaces some rules `l -> r` by `l a -> r a` for each letter `a`.
//!
//! If a letter follows each redex of a derivation, its steps are steps of the padded rules. A string
//! derivation gets that from one more letter at the end of each word, and a cycle derivation by
//! powers. Letters that occur in no rule are first replaced by one that does. A redex only grows, so
//! a circulating derivation still circulates.
//!
//! An interpretation has to give an empty side the identity matrix, and padding frees it from that.

use cycterm_core::{Problem, Rule};

use crate::meter::require;
use crate::{Meter, Rejection};

/// The problem with the rules at these indices, in ascending order, padded on the right.
pub(crate) fn padded(problem: &Problem, chosen: &[usize], meter: &mut Meter) -> Result<Problem, Rejection> {
    require!(chosen.is_sorted_by(|a, b| a < b), "the padded rules are not in ascending order");
    require!(chosen.iter().all(|&index| index < problem.rules.len()), "a padded rule does not exist");
    let letters = problem.letters();
    require!(!letters.is_empty(), "there is no letter to pad with");
    let mut rules = Vec::new();
    for (index, rule) in problem.rules.iter().enumerate() {
        if chosen.binary_search(&index).is_err() {
            rules.push(rule.clone());
            continue;
        }
        meter.store(letters.len().saturating_mul(4 + (rule.lhs.len() + rule.rhs.len()) / 4))?;
        rules.extend(letters.iter().map(|&letter| {
            let [lhs, rhs] = [&rule.lhs, &rule.rhs].map(|side| [side, &[letter][..]].concat());
            Rule { lhs, rhs, strict: rule.strict }
        }));
    }
    Ok(problem.with_rules(rules))
}
