//! Runs an external prover of string termination.

mod java;

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use cycterm_core::{Format, Problem, Rule, write};
use cycterm_process::ProcessGroup;

use crate::options::Backend;
use crate::technique::{Budget, Stop};

const POLL_EVERY: Duration = Duration::from_millis(5);
/// How much of the prover's output is looked at.
const HEAD_BYTES: u64 = 1 << 16;

/// Runs the prover on `problem`, and gives the first line that it prints, warnings aside.
pub fn first_line(backend: &Backend, problem: &Problem, budget: &Budget) -> Result<String, Stop> {
    let failed = |error: std::io::Error| Stop::Failed(format!("its temporary files could not be used: {error}"));
    let _counted = Counted::new(&budget.search().children);
    budget.status()?;
    let folder = tempfile::Builder::new().prefix("cycterm-").tempdir().map_err(failed)?;
    let [file, stdout, stderr] =
        [&format!("problem.{}", backend.format), "stdout", "stderr"].map(|name| folder.path().join(name));
    // AProVE's grammar for this format has no empty left side.
    let problem = if backend.format == Format::Srs { &without_empty_lhs(problem) } else { problem };
    fs::write(&file, write(problem, backend.format).text).map_err(failed)?;

    let mut command = Command::new(&backend.words[0]);
    command.args(backend.words[1..].iter().map(|word| word.replace("{}", &file.to_string_lossy())));
    // What the prover and its solvers leave in the temporary folder goes with ours.
    command.env("TMPDIR", folder.path()).stdin(Stdio::null());
    java::keep_files_in(folder.path(), &mut command);
    command.stdout(File::create(&stdout).map_err(failed)?).stderr(File::create(&stderr).map_err(failed)?);
    let mut group = ProcessGroup::start(&mut command, folder.path())
        .map_err(|error| Stop::Failed(format!("it could not be started: {error}")))?;
    loop {
        let status = group.leader.try_wait().map_err(failed)?;
        let output = head(&stdout).map_err(failed)?;
        let line = statements(&output).next().unwrap_or_default();
        let (is_complete, line) = (line.ends_with('\n') || output.len() as u64 >= HEAD_BYTES, line.trim());
        match status {
            _ if is_complete => return Ok(line.to_owned()),
            Some(status) if status.success() && !line.is_empty() => return Ok(line.to_owned()),
            Some(status) => {
                let complaint = head(&stderr).map_err(failed)?;
                let complaint =
                    statements(&complaint).next().map(|line| format!(": {:?}", line.trim())).unwrap_or_default();
                return Err(Stop::Failed(format!("it ended without an answer ({status}){complaint}")));
            }
            None => budget.status()?,
        }
        std::thread::sleep(POLL_EVERY);
    }
}

fn head(path: &Path) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The lines of a prover's output that say something.
fn statements(output: &str) -> impl Iterator<Item = &str> {
    output.split_inclusive('\n').filter(|line| !line.trim().is_empty() && !java::is_remark(line.trim()))
}

/// A string problem with the same answer, and `a -> r a` for each letter `a` in place of `ε -> r`.
/// Each step of the new rules is one of the old. Conversely, once a letter is put at the end of all
/// words of a derivation, each `r` is inserted before some letter.
fn without_empty_lhs(problem: &Problem) -> Problem {
    let letters = problem.letters();
    let replace = |rule: &Rule| {
        if !rule.lhs.is_empty() || letters.is_empty() {
            return vec![rule.clone()];
        }
        letters.iter().map(|&a| Rule { lhs: vec![a], rhs: [&rule.rhs[..], &[a]].concat(), ..*rule }).collect()
    };
    problem.with_rules(problem.rules.iter().flat_map(replace).collect())
}

/// Keeps the search from returning before a child and its files are gone.
struct Counted<'a>(&'a AtomicUsize);

impl<'a> Counted<'a> {
    fn new(counter: &'a AtomicUsize) -> Self {
        counter.fetch_add(1, Relaxed);
        Counted(counter)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
