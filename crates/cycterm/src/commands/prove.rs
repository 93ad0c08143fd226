//! `cycterm prove`.

use std::io::IsTerminal;
use std::process::ExitCode;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::Result;
use cycterm_core::Problem;
use cycterm_proof::Certificate;
use cycterm_search::{Control, Options, Outcome, Report};
use indicatif::ProgressBar;

use crate::cli::Prove;
use crate::output::{ensure_writable, note, print, write_whole};
use crate::results::{Answer, Stats};
use crate::{disguise, input, render};

/// The exit code that shells give to a command that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;
/// A search that is quicker than this shows no progress.
const QUIET: Duration = Duration::from_millis(700);

pub fn prove(arguments: &Prove) -> Result<ExitCode> {
    let start = Instant::now();
    let mut options = arguments.search.options()?;
    let mut problem = input::problem(&arguments.source)?.in_mode(arguments.search.mode);
    if let Some(seed) = arguments.search.disguise {
        problem = disguise::disguised(&problem, seed);
    }
    [&arguments.certificate, &arguments.proof.output]
        .into_iter()
        .flatten()
        .try_for_each(|path| ensure_writable(path))?;
    cancel_on_signal(options.control.clone());
    options.timeout = options.timeout.saturating_sub(start.elapsed());

    let report = search_with_progress(&problem, &options);
    if options.control.is_cancelled() {
        note("interrupted");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    report.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    let stored = match (&arguments.certificate, &report.outcome) {
        (Some(path), Outcome::Settled(verified)) => write_whole(path, &(Certificate::from(verified).to_json() + "\n")),
        (Some(path), Outcome::Open { .. }) => {
            note(format_args!("warning: there is no proof, so {} is not written", path.display()));
            Ok(())
        }
        (None, _) => Ok(()),
    };
    // The answer is printed even if its certificate could not be stored.
    let (answer, proof) = (Answer::of(&report.outcome), render::outcome(&report.outcome, arguments.proof.format)?);
    match &arguments.proof.output {
        Some(path) => {
            if Stats::of(&report).unchecked {
                note("warning: this answer is UNCHECKED: it rests on the word of the external prover");
            }
            print(&format!("{answer}\n")).and_then(|()| write_whole(path, &proof))?;
        }
        None => print(&format!("{answer}\n{proof}"))?,
    }
    stored?;
    if arguments.stats {
        note(serde_json::to_string(&Stats::of(&report))?);
    }
    Ok(ExitCode::SUCCESS)
}

/// The search gets a moment to end an external prover and remove its files.
fn cancel_on_signal(control: Control) {
    let installed = ctrlc::set_handler(move || {
        control.cancel();
        std::thread::sleep(Duration::from_millis(400));
        std::process::exit(INTERRUPTED.into());
    });
    if let Err(error) = installed {
        note(format_args!("warning: Ctrl-C will not end an external prover: {error}"));
    }
}

fn search_with_progress(problem: &Problem, options: &Options) -> Report {
    if !std::io::stderr().is_terminal() {
        return cycterm_search::prove(problem, options);
    }
    let (running, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let start = Instant::now();
            let bar = ProgressBar::new_spinner();
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                if start.elapsed() > QUIET {
                    let (used, limit) = (start.elapsed().as_secs(), options.timeout.as_secs_f64());
                    bar.set_message(format!(
                        "{used} of {limit:.0} s, {} of {} rules left",
                        options.control.rules_left(),
                        problem.rules.len()
                    ));
                    bar.tick();
                }
            }
            bar.finish_and_clear();
        });
        let report = cycterm_search::prove(problem, options);
        drop(running);
        report
    })
}
