//! What a prover needs that runs on a Java virtual machine, as AProVE does.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

/// Every machine reads options from this variable, however it is started.
const OPTIONS: &str = "JAVA_TOOL_OPTIONS";

/// Java ignores `TMPDIR`. A machine that is killed also leaves its performance data in `/tmp`.
pub fn keep_files_in(folder: &Path, command: &mut Command) {
    let Some(folder) = folder.to_str() else { return };
    let Some(quote) = ['"', '\''].into_iter().find(|&quote| !folder.contains(quote)) else { return };
    let mut options = OsString::from(format!("-Djava.io.tmpdir={quote}{folder}{quote} -XX:-UsePerfData "));
    // The user's own come last, and so win.
    options.push(std::env::var_os(OPTIONS).unwrap_or_default());
    command.env(OPTIONS, options);
}

/// Whether a line is a remark of the machine or another warning, which may come before an answer.
pub fn is_remark(line: &str) -> bool {
    let line = line.to_ascii_lowercase();
    ["warning:", "picked up ", "note: picked up "].iter().any(|start| line.starts_with(start))
        || line.contains(" vm warning:")
        // The machine's log, as in `[0.003s][warning][os,thread] ...`.
        || (line.starts_with('[') && ["[warning", "[info", "[error"].iter().any(|level| line.contains(level)))
}
