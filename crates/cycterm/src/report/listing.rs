//! Every answer for every problem.

use anyhow::Result;
use cycterm_explain::document::Block;

use super::comparison::{Change, Comparison, answer_text};
use super::proofs::Pages;
use crate::results::Verdict;

/// A line for each problem and a column for each run, in which answers lead to their proofs.
pub fn links(comparison: &Comparison, pages: &mut Pages) -> Result<Block> {
    let mut rows = Vec::new();
    for problem in &comparison.problems {
        let mut cells = vec![(problem.clone(), None)];
        for run in &comparison.runs {
            cells.push(match run.rows.get(problem) {
                Some((row, file)) => {
                    let answer = comparison.answer(row);
                    let page = if answer.is_settled() { pages.write(row, &run.files[*file])? } else { None };
                    let is_confirmed = answer.is_settled() && row.verdict() == Some(Verdict::Confirmed);
                    let mark = if is_confirmed { " (Coq)" } else { "" };
                    (format!("{}{mark}, {:.2} s", answer_text(answer, row), row.seconds), page)
                }
                None => (String::new(), None),
            });
        }
        rows.push(cells);
    }
    pages.warn_of_missing();
    let header = ["problem".to_owned()].into_iter().chain(comparison.runs.iter().map(|run| run.name.clone())).collect();
    Ok(Block::Links { header, rows })
}

pub fn csv(comparison: &Comparison) -> Result<String> {
    let (mut lines, has_coq) = (Vec::new(), comparison.has_coq());
    for (family, problems) in comparison.families() {
        for (problem, run) in problems.iter().flat_map(|problem| comparison.runs.iter().map(move |run| (*problem, run)))
        {
            let Some((row, _)) = run.rows.get(problem) else { continue };
            let change = comparison.change(run, problem).map_or("", Change::name);
            let mut line = vec![
                problem.clone(),
                family.to_owned(),
                run.name.clone(),
                run.strategy().to_owned(),
                row.mode.to_string(),
                comparison.answer(row).to_string(),
                row.stats.unchecked.to_string(),
                row.seconds.to_string(),
                row.stats.peak_memory_kib.map(|kib| kib.to_string()).unwrap_or_default(),
                row.stats.techniques.join("; "),
                change.to_owned(),
                comparison.contested.contains(problem).to_string(),
                row.stats.messages.join("; "),
            ];
            if has_coq {
                line.push(row.verdict().map_or("", Verdict::name).to_owned());
                line.push(row.coq.as_ref().map(|coq| coq.seconds.to_string()).unwrap_or_default());
            }
            lines.push(line);
        }
    }
    let mut header = vec![
        "problem",
        "family",
        "run",
        "strategy",
        "mode",
        "answer",
        "unchecked",
        "seconds",
        "peak_memory_kib",
        "techniques",
        "change",
        "conflict",
        "messages",
    ];
    if has_coq {
        header.extend(["coq", "coq_seconds"]);
    }
    super::csv::csv(&header, lines)
}
