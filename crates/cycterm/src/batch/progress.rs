//! What a file of results says is done, and whether a batch may add to it.

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::Workload;
use crate::results::{Answer, for_each_row};

/// For each problem that has a row, whether that row is final.
#[derive(Default)]
pub struct Progress(HashMap<String, bool>);

impl Progress {
    /// Fails if the rows of `file` are not from the same release with the same options.
    pub fn read(file: &File, path: &Path, work: &Workload) -> Result<Progress> {
        let (name, flags, timeout) = (path.display(), work.search.flags(), work.search.timeout.as_secs_f64());
        let (mut done, mut timeouts) = (HashMap::new(), Vec::new());
        for_each_row(BufReader::new(file), &name.to_string(), |row, _| {
            let (theirs, release) = (row.options.join(" "), &row.cycterm);
            ensure!(row.options == flags, "{name} holds results for other options ({theirs}); choose another --out");
            ensure!(
                release == env!("CARGO_PKG_VERSION"),
                "{name} holds results of cycterm {release}; choose another --out"
            );
            if !timeouts.contains(&row.timeout) {
                timeouts.push(row.timeout);
            }
            done.insert(row.problem, !(work.retry && row.stats.answer == Answer::Maybe && row.timeout < timeout));
            Ok(())
        })?;
        if let Some(least) = timeouts.into_iter().reduce(f64::min) {
            ensure!(
                least == timeout || (work.retry && least < timeout),
                "{name} holds results for --timeout {least}; use --retry to give its MAYBEs more time, or choose another --out"
            );
        }
        Ok(Progress(done))
    }

    pub fn is_done(&self, problem: &str) -> bool {
        self.0.get(problem) == Some(&true)
    }

    pub fn has_row(&self, problem: &str) -> bool {
        self.0.contains_key(problem)
    }

    /// The problems that have a row.
    pub fn problems(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}
