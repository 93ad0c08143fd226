//! The checker: it replays a proof on a protocol and believes nothing else.

use std::sync::{Arc, Mutex, OnceLock};

use cycterm_proof::{Answer, Meter, Rejection};

use crate::livelock::Stage;
use crate::rules::closure;
use crate::rules::run::Run;
use crate::rules::survey::{self, Survey};
use crate::{MAX_SIZE, Proof, Protocol, ProtocolError, Sizes};

/// The work allowed for the surveys of all sizes together: about a minute.
const SURVEY_LIMIT: u64 = 4 * Meter::LIMIT;

/// Checks proofs about one question: a protocol at all its sizes, or at one. It remembers what it
/// has decided by itself, so a search can ask it first, and the check of the proof costs no more.
#[derive(Debug)]
pub struct Checker {
    protocol: Arc<Protocol>,
    sizes: Sizes,
    /// The surveys of the first sizes, and the work that is left for further ones.
    surveys: Mutex<(Vec<Survey>, u64)>,
    escape_or_deadlock: OnceLock<Option<Run>>,
}

impl Checker {
    /// A checker for the given size, which must be an allowed one, or else for all.
    pub fn new(protocol: Protocol, size: Option<usize>) -> Result<Checker, ProtocolError> {
        let sizes = match size {
            None => protocol.sizes,
            Some(size) if size > MAX_SIZE => {
                return Err(ProtocolError::new(format!("a single size may be at most {MAX_SIZE}")));
            }
            Some(size) if protocol.sizes.contains(size) => Sizes { from: size, step: 0 },
            Some(size) => {
                return Err(ProtocolError::new(format!("{size} is not among the allowed sizes, {}", protocol.sizes)));
            }
        };
        let surveys = Mutex::new((Vec::new(), SURVEY_LIMIT));
        Ok(Checker { protocol: Arc::new(protocol), sizes, surveys, escape_or_deadlock: OnceLock::new() })
    }

    /// The protocol.
    pub fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    /// The sizes in question.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// Surveys the sizes in question up to `largest`. Where there are several, it ends at the first fault.
    pub fn survey(&self, largest: usize, interrupted: &dyn Fn() -> bool) -> Result<Vec<Survey>, Rejection> {
        let known = || self.surveys.lock().expect("nothing panics under this lock");
        let (mut surveys, mut work) = known().clone();
        for size in self.sizes.iter().skip(surveys.len()).take_while(|&size| size <= largest) {
            if surveys.last().is_some_and(|survey| !survey.faults.is_empty()) {
                break;
            }
            let mut meter = Meter::new(work, interrupted);
            surveys.push(survey::survey(&self.protocol, size, self.sizes.step == 0, &mut meter)?);
            work = meter.remaining();
            *known() = (surveys.clone(), work);
        }
        surveys.retain(|survey| survey.size <= largest);
        Ok(surveys)
    }

    /// An escape or a deadlock at the least size in question that has one.
    pub fn escape_or_deadlock(&self, interrupted: &dyn Fn() -> bool) -> Result<Option<Run>, Rejection> {
        if let Some(known) = self.escape_or_deadlock.get() {
            return Ok(known.clone());
        }
        let found =
            closure::escape_or_deadlock(&self.protocol, self.sizes, &mut Meter::new(Meter::LIMIT, interrupted))?;
        Ok(self.escape_or_deadlock.get_or_init(|| found).clone())
    }

    /// Checks that `proof` settles the question, and asks now and then whether it is `interrupted`.
    pub fn check(&self, proof: Proof, interrupted: &dyn Fn() -> bool) -> Result<Verified, Rejection> {
        let meter = &mut Meter::new(Meter::LIMIT, interrupted);
        if let Some(run) = &proof.failure {
            require!(self.sizes.contains(run.size()), "the size {} is not in question", run.size());
            run.check(&self.protocol, meter)?;
        }
        let is_claimed_clean = |size: usize| proof.failure.as_ref().is_none_or(|run| size < run.size());
        let surveys = self.survey(proof.searched, interrupted)?;
        let mut faults: Vec<Run> = surveys.iter().flat_map(|survey| survey.faults.clone()).collect();
        let mut stages = Vec::new();
        if let Some(argument) = &proof.argument {
            stages = argument.check(&self.protocol, self.sizes, meter)?;
            faults.extend(self.escape_or_deadlock(interrupted)?);
        }
        if let Some(run) = faults.iter().find(|run| is_claimed_clean(run.size())) {
            return Err(Rejection::Invalid(format!("the protocol fails at size {}: {}", run.size(), run.fault)));
        }
        let unsearched = self.sizes.iter().nth(surveys.len()).filter(|_| proof.argument.is_none());
        let open = unsearched.filter(|&size| is_claimed_clean(size));
        if let (Some(size), None) = (open, &proof.failure) {
            return Err(Rejection::Invalid(format!("nothing is shown about size {size}")));
        }
        Ok(Verified { protocol: Arc::clone(&self.protocol), sizes: self.sizes, proof, surveys, stages, open })
    }
}

/// A question with a proof that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Verified {
    protocol: Arc<Protocol>,
    sizes: Sizes,
    proof: Proof,
    surveys: Vec<Survey>,
    stages: Vec<Stage>,
    open: Option<usize>,
}

impl Verified {
    /// The protocol.
    pub fn protocol(&self) -> &Protocol {
        &self.protocol
    }

    /// The sizes in question.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The accepted proof.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// Whether the protocol stabilises at all sizes in question.
    pub fn answer(&self) -> Answer {
        if self.proof.failure.is_some() { Answer::No } else { Answer::Yes }
    }

    /// After NO, the least smaller size about which nothing is shown. With none, the run's size is the least.
    pub fn first_open_size(&self) -> Option<usize> {
        self.open
    }

    /// What the checker found at the sizes that it searched.
    pub fn surveys(&self) -> &[Survey] {
        &self.surveys
    }

    /// What each step of the argument against livelocks left.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }
}
