//! A technique that reads words in one direction, turned round. It must not split its goal.

use cycterm_proof::Goal;
use cycterm_proof::language::{Reduction, Step};

use crate::technique::{Budget, Finding, Stop, Task, Technique, Verdict};

pub struct Mirrored<T>(pub T);

impl<T: Technique> Technique for Mirrored<T> {
    fn name(&self) -> String {
        format!("{}, mirrored", self.0.name())
    }

    fn needs(&self) -> Vec<&'static str> {
        [self.0.needs(), vec!["mirror"]].concat()
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mirrored = task.about(Goal { problem: task.goal.problem.mirrored(), circulating: task.goal.circulating });
        Ok(match self.0.run(&mirrored, budget)? {
            Finding::Removal(step) => Finding::MirroredRemoval(step),
            Finding::MirroredRemoval(step) => Finding::Removal(step),
            Finding::Verdict(Verdict::Holds(rest)) => [vec![Step::Mirror], rest].concat().into(),
            Finding::Verdict(Verdict::Fails(refutation)) => refutation.after(Reduction::Mirror).into(),
        })
    }
}
