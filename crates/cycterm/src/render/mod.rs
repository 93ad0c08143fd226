//! The output formats of a [`Document`].

mod csv;
mod escape;
pub mod html;
mod latex;
pub mod svg;
mod text;

use anyhow::Result;
use cycterm_proof::Certificate;
use cycterm_search::Outcome;
use serde_json::json;

pub use self::csv::csv;
use crate::cli::ProofFormat;
use crate::document::Document;
use crate::explain;
pub use latex::latex;
pub use text::text;

/// The proof of an answer, or what remains after MAYBE.
pub fn outcome(outcome: &Outcome, format: ProofFormat) -> Result<String> {
    let render: fn(&Document) -> String = match format {
        ProofFormat::Text => text,
        ProofFormat::Html => html::html,
        ProofFormat::Latex => latex,
        ProofFormat::Json => return Ok(json(outcome) + "\n"),
    };
    Ok(render(&explain::outcome(outcome)?))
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
