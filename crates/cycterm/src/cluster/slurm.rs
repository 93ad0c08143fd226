//! Slurm's commands.

use std::collections::BTreeSet;
use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::options::{Options, withheld_variables};

/// A job as `sbatch --parsable` names it: `NUMBER`, or `NUMBER;CLUSTER`.
#[derive(Clone)]
pub struct JobId {
    pub number: u64,
    pub cluster: Option<String>,
}

impl JobId {
    pub fn parse(text: &str) -> Option<JobId> {
        let (number, cluster) = text.split_once(';').unwrap_or((text, ""));
        Some(JobId { number: number.parse().ok()?, cluster: (!cluster.is_empty()).then(|| cluster.to_owned()) })
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.number)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, ";{cluster}"))
    }
}

/// The standard output of a question to these clusters, or else to the local one.
fn ask(program: &str, clusters: Option<&str>, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    command.args(clusters.map(|names| format!("--clusters={names}"))).args(arguments).stdin(Stdio::null());
    // These would hide jobs, or send the question elsewhere.
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_")) {
        command.env_remove(name);
    }
    command.env_remove("SLURM_CLUSTERS");
    let output = command.output().with_context(|| format!("cannot run {program}; is Slurm installed here?"))?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// A running `sbatch`. With `--wait` it runs for as long as its job does.
pub struct Sbatch {
    child: Child,
    stdout: BufReader<ChildStdout>,
    stderr: File,
}

impl Sbatch {
    /// Submits a script, and returns as soon as the job has a number.
    pub fn start(script: &str, options: &Options) -> Result<(Sbatch, JobId)> {
        let scratch = || tempfile::tempfile().context("cannot make a temporary file");
        let (mut stdin, stderr) = (scratch()?, scratch()?);
        stdin.write_all(script.as_bytes()).and_then(|()| stdin.rewind())?;
        let mut command = Command::new("sbatch");
        command.arg("--parsable").args(options.without_quiet());
        for (name, _) in withheld_variables() {
            command.env_remove(name);
        }
        command.stdin(stdin).stdout(Stdio::piped()).stderr(stderr.try_clone()?);
        let mut child = command.spawn().context("cannot run sbatch; is Slurm installed here?")?;
        let stdout = BufReader::new(child.stdout.take().context("sbatch has no standard output")?);
        let mut sbatch = Sbatch { child, stdout, stderr };
        // A site's plug-in may print something first.
        let mut said = String::new();
        for line in sbatch.stdout.by_ref().split(b'\n') {
            let line = String::from_utf8_lossy(&line?).into_owned();
            if let Some(job) = JobId::parse(line.trim()) {
                return Ok((sbatch, job));
            }
            said += &(line + "\n");
        }
        let (succeeded, complaint) = sbatch.finish()?;
        ensure!(!succeeded, "sbatch gave no job number: {}", (said + &complaint).trim());
        let is_too_long = complaint.contains("Invalid job array specification");
        let advice = if is_too_long { "; --shards must be less than the cluster's MaxArraySize" } else { "" };
        bail!("sbatch failed: {complaint}{advice}")
    }

    /// Waits for its end. Gives whether it succeeded, and what it wrote to standard error.
    pub fn finish(mut self) -> Result<(bool, String)> {
        std::io::copy(&mut self.stdout, &mut std::io::sink())?;
        let (status, mut complaint) = (self.child.wait()?, Vec::new());
        self.stderr.rewind().and_then(|()| self.stderr.read_to_end(&mut complaint))?;
        Ok((status.success(), String::from_utf8_lossy(&complaint).trim().to_owned()))
    }
}

/// The tasks of these jobs that wait or run.
pub fn unfinished_tasks(jobs: &[JobId]) -> Result<BTreeSet<usize>> {
    let mut tasks = BTreeSet::new();
    // Each cluster numbers its jobs by itself.
    for cluster in jobs.iter().map(|job| job.cluster.as_deref()).collect::<BTreeSet<_>>() {
        let task = |line: &str| {
            let (number, task) = line.trim().split_once(' ')?;
            let is_ours = |job: &JobId| job.cluster.as_deref() == cluster && number.parse() == Ok(job.number);
            jobs.iter().any(is_ours).then(|| task.parse::<usize>().ok())?
        };
        // Asking for a job by number is an error once Slurm has forgotten it.
        let queue = ask("squeue", cluster, &["--noheader", "--all", "--me", "--array", "--format=%F %K"])?;
        tasks.extend(queue.lines().filter_map(task));
    }
    Ok(tasks)
}

/// The most memory that a node declares, if that can be found out.
pub fn largest_node_mib(clusters: Option<&str>) -> Option<u64> {
    let sizes = ask("sinfo", clusters, &["--noheader", "--exact", "--format=%m"]).ok()?;
    sizes.lines().filter_map(|size| size.trim().parse().ok()).max()
}

/// The most tasks that an array numbered from 1 can have, if that can be found out.
pub fn most_tasks(clusters: Option<&str>) -> Option<usize> {
    let settings = ask("scontrol", clusters, &["show", "config"]).ok()?;
    let setting = |name: &str| -> Option<usize> {
        let value = settings.split_once(name)?.1.trim_start_matches([' ', '=']);
        value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    };
    Some(setting("MaxArraySize")?.saturating_sub(1).min(setting("max_array_tasks").unwrap_or(usize::MAX)))
}
