//! `cycterm submit`: a batch as a Slurm job array. Each task is `cycterm batch` on one shard, so
//! all that is known about progress is in the files of results and in Slurm's queue.

mod ledger;
mod script;
mod slurm;

use std::collections::{BTreeSet, HashSet};
use std::fs::File;
use std::io::ErrorKind;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::batch::{self, Progress};
use crate::cli::{Submit, Workload};
use crate::output::{note, print};
use crate::shard::Shard;
use ledger::Ledger;
use script::Job;

pub fn submit(arguments: &Submit) -> Result<ExitCode> {
    let folder = &arguments.out;
    let mut work = arguments.work.clone();
    // A task must not use more cores than it has asked for, whatever its node has.
    work.search.jobs.get_or_insert(NonZeroUsize::MIN);
    work.search.options()?;
    let names: Vec<String> = batch::find(&work.paths)?.into_iter().map(|problem| problem.name).collect();
    let count = arguments.shards.get().min(names.len());

    let batch = format!("{count} shards of {} problems with {:?}", names.len(), work.search.flags().join(" "));
    let mut ledger = Ledger::open(folder, batch, arguments.dry_run)?;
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
        ledger.record(&number)?;
        status += &format!("Submitted job {number} for shards {tasks} of {count}.\n");
        print(&status)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// How many problems of a shard have no final row.
fn missing_rows(shard: Shard, names: &[String], folder: &Path, work: &Workload) -> Result<usize> {
    let path = folder.join(shard.file_name());
    let progress = match File::open(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Progress::default(),
        file => Progress::read(&file.with_context(|| format!("cannot read {}", path.display()))?, &path, work)?,
    };
    let own: HashSet<&str> = shard.select(names).map(String::as_str).collect();
    if let Some(stray) = progress.problems().filter(|problem| !own.contains(problem)).min() {
        bail!(
            "{} has a row for {stray}, which is not in that shard: the problems have changed; choose another --out",
            path.display()
        );
    }
    Ok(own.into_iter().filter(|problem| !progress.is_done(problem)).count())
}
