//! Techniques that change the problem without making it smaller. Such a step may be a dead end, so
//! it is taken in a branch, and counts only if an inner portfolio settles all that it leaves.

use cycterm_core::Transformation;
use cycterm_proof::{Goal, Reduction, Step};

use crate::budget::{Budget, Stop};
use crate::portfolio::{STEP_WORK, solve};
use crate::schedule::Plan;
use crate::technique::{Finding, Technique, Verdict};

/// The most symbols in a transformed system that the string prover takes on.
const MAX_TRANSFORMED: u128 = 2_000_000;

/// Proves all `goals` by `plan`, and gives their steps in that order.
pub fn prove_all(goals: &[Goal], plan: Plan, budget: &Budget) -> Result<Vec<Step>, Stop> {
    let mut steps = Vec::new();
    // The last goal is the likeliest to fail where there are several kinds.
    for goal in goals.iter().rev() {
        match solve(goal, plan, budget).map_err(|open| open.stop())?.0 {
            Verdict::Holds(own) => steps = [own, steps].concat(),
            Verdict::Fails(_) => return Err(Stop::Exhausted),
        }
    }
    Ok(steps)
}

/// Takes `step`, spending at most `work` on it, and proves what it leaves.
pub fn prove_after(step: Step, work: u64, goal: &Goal, plan: Plan, budget: &Budget) -> Result<Finding, Stop> {
    let subgoals = budget.metered(work, |meter| step.apply(goal, meter))?;
    let rest = prove_all(&subgoals, plan, budget)?;
    Ok(Finding::Verdict(Verdict::Holds([vec![step], rest].concat())))
}

/// A fixed step, followed by a plan.
pub struct Branch {
    pub name: &'static str,
    pub step: Step,
    pub plan: Plan,
}

impl Technique for Branch {
    fn name(&self) -> String {
        self.name.to_owned()
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        prove_after(self.step.clone(), STEP_WORK, goal, self.plan, budget)
    }
}

/// A technique for termination that reads words in one direction, turned round. It must not split
/// its goal.
pub struct Mirrored<T>(pub T);

impl<T: Technique> Technique for Mirrored<T> {
    fn name(&self) -> String {
        format!("{}, mirrored", self.0.name())
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        match self.0.run(&Goal { problem: goal.problem.mirrored(), circulating: goal.circulating }, budget)? {
            Finding::Removal(step) => Ok(Finding::MirroredRemoval(step)),
            Finding::Verdict(Verdict::Holds(rest)) => {
                Ok(Finding::Verdict(Verdict::Holds([vec![Step::Mirror], rest].concat())))
            }
            Finding::MirroredRemoval(_) | Finding::Verdict(Verdict::Fails(_)) => Err(Stop::Exhausted),
        }
    }
}

/// A string prover on a transformed cycle problem, for both answers.
pub struct Transformed {
    pub transformation: Transformation,
    pub plan: Plan,
}

impl Technique for Transformed {
    fn name(&self) -> String {
        self.transformation.to_string()
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        if self.transformation.size_bound(&goal.problem) > MAX_TRANSFORMED {
            return Err(Stop::Size);
        }
        let step = Step::Transform(self.transformation);
        let transformed = budget.metered(STEP_WORK, |meter| step.apply(goal, meter))?.pop().ok_or(Stop::Exhausted)?;
        Ok(Finding::Verdict(match solve(&transformed, self.plan, budget).map_err(|open| open.stop())?.0 {
            Verdict::Holds(rest) => Verdict::Holds([vec![step], rest].concat()),
            Verdict::Fails(mut refutation) => {
                refutation.reductions.insert(0, Reduction::Transform(self.transformation));
                Verdict::Fails(refutation)
            }
        }))
    }
}

/// The dependency graph, where it drops a rule or splits the goal.
pub struct Decomposition;

impl Technique for Decomposition {
    fn name(&self) -> String {
        "dependency graph".to_owned()
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        match &budget.metered(STEP_WORK, |meter| Step::DependencyGraph.apply(goal, meter))?[..] {
            [only] if only.problem.rules.len() == goal.problem.rules.len() => Err(Stop::Exhausted),
            _ => Ok(Finding::Removal(Step::DependencyGraph)),
        }
    }
}

/// A search for a regular set of cycles with any steps, once the weak rules are known to terminate.
pub struct WithoutWeakLoops;

impl Technique for WithoutWeakLoops {
    fn name(&self) -> String {
        "automata after proving that the weak rules terminate".to_owned()
    }

    fn run(&self, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
        let reduction = Reduction::WeakRulesTerminate(prove_all(
            &[goal.problem.weak_rules_alone().into()],
            Plan::Termination,
            budget,
        )?);
        let plain = budget.metered(STEP_WORK, |meter| reduction.apply(&goal.problem, meter))?;
        match solve(&plain.into(), Plan::Automata, budget).map_err(|open| open.stop())?.0 {
            Verdict::Holds(_) => Err(Stop::Exhausted),
            Verdict::Fails(mut refutation) => {
                refutation.reductions.insert(0, reduction);
                Ok(refutation.into())
            }
        }
    }
}
