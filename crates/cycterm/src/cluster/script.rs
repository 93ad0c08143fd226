//! The script that each task of the array runs.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::batch::GRACE;
use crate::cli::Workload;
use crate::shard::Shard;

/// What a task may need to compile the Coq library.
const COQ_LIBRARY_SECONDS: f64 = 600.0;

pub struct Job<'a> {
    pub work: &'a Workload,
    pub folder: &'a Path,
    /// The number of shards.
    pub count: usize,
    /// The shards to run, as [`ranges`] writes them.
    pub tasks: &'a str,
    pub at_once: Option<NonZeroUsize>,
    /// The most problems that one task has to run.
    pub most_problems: usize,
    /// The memory to ask for.
    pub memory_mib: Option<u64>,
}

/// Ascending numbers as Slurm writes them: `1-3,7`.
pub fn ranges(numbers: impl Iterator<Item = usize>) -> String {
    let numbers: Vec<usize> = numbers.collect();
    let show = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(show).collect::<Vec<_>>().join(",")
}

fn text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| format!("the path {} is not UTF-8", path.display()))
}

fn quoted(word: &str) -> Result<String> {
    Ok(shlex::try_quote(word)?.into_owned())
}

impl Job<'_> {
    pub fn script(&self) -> Result<String> {
        let requests: String = self.requests()?.iter().map(|line| format!("#SBATCH {line}\n")).collect();
        let here = quoted(text(&std::env::current_dir()?)?)?;
        Ok(format!("#!/bin/sh\n{requests}cd {here} || exit\nexec {}\n", self.command()?))
    }

    /// The time that a task needs if it settles no problem, or Coq confirms no proof.
    pub fn minutes(&self) -> f64 {
        let for_coq = self.work.confirming.limit_in_batch();
        let each = self.work.search.timeout.saturating_add(GRACE).saturating_add(for_coq.unwrap_or_default());
        let seconds = each.as_secs_f64() * self.most_problems as f64 + for_coq.map_or(0.0, |_| COQ_LIBRARY_SECONDS);
        (seconds / 60.0).ceil() + 1.0
    }

    fn requests(&self) -> Result<Vec<String>> {
        let search = &self.work.search;
        let folder = std::path::absolute(self.folder)?;
        let folder = text(&folder)?;
        ensure!(
            !folder.contains(|c: char| c.is_control() || "\"\\".contains(c)),
            "Slurm cannot write logs to {folder:?}, which has a quotation mark, backslash or control character"
        );
        let mut requests = vec![
            "--job-name=cycterm".to_owned(),
            format!("--array={}{}", self.tasks, self.at_once.map(|limit| format!("%{limit}")).unwrap_or_default()),
            format!("--output=\"{}/%a-of-{}.%A.log\"", folder.replace('%', "%%"), self.count),
            format!("--cpus-per-task={}", search.jobs.map_or(1, NonZeroUsize::get)),
            format!("--time={:.0}", self.minutes()),
        ];
        requests.extend(self.memory_mib.map(|memory| format!("--mem={memory}M")));
        Ok(requests)
    }

    fn command(&self) -> Result<String> {
        let work = self.work;
        let mut flags = work.flags();
        flags.push(format!("--timeout={}", work.search.timeout.as_secs_f64()));
        flags.extend(work.retry.then(|| "--retry".to_owned()));
        flags.extend(work.retry_errors.then(|| "--retry-errors".to_owned()));
        flags.extend(work.confirming.flags());
        if let Some(folder) = &work.certificates {
            flags.push(format!("--certificates={}", text(folder)?));
        }
        if let Some(folder) = &work.root {
            flags.push(format!("--root={}", text(folder)?));
        }
        flags.push("--".to_owned());
        for path in &work.paths {
            flags.push(text(path)?.to_owned());
        }
        let program = quoted(text(&crate::process::own_file().context("cannot find the cycterm program")?)?)?;
        let (task, count, folder) = ("\"$SLURM_ARRAY_TASK_ID\"", self.count, quoted(text(self.folder)?)?);
        let flags = shlex::try_join(flags.iter().map(String::as_str))?;
        Ok(format!("{program} batch --shard={task}/{count} --out={folder}/{task}{} {flags}", Shard::file_suffix(count)))
    }
}
