//! `cycterm report`, and the summary that ends a batch.

mod comparison;
mod confirmations;
mod csv;
mod known;
mod listing;
mod proofs;
mod runs;
mod sources;
mod summary;
mod tables;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use cycterm_explain::document::Block;
use cycterm_explain::render;

use crate::cli::Report;
use crate::output::{ensure_writable, print, write_whole};
use crate::results::{Verdict, holds_results};
use comparison::Comparison;
pub use known::Known;
pub use summary::Summary;

/// How many problems that a run has gained, or lost, are named on a terminal or on paper.
const CHANGES_SHOWN: usize = 20;

pub fn run(arguments: &Report) -> Result<ExitCode> {
    let Report { html, latex, csv, problems_csv, plot, .. } = arguments;
    for path in [html, latex, csv, problems_csv, plot].into_iter().flatten() {
        ensure!(!holds_results(path), "{} holds results, and is not overwritten", path.display());
        ensure_writable(path)?;
    }
    let comparison = Comparison::new(sources::read(&arguments.results, &arguments.strip)?, arguments.within);
    let document = tables::document(&comparison, CHANGES_SHOWN);
    if let Some(path) = latex {
        write_whole(path, &render::latex(&document))?;
    }
    if let Some(path) = csv {
        write_whole(path, &tables::csv(&comparison)?)?;
    }
    if let Some(path) = problems_csv {
        write_whole(path, &listing::csv(&comparison)?)?;
    }
    if let Some(path) = plot {
        write_whole(path, &render::svg::cactus(&comparison.series()))?;
    }
    if let Some(path) = html {
        let mut page = tables::document(&comparison, usize::MAX);
        page.blocks.insert(1, Block::Plot(comparison.series()));
        page.heading("All problems");
        page.push(listing::links(&comparison, &mut proofs::Pages::beside(path))?);
        write_whole(path, &render::html::html(&page))?;
    }
    print(&render::text(&document))?;
    let has_rejections = comparison.rows().any(|row| row.verdict() == Some(Verdict::Rejected));
    Ok(if comparison.conflicts.is_empty() && !has_rejections { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
