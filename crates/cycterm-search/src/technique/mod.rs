//! What a technique is, and what it may spend.

mod budget;
mod cores;
mod deadline;
mod limits;
mod memory;
mod node;
mod task;

use cycterm_proof::language::{Refutation, Step};

use crate::options::Options;
pub use budget::{Budget, STEP_WORK, Stop};
pub use cores::PATIENCE;
pub use deadline::OVERTIME;
pub use memory::{Allocator, set_allocator};
pub use node::{Node, Weight};
pub use task::{Entrant, Plan, Race, Task};

/// A way to make progress on a goal.
pub trait Technique: Sync {
    /// A name for the list of what was tried.
    fn name(&self) -> String;

    /// Its name in a search with these options.
    fn name_with(&self, _: &Options) -> String {
        self.name()
    }

    /// The proof rules that all its findings use. It runs only if the vocabulary has them.
    fn needs(&self) -> Vec<&'static str>;

    /// Searches until it has a result or a reason to stop.
    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop>;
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

impl From<Vec<Step>> for Finding {
    fn from(steps: Vec<Step>) -> Finding {
        Finding::Verdict(Verdict::Holds(steps))
    }
}
