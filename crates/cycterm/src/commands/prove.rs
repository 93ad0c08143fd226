//! `cycterm prove`.

use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use cycterm_search::Outcome;
use indicatif::ProgressBar;

use crate::cli::{ProofFormat, Prove, Search};
use crate::output::{ensure_writable, note, print, write_whole};
use crate::presentation::Remarks;
use crate::presentation::maybe::{Place, advice};
use crate::results::Stats;
use crate::signals::{INTERRUPTED, cancel_on_signal, end_with_parent};
use crate::{disguise, input, presentation};

/// A search that is quicker than this shows no progress.
const QUIET: Duration = Duration::from_millis(700);

pub fn prove(arguments: &Prove) -> Result<ExitCode> {
    let start = Instant::now();
    if arguments.end_with_parent {
        end_with_parent();
    }
    let is_for_coq = arguments.proof.format == ProofFormat::Coq;
    ensure!(!is_for_coq || arguments.search.backend.is_none(), "Coq cannot confirm the answers of a --backend");
    let mut options =
        Search { certified: arguments.search.certified || is_for_coq, ..arguments.search.clone() }.options()?;
    let input = input::problem(&arguments.source, &arguments.search.reading.options(arguments.search.mode))?;
    let mut remarks = Remarks::of(&input);
    let mut problem = input.problem;
    if let Some(seed) = arguments.search.disguise {
        problem = disguise::disguised(&problem, seed);
        // The symbols that the notes speak of have other names now.
        remarks.notes.clear();
    }
    [&arguments.certificate, &arguments.proof.output]
        .into_iter()
        .flatten()
        .try_for_each(|path| ensure_writable(path))?;
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());

    let left = || format!(", {} of {} rules left", options.control.rules_left(), problem.rules.len());
    let report = with_progress(options.timeout, left, || cycterm_search::prove(&problem, &options));
    if options.control.is_cancelled() {
        note("interrupted");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    report.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    remarks.advice = advice(&problem, &options, &report, Place::Terminal);
    let stored = match (&arguments.certificate, &report.outcome) {
        (Some(path), Outcome::Settled(verified)) => {
            write_whole(path, &(remarks.certificate(verified).to_json() + "\n"))
        }
        (Some(path), Outcome::Open { .. }) => {
            warn_of_no_proof(path);
            Ok(())
        }
        (None, _) => Ok(()),
    };
    // The answer comes first, so that it is out even if a file cannot be stored.
    let placed = |warning| input::placed(arguments.source.file.as_deref(), warning);
    let stats = Stats::of(&report, input.warnings.iter().map(placed).collect());
    print(&format!("{}\n", stats.answer))?;
    let proof = presentation::outcome(&report.outcome, &remarks, arguments.proof.format)?;
    if stats.unchecked && arguments.proof.output.is_some() {
        note("warning: this answer is UNCHECKED: it rests on the word of the external prover");
    }
    match &arguments.proof.output {
        // Coq would accept a file that proves nothing.
        Some(path) if is_for_coq && !stats.answer.is_settled() => warn_of_no_proof(path),
        _ => presentation::deliver(&proof, &arguments.proof)?,
    }
    stored?;
    if arguments.stats {
        note(serde_json::to_string(&stats)?);
    }
    Ok(ExitCode::SUCCESS)
}

pub fn warn_of_no_proof(path: &Path) {
    note(format_args!("warning: there is no proof, so {} is not written", path.display()));
}

/// Runs a search, and shows on a terminal the time that it has used and some `detail`.
pub fn with_progress<T>(limit: Duration, detail: impl Fn() -> String + Send, search: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return search();
    }
    let (running, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let start = Instant::now();
            let bar = ProgressBar::new_spinner();
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                if start.elapsed() > QUIET {
                    let (used, limit) = (start.elapsed().as_secs(), limit.as_secs_f64());
                    bar.set_message(format!("{used} of {limit:.0} s{}", detail()));
                    bar.tick();
                }
            }
            bar.finish_and_clear();
        });
        let report = search();
        drop(running);
        report
    })
}
