//! Keeps a second batch away from a file of results.
//!
//! The lock is on a file beside it. On Windows and on SMB shares a lock on the results themselves
//! would keep readers out too, and could not be held while the file is replaced.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

/// The file is removed when the lock is dropped. One that a killed batch has left is used again.
pub struct Lock {
    path: PathBuf,
    file: File,
}

impl Lock {
    /// `results` must be a canonical path, so that each way to spell it gives the same lock.
    pub fn take(results: &Path) -> Result<Lock, TryLockError> {
        let name = [".".as_ref(), results.file_name().unwrap_or_default(), ".lock".as_ref()];
        let path = results.with_file_name(OsString::from_iter(name));
        let open = || File::options().write(true).create(true).truncate(false).open(&path);
        let file = open().map_err(TryLockError::Error)?;
        file.try_lock()?;
        // Its last holder has removed it since we opened it, so a third batch could make another.
        if file.metadata().map_err(TryLockError::Error)?.len() > 0 {
            return Err(TryLockError::WouldBlock);
        }
        Ok(Lock { path, file })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if std::fs::remove_file(&self.path).is_ok() {
            let _ = self.file.set_len(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_has_one_holder_and_marks_its_file_as_removed() {
        let folder = tempfile::tempdir().unwrap();
        let results = folder.path().join("r.jsonl");
        let first = Lock::take(&results).unwrap();
        assert!(matches!(Lock::take(&results), Err(TryLockError::WouldBlock)));
        let opened_too_early = File::open(&first.path).unwrap();
        drop(first);
        assert!(opened_too_early.metadata().unwrap().len() > 0);
        drop(opened_too_early);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        assert!(Lock::take(&results).is_ok());
    }
}
