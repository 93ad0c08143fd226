//! What the requests do when their text is a ring protocol.

use cycterm_lib::ring::{Question, Settings, decide, is_protocol};
use cycterm_lib::{Error, Options};
use serde_json::{Value, json};

use super::failure::Failure;
use super::reply::reply;

/// The question, if the text is meant as a protocol.
pub fn read(text: &str, size: Option<usize>) -> Result<Option<Question>, Failure> {
    let mut settings = Settings::default();
    settings.size = size;
    Ok(is_protocol(text.as_bytes()).then(|| Question::read(text, &settings)).transpose()?)
}

pub fn summary(question: &Question) -> Value {
    let protocol = question.protocol();
    let (states, moves) = (protocol.states().len(), protocol.moves().len());
    json!({"protocol": {"states": states, "moves": moves, "sizes": protocol.sizes().to_string()}})
}

pub fn search(question: Question, options: &Options) -> Result<Value, Error> {
    let mut reply = reply(&[], || decide(question, options))?;
    reply["protocol"] = json!(true);
    Ok(reply)
}
