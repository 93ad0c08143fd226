//! Swaps the sides of all rules, if each keeps the length.
//!
//! A derivation then stays among the finitely many words or cycles of one length. If it has
//! infinitely many strict steps, it takes one of them twice from the same word, so there is a loop
//! with a strict step. Read backwards, that is such a loop of the inverse rules. The subgoal is
//! about all derivations, whether they circulate or not.

use cycterm_core::{Problem, Rule};

use crate::Rejection;
use crate::meter::{cite, require};

pub(crate) fn inverted(problem: &Problem) -> Result<Problem, Rejection> {
    let mut rules = Vec::new();
    for rule in &problem.rules {
        require!(rule.lhs.len() == rule.rhs.len(), "the rule {} changes the length", cite(problem, rule));
        rules.push(Rule { lhs: rule.rhs.clone(), rhs: rule.lhs.clone(), strict: rule.strict });
    }
    Ok(problem.with_rules(rules))
}
