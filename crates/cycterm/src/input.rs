//! Reading the user's files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use cycterm_core::{MAX_FILE_BYTES, Parsed, ReadError, ReadOptions};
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

pub fn problem_file(path: &Path, options: &ReadOptions) -> Result<Parsed> {
    parse(Some(path), &bytes(path, MAX_FILE_BYTES)?, options)
}

fn parse(file: Option<&Path>, bytes: &[u8], options: &ReadOptions) -> Result<Parsed> {
    let parsed = cycterm_core::read_with(bytes, options).map_err(|error| anyhow!(placed(file, &error)))?;
    parsed.warnings.iter().for_each(|warning| note(format_args!("warning: {}", placed(file, warning))));
    Ok(parsed)
}

pub fn certificate(path: &Path) -> Result<Certificate> {
    let bytes = bytes(path, MAX_CERTIFICATE_BYTES)?;
    // The output of `prove --format json` has the answer on a line before the certificate.
    let json = [&b"YES"[..], b"NO"].iter().find_map(|answer| bytes.strip_prefix(*answer)).unwrap_or(&bytes);
    Certificate::from_json(json).with_context(|| path.display().to_string())
}
