//! Runs `cycterm prove` or `cycterm ring` on one problem, and turns whatever happens into a row.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::confirming::confirm;
use super::problems::Entry;
use super::program::own_program;
use crate::cli::{Batch, Search};
use crate::results::{Row, Stats, VERSION, memory_kib, sha256};
use crate::signals::{stop, was_interrupted};

/// The prover keeps its own limits. It is killed only if it is this far past its time.
pub const GRACE: Duration = Duration::from_secs(5);
const WATCH_EVERY: Duration = Duration::from_millis(100);

/// It is killed, too, if it has this much memory.
pub fn kill_limit_mib(search: &Search) -> u64 {
    const LEAST_MARGIN_MIB: u64 = 64;
    let limit = u64::from(search.memory);
    limit + (limit / 4).max(LEAST_MARGIN_MIB)
}

pub fn run(problem: &Entry, arguments: &Batch, batch_size: usize) -> Result<Row> {
    let (search, options) = (&arguments.work.search, arguments.work.flags());
    let mut command = Command::new(own_program()?);
    let is_protocol = problem.is_protocol();
    if is_protocol {
        command.arg("ring").args(search.limit_flags()).args(arguments.work.assumptions.flags());
    } else {
        command.arg("prove").args(search.flags());
    }
    command.args(["--stats", "--end-with-parent", &format!("--timeout={}", search.timeout.as_secs_f64())]);
    let certificate = arguments.work.certificates.as_ref().map(|folder| certificate_path(folder, &problem.name));
    // Coq needs the certificate even if the user does not.
    let scratch = (arguments.work.confirming.coq && certificate.is_none()).then(tempfile::tempdir);
    let scratch = scratch.transpose().context("cannot make a temporary folder")?;
    let written = certificate.clone().or_else(|| Some(scratch.as_ref()?.path().join("certificate.json")));
    if let Some(path) = &written {
        // If this fails, the prover says that it cannot write there, which costs one row.
        let _ = std::fs::create_dir_all(path.parent().unwrap_or(path));
        command.arg("--certificate").arg(path);
    }
    command.arg("--").arg(&problem.path).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());

    // Taken first, so that a change during the search counts as one.
    let problem_sha256 = problem.sha256();
    let start = Instant::now();
    let stats = match search.flag_for_rules_only().filter(|_| is_protocol) {
        Some(flag) => Stats::error(format!("{flag} does not apply to a ring protocol")),
        None => watch(command.spawn().context("cannot start cycterm prove")?, search, start)?,
    };
    let seconds = start.elapsed().as_micros() as f64 / 1e6;
    let certificate = certificate.filter(|_| stats.answer.is_settled());
    let for_coq = written.filter(|_| arguments.work.confirming.coq && stats.answer.is_settled());
    let coq = for_coq.map(|path| confirm(problem, &path, &arguments.work)).transpose()?;
    Ok(Row {
        version: VERSION,
        problem: problem.name.clone(),
        seconds,
        mode: search.mode,
        timeout: search.timeout.as_secs_f64(),
        options,
        cycterm: env!("CARGO_PKG_VERSION").to_owned(),
        certificate_sha256: certificate.as_ref().and_then(|path| sha256(path).ok()),
        problem_sha256,
        batch_size: Some(batch_size),
        certificate: certificate.map(|path| path.to_string_lossy().into_owned()),
        stats,
        shard: arguments.shard,
        coq,
    })
}

/// A place inside `folder` that no other name gets.
fn certificate_path(folder: &Path, name: &str) -> PathBuf {
    let name = format!("{}.json", name.replace('%', "%25").replace('\\', "%5C").replace(':', "%3A"));
    let parts =
        name.split('/').map(|part| if matches!(part, "" | "." | "..") { format!("%{part}") } else { part.to_owned() });
    parts.fold(folder.to_owned(), |path, part| path.join(part))
}

fn watch(mut child: Child, search: &Search, start: Instant) -> Result<Stats> {
    let mut stderr = child.stderr.take().context("the prover has no standard error")?;
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        // What was read before an error is all there is to report.
        let _ = stderr.read_to_end(&mut bytes);
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    let stderr = loop {
        let excess = match receiver.recv_timeout(WATCH_EVERY) {
            Err(RecvTimeoutError::Timeout) if start.elapsed() > search.timeout.saturating_add(GRACE) => "time",
            Err(RecvTimeoutError::Timeout)
                if memory_kib(&child.id().to_string(), "VmRSS:") > Some(kill_limit_mib(search) * 1024) =>
            {
                "memory"
            }
            Err(RecvTimeoutError::Timeout) => continue,
            text => break text.unwrap_or_default(),
        };
        stop(&mut child)?;
        return Ok(Stats::error(format!("the prover was killed for passing its {excess} limit")));
    };
    let status = child.wait()?;
    ensure!(!was_interrupted(status), "the prover was interrupted; run the same command to resume");
    let last = stderr.lines().last().unwrap_or_default();
    let crash = stderr.lines().rfind(|line| !line.starts_with("note: ")).unwrap_or_default();
    Ok(match (status.success(), serde_json::from_str(last), last.strip_prefix("error: ")) {
        (true, Ok(stats), _) => stats,
        (_, _, Some(cause)) => Stats::error(cause.to_owned()),
        _ => Stats::error(format!("the prover ended with {status} {crash}").trim_end().to_owned()),
    })
}
