//! A proof of either answer.

use cycterm_core::Problem;
use serde::{Deserialize, Serialize};

use super::termination::check_steps;
use super::{Refutation, Step, Witness};
use crate::witness::Rules;
use crate::{Answer, Meter, Rejection, Stage};

/// A proof of either answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Proof {
    /// Each step replaces the first open goal by its subgoals, until none is left.
    Termination(Vec<Step>),
    /// An infinite derivation.
    NonTermination(Refutation),
}

impl Proof {
    /// The answer that the proof claims.
    pub fn answer(&self) -> Answer {
        match self {
            Proof::Termination(_) => Answer::Yes,
            Proof::NonTermination(_) => Answer::No,
        }
    }

    /// The names of the proof rules that it rests on, with repetitions.
    pub fn rules_used(&self) -> Vec<&'static str> {
        match self {
            Proof::Termination(steps) => steps.iter().flat_map(Step::rules_used).collect(),
            Proof::NonTermination(refutation) => refutation.rules_used(),
        }
    }

    /// The command of an external prover on whose word the proof rests, if there is one.
    pub(crate) fn external_prover(&self) -> Option<&str> {
        match self {
            Proof::Termination(steps) => steps.iter().find_map(|step| match step {
                Step::External(claim) => Some(claim.command.as_str()),
                _ => None,
            }),
            Proof::NonTermination(Refutation { witness: Witness::External(claim), .. }) => Some(&claim.command),
            Proof::NonTermination(_) => None,
        }
    }

    /// Replays the proof on `problem`, and gives what each step or reduction did.
    pub(crate) fn replay(&self, problem: &Problem, meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
        match self {
            Proof::Termination(steps) => check_steps(problem, steps, meter),
            Proof::NonTermination(refutation) => check_refutation(problem, refutation, meter),
        }
    }
}

fn check_refutation(problem: &Problem, refutation: &Refutation, meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
    let mut problem = problem.clone();
    let mut stages = Vec::new();
    for (index, reduction) in refutation.reductions.iter().enumerate() {
        let reduced = reduction.apply(&problem, meter).map_err(|r| r.within(&format!("reduction {}", index + 1)))?;
        stages.push(Stage {
            goal: std::mem::replace(&mut problem, reduced.clone()).into(),
            subgoals: vec![reduced.into()],
        });
    }
    let rules = Rules::new(&problem, &refutation.lemmas, meter).map_err(|rejection| rejection.within("lemmas"))?;
    refutation.witness.check(&rules, meter).map_err(|rejection| rejection.within("witness"))?;
    Ok(stages)
}
