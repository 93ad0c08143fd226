//! The checker: it replays a proof on a problem and believes nothing else.

use cycterm_core::{Problem, Rule};

use crate::meter::require;
use crate::witness::{Rules, Witness};
use crate::{Answer, Goal, Meter, Proof, Refutation, Rejection, Step};

/// A problem with a proof that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Verified {
    problem: Problem,
    proof: Proof,
    stages: Vec<Stage>,
}

/// What a step of a termination proof, or a reduction of a refutation, did.
#[derive(Clone, Debug)]
pub struct Stage {
    /// The goal that it was applied to.
    pub goal: Goal,
    /// What it left, including goals without a strict rule, which need no further step.
    pub subgoals: Vec<Goal>,
}

impl Verified {
    /// The problem that is settled.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The accepted proof.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// What the proof shows.
    pub fn answer(&self) -> Answer {
        self.proof.answer()
    }

    /// One stage for each step or reduction, as the checker computed it.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The command of an external prover on whose word the proof rests, if there is one. The
    /// answer is then unchecked: all but that prover's claim has been confirmed.
    pub fn external_prover(&self) -> Option<&str> {
        match &self.proof {
            Proof::Termination(steps) => steps.iter().find_map(|step| match step {
                Step::External { command } => Some(command.as_str()),
                _ => None,
            }),
            Proof::NonTermination(Refutation { witness: Witness::External { command }, .. }) => Some(command),
            Proof::NonTermination(_) => None,
        }
    }
}

/// Checks that `proof` settles `problem`.
pub fn check(problem: &Problem, proof: Proof) -> Result<Verified, Rejection> {
    check_with(problem, proof, &mut Meter::default())
}

/// [`check`] with a bound on the work of the caller's choice.
pub fn check_with(problem: &Problem, proof: Proof, meter: &mut Meter) -> Result<Verified, Rejection> {
    require_known_symbols(problem)?;
    let stages = match &proof {
        Proof::Termination(steps) => check_termination(problem, steps, meter)?,
        Proof::NonTermination(refutation) => check_refutation(problem, refutation, meter)?,
    };
    Ok(Verified { problem: problem.clone(), proof, stages })
}

pub(crate) fn require_known_symbols(problem: &Problem) -> Result<(), Rejection> {
    let mut symbols = problem.rules.iter().flat_map(Rule::symbols);
    require!(symbols.all(|a| a.index() < problem.alphabet.len()), "a rule has a symbol outside the alphabet");
    Ok(())
}

pub(crate) fn check_termination(problem: &Problem, steps: &[Step], meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
    let is_open = |goal: &Goal| goal.problem.has_strict_rule();
    let mut open: Vec<Goal> = Some(Goal::from(problem.clone())).filter(is_open).into_iter().collect();
    let mut stages = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let place = format!("step {}", index + 1);
        let goal = open.pop().ok_or_else(|| Rejection::Invalid(format!("{place}: nothing is left to show")))?;
        let subgoals = step.subgoals(&goal, meter).map_err(|rejection| within(&place, rejection))?;
        open.extend(subgoals.iter().rev().filter(|goal| is_open(goal)).cloned());
        stages.push(Stage { goal, subgoals });
    }
    require!(open.is_empty(), "strict rules remain after the last step");
    Ok(stages)
}

fn check_refutation(problem: &Problem, refutation: &Refutation, meter: &mut Meter) -> Result<Vec<Stage>, Rejection> {
    let mut problem = problem.clone();
    let mut stages = Vec::new();
    for (index, reduction) in refutation.reductions.iter().enumerate() {
        let reduced = reduction.apply(&problem, meter).map_err(|r| within(&format!("reduction {}", index + 1), r))?;
        stages.push(Stage {
            goal: std::mem::replace(&mut problem, reduced.clone()).into(),
            subgoals: vec![reduced.into()],
        });
    }
    let rules = Rules::new(&problem, &refutation.lemmas, meter).map_err(|rejection| within("lemmas", rejection))?;
    refutation.witness.check(&rules, meter).map_err(|rejection| within("witness", rejection))?;
    Ok(stages)
}

fn within(place: &str, rejection: Rejection) -> Rejection {
    match rejection {
        Rejection::Invalid(reason) => Rejection::Invalid(format!("{place}: {reason}")),
        other => other,
    }
}
