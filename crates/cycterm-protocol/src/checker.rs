//! The checker: it replays a proof on a protocol and believes nothing else.

use std::sync::{Arc, Mutex, OnceLock};

use cycterm_proof::{Answer, Meter, Rejection};

use crate::livelock::{Argument, Stage};
use crate::rules::behaviour::Seen;
use crate::rules::closure;
use crate::rules::run::Run;
use crate::rules::survey::{self, Survey};
use crate::{Behaviour, Goal, MAX_SIZE, Proof, Protocol, ProtocolError, Sizes, Warning};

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
    /// A checker for the protocol's [question](Protocol::question) at the given size, which must be an
    /// allowed one, or else at all.
    pub fn new(protocol: Protocol, size: Option<usize>) -> Result<Checker, ProtocolError> {
        let (question, allowed) = (protocol.question, protocol.sizes());
        let protocol = protocol.asking(question)?;
        let sizes = match size {
            None => allowed,
            Some(size) if size > MAX_SIZE => {
                return Err(ProtocolError::new(format!("a single size may be at most {MAX_SIZE}")));
            }
            Some(size) if allowed.contains(size) => Sizes::new(size, 0, None),
            Some(size) => {
                return Err(ProtocolError::new(format!("{size} is not among the allowed sizes, {allowed}")));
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

    /// The tables and sizes that an [`Argument`] is about: the single size in question, or else the general ones.
    pub fn general(&self) -> (&Protocol, Sizes) {
        general(&self.protocol, self.sizes)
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
        let (meter, mut found) = (&mut Meter::new(Meter::LIMIT, interrupted), None);
        let special = self.protocol.special.iter().filter(|_| self.sizes.step > 0).map(|part| (part, part.sizes));
        for (tables, sizes) in special.chain([self.general()]) {
            if found.is_none() {
                found = closure::escape_or_deadlock(tables, sizes, meter)?;
            }
        }
        Ok(self.escape_or_deadlock.get_or_init(|| found).clone())
    }

    /// Checks that an argument leaves no fault at the general sizes below `bound`. Without a bound,
    /// it also looks at their legitimate rings.
    fn check_argument(
        &self,
        argument: &Argument,
        bound: Option<usize>,
        interrupted: &dyn Fn() -> bool,
    ) -> Result<(Vec<Stage>, Seen), Rejection> {
        let (given, sizes) = self.general();
        let meter = || Meter::new(Meter::LIMIT, interrupted);
        let simpler = argument.simpler.as_ref().map(|simpler| simpler.check(given, sizes, &mut meter())).transpose()?;
        let tables = simpler.as_ref().unwrap_or(given);
        let stages = argument.check(given, tables, sizes, &mut meter())?;
        let fault = match simpler {
            Some(_) => closure::escape_or_deadlock(tables, sizes, &mut meter())?,
            None => self.escape_or_deadlock(interrupted)?,
        };
        is_clean(fault.iter(), bound)?;
        let stabilises = given.question.goal == Goal::Stabilise;
        if !stabilises && argument.needs_closure() {
            let escape = closure::escape(tables, sizes, &mut meter())?;
            is_clean(escape.iter(), bound).map_err(|_| {
                Rejection::Invalid(
                    "the argument needs that no step leaves the legitimate rings, and one does".to_owned(),
                )
            })?;
        }
        let same = if stabilises { tables } else { given };
        Ok((stages, if bound.is_none() { Seen::at(same, sizes, &mut meter())? } else { Seen::default() }))
    }

    /// Checks that `proof` settles the question, and asks now and then whether it is `interrupted`.
    pub fn check(&self, proof: Proof, interrupted: &dyn Fn() -> bool) -> Result<Verified, Rejection> {
        let meter = &mut Meter::new(Meter::LIMIT, interrupted);
        if let Some(run) = &proof.failure {
            require!(self.sizes.contains(run.size()), "the size {} is not in question", run.size());
            run.check(&self.protocol, meter)?;
        }
        let bound = proof.failure.as_ref().map(Run::size);
        let surveys = self.survey(proof.searched, interrupted)?;
        is_clean(surveys.iter().flat_map(|survey| &survey.faults), bound)?;
        let argued = proof.argument.as_ref().map(|argument| self.check_argument(argument, bound, interrupted));
        let (stages, seen) = argued.transpose()?.unwrap_or_default();
        let is_argued = |size: usize| proof.argument.is_some() && self.general().1.contains(size);
        let unsearched = self.sizes.iter().nth(surveys.len()).filter(|&size| !is_argued(size));
        let open = unsearched.filter(|&size| bound.is_none_or(|bound| size < bound));
        if let (Some(size), None) = (open, bound) {
            return Err(Rejection::Invalid(format!("nothing is shown about size {size}")));
        }
        let behaviour =
            bound.is_none().then(|| Behaviour::of(surveys.iter().map(|survey| &survey.seen).chain([&seen])));
        Ok(Verified {
            protocol: Arc::clone(&self.protocol),
            sizes: self.sizes,
            proof,
            surveys,
            stages,
            open,
            behaviour,
            warnings: OnceLock::new(),
        })
    }
}

fn general(protocol: &Protocol, sizes: Sizes) -> (&Protocol, Sizes) {
    if sizes.step == 0 { (protocol.at(sizes.from), sizes) } else { (protocol, protocol.sizes) }
}

/// Rejects a fault at a size below the bound, or at any if there is none.
fn is_clean<'a>(mut faults: impl Iterator<Item = &'a Run>, bound: Option<usize>) -> Result<(), Rejection> {
    match faults.find(|run| bound.is_none_or(|bound| run.size() < bound)) {
        Some(run) => Err(Rejection::Invalid(format!("the protocol fails at size {}: {}", run.size(), run.fault))),
        None => Ok(()),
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
    behaviour: Option<Behaviour>,
    warnings: OnceLock<Vec<Warning>>,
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

    /// The tables and sizes that the argument of the proof is about.
    pub fn general(&self) -> (&Protocol, Sizes) {
        general(&self.protocol, self.sizes)
    }

    /// After YES, what the legitimate rings of the sizes in question do.
    pub fn behaviour(&self) -> Option<&Behaviour> {
        self.behaviour.as_ref()
    }

    /// The [reasons to doubt](crate::warnings) that the question is the one that was meant.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.get_or_init(|| crate::warnings(&self.protocol, self.sizes))
    }

    /// The accepted proof.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// Whether the protocol meets its goal at all sizes in question.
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
