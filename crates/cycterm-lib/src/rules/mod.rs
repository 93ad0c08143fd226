//! Termination of rewrite rules.

mod disguise;
mod finding;
mod maybe;
mod pairs;

use std::str::FromStr;

use cycterm_core::{Problem, ReadOptions};
use cycterm_explain::Listing;
use cycterm_protocol::is_protocol;
use cycterm_search::Control;

use crate::{Certificate, Error, Options, Outcome};
use finding::{AboutRules, Remarks};

/// A termination problem, with what was assumed in reading it.
#[derive(Clone, Debug)]
pub struct Rules {
    problem: Problem,
    remarks: Remarks,
}

impl Rules {
    /// Reads rules in any format and any common encoding. The options also say whether they rewrite cycles or strings.
    pub fn read(text: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Rules, Error> {
        if is_refused_as_protocol(text.as_ref(), options) {
            return Err(Error::IsProtocol);
        }
        let parsed = cycterm_core::read_with(text.as_ref(), options)?;
        let warnings = parsed.warnings.iter().map(ToString::to_string).collect();
        Ok(Rules { problem: parsed.problem, remarks: Remarks { warnings, notes: parsed.notes } })
    }

    /// Whether some text reads as rules, and is no protocol.
    #[doc(hidden)]
    pub fn are_in(text: &[u8]) -> bool {
        let mut options = ReadOptions::default();
        options.orient = true;
        Rules::read(text, &options).is_ok_and(|rules| !rules.problem.rules.is_empty())
    }

    /// The rules, their symbols and their mode.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Places where the input may not say what its author meant. Show them to the user.
    pub fn warnings(&self) -> &[String] {
        &self.remarks.warnings
    }

    /// What the symbols mean that the reader has added, such as markers for the ends of a string.
    pub fn notes(&self) -> &[String] {
        &self.remarks.notes
    }

    /// The same problem with its symbols renamed and its rules shuffled, and mirrored if `seed` is odd.
    #[must_use]
    pub fn disguised(self, seed: u64) -> Rules {
        // The symbols that the notes speak of have other names now.
        Rules {
            problem: disguise::disguised(&self.problem, seed),
            remarks: Remarks { notes: Vec::new(), ..self.remarks },
        }
    }
}

/// Reads rules on cycles.
impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Rules, Error> {
        Rules::read(text, &ReadOptions::default())
    }
}

impl From<Problem> for Rules {
    fn from(problem: Problem) -> Rules {
        Rules { problem, remarks: Remarks::default() }
    }
}

pub(crate) fn is_refused_as_protocol(text: &[u8], options: &ReadOptions) -> bool {
    options.format.is_none() && is_protocol(text)
}

/// Searches for a proof that the rules terminate or that they do not, and checks it.
pub fn prove(rules: &Rules, options: &Options) -> Result<Outcome, Error> {
    options.validate(rules.problem.mode)?;
    let report = options.run(|options| cycterm_search::prove(&rules.problem, options))?;
    let advice = maybe::advice(&rules.problem, options, &report);
    let mut outcome = Outcome::new(AboutRules {
        outcome: report.outcome,
        remarks: rules.remarks.clone(),
        advice,
        listing: Listing::Summary,
    });
    (outcome.warnings, outcome.techniques, outcome.check_time) =
        (report.warnings, report.techniques, report.check_time);
    Ok(outcome)
}

/// Checks that a certificate settles these rules, in whatever order they are. If not, it is [`Error::Rejected`].
pub fn check(rules: &Rules, certificate: Certificate, control: &Control) -> Result<Outcome, Error> {
    certificate.check_rules(Some(rules), control)
}

pub(crate) fn check_stored(
    rules: Option<&Rules>,
    certificate: cycterm_proof::Certificate,
    control: &Control,
) -> Result<Outcome, Error> {
    let stored = || Remarks { warnings: certificate.warnings().to_vec(), notes: certificate.notes().to_vec() };
    let remarks = rules.map_or_else(stored, |rules| rules.remarks.clone());
    let verified = certificate.check_until(rules.map(Rules::problem), &|| control.is_cancelled())?;
    Ok(Outcome::new(AboutRules {
        outcome: cycterm_search::Outcome::Settled(verified),
        remarks,
        advice: Vec::new(),
        listing: Listing::Summary,
    }))
}
