//! `cycterm check`.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use cycterm_core::MAX_FILE_BYTES;
use cycterm_lib::{Control, Error, Outcome};

use super::confirm::{INVALID, confirm};
use super::outcome::note_ring_warnings;
use crate::cli::Check;
use crate::input;
use crate::output::print;
use crate::signals::end_with_parent;

const RESTS_ON_EXTERNAL_PROVER: u8 = 3;

/// The line for a rejection. A certificate may have any names, and none may steer the terminal.
pub fn invalid(rejection: impl ToString) -> String {
    format!("INVALID: {}", rejection.to_string().replace(char::is_control, "?"))
}

pub fn check(arguments: &Check) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let (verdict, code) = match checked(arguments)? {
        Err(rejection) => (invalid(rejection), INVALID),
        Ok(outcome) if arguments.confirming.coq => {
            note_ring_warnings(&outcome);
            return confirm(outcome.coq_script().ok_or(Error::NoProof)?, &outcome.coq_claim(), arguments, start);
        }
        Ok(outcome) => match (outcome.claim(), outcome.external_prover()) {
            (claim, Some(command)) => (
                format!("UNCHECKED: {claim}, on the word of the external prover {command:?}"),
                RESTS_ON_EXTERNAL_PROVER,
            ),
            (claim, None) => {
                let warnings = outcome.ring_warnings().into_iter().map(|warning| format!("\nWarning: {warning}."));
                (format!("VALID: {claim}{}", String::from_iter(warnings)), 0)
            }
        },
    };
    print(&format!("{verdict}\n"))?;
    Ok(ExitCode::from(code))
}

/// The outer error is bad input, and the inner one a rejection.
fn checked(arguments: &Check) -> Result<Result<Outcome, Error>> {
    let (bytes, options) =
        (input::bytes(&arguments.problem, MAX_FILE_BYTES)?, arguments.reading.options(arguments.mode));
    let certificate = input::certificate(&arguments.certificate)?;
    if let Err(rejection) = certificate.require_kind_of(&bytes, &options) {
        return Ok(Err(rejection));
    }
    if certificate.is_about_ring() {
        return super::ring::check(&bytes, certificate, arguments);
    }
    arguments.asking.require_none()?;
    let mut rules = input::parse(Some(&arguments.problem), &bytes, &options)?;
    if let Some(seed) = arguments.disguise {
        rules = rules.disguised(seed);
    }
    Ok(cycterm_lib::check(&rules, certificate, &Control::default()))
}
