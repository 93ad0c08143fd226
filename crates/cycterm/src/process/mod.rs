//! Sets the process up. This folder has the project's only `unsafe` code: calls to the allocator
//! and to the C library for which there is no safe wrapper.

#![allow(unsafe_code)]

mod allocator;
mod children;
#[cfg(unix)]
mod crash;

use std::path::PathBuf;
use std::sync::OnceLock;

pub use allocator::Counting;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use allocator::glibc::save_addresses;
pub(crate) use children::largest_child_kib;
#[cfg(unix)]
pub(crate) use crash::report_crashes;

static SCRIPT: OnceLock<PathBuf> = OnceLock::new();

/// Says that the command is this script, and that the running program is only its interpreter.
pub fn set_script(script: PathBuf) {
    SCRIPT.get_or_init(|| script);
}

/// The file that starts this command again.
pub(crate) fn own_file() -> std::io::Result<PathBuf> {
    SCRIPT.get().cloned().map_or_else(std::env::current_exe, Ok)
}
