//! Drops the weak rules whose sides are equal.
//!
//! Their steps change nothing and are not strict, so leaving them out of a bad derivation leaves a
//! bad derivation. It may no longer circulate, so the subgoal is about all derivations.

use cycterm_core::Problem;

use crate::Rejection;
use crate::meter::require;

pub(crate) fn without_idle(problem: &Problem) -> Result<Problem, Rejection> {
    let rules: Vec<_> = problem.rules.iter().filter(|rule| rule.strict || rule.lhs != rule.rhs).cloned().collect();
    require!(rules.len() < problem.rules.len(), "no weak rule has equal sides");
    Ok(problem.with_rules(rules))
}
