//! The checker: it replays a proof on a problem and believes nothing else.

use std::sync::OnceLock;

use cycterm_core::{Problem, Rule};

use crate::language::Proof;
use crate::meter::require;
use crate::{Answer, Meter, Rejection, Stage, version_1};

/// A problem with a proof that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Verified {
    problem: Problem,
    proof: Proof,
    stages: Vec<Stage>,
    in_version_1: OnceLock<Box<version_1::Proof>>,
}

impl Verified {
    /// Checks that `proof` settles `problem`, with the work that `meter` allows.
    pub fn new(problem: &Problem, proof: Proof, meter: &mut Meter) -> Result<Verified, Rejection> {
        require_known_symbols(problem)?;
        let stages = proof.replay(problem, meter)?;
        Ok(Verified { problem: problem.clone(), proof, stages, in_version_1: OnceLock::new() })
    }

    /// The problem that is settled.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The accepted proof.
    pub fn full_proof(&self) -> &Proof {
        &self.proof
    }

    /// The accepted proof in the closed types of format 1. A proof that has a later rule is given
    /// as one `External` claim of its answer; [`Verified::full_proof`] has it whole.
    pub fn proof(&self) -> &version_1::Proof {
        self.in_version_1.get_or_init(|| Box::new(version_1::Proof::nearest_to(self.proof.clone())))
    }

    /// What the proof shows.
    pub fn answer(&self) -> Answer {
        self.proof.answer()
    }

    /// One stage for each step or reduction of the full proof, as the checker computed it.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The command of an external prover on whose word the proof rests, if there is one. The
    /// answer is then unchecked: all but that prover's claim has been confirmed.
    pub fn external_prover(&self) -> Option<&str> {
        self.proof.external_prover()
    }
}

/// Checks that a proof of format 1 settles `problem`. [`Verified::new`] takes any proof.
pub fn check(problem: &Problem, proof: version_1::Proof) -> Result<Verified, Rejection> {
    check_with(problem, proof, &mut Meter::default())
}

/// [`check`] with a bound on the work of the caller's choice.
pub fn check_with(problem: &Problem, proof: version_1::Proof, meter: &mut Meter) -> Result<Verified, Rejection> {
    Verified::new(problem, proof.into(), meter)
}

pub(crate) fn require_known_symbols(problem: &Problem) -> Result<(), Rejection> {
    let mut symbols = problem.rules.iter().flat_map(Rule::symbols);
    require!(symbols.all(|a| a.index() < problem.alphabet.len()), "a rule has a symbol outside the alphabet");
    Ok(())
}
