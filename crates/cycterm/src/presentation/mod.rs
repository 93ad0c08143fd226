//! The outcome of a search in the format that the user has chosen.

pub mod maybe;
pub mod ring;

use std::path::Path;

use anyhow::Result;
use cycterm_coq::Script;
use cycterm_core::Parsed;
use cycterm_explain::document::{Block, Document};
use cycterm_explain::explain;
use cycterm_explain::render::{html, latex, text};
use cycterm_proof::{Certificate, Verified};
use cycterm_search::Outcome;
use serde_json::json;

use crate::cli::{ProofFormat, ProofOutput};
use crate::output::{note, write_or_print};

/// What stands beside an answer: how its problem was read, and after MAYBE what to try next.
pub struct Remarks {
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub advice: Vec<String>,
}

impl Remarks {
    pub fn of(parsed: &Parsed) -> Remarks {
        let warnings = parsed.warnings.iter().map(ToString::to_string).collect();
        Remarks { warnings, notes: parsed.notes.clone(), advice: Vec::new() }
    }

    pub fn stored_in(certificate: &Certificate) -> Remarks {
        Remarks { warnings: certificate.warnings().to_vec(), notes: certificate.notes().to_vec(), advice: Vec::new() }
    }

    pub fn certificate(&self, verified: &Verified) -> Certificate {
        Certificate::from(verified).with_remarks(self.warnings.clone(), self.notes.clone())
    }

    /// Puts the warnings and notes at the top of a proof.
    pub fn head(&self, mut document: Document) -> Document {
        let warnings = self.warnings.iter().map(|warning| Block::Line(format!("Warning: {warning}")));
        let notes = self.notes.iter().map(|note| Block::Paragraph(format!("Note: {note}")));
        document.blocks.splice(..0, warnings.chain(notes));
        document
    }
}

/// The proof of an answer, or what remains after MAYBE.
pub fn document(outcome: &Outcome, remarks: &Remarks) -> Result<Document> {
    Ok(remarks.head(match outcome {
        Outcome::Settled(verified) => explain::proof(verified)?,
        Outcome::Open { remaining, attempts } => maybe::document(remaining, attempts, &remarks.advice),
    }))
}

/// The [`document`] as text in `format`, or the certificate, or the file for Coq.
pub fn outcome(outcome: &Outcome, remarks: &Remarks, format: ProofFormat) -> Result<String> {
    let render: fn(&Document) -> String = match format {
        ProofFormat::Text => text,
        ProofFormat::Html => html::html,
        ProofFormat::Latex => latex,
        ProofFormat::Coq => return coq(outcome, remarks),
        ProofFormat::Json => return Ok(json(outcome, remarks) + "\n"),
    };
    Ok(render(&document(outcome, remarks)?))
}

/// Writes a proof where the user wants it.
pub fn deliver(proof: &str, wish: &ProofOutput) -> Result<()> {
    write_or_print(wish.output.as_deref(), proof)?;
    let file = wish.output.as_deref().filter(|path| wish.format == ProofFormat::Coq && path.is_file());
    if let Some(path) = file.filter(|path| !is_name_for_coq(path)) {
        note(format_args!("warning: coqc takes only names such as proof_1.v, so rename {}", path.display()));
    }
    Ok(())
}

/// Coq names a module after the file.
fn is_name_for_coq(path: &Path) -> bool {
    let stem = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".v")).unwrap_or_default();
    stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && stem.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
}

/// After MAYBE there is nothing for Coq. A failure is an [`Unsupported`](cycterm_coq::Unsupported).
fn coq(outcome: &Outcome, remarks: &Remarks) -> Result<String> {
    let Outcome::Settled(verified) = outcome else { return Ok(String::new()) };
    let warnings = remarks.warnings.iter().map(|warning| format!("Warning: {warning}"));
    let notes = remarks.notes.iter().map(|note| format!("Note: {note}"));
    Ok(Script::new(verified)?.with_remarks(warnings.chain(notes)).self_contained())
}

fn json(outcome: &Outcome, remarks: &Remarks) -> String {
    match outcome {
        Outcome::Settled(verified) => remarks.certificate(verified).to_json(),
        Outcome::Open { remaining, attempts } => {
            let rules: Vec<_> = remaining.rules.iter().map(|rule| remaining.show_rule(rule)).collect();
            let tried: Vec<_> = attempts
                .iter()
                .map(|attempt| json!({"technique": attempt.technique, "stop": attempt.stop.to_string()}))
                .collect();
            let mut reply = json!({"answer": "MAYBE", "mode": remaining.mode, "remaining": rules, "tried": tried});
            for (field, texts) in
                [("warnings", &remarks.warnings), ("notes", &remarks.notes), ("advice", &remarks.advice)]
            {
                if !texts.is_empty() {
                    reply[field] = json!(texts);
                }
            }
            reply.to_string()
        }
    }
}
