//! The file of results while a batch writes it. Rows are only ever appended, and the file is only
//! ever replaced whole, so that a kill at any moment costs at most the row being written.

use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::io::{BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::Progress;
use crate::cli::Workload;
use crate::output::{draft, note};
use crate::results::{Row, for_each_row};

pub struct Journal {
    path: PathBuf,
    file: File,
    /// Files that have been replaced. They stay locked, in case a second writer has opened one.
    replaced: Vec<File>,
    has_superseded_rows: bool,
}

impl Journal {
    /// Locks the file, and tells what it holds already.
    pub fn open(path: &Path, work: &Workload) -> Result<(Journal, Progress)> {
        let name = path.display();
        let file = File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(path)
            .with_context(|| format!("cannot write {name}"))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => bail!("another batch is writing {name}"),
            Err(TryLockError::Error(error)) => {
                note(format_args!("warning: {name} cannot be locked against a second writer: {error}"))
            }
            Ok(()) => {}
        }
        let progress = Progress::read(&file, path, work)?;
        let mut journal =
            Journal { path: path.canonicalize()?, file, replaced: Vec::new(), has_superseded_rows: false };
        if journal.file.metadata()?.len() > 0 {
            journal.compact()?;
        }
        Ok((journal, progress))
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
    fn compact(&mut self) -> Result<()> {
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
        // Where locks do not work, opening the file has said so.
        let _ = fresh.as_file().try_lock();
        let mut writer = BufWriter::new(fresh.as_file());
        self.for_each(|row, line| {
            let left = counts.entry(row.problem).and_modify(|count| *count -= 1).or_default();
            Ok(if *left == 0 { writeln!(writer, "{line}") } else { Ok(()) }?)
        })?;
        writer.into_inner().map_err(|error| error.into_error())?.sync_all()?;
        let fresh = fresh.persist(&self.path).with_context(|| format!("cannot write {}", self.path.display()))?;
        self.replaced.push(std::mem::replace(&mut self.file, fresh));
        Ok(())
    }

    /// Leaves one row for each problem, and shows each to `visit`.
    pub fn close(mut self, mut visit: impl FnMut(Row)) -> Result<()> {
        if self.has_superseded_rows {
            self.compact()?;
        }
        self.file.sync_all()?;
        self.for_each(|row, _| {
            visit(row);
            Ok(())
        })?;
        Ok(())
    }
}
