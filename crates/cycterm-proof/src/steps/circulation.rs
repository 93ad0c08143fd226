//! A cycle derivation either can be cut open or circulates.
//!
//! Put a mark in a gap between two letters of a cycle. It survives a step unless it lies strictly
//! inside the redex; if `ε -> r` inserts in its gap, it may go to either side of `r`.
//! An infinite derivation *can be cut* if, from some cycle on, some mark
//! survives all steps; otherwise it *circulates*.
//!
//! Cutting each cycle of that tail at the mark gives a string derivation with the same rules. So
//! a problem is cycle terminating if it is string terminating and no circulating derivation has
//! infinitely many strict steps. The first case is open to all string techniques. In the second
//! every letter is rewritten again and again, which rules out most tiles: see
//! [`Scope::Recurrent`](crate::tiles::Scope::Recurrent).
//!
//! Tails, powers, mirror images, labellings and tilings of a circulating derivation circulate,
//! since a mark that survived there would survive in the derivation itself.

use cycterm_core::Mode;

use crate::goal::require_mode;
use crate::meter::require;
use crate::{Goal, Rejection};

/// The string goal, then the goal about circulating derivations.
pub(crate) fn cases(goal: &Goal) -> Result<Vec<Goal>, Rejection> {
    require_mode(&goal.problem, Mode::Cycle, "the case split on circulation")?;
    require!(!goal.circulating, "the goal is about circulating derivations already");
    Ok(vec![
        goal.problem.clone().in_mode(Mode::String).into(),
        Goal { problem: goal.problem.clone(), circulating: true },
    ])
}
