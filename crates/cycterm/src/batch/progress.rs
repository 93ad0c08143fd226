//! What a file of results says is done, and whether a batch may add to it.

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::Workload;
use crate::results::{Answer, for_each_row};

/// For each problem that has a row, its answer, and whether that is final.
#[derive(Default)]
pub struct Progress(HashMap<String, (Answer, bool)>);

impl Progress {
    /// Fails if the rows of `file` are not from the same release with the same options.
    pub fn read(file: &File, path: &Path, work: &Workload) -> Result<Progress> {
        let (name, flags, timeout) = (path.display(), work.search.flags(), work.search.timeout.as_secs_f64());
        let (mut done, mut least) = (HashMap::new(), f64::INFINITY);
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
            if let Some((earlier, _)) = done.get(&row.problem).filter(|(earlier, _)| Answer::is_settled(*earlier)) {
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
            done.insert(row.problem, (answer, is_final));
            Ok(())
        })?;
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

    pub fn is_done(&self, problem: &str) -> bool {
        self.0.get(problem).is_some_and(|&(_, is_final)| is_final)
    }

    pub fn has_row(&self, problem: &str) -> bool {
        self.0.contains_key(problem)
    }

    /// The problems that have a row.
    pub fn problems(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}
