//! Slurm's commands.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::{Seek, Write};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The standard output of a command that must succeed.
fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {program}; is Slurm installed here?"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Submits a script, and gives the number of its job.
pub fn sbatch(script: &str, options: &[OsString]) -> Result<String> {
    let mut file = tempfile::tempfile().context("cannot make a temporary file")?;
    file.write_all(script.as_bytes()).and_then(|()| file.rewind())?;
    let answer = output(Command::new("sbatch").arg("--parsable").args(options).stdin(file))?;
    // A site's plug-in may print something first, and the name of the cluster may follow.
    let number = answer.lines().last().and_then(|line| line.split(';').next()).unwrap_or_default().trim();
    ensure!(number.parse::<u64>().is_ok(), "sbatch gave no job number: {answer:?}");
    Ok(number.to_owned())
}

/// The tasks of these jobs that wait or run.
pub fn unfinished_tasks(jobs: &[String]) -> Result<BTreeSet<usize>> {
    // Asking for a job by number is an error once Slurm has forgotten it.
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--me", "--array", "--format=%F %K"]).stdin(Stdio::null());
    // These would hide jobs.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_")) {
        squeue.env_remove(name);
    }
    let task = |line: &str| {
        let (job, task) = line.trim().split_once(' ')?;
        jobs.iter().any(|ours| ours == job).then(|| task.parse().ok())?
    };
    Ok(output(&mut squeue)?.lines().filter_map(task).collect())
}

/// The most memory that a node declares, if that can be found out.
pub fn largest_node_mib() -> Option<u64> {
    let sizes =
        output(Command::new("sinfo").args(["--noheader", "--exact", "--format=%m"]).stdin(Stdio::null())).ok()?;
    sizes.lines().filter_map(|size| size.trim().parse().ok()).max()
}
