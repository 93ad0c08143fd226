//! Reading the user's files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use cycterm_core::{MAX_FILE_BYTES, Problem, ReadError};
use cycterm_proof::Certificate;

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

/// A problem, with the warnings that reading it has printed.
pub struct Input {
    pub problem: Problem,
    pub warnings: Vec<String>,
}

pub fn problem_file(path: &Path) -> Result<Input> {
    let name = if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() };
    parse(&name, &bytes(path, MAX_FILE_BYTES)?)
}

pub fn problem(source: &Source) -> Result<Input> {
    match (&source.file, &source.rules) {
        (Some(path), _) => problem_file(path),
        (None, rules) => parse("the rules", rules.as_deref().unwrap_or_default().as_bytes()),
    }
}

fn parse(name: &str, bytes: &[u8]) -> Result<Input> {
    let placed = |error: &ReadError| format!("{name}, {error}");
    let reading = cycterm_core::read(bytes).map_err(|error| anyhow!(placed(&error)))?;
    let warnings: Vec<String> = reading.warnings.iter().map(placed).collect();
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    Ok(Input { problem: reading.problem, warnings })
}

pub fn certificate(path: &Path) -> Result<Certificate> {
    let bytes = bytes(path, MAX_CERTIFICATE_BYTES)?;
    // The output of `prove --format json` has the answer on a line before the certificate.
    let json = [&b"YES"[..], b"NO"].iter().find_map(|answer| bytes.strip_prefix(*answer)).unwrap_or(&bytes);
    Certificate::from_json(json).with_context(|| path.display().to_string())
}
