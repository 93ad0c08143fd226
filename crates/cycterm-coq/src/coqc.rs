//! Having Coq check a script.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::cache::{Cache, user_folder};
use crate::compilation::fill;
use crate::installation::Compiler;
use crate::job::{Ending, Job};
use crate::library::Theory;
use crate::script::{PROVED, loading};
use crate::{CoqError, Script, assumptions};

/// A proof in the manner of all others, which only a faulty installation refuses.
const CONTROL: &str = "Goal Nat.eqb (1 + 1) 2 = true. Proof. vm_cast_no_check (eq_refl true). Qed.\n";

/// An installed Coq.
#[derive(Debug)]
pub struct Coq {
    compiler: Compiler,
    version: String,
    /// What tells this installation from others.
    identity: String,
    cache_root: Option<PathBuf>,
}

impl Coq {
    /// The first `rocq` or `coqc` on the `PATH`, which keeps the compiled library in the user's cache folder.
    pub fn find() -> Result<Coq, CoqError> {
        Coq::of(Compiler::find()?)
    }

    pub(crate) fn of(compiler: Compiler) -> Result<Coq, CoqError> {
        let (version, identity) = compiler.version_and_identity()?;
        Ok(Coq { compiler, version, identity, cache_root: user_folder() })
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
            fill(&self.compiler, &cache, stop, || announce(is_kept.then_some(root))).map(|()| cache)
        };
        let compiler = self.compiler.clone();
        match self.cache_root.as_deref().map(|root| compiled(root, true)) {
            // Without a cache that can be written, the library is compiled for this run alone.
            None | Some(Err(CoqError::Files(_))) => {
                let folder = tempfile::Builder::new().prefix("cycterm-").tempdir()?;
                Ok(Library { compiler, cache: compiled(folder.path(), false)?, _temporary: Some(folder) })
            }
            Some(cache) => Ok(Library { compiler, cache: cache?, _temporary: None }),
        }
    }
}

/// A compiled part of the library.
#[derive(Debug)]
pub struct Library {
    compiler: Compiler,
    cache: Cache,
    _temporary: Option<TempDir>,
}

impl Library {
    /// Has Coq check the `script` that this was compiled for, and ends it as soon as `stop` says so.
    pub fn confirm(&self, script: &Script, stop: impl Fn() -> bool) -> Result<(), CoqError> {
        let ending = self.run(&script.with_imports(), &stop)?;
        match (ending.status.success(), ending.output.split_once(PROVED)) {
            (true, Some((_, rest))) => match assumptions::unexpected(rest) {
                Some(entries) if entries.is_empty() => Ok(()),
                Some(entries) => Err(CoqError::Assumes(entries.join("; "))),
                None => Err(self.compiler.unusable("does not list what the theorem assumes")),
            },
            (true, None) => Err(self.compiler.unusable("ends without having proved the theorem")),
            (false, None) if ending.is_rejection() => {
                self.try_out(script, &stop)?;
                Err(CoqError::Rejected(ending.complaint()))
            }
            (false, _) => Err(CoqError::Unfinished(ending.complaint())),
        }
    }

    /// Fails unless Coq loads all that `script` loads, and then accepts a proof. If not, its errors say nothing.
    fn try_out(&self, script: &Script, stop: &dyn Fn() -> bool) -> Result<(), CoqError> {
        let text = loading(&script.theories) + CONTROL;
        let ending = Job::start(&self.compiler, "Control", &text, self.cache.folders())?.wait(stop)?;
        let faulty = || self.compiler.unusable(format_args!("fails on any proof: {}", ending.complaint()));
        ending.status.success().then_some(()).ok_or_else(faulty)
    }

    pub(crate) fn run(&self, text: &str, stop: &dyn Fn() -> bool) -> Result<Ending, CoqError> {
        Job::start(&self.compiler, "Answer", text, self.cache.folders())?.wait(stop)
    }
}
