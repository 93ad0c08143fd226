//! What remains to be shown at some point of a termination proof.

use cycterm_core::{Mode, Problem};

use crate::Rejection;
use crate::meter::require;

/// The claim that no derivation of a problem has infinitely many strict steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// The rules and the mode.
    pub problem: Problem,
    /// Whether the claim is about circulating derivations only, as
    /// [`circulation`](crate::steps::circulation) defines them. Only cycle goals have this.
    pub circulating: bool,
}

impl From<Problem> for Goal {
    fn from(problem: Problem) -> Goal {
        Goal { problem, circulating: false }
    }
}

impl Goal {
    /// The same kind of claim about another problem of the same mode.
    pub(crate) fn about(&self, problem: Problem) -> Goal {
        Goal { problem, circulating: self.circulating }
    }

    /// The goal without the rules that are flagged as `finite`.
    ///
    /// If the goal fails, some bad derivation must apply those rules only finitely often. It then
    /// has a bad tail without them (the paper's theorem on relative termination in section 4.1),
    /// and the tail of a circulating derivation circulates.
    pub(crate) fn without(&self, finite: &[bool]) -> Result<Goal, Rejection> {
        require!(finite.contains(&true), "the step removes no rule");
        let kept = self.problem.rules.iter().zip(finite).filter(|(_, finite)| !**finite);
        Ok(self.about(self.problem.with_rules(kept.map(|(rule, _)| rule.clone()).collect())))
    }

    /// Whether an infinite derivation would imply one that starts from a forward closure. That is
    /// so for plain string termination (Dershowitz, 1981), and false for cycles and weak rules.
    /// Dependency pairs need the same.
    pub fn is_plain_string(&self) -> bool {
        self.problem.mode == Mode::String && !self.problem.is_relative() && !self.problem.has_empty_lhs()
    }

    pub(crate) fn require_plain_string(&self, what: &str) -> Result<(), Rejection> {
        require_mode(&self.problem, Mode::String, what)?;
        require!(self.is_plain_string(), "{what} cannot be used with weak rules or empty left sides");
        Ok(())
    }
}

/// What a step of a termination proof, or a reduction of a refutation, did.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The goal that it was applied to.
    pub goal: Goal,
    /// What it left, including goals without a strict rule, which need no further step.
    pub subgoals: Vec<Goal>,
}

pub(crate) fn require_mode(problem: &Problem, mode: Mode, what: &str) -> Result<(), Rejection> {
    require!(problem.mode == mode, "{what} can be used in {mode} mode only");
    Ok(())
}
