//! `cycterm ring`.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use cycterm_core::MAX_FILE_BYTES;
use cycterm_explain::protocol::headline;
use cycterm_protocol::{Certificate, Checker};
use cycterm_ring::Outcome;

use super::prove::{warn_of_no_proof, with_progress};
use crate::cli::Ring;
use crate::output::{ensure_writable, note, print, write_whole};
use crate::results::Stats;
use crate::signals::{INTERRUPTED, cancel_on_signal, end_with_parent};
use crate::{input, presentation};

pub fn ring(arguments: &Ring) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let bytes = match &arguments.file {
        Some(path) => input::bytes(path, MAX_FILE_BYTES)?,
        None => arguments.text.clone().unwrap_or_default().into_bytes(),
    };
    let protocol = input::protocol(arguments.file.as_deref(), &bytes, &arguments.constants.defines()?)?;
    let checker = Checker::new(protocol, arguments.size)?;
    [&arguments.certificate, &arguments.proof.output]
        .into_iter()
        .flatten()
        .try_for_each(|path| ensure_writable(path))?;
    let (mut options, sizes) = (arguments.options(), checker.sizes());
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());

    let report = with_progress(options.timeout, String::new, || cycterm_ring::verify(checker, &options));
    if options.control.is_cancelled() {
        note("interrupted");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    report.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    let stored = match (&arguments.certificate, &report.outcome) {
        (Some(path), Outcome::Settled(verified)) => {
            write_whole(path, &(Certificate::from(&**verified).to_json() + "\n"))
        }
        (Some(path), Outcome::Open { .. }) => {
            warn_of_no_proof(path);
            Ok(())
        }
        (None, _) => Ok(()),
    };
    // The answer comes first, so that it is out even if a file cannot be stored.
    let stats = Stats::of_protocol(&report);
    print(&format!("{}\n", stats.answer))?;
    if let (Some(_), Outcome::Settled(verified)) = (&arguments.proof.output, &report.outcome) {
        headline(verified).iter().try_for_each(|line| print(&format!("{line}\n")))?;
    }
    presentation::deliver(
        &presentation::ring::outcome(&report.outcome, sizes, arguments.proof.format)?,
        &arguments.proof,
    )?;
    stored?;
    if arguments.stats {
        note(serde_json::to_string(&stats)?);
    }
    Ok(ExitCode::SUCCESS)
}
