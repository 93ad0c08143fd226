//! The jobs that were submitted for a folder of results, a line each: `job NUMBER for BATCH`.

use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

const NAME: &str = "jobs.txt";

/// While it is open, it is locked against a second `submit`.
pub struct Ledger {
    /// A dry run makes no file.
    file: Option<File>,
    batch: String,
    pub jobs: Vec<String>,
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
                .with_context(|| format!("{}, line {number}: expected `job NUMBER for ...`", path.display()))?;
            ensure!(theirs == batch, "{name} holds {theirs}, not {batch}; choose another --out");
            jobs.push(job.to_owned());
        }
        Ok(Ledger { file: Some(file), batch, jobs })
    }

    pub fn record(&mut self, job: &str) -> Result<()> {
        let line = format!("job {job} for {}\n", self.batch);
        let written = self.file.as_mut().map_or(Ok(()), |file| file.write_all(line.as_bytes()));
        written.with_context(|| format!("job {job} is submitted, but cannot be noted in {NAME}"))
    }
}
