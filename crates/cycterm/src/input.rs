//! Reading the user's files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use cycterm_core::{MAX_FILE_BYTES, Parsed, ReadError, ReadOptions};
use cycterm_protocol::{Defines, Protocol, is_protocol};

use crate::cli::Source;
use crate::output::note;

const MAX_CERTIFICATE_BYTES: usize = 256 << 20;

/// The content of a file, or of standard input for `-`. Reading stops at the limit.
pub fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let source: std::io::Result<Box<dyn Read>> = if path == Path::new("-") {
        Ok(Box::new(std::io::stdin()))
    } else {
        File::open(path).map(|file| Box::new(file) as _)
    };
    source
        .and_then(|source| source.take(limit as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(bytes.len() <= limit, "{} is larger than {} MiB", path.display(), limit >> 20);
    Ok(bytes)
}

/// The problem's name in messages.
fn name(file: Option<&Path>) -> String {
    match file {
        None => "the rules".to_owned(),
        Some(path) if path == Path::new("-") => "standard input".to_owned(),
        Some(path) => path.display().to_string(),
    }
}

/// A warning or an error, with the name of the problem's file if it has one.
pub fn placed(file: Option<&Path>, message: &ReadError) -> String {
    format!("{}, {message}", name(file))
}

/// Reads a problem, and prints its warnings.
pub fn problem(source: &Source, options: &ReadOptions) -> Result<Parsed> {
    match (&source.file, &source.rules) {
        (Some(path), _) => problem_file(path, options),
        (None, rules) => parse(None, rules.as_deref().unwrap_or_default().as_bytes(), options),
    }
}

fn problem_file(path: &Path, options: &ReadOptions) -> Result<Parsed> {
    parse(Some(path), &bytes(path, MAX_FILE_BYTES)?, options)
}

pub fn parse(file: Option<&Path>, bytes: &[u8], options: &ReadOptions) -> Result<Parsed> {
    ensure!(
        options.format.is_some() || !is_protocol(bytes),
        "{}: this is a ring protocol; use `cycterm ring`",
        name(file)
    );
    let parsed = cycterm_core::read_with(bytes, options).map_err(|error| anyhow!(placed(file, &error)))?;
    parsed.warnings.iter().for_each(|warning| note(format_args!("warning: {}", placed(file, warning))));
    Ok(parsed)
}

/// Whether some input that is no protocol reads as rewrite rules.
pub fn is_rules(bytes: &[u8]) -> bool {
    !is_protocol(bytes) && cycterm_core::read(bytes).is_ok_and(|reading| !reading.problem.rules.is_empty())
}

pub fn protocol(file: Option<&Path>, bytes: &[u8], defines: &Defines) -> Result<Protocol> {
    cycterm_protocol::read(bytes, defines).map_err(|error| {
        let name = file.map_or_else(|| "the protocol".to_owned(), |_| name(file));
        let hint = if is_rules(bytes) { "; if these are rewrite rules, use `cycterm prove`" } else { "" };
        anyhow!("{name}{} {error}{hint}", if error.place.is_some() { "," } else { ":" })
    })
}

/// A certificate of either kind.
pub enum Stored {
    Rules(cycterm_proof::Certificate),
    Protocol(cycterm_protocol::Certificate),
}

pub fn certificate(path: &Path) -> Result<Stored> {
    let bytes = bytes(path, MAX_CERTIFICATE_BYTES)?;
    // The output of `prove --format json` has the answer on a line before the certificate.
    let json = [&b"YES"[..], b"NO"].iter().find_map(|answer| bytes.strip_prefix(*answer)).unwrap_or(&bytes);
    let stored = if cycterm_protocol::is_certificate(json) {
        cycterm_protocol::Certificate::from_json(json).map(Stored::Protocol)
    } else {
        cycterm_proof::Certificate::from_json(json).map(Stored::Rules)
    };
    stored.with_context(|| path.display().to_string())
}
