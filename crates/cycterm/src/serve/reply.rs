//! The last line of the reply to a search.

use std::time::Instant;

use cycterm_explain::render;
use cycterm_lib::{Error, Outcome};
use serde_json::{Value, json};

/// Runs a search. `doubts` are the warnings about its input.
pub fn reply(doubts: &[String], search: impl FnOnce() -> Result<Outcome, Error>) -> Result<Value, Error> {
    let start = Instant::now();
    let outcome = search()?;
    let seconds = start.elapsed().as_secs_f64();
    let (summary, document) = (outcome.document()?, outcome.with_all_rules().document()?);
    let (certificate, script) = (outcome.certificate(), outcome.coq_script());
    let usable = script.as_ref().and_then(|script| script.as_ref().ok());
    let warnings = [doubts, &outcome.ring_warnings(), outcome.warnings()].concat();
    Ok(json!({
        "answer": outcome.answer().to_string(),
        "seconds": seconds,
        "warnings": warnings,
        "certificate": certificate.as_deref().and_then(|text| serde_json::from_str::<Value>(text).ok()),
        // Also as text, since a browser would round large weights.
        "certificate_text": certificate,
        "text": render::text(&document),
        "latex": render::latex(&document),
        "html": render::html::html(&document),
        "summary": render::html::fragment(&summary),
        "coq": usable.map(|script| script.self_contained()),
        "coq_statement": usable.map(|script| script.statement()),
        "coq_error": script.and_then(Result::err).map(|lack| lack.to_string()),
    }))
}
