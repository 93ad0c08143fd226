//! What Coq has said about the answers of a run, and what that has cost.

use cycterm_explain::document::{Block, Document};

use crate::results::{Row, Verdict};

/// The percentiles of time and memory that are shown.
const PERCENTILES: [(&str, usize); 3] = [("median", 50), ("99%", 99), ("most", 100)];

/// What is counted over the rows of a run.
#[derive(Default)]
pub struct Confirmations {
    answers: usize,
    /// The number of each verdict.
    verdicts: [usize; 4],
    seconds: Vec<f64>,
    mebibytes: Vec<f64>,
    /// A line for each proof that Coq was given and has not confirmed.
    failures: Vec<(Verdict, String)>,
}

impl Confirmations {
    /// Counts a row that has an answer.
    pub fn add(&mut self, row: &Row) {
        self.answers += 1;
        let Some(coq) = &row.coq else { return };
        self.verdicts[coq.verdict as usize] += 1;
        if coq.version.is_some() {
            self.seconds.push(coq.seconds);
            self.mebibytes.extend(coq.peak_memory_kib.map(|kib| kib as f64 / 1024.0));
        }
        if coq.verdict != Verdict::Confirmed {
            let cause = coq.message.as_deref().unwrap_or_default().replace(char::is_control, " ");
            self.failures.push((coq.verdict, format!("Not confirmed for {}: {cause}", row.problem)));
        }
    }

    pub fn has_rejections(&self) -> bool {
        self.verdicts[Verdict::Rejected as usize] > 0
    }

    /// Whether Coq was asked about no answer.
    pub fn is_empty(&self) -> bool {
        self.verdicts.iter().all(|&count| count == 0)
    }

    /// Adds a table with a column for each of `runs`, and at most `shown` of the failures of each.
    pub fn describe(runs: &[(&str, &Confirmations)], shown: usize, document: &mut Document) {
        let line = |label: String, cell: &dyn Fn(&Confirmations) -> String| -> Vec<String> {
            [label].into_iter().chain(runs.iter().map(|(_, run)| cell(run))).collect()
        };
        let mut rows = vec![line("answers".to_owned(), &|run| run.answers.to_string())];
        for verdict in Verdict::ALL {
            rows.push(line(verdict.name().to_owned(), &|run| run.verdicts[verdict as usize].to_string()));
        }
        for (name, percent) in PERCENTILES {
            rows.push(line(format!("seconds, {name}"), &|run| percentile(&run.seconds, percent, 2)));
        }
        for (name, percent) in PERCENTILES {
            rows.push(line(format!("MiB, {name}"), &|run| percentile(&run.mebibytes, percent, 0)));
        }
        let header: Vec<&str> = ["Coq"].into_iter().chain(runs.iter().map(|(name, _)| *name)).collect();
        document.push(Block::table(&header, rows));
        for (_, run) in runs {
            // A rejection is never crowded out by lesser failures.
            let mut failures: Vec<_> = run.failures.iter().collect();
            failures.sort();
            failures.into_iter().take(shown).for_each(|(_, line)| document.push(Block::Line(line.clone())));
        }
    }
}

/// The least of `values` that so many in a hundred do not exceed.
fn percentile(values: &[f64], percent: usize, decimals: usize) -> String {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let rank = (values.len() * percent).div_ceil(100);
    rank.checked_sub(1).map_or("-".to_owned(), |index| format!("{:.decimals$}", values[index]))
}

#[cfg(test)]
mod tests {
    use super::percentile;

    #[test]
    fn a_percentile_is_the_value_of_the_nearest_rank() {
        let values: Vec<f64> = (1..=201).rev().map(f64::from).collect();
        assert_eq!([50, 99, 100].map(|percent| percentile(&values, percent, 0)), ["101", "199", "201"]);
        assert_eq!(percentile(&[], 50, 0), "-");
    }
}
