//! The command `cycterm`, run inside the interpreter.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use cycterm_command::process;
use pyo3::prelude::*;

/// The exit code of a Rust program that has panicked.
const PANICKED: u8 = 101;

/// Runs the command and gives its exit code. `script` is the file by which it can start itself again.
#[pyfunction]
pub fn run_command(py: Python<'_>, script: PathBuf, arguments: Vec<OsString>) -> u8 {
    // The process is the command's now, so a panic is printed as in the program.
    drop(std::panic::take_hook());
    process::set_script(script);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    process::save_addresses();
    let words = std::iter::once("cycterm".into()).chain(arguments);
    let code = py.detach(|| std::panic::catch_unwind(|| cycterm_command::run(words))).ok();
    (0..=u8::MAX).find(|&number| code == Some(ExitCode::from(number))).unwrap_or(PANICKED)
}
