//! The tables of a report: answers by run and by family, and problems gained and lost.

use anyhow::Result;
use cycterm_explain::document::{Block, Document};

use super::comparison::{Change, Comparison, Counts, answer_text};
use super::confirmations::Confirmations;
use super::runs::{ANY, Run};
use crate::results::Answer;

const COUNTS: [&str; 7] = ["problems", "YES", "NO", "MAYBE", "ERROR", "unchecked", "confirmed"];

/// The columns of counts. The last is there only if Coq was asked.
fn columns(comparison: &Comparison) -> &'static [&'static str] {
    &COUNTS[..COUNTS.len() - usize::from(!comparison.has_coq())]
}

fn line(labels: &[&str], counts: &Counts, columns: &[&str]) -> Vec<String> {
    let numbers = [counts.problems()].into_iter().chain(counts.answers).chain([counts.unchecked, counts.confirmed]);
    let numbers = numbers.take(columns.len()).map(|number| number.to_string());
    labels.iter().map(|&label| label.to_owned()).chain(numbers).collect()
}

/// The counts of each run that has some of the problems, and with several runs those of any.
fn tallies<'a>(comparison: &'a Comparison, problems: &[&String]) -> Vec<(Option<&'a Run>, Counts)> {
    let own = comparison.runs.iter().map(|run| (Some(run), comparison.counts(run, problems.iter().copied())));
    let any = (comparison.runs.len() > 1).then(|| (None, comparison.counts_of_any(problems.iter().copied())));
    own.filter(|(_, counts)| counts.problems() > 0).chain(any).collect()
}

fn name(run: Option<&Run>) -> &str {
    run.map_or(ANY, |run| &run.name)
}

/// All tables, with at most `shown` of the problems that one run has gained, as many lost, and
/// as many errors in all.
pub fn document(comparison: &Comparison, shown: usize) -> Document {
    let mut document = Document::titled("Results");
    let columns = columns(comparison);
    let alone: usize = comparison.runs.iter().map(|run| comparison.only_in(run)).sum();
    let total = |(run, counts): &(Option<&Run>, Counts)| {
        [line(&[name(*run)], counts, columns), vec![run.map_or(alone, |run| comparison.only_in(run)).to_string()]]
            .concat()
    };
    let totals = tallies(comparison, &comparison.problems.iter().collect::<Vec<_>>());
    document.push(Block::table(&[&["run"], columns, &["only here"]].concat(), totals.iter().map(total).collect()));
    comparison.conflicts.iter().for_each(|line| document.push(Block::Line(line.clone())));
    if let Some(limit) = comparison.within {
        document.say(format!("An answer that took over {} s counts as MAYBE.", limit.as_secs_f64()));
    }
    if comparison.runs.iter().any(|run| run.mode != comparison.mode) {
        document.say(
            "Runs are compared on cycles: of a run on strings, only NO counts for any, only here, gained and lost.",
        );
    }

    document.heading("Runs");
    let header = ["run", "strategy", "mode", "limit", "shards", "release", "other options"];
    document.push(Block::table(&header, comparison.runs.iter().map(setting).collect()));

    document.heading("By family");
    let mut rows = Vec::new();
    for (family, problems) in comparison.families() {
        rows.extend(
            tallies(comparison, &problems).iter().map(|(run, counts)| line(&[family, name(*run)], counts, columns)),
        );
    }
    document.push(Block::table(&[&["family", "run"], columns].concat(), rows));
    coq(comparison, shown, &mut document);
    changes(comparison, shown, &mut document);
    errors(comparison, shown, &mut document);
    document
}

fn coq(comparison: &Comparison, shown: usize, document: &mut Document) {
    let of = |run: &Run| {
        let mut confirmations = Confirmations::default();
        let rows = run.rows.values().map(|(row, _)| row);
        rows.filter(|row| comparison.answer(row).is_settled()).for_each(|row| confirmations.add(row));
        confirmations
    };
    let all: Vec<Confirmations> = comparison.runs.iter().map(of).collect();
    let names = comparison.runs.iter().map(|run| run.name.as_str());
    let runs: Vec<_> = names.zip(&all).filter(|(_, confirmations)| !confirmations.is_empty()).collect();
    if !runs.is_empty() {
        document.heading("Confirmed by Coq");
        Confirmations::describe(&runs, shown, document);
    }
}

