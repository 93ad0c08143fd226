//! `cycterm report`: files of results side by side.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;
use std::process::ExitCode;

use anyhow::{Context, Result};
use cycterm_core::Mode;

use super::known::conflict;
use crate::cli::Report;
use crate::document::{Block, Document, Series};
use crate::output::{note, print, write_whole};
use crate::render;
use crate::results::{Answer, for_each_row};

/// The rows of one file: each problem's mode, answer and time.
struct Run {
    name: String,
    rows: BTreeMap<String, (Mode, Answer, f64)>,
    unchecked: usize,
}

impl Run {
    fn label(&self) -> String {
        format!("{}{}", self.name, if self.unchecked > 0 { " (with unchecked answers)" } else { "" })
    }
}

pub fn run(arguments: &Report) -> Result<ExitCode> {
    let (mut runs, mut conflicts): (Vec<Run>, _) = (Vec::new(), Vec::new());
    for path in &arguments.results {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut run = Run { name, rows: BTreeMap::new(), unchecked: 0 };
        let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let is_torn = for_each_row(BufReader::new(file), &path.display().to_string(), |row, _| {
            run.unchecked += usize::from(row.stats.unchecked);
            let (mode, answer) = (row.mode, row.stats.answer);
            for other in runs.iter().chain([&run]) {
                if let Some(theirs) =
                    other.rows.get(&row.problem).filter(|theirs| conflict((mode, answer), (theirs.0, theirs.1)))
                {
                    conflicts.push(format!(
                        "CONFLICT for {}: {} in {}, but {answer} in {}",
                        row.problem,
                        theirs.1,
                        other.label(),
                        run.label()
                    ));
                }
            }
            run.rows.insert(row.problem, (mode, answer, row.seconds));
            Ok(())
        })?;
        if is_torn {
            note(format_args!("warning: the last row of {} is torn and is left out", path.display()));
        }
        if !runs.is_empty() && !runs.iter().any(|other| run.rows.keys().any(|problem| other.rows.contains_key(problem)))
        {
            note(format_args!(
                "warning: {} names no problem that the files before it name, so nothing is compared",
                path.display()
            ));
        }
        runs.push(run);
    }

    let mut document = Document { title: "Results".to_owned(), blocks: Vec::new() };
    document.push(Block::table(
        &["run", "problems", "YES", "NO", "MAYBE", "ERROR", "unchecked", "only here"],
        runs.iter().map(|run| counts(run, &runs)).collect(),
    ));
    conflicts.iter().for_each(|line| document.push(Block::Line(line.clone())));
    let series: Vec<Series> = runs.iter().map(series).collect();
    if let Some(path) = &arguments.plot {
        write_whole(path, &render::svg::cactus(&series))?;
    }
    document.push(Block::Plot(series));
    if let Some(path) = &arguments.html {
        write_whole(path, &render::html::html(&document))?;
    }
    print(&render::text(&document))?;
    Ok(if conflicts.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn counts(run: &Run, runs: &[Run]) -> Vec<String> {
    let with = |answer: Answer| run.rows.values().filter(|row| row.1 == answer).count();
    let solvers = |problem: &String| {
        runs.iter().filter(|other| other.rows.get(problem).is_some_and(|row| row.1.is_settled())).count()
    };
    let only_here = run.rows.iter().filter(|(problem, row)| row.1.is_settled() && solvers(problem) == 1).count();
    let numbers = [
        run.rows.len(),
        with(Answer::Yes),
        with(Answer::No),
        with(Answer::Maybe),
        with(Answer::Error),
        run.unchecked,
        only_here,
    ];
    std::iter::once(run.name.clone()).chain(numbers.map(|number| number.to_string())).collect()
}

fn series(run: &Run) -> Series {
    let mut seconds: Vec<f64> = run.rows.values().filter(|row| row.1.is_settled()).map(|row| row.2).collect();
    seconds.sort_by(f64::total_cmp);
    Series { name: run.label(), seconds }
}
