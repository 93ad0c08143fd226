//! The folder with the compiled library.
//!
//! Its name is a hash of the library and of the Coq that compiles it. A file is compiled when a proof
//! first needs it, under a lock. It counts as compiled once its checksum stands beside it, so a
//! compilation that was cut short, or a damaged file, is done again.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::{env, io};

use sha2::{Digest, Sha256};

use crate::CoqError;
use crate::library::{FILES, Theory};

/// The user's folder for caches.
pub(crate) fn user_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    folder.or_else(|| variable("LOCALAPPDATA"))
}

/// The compiled files of the library.
#[derive(Debug)]
pub(crate) struct Cache {
    pub folder: PathBuf,
}

impl Cache {
    /// The cache below `root` for the Coq that `compiler` describes.
    pub fn new(root: &Path, compiler: &str) -> Cache {
        let hash = FILES
            .iter()
            .fold(Sha256::new_with_prefix(compiler), |hash, (name, text)| hash.chain_update(name).chain_update(text));
        Cache { folder: root.join("cycterm").join("coq").join(&format!("{:x}", hash.finalize())[..16]) }
    }

    /// Has `compile` run on each of `theories` that is not compiled yet. `wait` is called while
    /// another process is at that.
    pub fn fill(
        &self,
        theories: &[Theory],
        compile: impl Fn(&Path) -> Result<(), CoqError>,
        wait: impl Fn() -> Result<(), CoqError>,
    ) -> Result<(), CoqError> {
        for theory in theories.iter().filter(|theory| !self.has(theory)) {
            fs::create_dir_all(&self.folder)?;
            let lock = File::options().create(true).append(true).open(self.path(theory, "lock"))?;
            while let Err(error) = lock.try_lock() {
                match error {
                    TryLockError::WouldBlock => wait()?,
                    TryLockError::Error(error) => return Err(error.into()),
                }
            }
            if !self.has(theory) {
                fs::write(self.path(theory, "v"), theory.text)?;
                compile(&self.path(theory, "v"))?;
                fs::write(self.path(theory, "sum"), self.checksum(theory)?)?;
            }
        }
        Ok(())
    }

    fn path(&self, theory: &Theory, extension: &str) -> PathBuf {
        self.folder.join(theory.name).with_extension(extension)
    }

    fn checksum(&self, theory: &Theory) -> io::Result<String> {
        Ok(format!("{:x}", Sha256::digest(fs::read(self.path(theory, "vo"))?)))
    }

    fn has(&self, theory: &Theory) -> bool {
        let stated = fs::read_to_string(self.path(theory, "sum"));
        stated.is_ok_and(|stated| self.checksum(theory).is_ok_and(|found| found == stated))
    }
}