/// The causes of errors, and the warnings about protocols, whose answers may be empty.
fn errors(comparison: &Comparison, shown: usize, document: &mut Document) {
    let rows =
        comparison.runs.iter().flat_map(|run| run.rows.iter().map(move |(problem, (row, _))| (run, problem, row)));
    let (errors, mut warned): (Vec<_>, Vec<_>) = rows.partition(|(_, _, row)| row.stats.answer == Answer::Error);
    warned.retain(|(_, _, row)| row.stats.question.is_some() && !row.stats.messages.is_empty());
    for (heading, rows) in [("Errors", errors), ("Warnings", warned)] {
        if !rows.is_empty() {
            document.heading(heading);
        }
        for (run, problem, row) in rows.iter().take(shown) {
            document.push(Block::Line(format!("{problem} in {}: {}", run.name, row.stats.messages.join("; "))));
        }
        point_to_the_rest(rows.len().saturating_sub(shown), document);
    }
}

fn point_to_the_rest(left_out: usize, document: &mut Document) {
    if left_out > 0 {
        document.say(format!("Another {left_out} are named by --html and --problems-csv."));
    }
}

fn setting(run: &Run) -> Vec<String> {
    let (least, greatest) = run.timeouts();
    let limit = if least == greatest { format!("{least} s") } else { format!("{least} to {greatest} s") };
    let shards = run.shards.first().map_or("-".to_owned(), |shard| format!("{} of {}", run.shards.len(), shard.count));
    let has_column = |option: &str| ["--mode=", "--strategy="].iter().any(|flag| option.starts_with(flag));
    let others: Vec<&str> = run.options.iter().map(String::as_str).filter(|option| !has_column(option)).collect();
    vec![
        run.name.clone(),
        run.strategy().to_owned(),
        run.mode.to_string(),
        limit,
        shards,
        run.release.clone(),
        others.join(" "),
    ]
}

fn changes(comparison: &Comparison, shown: usize, document: &mut Document) {
    let Some((first, others @ [_, ..])) = comparison.runs.split_first() else { return };
    let (mut counts, mut named, mut left_out) = (Vec::new(), Vec::new(), 0);
    for run in others {
        let shared = run.rows.keys().filter(|problem| first.rows.contains_key(*problem)).count();
        let mut count = vec![run.name.clone(), shared.to_string()];
        for change in [Change::Gained, Change::Lost] {
            let problems: Vec<&String> =
                run.rows.keys().filter(|problem| comparison.change(run, problem) == Some(change)).collect();
            count.push(problems.len().to_string());
            left_out += problems.len().saturating_sub(shown);
            for problem in problems.into_iter().take(shown) {
                let answers =
                    [first, run].map(|run| &run.rows[problem].0).map(|row| answer_text(comparison.answer(row), row));
                named.push(
                    [run.name.clone(), change.name().to_owned(), problem.clone()].into_iter().chain(answers).collect(),
                );
            }
        }
        counts.push(count);
    }
    document.heading(format!("Gained and lost against {}", first.name));
    document.push(Block::table(&["run", "problems in both", "gained", "lost"], counts));
    if !named.is_empty() {
        document.push(Block::table(&["run", "change", "problem", "before", "after"], named));
    }
    point_to_the_rest(left_out, document);
}

/// The counts by run and family. Those over all families come first, with the family `total`.
pub fn csv(comparison: &Comparison) -> Result<String> {
    let columns = columns(comparison);
    let groups = [("total", comparison.problems.iter().collect())].into_iter().chain(comparison.families());
    let mut rows = Vec::new();
    for (family, problems) in groups {
        for (run, counts) in tallies(comparison, &problems) {
            let mode = run.map_or(comparison.mode, |run| run.mode).to_string();
            rows.push(line(&[name(run), run.map_or(ANY, Run::strategy), &mode, family], &counts, columns));
        }
    }
    super::csv::csv(&[&["run", "strategy", "mode", "family"], columns].concat(), rows)
}
