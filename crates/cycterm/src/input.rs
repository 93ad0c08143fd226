//! Reading the user's files.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use cycterm_core::MAX_FILE_BYTES;
use cycterm_lib::{Certificate, Error, ReadOptions, Rules};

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
pub fn name(file: Option<&Path>) -> String {
    match file {
        None => "the rules".to_owned(),
        Some(path) if path == Path::new("-") => "standard input".to_owned(),
        Some(path) => path.display().to_string(),
    }
}

/// A warning or an error, with the name of the problem's file if it has one.
pub fn placed(file: Option<&Path>, message: impl Display) -> String {
    format!("{}, {message}", name(file))
}

/// Reads a problem, and prints its warnings.
pub fn rules(source: &Source, options: &ReadOptions) -> Result<Rules> {
    match (&source.file, &source.rules) {
        (Some(path), _) => parse(Some(path), &bytes(path, MAX_FILE_BYTES)?, options),
        (None, rules) => parse(None, rules.as_deref().unwrap_or_default().as_bytes(), options),
    }
}

pub fn parse(file: Option<&Path>, bytes: &[u8], options: &ReadOptions) -> Result<Rules> {
    let rules = parse_quietly(file, bytes, options)?;
    rules.warnings().iter().for_each(|warning| note(format_args!("warning: {}", placed(file, warning))));
    Ok(rules)
}

/// Leaves the warnings to the caller.
pub fn parse_quietly(file: Option<&Path>, bytes: &[u8], options: &ReadOptions) -> Result<Rules> {
    Rules::read(bytes, options).map_err(|error| match error {
        Error::IsProtocol => anyhow!("{}: this is a ring protocol; use `cycterm ring`", name(file)),
        error => anyhow!(placed(file, error)),
    })
}

/// The command accepts the word of an external prover, and says so.
pub fn certificate(path: &Path) -> Result<Certificate> {
    let certificate = Certificate::read(bytes(path, MAX_CERTIFICATE_BYTES)?);
    certificate.map(Certificate::trusting_external_prover).with_context(|| path.display().to_string())
}
