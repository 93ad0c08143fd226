//! The interface between the portfolio and its techniques.

use cycterm_proof::{Goal, Refutation, Step};

use crate::budget::{Budget, Stop};

/// A way to make progress on a goal.
pub trait Technique: Send {
    /// A name for the list of what was tried.
    fn name(&self) -> String;

    /// Searches until it has a result or a reason to stop.
    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop>;
}

/// What a technique can find.
pub enum Finding {
    /// A step whose subgoals each have only some of the rules.
    Removal(Step),
    /// Such a step for the mirror image of the goal.
    MirroredRemoval(Step),
    /// An answer for the goal.
    Verdict(Verdict),
}

/// An answer for a goal.
pub enum Verdict {
    /// The steps that prove it.
    Holds(Vec<Step>),
    /// An infinite derivation of its problem.
    Fails(Refutation),
}

impl From<Refutation> for Finding {
    fn from(refutation: Refutation) -> Finding {
        Finding::Verdict(Verdict::Fails(refutation))
    }
}
