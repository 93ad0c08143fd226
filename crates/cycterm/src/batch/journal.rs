//! The file of results while a batch writes it. Rows are only ever appended, and the file is only
//! ever replaced whole, so that a kill at any moment costs at most the row being written.

use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::io::{BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::Progress;
use super::lock::Lock;
use crate::cli::Workload;
use crate::output::{draft, note};
use crate::results::{Row, for_each_row};

pub struct Journal {
    path: PathBuf,
    file: File,
    has_superseded_rows: bool,
    _lock: Option<Lock>,
}

fn open_to_append(path: &Path) -> Result<File> {
    let file = File::options().read(true).append(true).create(true).open(path);
    file.with_context(|| format!("cannot write {}", path.display()))
}

impl Journal {
    /// Locks the file, and tells what it holds already.
    pub fn open(given: &Path, work: &Workload) -> Result<(Journal, Progress)> {
        let name = given.display();
        ensure!(open_to_append(given)?.metadata()?.is_file(), "cannot keep results in {name}: it is not a plain file");
        let path = given.canonicalize().with_context(|| format!("cannot find {name}"))?;
        let lock = match Lock::take(&path) {
            Ok(lock) => Some(lock),
            Err(TryLockError::WouldBlock) => bail!("another batch is writing {name}"),
            Err(TryLockError::Error(error)) => {
                note(format_args!("warning: {name} cannot be locked against a second writer: {error}"));
                None
            }
        };
        // Only now is it certain that no other batch replaces the file.
        let file = open_to_append(&path)?;
        // A batch of an earlier build locks the file itself.
        let probe = file.try_lock_shared().map(|()| file.unlock());
        ensure!(!matches!(probe, Err(TryLockError::WouldBlock)), "another batch is writing {name}");
        let progress = Progress::read(&file, given, work)?;
        let is_empty = file.metadata()?.len() == 0;
        let journal = Journal { path, file, has_superseded_rows: false, _lock: lock };
        Ok((if is_empty { journal } else { journal.compacted()? }, progress))
    }

    pub fn append(&mut self, row: &Row, supersedes: bool) -> Result<()> {
        self.has_superseded_rows |= supersedes;
        let line = serde_json::to_string(row)? + "\n";
        self.file.write_all(line.as_bytes()).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn for_each(&self, visit: impl FnMut(Row, &str) -> Result<()>) -> Result<bool> {
        (&self.file).rewind()?;
        for_each_row(BufReader::new(&self.file), &self.path.display().to_string(), visit)
    }

    /// Keeps the last whole row of each problem.
    fn compacted(self) -> Result<Journal> {
        let mut counts: HashMap<String, usize> = HashMap::new();
        let is_torn = self.for_each(|row, _| {
            *counts.entry(row.problem).or_default() += 1;
            Ok(())
        })?;
        if is_torn {
            note(format_args!("warning: the last row of {} is torn; its problem runs again", self.path.display()));
        }
        let fresh = draft(&self.path)?;
        // A file system without permissions has none to keep.
        let _ = fresh.as_file().set_permissions(self.file.metadata()?.permissions());
        let mut writer = BufWriter::new(fresh.as_file());
        self.for_each(|row, line| {
            let left = counts.entry(row.problem).and_modify(|count| *count -= 1).or_default();
            Ok(if *left == 0 { writeln!(writer, "{line}") } else { Ok(()) }?)
        })?;
        writer.into_inner().map_err(|error| error.into_error())?.sync_all()?;
        // Not every system can rename or replace a file that is open.
        drop(self.file);
        let replaced = fresh.into_temp_path().persist(&self.path);
        replaced.with_context(|| format!("cannot replace {}", self.path.display()))?;
        Ok(Journal { file: open_to_append(&self.path)?, ..self })
    }

    /// Leaves one row for each problem, and shows each to `visit`.
    pub fn close(mut self, mut visit: impl FnMut(Row)) -> Result<()> {
        if self.has_superseded_rows {
            self = self.compacted()?;
        }
        self.file.sync_all()?;
        self.for_each(|row, _| {
            visit(row);
            Ok(())
        })?;
        Ok(())
    }
}
