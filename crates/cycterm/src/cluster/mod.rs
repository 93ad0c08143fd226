//! `cycterm submit`: a batch as a Slurm job array. Each task is `cycterm batch` on one shard, so
//! all that is known about progress is in the files of results and in Slurm's queue.

mod script;
mod slurm;

use std::collections::{BTreeSet, HashSet};
use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Read, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

use crate::batch::{self, Progress};
use crate::cli::{Submit, Workload};
use crate::output::{note, print};
use crate::shard::Shard;
use script::Job;

/// The file, in the folder of results, with the number of shards and of each job submitted.
const LEDGER: &str = "jobs.txt";

/// The file of results of a shard, after its index.
fn file_suffix(count: usize) -> String {
    format!("-of-{count}.jsonl")
}

pub fn submit(arguments: &Submit) -> Result<ExitCode> {
    let (folder, count) = (&arguments.out, arguments.shards.get());
    let mut work = arguments.work.clone();
    // A task must not use more cores than it has asked for, whatever its node has.
    work.search.jobs.get_or_insert(NonZeroUsize::MIN);
    work.search.options()?;
    let names: Vec<String> = batch::find(&work.paths)?.into_iter().map(|problem| problem.name).collect();
    ensure!(count <= names.len(), "there are more shards ({count}) than problems ({})", names.len());

    let mut ledger = Ledger::open(folder, count, arguments.dry_run)?;
    // The queue comes first: a task that ends in between has then written all its rows.
    let queued = if ledger.jobs.is_empty() { BTreeSet::new() } else { slurm::unfinished_tasks(&ledger.jobs)? };
    let mut missing = Vec::new();
    for index in 1..=count {
        missing.push((index, missing_rows(Shard { index, count }, &names, folder, &work)?));
    }
    let total: usize = missing.iter().map(|(_, rows)| rows).sum();
    missing.retain(|&(index, rows)| rows > 0 && !queued.contains(&index));
    let mut status =
        format!("Done: {} of {} problems. Tasks in the queue: {}.\n", names.len() - total, names.len(), queued.len());
    let Some(most) = missing.iter().map(|&(_, rows)| rows).max() else {
        print(&(status + "There is nothing to submit.\n"))?;
        return Ok(ExitCode::SUCCESS);
    };

    let tasks = script::ranges(missing.iter().map(|&(index, _)| index));
    let job = Job { work: &work, folder, count, tasks: &tasks, at_once: arguments.at_once, most_problems: most };
    let script = job.script(slurm::largest_node_mib())?;
    if arguments.dry_run {
        note(status.trim_end());
        print(&script)?;
    } else {
        let number = slurm::sbatch(&script, &arguments.sbatch)?;
        ledger.record(count, &number)?;
        status += &format!("Submitted job {number} for shards {tasks} of {count}.\n");
        print(&status)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// How many problems of a shard have no final row.
fn missing_rows(shard: Shard, names: &[String], folder: &Path, work: &Workload) -> Result<usize> {
    let path = folder.join(format!("{}{}", shard.index, file_suffix(shard.count)));
    let progress = match File::open(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Progress::default(),
        file => Progress::read(&file.with_context(|| format!("cannot read {}", path.display()))?, &path, work)?,
    };
    let own: HashSet<&str> = names.iter().skip(shard.index - 1).step_by(shard.count).map(String::as_str).collect();
    if let Some(stray) = progress.problems().filter(|problem| !own.contains(problem)).min() {
        bail!(
            "{} has a row for {stray}, which is not in that shard: the problems have changed; choose another --out",
            path.display()
        );
    }
    Ok(own.into_iter().filter(|problem| !progress.is_done(problem)).count())
}

/// The jobs that were submitted for a folder. It is locked against a second `submit`.
struct Ledger {
    file: Option<File>,
    jobs: Vec<String>,
}

impl Ledger {
    fn open(folder: &Path, count: usize, is_dry_run: bool) -> Result<Ledger> {
        let path = folder.join(LEDGER);
        if is_dry_run && !path.exists() {
            return Ok(Ledger { file: None, jobs: Vec::new() });
        }
        let mut text = String::new();
        let mut file = std::fs::create_dir_all(folder)
            .and_then(|()| File::options().read(true).append(true).create(true).open(&path))
            .with_context(|| format!("cannot write {}", path.display()))?;
        // Where locks do not work, each task warns of that.
        ensure!(
            !matches!(file.try_lock(), Err(TryLockError::WouldBlock)),
            "another submit is using {}",
            folder.display()
        );
        file.read_to_string(&mut text).with_context(|| format!("cannot read {}", path.display()))?;
        let mut jobs = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            let ["job", job, "shards", shards] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                bail!("{}, line {number}: expected `job NUMBER shards N`", path.display());
            };
            let name = folder.display();
            ensure!(
                shards == count.to_string(),
                "{name} holds a batch of {shards} shards; give that number, or another --out"
            );
            jobs.push(job.to_owned());
        }
        Ok(Ledger { file: Some(file), jobs })
    }

    fn record(&mut self, count: usize, job: &str) -> Result<()> {
        let written = self
            .file
            .as_ref()
            .map_or(Ok(()), |mut file| file.write_all(format!("job {job} shards {count}\n").as_bytes()));
        written.with_context(|| format!("job {job} is submitted, but cannot be noted in {LEDGER}"))
    }
}
