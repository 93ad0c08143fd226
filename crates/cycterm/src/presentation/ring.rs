//! The outcome of a search about a ring protocol.

use anyhow::Result;
use cycterm_coq::Script;
use cycterm_explain::document::Document;
use cycterm_explain::protocol;
use cycterm_explain::render::{html, latex, text};
use cycterm_protocol::{Certificate, Sizes};
use cycterm_ring::Outcome;
use serde_json::json;

use crate::cli::ProofFormat;

/// The proof of an answer about these sizes, or what is settled after MAYBE.
pub fn document(outcome: &Outcome, sizes: Sizes) -> Document {
    match outcome {
        Outcome::Settled(verified) => protocol::proof(verified),
        Outcome::Open { only_livelock, clean_up_to, attempts } => {
            let attempts = attempts.iter().map(|(technique, stop)| (technique.clone(), stop.to_string()));
            protocol::open(sizes, *only_livelock, *clean_up_to, attempts)
        }
    }
}

/// The [`document`] as text in `format`, or the certificate.
pub fn outcome(outcome: &Outcome, sizes: Sizes, format: ProofFormat) -> Result<String> {
    let render: fn(&Document) -> String = match format {
        ProofFormat::Text => text,
        ProofFormat::Html => html::html,
        ProofFormat::Latex => latex,
        ProofFormat::Coq => return coq(outcome),
        ProofFormat::Json => return Ok(json(outcome) + "\n"),
    };
    Ok(render(&document(outcome, sizes)))
}

/// After MAYBE there is nothing for Coq.
fn coq(outcome: &Outcome) -> Result<String> {
    let Outcome::Settled(verified) = outcome else { return Ok(String::new()) };
    Ok(Script::for_protocol(verified)?.self_contained())
}

fn json(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Settled(verified) => Certificate::from(&**verified).to_json(),
        Outcome::Open { only_livelock, clean_up_to, attempts } => {
            let tried =
                attempts.iter().map(|(technique, stop)| json!({"technique": technique, "stop": stop.to_string()}));
            let tried: Vec<_> = tried.collect();
            json!({"answer": "MAYBE", "no_escape_or_deadlock": only_livelock, "no_fault_up_to": clean_up_to, "tried": tried}).to_string()
        }
    }
}
