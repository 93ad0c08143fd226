//! `cycterm check --coq`: what follows once the checker has accepted a proof.

use std::cell::Cell;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, bail};
use cycterm_coq::{Coq, CoqError, Script, Unsupported};
use cycterm_lib::Control;

use crate::cli::Check;
use crate::output::{note, print};
use crate::process::largest_child_kib;
use crate::results::{Confirmation, Verdict, memory_kib};
use crate::signals::{INTERRUPTED, cancel_on_signal};

/// The exit code for a proof that the checker or Coq rejects.
pub const INVALID: u8 = 1;
/// The exit code for a proof with a step that the Coq library lacks.
pub const UNSUPPORTED: u8 = 4;

/// Has Coq check `script`, which proves `claim`, and prints the verdict. The command began at `start`.
pub fn confirm(
    script: Result<Script, Unsupported>,
    claim: &str,
    arguments: &Check,
    start: Instant,
) -> Result<ExitCode> {
    let script = match script {
        Ok(script) => script,
        Err(lack) => return conclude(Confirmation::failed(Verdict::Unsupported, lack), claim, arguments, start),
    };
    let control = Control::default();
    cancel_on_signal(control.clone());
    let coq = Coq::find()?;

    let (before, is_compiling) = (Instant::now(), Cell::new(false));
    let on_compiling = |folder: Option<&Path>| {
        is_compiling.set(true);
        announce(folder);
    };
    let library = coq.library_for(&script, || control.is_cancelled(), on_compiling);
    // Compiling the library happens once, and is no part of the time for this proof.
    let start = if is_compiling.get() { start + before.elapsed() } else { start };
    let is_late = || arguments.confirming.coq_timeout.is_some_and(|limit| start.elapsed() > limit);
    let result = library.and_then(|library| library.confirm(&script, || control.is_cancelled() || is_late()));
    if control.is_cancelled() {
        note("interrupted");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    let confirmation = match result {
        Ok(()) => Confirmation::of(Verdict::Confirmed),
        Err(error @ CoqError::Rejected(_)) => Confirmation::failed(Verdict::Rejected, error),
        Err(CoqError::Stopped) => Confirmation::failed(Verdict::Unfinished, "Coq did not finish within --coq-timeout"),
        Err(error) => Confirmation::failed(Verdict::Unfinished, error),
    };
    conclude(Confirmation { version: Some(coq.version().to_owned()), ..confirmation }, claim, arguments, start)
}

fn announce(folder: Option<&Path>) {
    match folder {
        Some(folder) => {
            note(format_args!("note: compiling the Coq library into {}, which is done once", folder.display()))
        }
        None => note(
            "warning: the cache folder cannot be written, so the Coq library is compiled each time; set XDG_CACHE_HOME",
        ),
    }
}

fn conclude(mut confirmation: Confirmation, claim: &str, arguments: &Check, start: Instant) -> Result<ExitCode> {
    if arguments.stats {
        confirmation.seconds = start.elapsed().as_micros() as f64 / 1e6;
        confirmation.peak_memory_kib =
            memory_kib("self", "VmHWM:").zip(largest_child_kib()).map(|(own, coq)| own + coq);
        note(serde_json::to_string(&confirmation)?);
    }
    let (version, cause) = (confirmation.version.unwrap_or_default(), confirmation.message.unwrap_or_default());
    let (line, code) = match confirmation.verdict {
        Verdict::Confirmed => (format!("VALID: {claim}, confirmed by Coq {version}"), 0),
        Verdict::Rejected => (format!("INVALID: {cause}"), INVALID),
        Verdict::Unsupported => (format!("UNSUPPORTED: {cause}"), UNSUPPORTED),
        Verdict::Unfinished => bail!(cause),
    };
    print(&format!("{line}\n"))?;
    Ok(ExitCode::from(code))
}
