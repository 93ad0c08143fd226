//! Steps that say the problem in other words, or ask more of it. They need no search, but may be a
//! dead end, so each is followed by a race on what it leaves.

use cycterm_core::{Problem, Rule};
use cycterm_proof::language::Step;
use cycterm_proof::steps::generalisation::Cut;

use crate::technique::{Budget, Finding, Plan, STEP_WORK, Stop, Task, Technique};

/// Drops what both sides of a rule have in common at their ends.
pub struct DropEnds {
    pub then: &'static dyn Plan,
}

/// How much to cut at each end, given the longest common prefix and suffix and the room for both.
type Way = fn(usize, usize, usize) -> (usize, usize);

const CUTS: [Way; 4] = [
    |prefix, suffix, room| (prefix, suffix.min(room - prefix)),
    |prefix, suffix, room| (prefix.min(room - suffix), suffix),
    |prefix, _, _| (prefix, 0),
    |_, suffix, _| (0, suffix),
];

impl Technique for DropEnds {
    fn name(&self) -> String {
        "dropping common ends".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["generalisation"]
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        let mut steps = Vec::new();
        for way in CUTS {
            let cuts: Vec<Cut> = task.goal.problem.rules.iter().map(|rule| cut(rule, way)).collect();
            let changes = cuts.iter().any(|cut| cut.prefix + cut.suffix > 0);
            let step = Step::Generalisation(cuts);
            if changes && !steps.contains(&step) {
                steps.push(step);
            }
        }
        task.prove_after_any(steps, self.then, budget)
    }
}

/// A cut that leaves the rule a left side, since few techniques can do without one.
fn cut(rule: &Rule, way: Way) -> Cut {
    let room = rule.lhs.len().saturating_sub(1).min(rule.rhs.len());
    let prefix = rule.lhs.iter().zip(&rule.rhs).take_while(|(a, b)| a == b).count().min(room);
    let suffix = rule.lhs.iter().rev().zip(rule.rhs.iter().rev()).take_while(|(a, b)| a == b).count().min(room);
    let (prefix, suffix) = way(prefix, suffix, room);
    Cut::new(prefix, suffix, rule.strict)
}

/// Drops the weak rules that change nothing, which would loop if they were made strict.
pub struct DropIdle;

impl Technique for DropIdle {
    fn name(&self) -> String {
        "dropping idle rules".to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        vec!["idle-rules"]
    }

    fn run(&self, task: &Task, _: &Budget) -> Result<Finding, Stop> {
        let has_idle = task.goal.problem.rules.iter().any(|rule| !rule.strict && rule.lhs == rule.rhs);
        has_idle.then_some(Finding::Removal(Step::IdleRules)).ok_or(Stop::Exhausted)
    }
}

/// A step that follows from the problem alone.
#[derive(Clone, Copy)]
pub enum Rewording {
    /// Makes the weak rules strict.
    AllStrict,
    /// Pads the rules that have an empty side.
    PadEmptySides,
}

pub struct Reworded {
    pub by: Rewording,
    pub then: &'static dyn Plan,
}

impl Rewording {
    fn step(self, problem: &Problem) -> Step {
        let rules = &problem.rules;
        match self {
            Rewording::AllStrict => Step::Generalisation(vec![Cut::new(0, 0, true); rules.len()]),
            Rewording::PadEmptySides => Step::Padding(
                (0..rules.len()).filter(|&i| rules[i].lhs.is_empty() || rules[i].rhs.is_empty()).collect(),
            ),
        }
    }
}

impl Technique for Reworded {
    fn name(&self) -> String {
        match self.by {
            Rewording::AllStrict => "making the weak rules strict",
            Rewording::PadEmptySides => "padding empty sides",
        }
        .to_owned()
    }

    fn needs(&self) -> Vec<&'static str> {
        match self.by {
            Rewording::AllStrict => vec!["generalisation"],
            Rewording::PadEmptySides => vec!["padding"],
        }
    }

    fn run(&self, task: &Task, budget: &Budget) -> Result<Finding, Stop> {
        if task.goal.problem.size() == 0 {
            return Err(Stop::Exhausted);
        }
        task.prove_after(self.by.step(&task.goal.problem), STEP_WORK, self.then, budget)
    }
}
