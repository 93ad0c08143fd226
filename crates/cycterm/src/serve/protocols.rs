//! What the requests do when their text is a ring protocol.

use std::time::Instant;

use cycterm_protocol::{Certificate, Checker, Defines, Protocol, is_protocol};
use cycterm_ring::Outcome;
use cycterm_search::Options;
use serde_json::{Value, json};

use super::failure::Failure;
use super::reply::reply;
use crate::presentation;
use crate::results::Stats;

/// The protocol, if the text is meant as one.
pub fn read(text: &str) -> Result<Option<Protocol>, Failure> {
    Ok(is_protocol(text.as_bytes()).then(|| cycterm_protocol::read(text.as_bytes(), &Defines::new())).transpose()?)
}

pub fn summary(protocol: &Protocol) -> Value {
    let (states, moves) = (protocol.states().len(), protocol.moves().len());
    json!({"protocol": {"states": states, "moves": moves, "sizes": protocol.sizes().to_string()}})
}

pub fn search(checker: Checker, options: &Options) -> Value {
    let (start, sizes) = (Instant::now(), checker.sizes());
    let report = cycterm_ring::verify(checker, options);
    let certificate = match &report.outcome {
        Outcome::Settled(verified) => Some(Certificate::from(&**verified)),
        Outcome::Open { .. } => None,
    };
    let seconds = start.elapsed().as_secs_f64();
    let document = presentation::ring::document(&report.outcome, sizes);
    let mut reply = reply(&Stats::of_protocol(&report), seconds, json!(certificate), &document);
    // Also as text, since a browser would round large weights.
    reply["certificate_text"] = json!(certificate.as_ref().map(Certificate::to_json));
    reply["protocol"] = json!(true);
    reply
}
