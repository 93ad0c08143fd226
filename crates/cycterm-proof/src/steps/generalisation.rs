//! Replaces rules by more general ones, which have all their steps and more.
//!
//! A step with `u l v -> u r v` is a step with `l -> r`, on strings and on cycles. And a derivation
//! with infinitely many strict steps still has them if more rules count as strict. So a bad
//! derivation of the goal is one of the new problem. It may not circulate there, since its redexes
//! are shorter, so the subgoal is about all derivations.

use cycterm_core::{Problem, Rule};
use serde::{Deserialize, Serialize};

use crate::Rejection;
use crate::meter::{cite, require};

/// How one rule is made more general.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cut {
    /// How many letters are dropped from the start of both sides.
    pub prefix: usize,
    /// How many letters are dropped from their end.
    pub suffix: usize,
    /// Whether the new rule is strict. It must be if the old one is.
    pub strict: bool,
}

impl Cut {
    /// The cut with these fields.
    pub fn new(prefix: usize, suffix: usize, strict: bool) -> Cut {
        Cut { prefix, suffix, strict }
    }
}

/// The problem with each rule changed by its cut.
pub(crate) fn generalised(problem: &Problem, cuts: &[Cut]) -> Result<Problem, Rejection> {
    require!(cuts.len() == problem.rules.len(), "there must be one cut for each rule");
    let mut rules = Vec::new();
    for (rule, &Cut { prefix, suffix, strict }) in problem.rules.iter().zip(cuts) {
        require!(strict || !rule.strict, "the strict rule {} cannot become weak", cite(problem, rule));
        let fits = prefix.saturating_add(suffix) <= rule.lhs.len().min(rule.rhs.len());
        require!(fits, "the cut is longer than a side of {}", cite(problem, rule));
        let [lhs, rhs] = [&rule.lhs, &rule.rhs].map(|side| {
            let (kept, end) = side.split_at(side.len() - suffix);
            (kept.split_at(prefix), end)
        });
        require!(
            (lhs.0.0, lhs.1) == (rhs.0.0, rhs.1),
            "the sides of {} differ in what is cut off",
            cite(problem, rule)
        );
        rules.push(Rule { lhs: lhs.0.1.to_vec(), rhs: rhs.0.1.to_vec(), strict });
    }
    Ok(problem.with_rules(rules))
}
