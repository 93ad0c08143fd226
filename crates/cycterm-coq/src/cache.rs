//! The folders with the compiled library.
//!
//! Each file of the library has a folder, named by a hash of its text, of its imports and of the
//! Coq that compiles it, with its standard library and options. So releases share the files that they
//! have in common. A compiled file is moved into its folder whole, and counts once its checksum stands
//! beside it. One that is damaged, or whose imports have been compiled to something else since, is
//! compiled again.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, io};

use sha2::{Digest, Sha256};

use crate::job::OPTIONS;
use crate::library::Theory;

/// How many digits of the hash the name of a folder has.
const HASH_DIGITS: usize = 20;

/// This program's folder among the user's caches.
pub(crate) fn user_folder() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    Some(folder.or_else(|| variable("LOCALAPPDATA"))?.join("cycterm").join("coq"))
}

/// The places of some files of the library, each after its imports.
#[derive(Debug)]
pub(crate) struct Cache {
    pub entries: Vec<Entry>,
}

/// The place of one file.
#[derive(Debug)]
pub(crate) struct Entry {
    pub theory: Theory,
    /// The indices of the entries that it imports.
    pub imports: Vec<usize>,
    hash: String,
    folder: PathBuf,
}

impl Cache {
    /// The places of `theories` below `root`, for the Coq that `compiler` describes.
    pub fn new(root: &Path, compiler: &str, theories: &[Theory]) -> io::Result<Cache> {
        let root = std::path::absolute(root)?;
        let common = Sha256::new_with_prefix(compiler).chain_update(OPTIONS.join(" "));
        let mut entries: Vec<Entry> = Vec::new();
        for &theory in theories {
            let place = |import: Theory| entries.iter().position(|entry| entry.theory.name == import.name);
            let imports: Vec<usize> = theory.own_imports().filter_map(place).collect();
            let own = common.clone().chain_update(theory.name).chain_update(theory.text);
            let hash = hex(imports.iter().fold(own, |hash, &import| hash.chain_update(&entries[import].hash)));
            let folder = root.join(format!("{}-{}", theory.name, &hash[..HASH_DIGITS]));
            entries.push(Entry { theory, imports, hash, folder });
        }
        Ok(Cache { entries })
    }

    /// The folders that Coq has to look in.
    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().map(|entry| entry.folder.as_path())
    }

    /// Whether the file is compiled, and fits its imports as they are now.
    pub fn has(&self, entry: &Entry) -> bool {
        let found = || self.checksum(entry, &fs::read(entry.path("vo"))?);
        fs::read_to_string(entry.path("sum")).is_ok_and(|stated| found().is_ok_and(|found| found == stated))
    }

    /// Puts the compiled file in its place.
    pub fn store(&self, entry: &Entry, compiled: &[u8]) -> io::Result<()> {
        entry.write("vo", compiled)?;
        entry.write("sum", self.checksum(entry, compiled)?.as_bytes())
    }

    fn checksum(&self, entry: &Entry, compiled: &[u8]) -> io::Result<String> {
        let mut hash = Sha256::new_with_prefix(compiled);
        for &import in &entry.imports {
            hash.update(fs::read(self.entries[import].path("sum"))?);
        }
        Ok(hex(hash))
    }
}

impl Entry {
    /// The right to compile the file, unless another process has it. It ends with the process.
    pub fn lock(&self) -> io::Result<Option<File>> {
        fs::create_dir_all(&self.folder)?;
        let lock = File::options().create(true).append(true).open(self.path("lock"))?;
        // Where the file system has no locks, several processes do the same work.
        Ok(if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) { None } else { Some(lock) })
    }

    fn path(&self, extension: &str) -> PathBuf {
        self.folder.join(self.theory.name).with_extension(extension)
    }

    fn write(&self, extension: &str, content: &[u8]) -> io::Result<()> {
        let mut draft = tempfile::Builder::new().make_in(&self.folder, |path| File::create_new(path))?;
        draft.write_all(content)?;
        draft.persist(self.path(extension)).map(drop).map_err(|error| error.error)
    }
}

fn hex(hash: Sha256) -> String {
    format!("{:x}", hash.finalize())
}
