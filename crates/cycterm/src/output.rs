//! Writing to the terminal and to files.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere to say so.
pub fn note(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// A temporary file that can take the place of `path` in one step.
pub fn draft(path: &Path) -> Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".cycterm-").tempfile_in(folder).with_context(|| format!("cannot write {}", path.display()))
}

/// Whether `path` is something like `/dev/stdout`, which must be written to and not replaced.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Fails now if writing `path` would fail after a long search.
pub fn ensure_writable(path: &Path) -> Result<()> {
    anyhow::ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
    if is_special(path) { Ok(()) } else { draft(path).map(drop) }
}

/// Writes a file whole or not at all.
pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    let written = if is_special(path) {
        std::fs::write(path, text)
    } else {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut file = draft(&target)?;
        file.write_all(text.as_bytes()).and_then(|()| file.persist(target).map(drop).map_err(|error| error.error))
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// Writes to the file if there is one, and else to standard output.
pub fn write_or_print(path: Option<&Path>, text: &str) -> Result<()> {
    path.map_or_else(|| print(text), |path| write_whole(path, text))
}
