//! What the techniques have found so far, and the proof that it amounts to.

use cycterm_protocol::livelock::Argument;
use cycterm_protocol::rules::run::Run;
use cycterm_protocol::{Checker, Proof, Sizes};

#[derive(Default)]
pub struct Findings {
    /// The fault on the least ring so far.
    pub failure: Option<Run>,
    /// Whether escapes and deadlocks are decided for all sizes. The least is then not below `failure`.
    pub is_decided: bool,
    /// The largest size that has been surveyed, as have all smaller ones.
    pub surveyed: usize,
    /// Why there is no livelock.
    pub argument: Option<Argument>,
}

/// The largest size in question that only a survey can settle, or 0.
fn last_special(checker: &Checker) -> usize {
    checker.sizes().iter().take_while(|&size| size < checker.general().1.from).last().unwrap_or(0)
}

impl Findings {
    pub fn add_failure(&mut self, run: Run) {
        if self.failure.as_ref().is_none_or(|known| (run.size(), run.fault) < (known.size(), known.fault)) {
            self.failure = Some(run);
        }
    }

    /// Whether a fault at this size would be news.
    pub fn is_open(&self, size: usize) -> bool {
        size > self.surveyed && self.failure.as_ref().is_none_or(|run| size < run.size())
    }

    fn is_covered_by_surveys(&self, sizes: Sizes) -> bool {
        sizes.iter().find(|&size| size > self.surveyed).is_none_or(|size| !self.is_open(size))
    }

    /// Whether the answer is known, and after NO the least size too.
    pub fn is_complete(&self, checker: &Checker) -> bool {
        let is_argued = self.is_decided && self.argument.is_some() && self.surveyed >= last_special(checker);
        self.is_covered_by_surveys(checker.sizes()) || is_argued
    }

    /// The proof, with no part that it can do without.
    pub fn proof(&self, checker: &Checker) -> Option<Proof> {
        let (failure, sizes) = (self.failure.clone(), checker.sizes());
        if self.is_complete(checker) && !self.is_covered_by_surveys(sizes) {
            return Some(Proof::new(failure, last_special(checker), self.argument.clone()));
        }
        // For a single size, the survey also gives the numbers that the user has asked for.
        let needed = failure.as_ref().filter(|_| sizes.step > 0).map_or(usize::MAX, |run| run.size() - 1);
        (failure.is_some() || self.is_complete(checker)).then(|| Proof::new(failure, self.surveyed.min(needed), None))
    }
}
