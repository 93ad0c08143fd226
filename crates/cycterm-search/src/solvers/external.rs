//! Runs an external prover of string termination.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use cycterm_core::{Problem, write};

use crate::options::Backend;
use crate::technique::{Budget, Stop};

const POLL_EVERY: Duration = Duration::from_millis(5);
/// How much of the prover's output is looked at.
const HEAD_BYTES: u64 = 4096;

/// Runs the prover on `problem`, and gives the first line that it prints.
pub fn first_line(backend: &Backend, problem: &Problem, budget: &Budget) -> Result<String, Stop> {
    let failed = |error: std::io::Error| Stop::Failed(format!("its temporary files could not be used: {error}"));
    let _counted = Counted::new(&budget.search().children);
    budget.status()?;
    let folder = tempfile::Builder::new().prefix("cycterm-").tempdir().map_err(failed)?;
    let [file, stdout, stderr] =
        [&format!("problem.{}", backend.format), "stdout", "stderr"].map(|name| folder.path().join(name));
    fs::write(&file, write(problem, backend.format).text).map_err(failed)?;

    let mut command = Command::new(&backend.words[0]);
    command.args(backend.words[1..].iter().map(|word| word.replace("{}", &file.to_string_lossy())));
    // What the prover and its solvers leave in the temporary folder goes with ours.
    command.env("TMPDIR", folder.path()).stdin(Stdio::null());
    command.stdout(File::create(&stdout).map_err(failed)?).stderr(File::create(&stderr).map_err(failed)?);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut group =
        ProcessGroup(command.spawn().map_err(|error| Stop::Failed(format!("it could not be started: {error}")))?);
    loop {
        let status = group.0.try_wait().map_err(failed)?;
        let output = head(&stdout).map_err(failed)?;
        let is_complete = output.trim_start().contains('\n') || output.len() as u64 >= HEAD_BYTES;
        let line = output.trim().lines().next().unwrap_or_default().trim();
        match status {
            _ if is_complete => return Ok(line.to_owned()),
            Some(status) if status.success() && !line.is_empty() => return Ok(line.to_owned()),
            Some(status) => {
                let complaint = head(&stderr).map_err(failed)?;
                let complaint = complaint.trim().lines().next().map(|line| format!(": {line:?}")).unwrap_or_default();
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

/// A child process that is killed, with all that it has started, when this is dropped.
struct ProcessGroup(Child);

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Each call fails only if there is nothing left to end.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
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
