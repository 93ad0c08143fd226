//! `cycterm batch`: many problems, each in a process of its own.

mod journal;
mod problems;
mod runner;

use std::process::ExitCode;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::Batch;
use crate::output::print;
use crate::render;
use crate::report::{Known, Summary};
use journal::Journal;

pub fn run(arguments: &Batch) -> Result<ExitCode> {
    // Bad options and tables are refused before the first problem, not after the last.
    arguments.search.options()?;
    let known = arguments.known.as_deref().map(Known::read).transpose()?;
    let mut problems = problems::find(&arguments.paths, arguments.shard)?;
    let mut journal = Journal::open(&arguments.out, &arguments.search, arguments.retry)?;
    problems.retain(|problem| !journal.is_done(&problem.name));

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, about {eta} left  {wide_msg}")?;
    let bar = ProgressBar::new(problems.len() as u64).with_style(style);
    for problem in &problems {
        bar.set_message(problem.name.clone());
        journal.append(&runner::run(problem, arguments)?)?;
        bar.inc(1);
    }
    bar.finish_and_clear();

    let mut summary = Summary::default();
    journal.close(|row| summary.add(&row, known.as_ref()))?;
    print(&render::text(&summary.document()))?;
    Ok(if summary.has_conflicts() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
