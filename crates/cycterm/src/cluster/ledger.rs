//! The jobs that were submitted for a folder of results, a line each: `job NUMBER for BATCH`. The
//! number is followed by `;CLUSTER` if the job went to a named cluster.

use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::slurm::JobId;

const NAME: &str = "jobs.txt";

/// While it is open, it is locked against a second `submit`.
pub struct Ledger {
    /// A dry run makes no file.
    file: Option<File>,
    batch: String,
    pub jobs: Vec<JobId>,
}

impl Ledger {
    /// Fails if earlier jobs were for another `batch`, which is one line of text.
    pub fn open(folder: &Path, batch: String, is_dry_run: bool) -> Result<Ledger> {
        let (path, name) = (folder.join(NAME), folder.display());
        if is_dry_run && !path.exists() {
            return Ok(Ledger { file: None, batch, jobs: Vec::new() });
        }
        let mut file = std::fs::create_dir_all(folder)
            .and_then(|()| File::options().read(true).append(true).create(true).open(&path))
            .with_context(|| format!("cannot write {}", path.display()))?;
        // Where locks do not work, each task warns of that.
        ensure!(!matches!(file.try_lock(), Err(TryLockError::WouldBlock)), "another submit is using {name}");
        let (mut text, mut jobs) = (String::new(), Vec::new());
        file.read_to_string(&mut text).with_context(|| format!("cannot read {}", path.display()))?;
        for (number, line) in (1..).zip(text.lines()) {
            let (job, theirs) = (line.strip_prefix("job ").and_then(|rest| rest.split_once(" for ")))
                .and_then(|(job, theirs)| Some((JobId::parse(job)?, theirs)))
                .with_context(|| format!("{}, line {number}: expected `job NUMBER for ...`", path.display()))?;
            ensure!(theirs == batch, "{name} holds {theirs}, not {batch}; choose another --out");
            jobs.push(job);
        }
        Ok(Ledger { file: Some(file), batch, jobs })
    }

    /// Adds a job, and unlocks the ledger.
    pub fn record(mut self, job: &JobId) -> Result<()> {
        let line = format!("job {job} for {}\n", self.batch);
        let written = self.file.as_mut().map_or(Ok(()), |file| file.write_all(line.as_bytes()));
        written.with_context(|| format!("job {job} is submitted, but cannot be noted in {NAME}"))
    }
}
