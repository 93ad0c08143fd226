//! `cycterm submit`: a batch as a Slurm job array. Each task is `cycterm batch` on one shard, so
//! all that is known about progress is in the files of results and in Slurm's queue.

mod ledger;
mod options;
mod script;
mod slurm;

use std::collections::{BTreeSet, HashSet};
use std::fs::File;
use std::io::ErrorKind;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

use crate::batch::{self, Entry, Progress};
use crate::cli::{Submit, Workload};
use crate::output::{note, print};
use crate::shard::Shard;
use ledger::Ledger;
use options::{ARRAY, CLUSTERS, ERROR, MEMORY, NAME, OUTPUT, Options, Setting, TIME, withheld_variables};
use script::Job;
use slurm::Sbatch;

/// The memory of `batch` itself.
const SPARE_MIB: u64 = 64;
/// What Coq may take beside the checker: a third more than for any proof of the benchmark.
const COQ_MIB: u64 = 1280;

pub fn submit(arguments: &Submit) -> Result<ExitCode> {
    let folder = &arguments.out;
    let mut work = arguments.work.clone();
    // A task must not use more cores than it has asked for, whatever its node has.
    work.search.jobs.get_or_insert(NonZeroUsize::MIN);
    work.search.options()?;
    let problems = batch::find(&work)?;
    let count = arguments.shards.get().min(problems.len());

    let batch = format!("{count} shards of {} problems with {:?}", problems.len(), work.flags().join(" "));
    let ledger = Ledger::open(folder, batch, arguments.dry_run)?;
    // The queue comes first: a task that ends in between has then written all its rows.
    let queued = if ledger.jobs.is_empty() { BTreeSet::new() } else { slurm::unfinished_tasks(&ledger.jobs)? };
    let mut missing = Vec::new();
    for index in 1..=count {
        missing.push((index, missing_rows(Shard { index, count }, &problems, folder, &work)?));
    }
    let total: usize = missing.iter().map(|(_, rows)| rows).sum();
    missing.retain(|&(index, rows)| rows > 0 && !queued.contains(&index));
    let status = format!(
        "Done: {} of {} problems. Tasks in the queue: {}.\n",
        problems.len() - total,
        problems.len(),
        queued.len()
    );
    let Some(most) = missing.iter().map(|&(_, rows)| rows).max() else {
        print(&(status + "There is nothing to submit.\n"))?;
        return Ok(ExitCode::SUCCESS);
    };

    let options = Options(&arguments.sbatch);
    if let Some(allowed) = slurm::most_tasks(options.value(&CLUSTERS).as_deref()).filter(|&allowed| allowed < count) {
        let cause =
            format!("a job array may have at most {allowed} tasks here (see MaxArraySize); give fewer --shards");
        ensure!(arguments.dry_run, cause);
        note(format_args!("warning: {cause}"));
    }
    let tasks = script::ranges(missing.iter().map(|&(index, _)| index));
    let (at_once, memory_mib) = (arguments.at_once, memory_request(&work, &options));
    let array = Job { work: &work, folder, count, tasks: &tasks, at_once, most_problems: most, memory_mib };
    let script = array.script()?;
    warn_of_variables(&array, &options);
    if arguments.dry_run {
        note(status.trim_end());
        print(&script)?;
        return Ok(ExitCode::SUCCESS);
    }
    let (sbatch, job) = Sbatch::start(&script, &options)?;
    ledger.record(&job)?;
    let place = job.cluster.map(|name| format!(" It runs on the cluster {name}.")).unwrap_or_default();
    let tasks = options.option(&ARRAY).unwrap_or(tasks);
    print(&format!("{status}Submitted job {} for shards {tasks} of {count}.{place}\n", job.number))?;
    let (succeeded, complaint) = sbatch.finish()?;
    complaint.lines().for_each(note);
    if !succeeded {
        let logs = [ERROR, OUTPUT].iter().find_map(|setting| options.value(setting));
        let logs = logs.unwrap_or_else(|| folder.display().to_string());
        note(format_args!("error: job {} did not end well; its logs are in {logs}", job.number));
    }
    Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Names each variable that bears on a directive of the script. The user may not know that it is set.
fn warn_of_variables(job: &Job, options: &Options) {
    for (name, reason) in withheld_variables() {
        note(format_args!("warning: {name} is ignored, since {reason}"));
    }
    let warn = |setting: &Setting, effect: &str| {
        if let Some((name, value)) = options.variable(setting) {
            note(format_args!("warning: {name}={value} overrides the script; {effect}"));
        }
    };
    warn(&NAME, "the job is not called cycterm");
    warn(&TIME, &format!("a task may need {:.0} minutes, and if it is cut short, submit again", job.minutes()));
    for setting in &[OUTPUT, ERROR] {
        warn(setting, &format!("the logs go there, and not to {}", job.folder.display()));
    }
    for setting in &MEMORY {
        warn(setting, &format!("a task may need {} MiB", memory_need(job.work)));
    }
}

/// The MiB that a task can come to use. `check --coq` holds its proof while Coq runs.
fn memory_need(work: &Workload) -> u64 {
    batch::kill_limit_mib(&work.search) + SPARE_MIB + if work.confirming.coq { COQ_MIB } else { 0 }
}

/// The MiB that a task asks for, unless the user does the asking or no node has that much.
fn memory_request(work: &Workload, options: &Options) -> Option<u64> {
    if MEMORY.iter().any(|setting| options.value(setting).is_some()) {
        return None;
    }
    let memory = memory_need(work);
    if slurm::largest_node_mib(options.value(&CLUSTERS).as_deref()).is_some_and(|largest| largest < memory) {
        note(format_args!("warning: no node declares {memory} MiB, so the tasks ask for no memory; see --memory"));
        return None;
    }
    Some(memory)
}

/// How many problems of a shard have no final row.
fn missing_rows(shard: Shard, problems: &[Entry], folder: &Path, work: &Workload) -> Result<usize> {
    let path = folder.join(shard.file_name());
    let progress = match File::open(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Progress::default(),
        file => Progress::read(&file.with_context(|| format!("cannot read {}", path.display()))?, &path, work)?,
    };
    let own: HashSet<&str> = shard.select(problems).map(|problem| problem.name.as_str()).collect();
    if let Some(stray) = progress.problems().filter(|problem| !own.contains(problem)).min() {
        bail!(
            "{} has a row for {stray}, which is not in that shard: the problems have changed; choose another --out",
            path.display()
        );
    }
    Ok(shard.select(problems).filter(|problem| !progress.is_done(problem)).count())
}
