//! The output formats of a [`Document`](crate::document::Document).

mod text;

use anyhow::Result;
use cycterm_proof::Certificate;
use cycterm_search::Outcome;
use serde_json::json;

use crate::cli::ProofFormat;
use crate::explain;
pub use text::text;

/// The proof of an answer, or what remains after MAYBE.
pub fn outcome(outcome: &Outcome, format: ProofFormat) -> Result<String> {
    Ok(match (format, outcome) {
        (ProofFormat::Text, _) => format!("\n{}", text(&explain::outcome(outcome)?)),
        (ProofFormat::Json, Outcome::Settled(verified)) => Certificate::from(verified).to_json() + "\n",
        (ProofFormat::Json, Outcome::Open { remaining, attempts }) => {
            let rules: Vec<_> = remaining.rules.iter().map(|rule| remaining.show_rule(rule)).collect();
            let tried: Vec<_> = attempts
                .iter()
                .map(|attempt| json!({"technique": attempt.technique, "stop": attempt.stop.to_string()}))
                .collect();
            format!("{}\n", json!({"answer": "MAYBE", "mode": remaining.mode, "remaining": rules, "tried": tried}))
        }
    })
}
