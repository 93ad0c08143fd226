//! Self-stabilisation of protocols on rings of processes.
//!
//! ```
//! use cycterm_lib::ring::{Fairness, Fault, Question, Settings, decide};
//!
//! let text = "var x: bool   if x != left.x then x := left.x   legitimate: all x = left.x";
//! let outcome = decide(Question::read(text, &Settings::default())?, &Default::default())?;
//! assert_eq!(outcome.ring_fault(), Some((3, Fault::Livelock)));
//!
//! let mut settings = Settings::default();
//! (settings.fairness, settings.size) = (Some(Fairness::Random), Some(5));
//! let outcome = decide(Question::read(text, &settings)?, &Default::default())?;
//! assert_eq!(outcome.claim(), "YES at size 5 only (scheduler central, fairness random)");
//! # Ok::<(), cycterm_lib::Error>(())
//! ```

mod finding;

use cycterm_protocol::{Checker, Protocol};
pub use cycterm_protocol::{Defines, Fairness, Fault, Goal, ProtocolError, Scheduler, is_protocol};
use cycterm_search::Control;

use crate::{Certificate, Error, Options, Outcome};
use finding::AboutRing;

/// What is asked about a protocol, beyond what its text says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The one size to decide. With `None`, all allowed sizes are.
    pub size: Option<usize>,
    /// Other values for the protocol's constants.
    pub defines: Defines,
    /// Which processes move in one step. With `None`, the text says, or else it is the central scheduler.
    pub scheduler: Option<Scheduler>,
    /// Which endless runs count. With `None`, the text says, or else all do.
    pub fairness: Option<Fairness>,
}

/// A protocol, and at which sizes and under which scheduler it is asked whether it stabilises.
#[derive(Debug)]
pub struct Question {
    checker: Checker,
}

impl Question {
    /// Reads a protocol, as guarded commands or as tables in JSON.
    pub fn read(text: impl AsRef<[u8]>, settings: &Settings) -> Result<Question, Error> {
        let mut protocol = cycterm_protocol::read_for(text.as_ref(), &settings.defines, settings.size)?;
        let mut asked = protocol.question();
        asked.scheduler = settings.scheduler.unwrap_or(asked.scheduler);
        asked.fairness = settings.fairness.unwrap_or(asked.fairness);
        if asked != protocol.question() {
            protocol = protocol.asking(asked)?;
        }
        Ok(Question { checker: Checker::new(protocol, settings.size)? })
    }

    /// The protocol as tables.
    pub fn protocol(&self) -> &Protocol {
        self.checker.protocol()
    }
}

/// Searches for a proof that the protocol stabilises, or for the least ring on which it fails, and checks it.
/// Of the options, the limits on time, cores and memory apply, and the control.
pub fn decide(question: Question, options: &Options) -> Result<Outcome, Error> {
    let (protocol, sizes) = (question.protocol().clone(), question.checker.sizes());
    let report = options.run(|options| cycterm_ring::verify(question.checker, options))?;
    let mut outcome = Outcome::new(AboutRing::new(report.outcome, &protocol, sizes));
    (outcome.warnings, outcome.techniques, outcome.check_time) =
        (report.warnings, report.techniques, report.check_time);
    Ok(outcome)
}

/// Checks that a certificate settles this very question. If not, it is [`Error::Rejected`].
pub fn check(question: &Question, certificate: Certificate, control: &Control) -> Result<Outcome, Error> {
    let (outcome, asked) = (check_at_its_sizes(question, certificate, control)?, question.checker.sizes());
    let Some(own) = outcome.ring_verified().map(|verified| verified.sizes()) else { return Ok(outcome) };
    // A certificate of version 1 leaves out the sizes below the widest window, so a YES needs a look at those.
    let is_enough = || match outcome.ring_fault() {
        Some(_) => Ok(true),
        None => (question.checker.survey(own.from - 1, &|| control.is_cancelled()))
            .map(|surveys| surveys.iter().all(|survey| survey.faults.is_empty())),
    };
    if own == asked || (own.step > 0 && asked.step > 0 && is_enough()?) {
        return Ok(outcome);
    }
    Err(Error::invalid(format!("the certificate is for size {own}, not for size {asked}")))
}

/// As [`check`], but for the sizes that the certificate chooses. [`Outcome::claim`] then names them.
#[doc(hidden)]
pub fn check_at_its_sizes(question: &Question, certificate: Certificate, control: &Control) -> Result<Outcome, Error> {
    check_stored(Some(question), certificate.about_ring()?, control)
}

pub(crate) fn check_stored(
    question: Option<&Question>,
    certificate: cycterm_protocol::Certificate,
    control: &Control,
) -> Result<Outcome, Error> {
    let verified = certificate.check_until(question.map(Question::protocol), &|| control.is_cancelled())?;
    let allowed = question.map_or(verified.protocol(), Question::protocol).sizes();
    Ok(Outcome::new(AboutRing::settled(verified.into(), allowed)))
}
