//! `cycterm batch`: many problems, each in a process of its own.

mod confirming;
mod journal;
mod lock;
mod problems;
mod program;
mod progress;
mod runner;

use std::process::ExitCode;

use anyhow::{Context, Result};
use cycterm_explain::render;
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::Batch;
use crate::output::{note, print};
use crate::report::{Known, Summary};
use journal::Journal;
pub use problems::{Entry, find};
pub use progress::Progress;
pub use runner::{GRACE, kill_limit_mib};

pub fn run(arguments: &Batch) -> Result<ExitCode> {
    // Bad options and tables are refused before the first problem, not after the last.
    let work = &arguments.work;
    work.search.options()?;
    if work.confirming.coq {
        cycterm_coq::Coq::find()?;
    }
    let known = arguments.known.as_deref().map(Known::read).transpose()?;
    let mut problems = find(work)?;
    let (mut journal, progress) = Journal::open(&arguments.out, work)?;
    if let Some(folder) = &work.certificates {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    }
    let batch_size = problems.len();
    let strangers =
        progress.problems().count() - problems.iter().filter(|problem| progress.has_row(&problem.name)).count();
    if strangers > 0 {
        let out = arguments.out.display();
        note(format_args!(
            "warning: {out} has {strangers} rows that these paths do not name; a path spelled another way is another problem"
        ));
    }
    if let Some(shard) = arguments.shard {
        problems = shard.select(problems).collect();
    }
    problems.retain(|problem| !progress.is_done(problem));
    for problem in problems.iter().filter(|problem| progress.is_stale(problem)) {
        note(format_args!("warning: {} has changed since its row was written, and runs again", problem.name));
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, about {eta} left  {wide_msg}")?;
    let bar = ProgressBar::new(problems.len() as u64).with_style(style);
    for problem in &problems {
        bar.set_message(problem.name.clone());
        let row = match progress.awaiting_coq(problem) {
            Some(row) => confirming::confirm_kept(problem, row, work)?,
            None => runner::run(problem, arguments, batch_size)?,
        };
        journal.append(&row, progress.has_row(&problem.name))?;
        bar.inc(1);
    }
    bar.finish_and_clear();

    let mut summary = Summary::default();
    journal.close(|row| summary.add(&row, known.as_ref()))?;
    print(&render::text(&summary.document()))?;
    Ok(if summary.has_conflicts() || summary.has_rejections() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
