//! Finds the program that a batch starts for each problem.

use std::path::PathBuf;

use anyhow::{Context, Result};

/// The file of this program. If a new build has replaced it, Linux still has the old one.
pub fn own_program() -> Result<PathBuf> {
    let path = crate::process::own_file().context("cannot find the cycterm program")?;
    Ok(if cfg!(target_os = "linux") && !path.exists() { "/proc/self/exe".into() } else { path })
}
