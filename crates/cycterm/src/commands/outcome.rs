//! Hands the outcome of a search to the user: the answer, the proof and the certificate.

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use cycterm_lib::{Error, Format, Outcome};

use crate::cli::ProofOutput;
use crate::output::{ensure_writable, note, print, write_or_print, write_whole};
use crate::results::Stats;
use crate::signals::INTERRUPTED;

/// Where the user wants what.
pub struct Delivery<'a> {
    proof: &'a ProofOutput,
    certificate: Option<&'a Path>,
    has_stats: bool,
}

impl<'a> Delivery<'a> {
    /// Fails before the search if a file could not be written after it.
    pub fn prepare(proof: &'a ProofOutput, certificate: Option<&'a Path>, has_stats: bool) -> Result<Self> {
        certificate.into_iter().chain(proof.output.as_deref()).try_for_each(ensure_writable)?;
        Ok(Delivery { proof, certificate, has_stats })
    }

    /// `doubts` are the warnings about the input, which have been printed already.
    pub fn deliver(self, outcome: Result<Outcome, Error>, doubts: Vec<String>) -> Result<ExitCode> {
        if let Err(error @ Error::Interrupted) = outcome {
            note(error);
            return Ok(ExitCode::from(INTERRUPTED));
        }
        let outcome = outcome?;
        outcome.warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
        let stored = self.certificate.map(|path| store(&outcome, path));
        // The answer comes first, so that it is out even if a file cannot be stored.
        let stats = Stats::of(&outcome, doubts);
        print(&format!("{}\n", outcome.answer()))?;
        if self.proof.output.is_some() {
            outcome.headline().iter().try_for_each(|line| print(&format!("{line}\n")))?;
            if stats.unchecked {
                note("warning: this answer is UNCHECKED: it rests on the word of the external prover");
            }
        }
        write_proof(&outcome, self.proof)?;
        stored.transpose()?;
        if self.has_stats {
            note(serde_json::to_string(&stats)?);
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn store(outcome: &Outcome, path: &Path) -> Result<()> {
    let Some(json) = outcome.certificate() else {
        warn_of_no_proof(path);
        return Ok(());
    };
    write_whole(path, &(json + "\n"))
}

/// Writes a proof where the user wants it.
pub fn write_proof(outcome: &Outcome, wish: &ProofOutput) -> Result<()> {
    let path = wish.output.as_deref();
    if wish.format == Format::Json || wish.format.is_for_coq() {
        note_ring_warnings(outcome);
    }
    let whole = wish.all_rules.then(|| outcome.with_all_rules());
    match whole.as_ref().unwrap_or(outcome).render(wish.format) {
        // Coq would accept a file that proves nothing.
        Err(Error::NoProof) => path.into_iter().for_each(warn_of_no_proof),
        proof => {
            write_or_print(path, &proof?)?;
            if let Some(path) = path.filter(|path| wish.format.is_for_coq() && path.is_file() && !is_name_for_coq(path))
            {
                note(format_args!("warning: coqc takes only names such as proof_1.v, so rename {}", path.display()));
            }
        }
    }
    Ok(())
}

/// Prints the doubts about a protocol, for output that has no place for them.
pub fn note_ring_warnings(outcome: &Outcome) {
    outcome.ring_warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

fn warn_of_no_proof(path: &Path) {
    note(format_args!("warning: there is no proof, so {} is not written", path.display()));
}

/// Coq names a module after the file.
fn is_name_for_coq(path: &Path) -> bool {
    let stem = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".v")).unwrap_or_default();
    stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
}
