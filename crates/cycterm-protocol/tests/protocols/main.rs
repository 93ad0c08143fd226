//! The language, the tables, and each proof rule with its near misses.

mod brute_force;
mod language;
mod questions;
mod rules;
mod tables;
mod warnings;

use cycterm_protocol::{Defines, Protocol, ProtocolError, read};

fn try_read(text: &str) -> Result<Protocol, ProtocolError> {
    read(text.as_bytes(), &Defines::new())
}

fn protocol(text: &str) -> Protocol {
    try_read(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(text: &str, message: &str) {
    let error = try_read(text).expect_err(text).to_string();
    assert!(error.contains(message), "expected {message:?} in {error:?}");
}
