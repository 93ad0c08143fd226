//! Running Coq.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use crate::cache::{Cache, user_folder};
use crate::script::PROVED;
use crate::{CoqError, Script};

const POLL_EVERY: Duration = Duration::from_millis(5);
const LONGEST_COMPLAINT: usize = 400;

/// An installed Coq.
#[derive(Debug)]
pub struct Coq {
    version: String,
    /// What tells this installation from others.
    identity: String,
    cache_root: Option<PathBuf>,
}

impl Coq {
    /// The `coqc` on the `PATH`, which keeps the compiled library in the user's cache folder.
    pub fn find() -> Result<Coq, CoqError> {
        let ask = |question| match Command::new("coqc").arg(question).stdin(Stdio::null()).output() {
            Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
            Ok(output) => Err(CoqError::Unusable(format!("`coqc {question}` failed ({})", output.status))),
            Err(error) => Err(CoqError::Unusable(format!("it could not be started: {error}"))),
        };
        let versions = ask("-print-version")?;
        let version = versions.split_whitespace().next().filter(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let version = version.ok_or_else(|| CoqError::Unusable("it does not tell its version".to_owned()))?;
        // Compiled files fit only the very build of the standard library that they were made with.
        let folder = ask("-where")?;
        let prelude = fs::metadata(Path::new(folder.trim()).join("theories/Init/Prelude.vo"));
        let identity = format!("{versions} {folder} {:?}", prelude.and_then(|file| file.modified()).ok());
        Ok(Coq { version: version.to_owned(), identity, cache_root: user_folder() })
    }

    /// Keeps the compiled library below `folder` instead.
    pub fn with_cache(self, folder: PathBuf) -> Coq {
        Coq { cache_root: Some(folder), ..self }
    }

    /// Its version, such as `8.16.1`.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Has Coq check `script`, and ends it as soon as `stop` says so.
    pub fn confirm(&self, script: &Script, stop: impl Fn() -> bool) -> Result<(), CoqError> {
        let folder = tempfile::Builder::new().prefix("cycterm-").tempdir()?;
        let run = Run { folder: std::path::absolute(folder.path())?, stop: &stop };
        let compiled = |root: &Path| {
            let cache = Cache::new(root, &self.identity);
            cache.fill(&script.theories, |file| run.compile(&cache, file), || run.pause()).map(|()| cache)
        };
        // Without a cache that can be written, the library is compiled for this run alone.
        let cache = match self.cache_root.as_deref().map(compiled) {
            None | Some(Err(CoqError::Files(_))) => compiled(&run.folder)?,
            Some(result) => result?,
        };
        let file = run.folder.join("Answer.v");
        fs::write(&file, script.with_imports())?;
        let (status, output) = run.coqc(&cache, &file)?;
        if status.success() {
            let silent = || CoqError::Unusable("it ends without having proved the theorem".to_owned());
            return output.contains(PROVED).then_some(()).ok_or_else(silent);
        }
        let complaint = complaint(status, &output);
        let is_verdict = status.code() == Some(1)
            && output.contains("Error:")
            && !["Stack overflow", "Out of memory", "System error"].iter().any(|cause| complaint.contains(cause));
        Err(if is_verdict { CoqError::Rejected(complaint) } else { CoqError::Unfinished(complaint) })
    }
}

/// The temporary folder of one confirmation, and when to give it up.
struct Run<'a> {
    folder: PathBuf,
    stop: &'a dyn Fn() -> bool,
}

impl Run<'_> {
    fn pause(&self) -> Result<(), CoqError> {
        std::thread::sleep(POLL_EVERY);
        if (self.stop)() { Err(CoqError::Stopped) } else { Ok(()) }
    }

    fn compile(&self, cache: &Cache, file: &Path) -> Result<(), CoqError> {
        let (status, output) = self.coqc(cache, file)?;
        if status.success() && file.with_extension("vo").exists() {
            return Ok(());
        }
        Err(CoqError::Unusable(format!("it does not compile {}: {}", file.display(), complaint(status, &output))))
    }

    fn coqc(&self, cache: &Cache, file: &Path) -> Result<(ExitStatus, String), CoqError> {
        let log = self.folder.join("output");
        let output = File::create(&log)?;
        let mut command = Command::new("coqc");
        // Coq loads files from the current folder and from `COQPATH`, and none of them should count.
        command.current_dir(&self.folder).env_remove("COQPATH");
        command.args(["-q", "-noglob", "-Q"]).arg(&cache.folder).arg("Cycterm").arg(file);
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
        let started = command.spawn().map_err(|error| CoqError::Unusable(format!("it could not be started: {error}")));
        let mut child = Killed(started?);
        loop {
            match child.0.try_wait()? {
                Some(status) => return Ok((status, String::from_utf8_lossy(&fs::read(&log)?).into_owned())),
                None => self.pause()?,
            }
        }
    }
}

/// A child process that is killed when this is dropped.
struct Killed(Child);

impl Drop for Killed {
    fn drop(&mut self) {
        // Each call fails only if there is nothing left to end.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Coq's error message, on one line.
fn complaint(status: ExitStatus, output: &str) -> String {
    let message = output.split_once("Error:").map_or(output, |(_, message)| message);
    let line = message.split_whitespace().collect::<Vec<_>>().join(" ");
    if line.is_empty() { status.to_string() } else { line.chars().take(LONGEST_COMPLAINT).collect() }
}
