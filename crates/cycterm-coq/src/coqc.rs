//! Having Coq check a script.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::cache::{Cache, user_folder};
use crate::compilation::fill;
use crate::job::{Ending, Job};
use crate::library::Theory;
use crate::script::PROVED;
use crate::{CoqError, Script};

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
        let [versions, folder] = ["-print-version", "-where"].map(ask).map(|child| reply(child?));
        let (versions, folder) = (versions?, folder?);
        let version = versions.split_whitespace().next().filter(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let version = version.ok_or_else(|| CoqError::Unusable("it does not tell its version".to_owned()))?;
        // Compiled files fit only the very build of the standard library that they were made with.
        let prelude = fs::metadata(Path::new(folder.trim()).join("theories/Init/Prelude.vo"));
        let identity = format!("{versions} {folder} {:?}", prelude.and_then(|file| file.modified()).ok());
        Ok(Coq { version: version.to_owned(), identity, cache_root: user_folder() })
    }

    /// Keeps the compiled library in `folder` instead.
    pub fn with_cache(self, folder: PathBuf) -> Coq {
        Coq { cache_root: Some(folder), ..self }
    }

    /// Its version, such as `8.16.1`.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Has Coq check `script`, and ends it as soon as `stop` says so.
    pub fn confirm(&self, script: &Script, stop: impl Fn() -> bool) -> Result<(), CoqError> {
        self.library_for(script, &stop, |_| {})?.confirm(script, stop)
    }

    /// The part of the library that `script` needs. If some of it has to be compiled first,
    /// `announce` is told where it will be kept, if anywhere.
    pub fn library_for(
        &self,
        script: &Script,
        stop: impl Fn() -> bool,
        announce: impl Fn(Option<&Path>),
    ) -> Result<Library, CoqError> {
        self.compile(&script.theories, &stop, &announce)
    }

    pub(crate) fn compile(
        &self,
        theories: &[Theory],
        stop: &dyn Fn() -> bool,
        announce: &dyn Fn(Option<&Path>),
    ) -> Result<Library, CoqError> {
        let compiled = |root: &Path, is_kept: bool| {
            let cache = Cache::new(root, &self.identity, theories)?;
            fill(&cache, stop, || announce(is_kept.then_some(root))).map(|()| cache)
        };
        match self.cache_root.as_deref().map(|root| compiled(root, true)) {
            // Without a cache that can be written, the library is compiled for this run alone.
            None | Some(Err(CoqError::Files(_))) => {
                let folder = tempfile::Builder::new().prefix("cycterm-").tempdir()?;
                Ok(Library { cache: compiled(folder.path(), false)?, _temporary: Some(folder) })
            }
            Some(cache) => Ok(Library { cache: cache?, _temporary: None }),
        }
    }
}

/// A compiled part of the library.
#[derive(Debug)]
pub struct Library {
    cache: Cache,
    _temporary: Option<TempDir>,
}

impl Library {
    /// Has Coq check the `script` that this was compiled for, and ends it as soon as `stop` says so.
    pub fn confirm(&self, script: &Script, stop: impl Fn() -> bool) -> Result<(), CoqError> {
        let ending = self.run(&script.with_imports(), &stop)?;
        if ending.status.success() {
            let silent = || CoqError::Unusable("it ends without having proved the theorem".to_owned());
            return ending.output.contains(PROVED).then_some(()).ok_or_else(silent);
        }
        let complaint = ending.complaint();
        Err(if ending.is_rejection() { CoqError::Rejected(complaint) } else { CoqError::Unfinished(complaint) })
    }

    pub(crate) fn run(&self, text: &str, stop: &dyn Fn() -> bool) -> Result<Ending, CoqError> {
        Job::start("Answer", text, self.cache.folders())?.wait(stop)
    }
}

fn ask(question: &str) -> Result<Child, CoqError> {
    let mut command = Command::new("coqc");
    command.arg(question).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    command.spawn().map_err(|error| CoqError::Unusable(format!("it could not be started: {error}")))
}

fn reply(child: Child) -> Result<String, CoqError> {
    let output = child.wait_with_output()?;
    if !output.status.success() {
        return Err(CoqError::Unusable(format!("it fails when asked about itself ({})", output.status)));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
