//! Techniques that users cannot choose one by one. Each runs alone here, so no test depends on who
//! wins a race. The time limit is only a safety net.

mod match_bounds;
mod matrices;
mod refinement;
mod relaxation;
mod rewording;
mod soundness;

use std::time::Duration;

use cycterm_core::{Mode, Problem, Symbol};
use cycterm_proof::language::{Proof, Step};
use cycterm_proof::tiles::Scope;
use cycterm_proof::{Goal, Meter, Verified};
use cycterm_reference::System;

use crate::options::{Options, Vocabulary};
use crate::race::Inner;
use crate::technique::{Budget, Entrant, Finding, Plan, Stop, Task, Technique, Verdict};
use crate::yes::TileWeighting;

/// The plan with one technique.
struct Only(&'static dyn Technique);

impl Plan for Only {
    fn entrants(&self, _: &Task, _: &Options) -> Vec<Entrant> {
        vec![(1.into(), self.0)]
    }
}

static BY_LETTERS: Only = Only(&TileWeighting { scope: Scope::All, widths: 1..=1 });

fn cycles(rules: &str) -> Goal {
    rules.parse::<Problem>().unwrap().into()
}

fn strings(rules: &str) -> Goal {
    cycles(rules).problem.in_mode(Mode::String).into()
}

fn system(problem: &Problem) -> System {
    let side = |word: &[Symbol]| word.iter().map(|a| char::from(b'a' + a.0 as u8)).collect();
    System(problem.rules.iter().map(|rule| (side(&rule.lhs), side(&rule.rhs), rule.strict)).collect())
}

fn budget(vocabulary: Vocabulary) -> Budget {
    Budget::root(&Options { timeout: Duration::from_secs(300), vocabulary, ..Options::default() })
}

fn run(technique: &dyn Technique, goal: &Goal, budget: &Budget) -> Result<Finding, Stop> {
    technique.run(&Task::new(goal.clone(), &Inner), budget)
}

/// The step that a technique finds, and the rules that the checker leaves after it.
fn removal(technique: &dyn Technique, goal: &Goal) -> (Step, Vec<String>) {
    let Finding::Removal(step) = run(technique, goal, &budget(Vocabulary::All)).unwrap() else { panic!("no removal") };
    let rest = step.apply(goal, &mut Meter::default()).unwrap();
    let rules = rest.iter().flat_map(|rest| &rest.problem.rules);
    (step, rules.map(|rule| goal.problem.show_rule(rule)).collect())
}

/// The checked proof that a technique finds, if it starts again after each removal.
fn proof_within(vocabulary: Vocabulary, technique: impl Technique + 'static, goal: &Goal) -> Result<Vec<Step>, Stop> {
    let (plan, budget) = (Box::leak(Box::new(Only(Box::leak(Box::new(technique))))), budget(vocabulary));
    let verdict = Task::new(goal.clone(), &Inner).settle(goal, plan, &budget);
    assert_eq!(*budget.search().warnings.lock(), [""; 0], "{goal:?}");
    let Verdict::Holds(steps) = verdict? else { panic!("NO for {goal:?}") };
    Verified::new(&goal.problem, Proof::Termination(steps.clone()), &mut Meter::default()).unwrap();
    Ok(steps)
}

fn proof(technique: impl Technique + 'static, goal: &Goal) -> Result<Vec<Step>, Stop> {
    proof_within(Vocabulary::All, technique, goal)
}
