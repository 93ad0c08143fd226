//! What a file of results says is done, and whether a batch may add to it.

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, ensure};

use super::problems::Entry;
use crate::cli::Workload;
use crate::results::{Answer, Row, Verdict, checksums_differ, for_each_row};

/// The last row of each problem that has one.
#[derive(Default)]
pub struct Progress(HashMap<String, Last>);

struct Last {
    answer: Answer,
    /// Whether this batch leaves the answer as it is.
    is_final: bool,
    problem_sha256: Option<String>,
    /// The whole row, if this batch is to give its kept certificate to Coq.
    for_coq: Option<Box<Row>>,
}

impl Progress {
    /// Fails if the rows of `file` are not from the same release with the same options.
    pub fn read(file: &File, path: &Path, work: &Workload) -> Result<Progress> {
        let (name, flags, timeout) = (path.display(), work.flags(), work.search.timeout.as_secs_f64());
        let (mut done, mut least) = (HashMap::<String, Last>::new(), f64::INFINITY);
        for_each_row(BufReader::new(file), &name.to_string(), |row, _| {
            let (theirs, release) = (row.options.join(" "), &row.cycterm);
            ensure!(row.options == flags, "{name} holds results for other options ({theirs}); choose another --out");
            ensure!(
                release == env!("CARGO_PKG_VERSION"),
                "{name} holds results of cycterm {release}; choose another --out"
            );
            least = least.min(row.timeout);
            let answer = row.stats.answer;
            // Only the last row of a problem is kept, and that must not lose an answer.
            if let Some(Last { answer: earlier, problem_sha256, .. }) = done.get(&row.problem)
                && earlier.is_settled()
                && !checksums_differ(problem_sha256, &row.problem_sha256)
            {
                ensure!(
                    *earlier == answer,
                    "{name} has both {earlier} and {answer} for {}; see `cycterm report`",
                    row.problem
                );
            }
            let is_final = match answer {
                Answer::Maybe => !(work.retry && row.timeout < timeout),
                Answer::Error => !work.retry_errors,
                Answer::Yes | Answer::No => true,
            };
            let for_coq = awaits_coq(&row, work).then(|| Box::new(row.clone()));
            let is_final = is_final && for_coq.is_none();
            done.insert(row.problem, Last { answer, is_final, problem_sha256: row.problem_sha256, for_coq });
            Ok(())
        })?;
        ensure!(
            done.values().flat_map(|last| &last.for_coq).all(|row| row.certificate.is_some()),
            "{name} holds answers from a batch without --coq and without --certificates; choose another --out"
        );
        if !done.is_empty() {
            let advice =
                if least < timeout { "use --retry to give its MAYBEs more time" } else { "give at least that" };
            ensure!(
                least == timeout || (work.retry && least < timeout),
                "{name} holds results for --timeout {least}; {advice}, or choose another --out"
            );
        }
        Ok(Progress(done))
    }

    pub fn is_done(&self, problem: &Entry) -> bool {
        self.0.get(&problem.name).is_some_and(|last| last.is_final) && !self.is_stale(problem)
    }

    /// Whether the problem's row is about what its file held before a change.
    pub fn is_stale(&self, problem: &Entry) -> bool {
        self.0.get(&problem.name).is_some_and(|last| checksums_differ(&last.problem_sha256, &problem.sha256()))
    }

    /// The problem's row, if all that it lacks is Coq's verdict.
    pub fn awaiting_coq(&self, problem: &Entry) -> Option<&Row> {
        self.0.get(&problem.name)?.for_coq.as_deref().filter(|_| !self.is_stale(problem))
    }

    pub fn has_row(&self, problem: &str) -> bool {
        self.0.contains_key(problem)
    }

    /// The problems that have a row.
    pub fn problems(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

fn awaits_coq(row: &Row, work: &Workload) -> bool {
    let is_open = |verdict| verdict != Verdict::Confirmed && work.retry_errors && row.certificate.is_some();
    work.confirming.coq && row.stats.answer.is_settled() && row.verdict().is_none_or(is_open)
}
