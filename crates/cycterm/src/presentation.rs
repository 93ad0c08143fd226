//! The outcome of a search in the format that the user has chosen.

use anyhow::Result;
use cycterm_explain::document::Document;
use cycterm_explain::explain;
use cycterm_explain::render::{html, latex, text};
use cycterm_proof::Certificate;
use cycterm_search::Outcome;
use serde_json::json;

use crate::cli::ProofFormat;

/// The proof of an answer, or what remains after MAYBE.
pub fn document(outcome: &Outcome) -> Result<Document> {
    Ok(match outcome {
        Outcome::Settled(verified) => explain::proof(verified)?,
        Outcome::Open { remaining, attempts } => explain::open(
            remaining,
            attempts.iter().map(|attempt| (attempt.technique.clone(), attempt.stop.to_string())),
        ),
    })
}

/// The [`document`] as text in `format`, or the certificate.
pub fn outcome(outcome: &Outcome, format: ProofFormat) -> Result<String> {
    let render: fn(&Document) -> String = match format {
        ProofFormat::Text => text,
        ProofFormat::Html => html::html,
        ProofFormat::Latex => latex,
        ProofFormat::Json => return Ok(json(outcome) + "\n"),
    };
    Ok(render(&document(outcome)?))
}

fn json(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Settled(verified) => Certificate::from(verified).to_json(),
        Outcome::Open { remaining, attempts } => {
            let rules: Vec<_> = remaining.rules.iter().map(|rule| remaining.show_rule(rule)).collect();
            let tried: Vec<_> = attempts
                .iter()
                .map(|attempt| json!({"technique": attempt.technique, "stop": attempt.stop.to_string()}))
                .collect();
            json!({"answer": "MAYBE", "mode": remaining.mode, "remaining": rules, "tried": tried}).to_string()
        }
    }
}
