//! Runs `cycterm check --coq` on one proof, and turns whatever happens into its record.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::problems::Entry;
use super::program::own_program;
use crate::cli::Workload;
use crate::commands::INVALID;
use crate::results::{Confirmation, Row, Verdict, sha256};
use crate::signals::was_interrupted;

pub fn confirm(problem: &Entry, certificate: &Path, work: &Workload) -> Result<Confirmation> {
    let search = &work.search;
    let mut command = Command::new(own_program()?);
    command.args(["check", "--stats", "--end-with-parent"]).args(work.confirming.flags());
    command.arg(format!("--mode={}", search.mode)).args(search.reading.flags());
    command.args(search.disguise.map(|seed| format!("--disguise={seed}")));
    if problem.is_protocol() {
        command.args(work.assumptions.flags());
    }
    command.arg("--").arg(&problem.path).arg(certificate).stdin(Stdio::null());
    let output = command.output().context("cannot start cycterm check")?;
    ensure!(!was_interrupted(output.status), "Coq was interrupted; run the same command to resume");

    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    Ok(match stderr.lines().rev().find_map(|line| serde_json::from_str(line).ok()) {
        Some(confirmation) => confirmation,
        None if output.status.code() == Some(INVALID.into()) => Confirmation::failed(Verdict::Rejected, stdout.trim()),
        None => {
            let cause = stderr.lines().filter(|line| !line.starts_with("note: ")).collect::<Vec<_>>().join(" ");
            Confirmation::failed(Verdict::Unfinished, format!("the check ended with {} {cause}", output.status))
        }
    })
}

/// The row of an earlier batch, with Coq's verdict on the certificate that it has kept.
pub fn confirm_kept(problem: &Entry, row: &Row, work: &Workload) -> Result<Row> {
    let is_intact =
        |path: &&Path| sha256(path).is_ok_and(|found| row.certificate_sha256.iter().all(|sum| *sum == found));
    let confirmation = match row.certificate.as_deref().map(Path::new).filter(is_intact) {
        Some(certificate) => confirm(problem, certificate, work)?,
        None => Confirmation::failed(Verdict::Unfinished, "its certificate is gone or has been replaced"),
    };
    Ok(Row { coq: Some(confirmation), ..row.clone() })
}
