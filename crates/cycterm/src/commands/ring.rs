//! `cycterm ring`, and the part of `cycterm check` that is about protocols.

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, anyhow};
use cycterm_core::MAX_FILE_BYTES;
use cycterm_lib::ring::{self, Question, Settings};
use cycterm_lib::{Certificate, Control, Error, Outcome, Rules};

use super::outcome::Delivery;
use super::progress::with_progress;
use crate::cli::{Check, Ring};
use crate::input;
use crate::signals::{cancel_on_signal, end_with_parent};

pub fn ring(arguments: &Ring) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let bytes = match &arguments.file {
        Some(path) => input::bytes(path, MAX_FILE_BYTES)?,
        None => arguments.text.clone().unwrap_or_default().into_bytes(),
    };
    let mut settings = arguments.asking.settings()?;
    settings.size = arguments.size;
    let question = read(arguments.file.as_deref(), &bytes, &settings)?;
    let delivery = Delivery::prepare(&arguments.proof, arguments.certificate.as_deref(), arguments.stats)?;
    let mut options = arguments.options();
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());
    delivery.deliver(with_progress(options.timeout, String::new, || ring::decide(question, &options)), Vec::new())
}

/// The outer error is bad input, and the inner one a rejection.
pub fn check(bytes: &[u8], certificate: Certificate, arguments: &Check) -> Result<Result<Outcome, Error>> {
    let (mut settings, control) = (arguments.asking.settings()?, Control::default());
    // A text with `N` is read for the one size that was asked, and may have no tables for all.
    settings.size = certificate.ring_size();
    let one_size = settings.size.and_then(|_| Question::read(bytes, &settings).ok());
    let checked = one_size.map(|question| ring::check(&question, certificate.clone(), &control));
    if let Some(Ok(outcome)) = checked {
        return Ok(Ok(outcome));
    }
    settings.size = None;
    match read(Some(&arguments.problem), bytes, &settings) {
        Ok(question) => Ok(ring::check_at_its_sizes(&question, certificate, &control)),
        Err(error) => checked.ok_or(error),
    }
}

fn read(file: Option<&Path>, bytes: &[u8], settings: &Settings) -> Result<Question> {
    Question::read(bytes, settings).map_err(|error| {
        let name = file.map_or_else(|| "the protocol".to_owned(), |_| input::name(file));
        let has_place = matches!(&error, Error::Protocol(error) if error.place.is_some());
        let hint = if Rules::are_in(bytes) { "; if these are rewrite rules, use `cycterm prove`" } else { "" };
        anyhow!("{name}{} {error}{hint}", if has_place { "," } else { ":" })
    })
}
