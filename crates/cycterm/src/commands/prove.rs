//! `cycterm prove`.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::outcome::Delivery;
use super::progress::with_progress;
use crate::cli::Prove;
use crate::input;
use crate::signals::{cancel_on_signal, end_with_parent};

pub fn prove(arguments: &Prove) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let (search, is_for_coq) = (&arguments.search, arguments.proof.format.is_for_coq());
    ensure!(!is_for_coq || search.backend.is_none(), "Coq cannot confirm the answers of a --backend");
    let mut options = search.options()?;
    options.certified |= is_for_coq;
    let mut rules = input::rules(&arguments.source, &search.reading.options(search.mode))?;
    if let Some(seed) = search.disguise {
        rules = rules.disguised(seed);
    }
    let delivery = Delivery::prepare(&arguments.proof, arguments.certificate.as_deref(), arguments.stats)?;
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());

    let left = || format!(", {} of {} rules left", options.control.rules_left(), rules.problem().rules.len());
    let outcome = with_progress(options.timeout, left, || cycterm_lib::prove(&rules, &options));
    let placed = |warning| input::placed(arguments.source.file.as_deref(), warning);
    delivery.deliver(outcome, rules.warnings().iter().map(placed).collect())
}
