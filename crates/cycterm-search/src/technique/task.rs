//! What a technique is given: a goal, and the means to start a race on another.

use std::sync::OnceLock;
use std::time::Duration;

use cycterm_core::Typing;
use cycterm_proof::Goal;
use cycterm_proof::language::Step;

use super::{Budget, Finding, STEP_WORK, Stop, Technique, Verdict, Weight};
use crate::options::Options;

/// The time that each of several steps gets at first, and how much more in each round after that.
const FIRST_ROUND: Duration = Duration::from_millis(10);
const ROUND_GROWTH: u32 = 3;

/// A technique with its share of the time in a race.
pub type Entrant = (Weight, &'static dyn Technique);

/// A choice of techniques.
pub trait Plan: Sync {
    /// The techniques that try `task` one after another, before any thread is started.
    fn openers(&self, _: &Task, _: &Options) -> Vec<&'static dyn Technique> {
        Vec::new()
    }

    /// The techniques that race on `task`.
    fn entrants(&self, task: &Task, options: &Options) -> Vec<Entrant>;
}

/// What carries a plan out.
pub trait Race: Sync {
    /// Settles a goal that has a strict rule.
    fn settle(&self, goal: &Goal, plan: &'static dyn Plan, budget: &Budget) -> Result<Verdict, Stop>;
}

/// A goal, with what all techniques that race on it share.
pub struct Task {
    pub goal: Goal,
    typing: OnceLock<Typing>,
    race: &'static dyn Race,
}

impl Task {
    pub fn new(goal: Goal, race: &'static dyn Race) -> Task {
        Task { goal, typing: OnceLock::new(), race }
    }

    /// The task of another goal.
    pub fn about(&self, goal: Goal) -> Task {
        Task::new(goal, self.race)
    }

    /// The most general typing of the rules.
    pub fn typing(&self) -> &Typing {
        self.typing.get_or_init(|| Typing::infer(&self.goal.problem))
    }

    /// Whether some letter can only start a well-typed word.
    pub fn has_initial_letter(&self) -> bool {
        self.goal.problem.letters().into_iter().any(|letter| self.typing().is_initial(letter))
    }

    /// Whether every strict rule starts with such a letter, as dependency pairs do.
    pub fn is_anchored(&self) -> bool {
        let mut strict = self.goal.problem.rules.iter().filter(|rule| rule.strict);
        strict.all(|rule| rule.lhs.first().is_some_and(|&a| self.typing().is_initial(a)))
    }

    /// Settles another goal by a race of its own.
    pub fn settle(&self, goal: &Goal, plan: &'static dyn Plan, budget: &Budget) -> Result<Verdict, Stop> {
        self.race.settle(goal, plan, budget)
    }

    /// Proves all `goals` by `plan`, and gives their steps in that order.
    pub fn prove_all(&self, goals: &[Goal], plan: &'static dyn Plan, budget: &Budget) -> Result<Vec<Step>, Stop> {
        let mut steps = Vec::new();
        // The last goal is the likeliest to fail where there are several kinds.
        for goal in goals.iter().rev() {
            match self.settle(goal, plan, budget)? {
                Verdict::Holds(own) => steps = [own, steps].concat(),
                Verdict::Fails(_) => return Err(Stop::Exhausted),
            }
        }
        Ok(steps)
    }

    /// Takes `step`, spending at most `work` on it, and proves what it leaves. A step that does not
    /// make the problem smaller may be a dead end, so it counts only with the rest of a proof.
    pub fn prove_after(
        &self,
        step: Step,
        work: u64,
        plan: &'static dyn Plan,
        budget: &Budget,
    ) -> Result<Finding, Stop> {
        let subgoals = budget.metered(work, |meter| step.apply(&self.goal, meter))?;
        Ok([vec![step], self.prove_all(&subgoals, plan, budget)?].concat().into())
    }

    /// [`Task::prove_after`] for each of the steps in turn, round after round with ever more time.
    pub fn prove_after_any(
        &self,
        mut steps: Vec<Step>,
        plan: &'static dyn Plan,
        budget: &Budget,
    ) -> Result<Finding, Stop> {
        let mut time = FIRST_ROUND;
        while steps.len() > 1 {
            for step in std::mem::take(&mut steps) {
                match self.prove_after(step.clone(), STEP_WORK, plan, &budget.limited(time)) {
                    Err(Stop::Time) => steps.push(step),
                    Err(Stop::Size | Stop::Exhausted) => {}
                    result => return result,
                }
                budget.status()?;
            }
            time *= ROUND_GROWTH;
        }
        self.prove_after(steps.pop().ok_or(Stop::Exhausted)?, STEP_WORK, plan, budget)
    }
}
