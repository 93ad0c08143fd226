//! One run of Coq on one file.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::Duration;

use cycterm_process::ProcessGroup;
use tempfile::TempDir;

use crate::CoqError;
use crate::installation::Compiler;

const POLL_EVERY: Duration = Duration::from_millis(5);
const LONGEST_COMPLAINT: usize = 400;
/// The options of each job. They are part of what tells compiled files apart.
pub(crate) const OPTIONS: [&str; 9] = ["-Q", ".", "Cycterm", "-q", "-noglob", "-w", "-all", "-color", "no"];
const LOG: &str = "output";
/// Errors that say nothing about the proof.
const MISHAPS: [&str; 6] =
    ["Stack overflow", "Out of memory", "System error", "Anomaly", "User interrupt", "inconsistent assumptions"];

/// A running Coq in a folder of its own. Dropping this ends it and removes the folder.
pub(crate) struct Job {
    group: ProcessGroup,
    folder: TempDir,
    file: PathBuf,
}

/// How a job has ended.
pub(crate) struct Ending {
    pub status: ExitStatus,
    pub output: String,
}

impl Job {
    /// Starts on `text` as the file `Cycterm.name`, which can load what is compiled in `library`.
    pub fn start<'a>(
        compiler: &Compiler,
        name: &str,
        text: &str,
        library: impl Iterator<Item = &'a Path>,
    ) -> Result<Job, CoqError> {
        let folder = tempfile::Builder::new().prefix("cycterm-").tempdir()?;
        let file = Path::new(name).with_extension("v");
        fs::write(folder.path().join(&file), text)?;
        let log = File::create(folder.path().join(LOG))?;
        let mut command = compiler.command();
        // Coq loads files from the current folder, and no foreign one should count.
        command.current_dir(&folder);
        for folder in library {
            command.arg("-Q").arg(folder).arg("Cycterm");
        }
        command.args(OPTIONS).arg(&file);
        command.stdout(log.try_clone()?).stderr(log);
        let group = ProcessGroup::start(&mut command, folder.path())
            .map_err(|error| compiler.unusable(format_args!("could not be started: {error}")))?;
        Ok(Job { group, folder, file })
    }

    /// How it has ended, if it has.
    pub fn ending(&mut self) -> Result<Option<Ending>, CoqError> {
        let Some(status) = self.group.leader.try_wait()? else { return Ok(None) };
        Ok(Some(Ending::new(status, &fs::read(self.folder.path().join(LOG))?)))
    }

    /// Waits for the end, unless `stop` says otherwise.
    pub fn wait(mut self, stop: &dyn Fn() -> bool) -> Result<Ending, CoqError> {
        loop {
            match self.ending()? {
                Some(ending) => return Ok(ending),
                None => pause(stop)?,
            }
        }
    }

    /// The compiled file, if Coq has written one.
    pub fn product(&self) -> Option<Vec<u8>> {
        fs::read(self.folder.path().join(&self.file).with_extension("vo")).ok()
    }
}

impl Ending {
    pub fn new(status: ExitStatus, output: &[u8]) -> Ending {
        Ending { status, output: String::from_utf8_lossy(output).into_owned() }
    }

    /// Coq's error message, on one line.
    pub fn complaint(&self) -> String {
        let message = self.output.split_once("Error:").map_or(&self.output[..], |(_, message)| message);
        let line = message.split_whitespace().collect::<Vec<_>>().join(" ");
        if line.is_empty() { self.status.to_string() } else { line.chars().take(LONGEST_COMPLAINT).collect() }
    }

    /// Whether Coq has found the file wrong, and has not just run out of something or been killed.
    pub fn is_rejection(&self) -> bool {
        let complaint = self.complaint();
        self.status.code() == Some(1)
            && self.output.contains("Error:")
            && !MISHAPS.iter().any(|mishap| complaint.contains(mishap))
    }
}

/// Lets jobs work for a moment, and then fails if `stop` says so.
pub(crate) fn pause(stop: &dyn Fn() -> bool) -> Result<(), CoqError> {
    std::thread::sleep(POLL_EVERY);
    if stop() { Err(CoqError::Stopped) } else { Ok(()) }
}
