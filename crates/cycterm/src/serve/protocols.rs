//! What the requests do when their text is a ring protocol.

use cycterm_lib::ring::{Fairness, Question, Scheduler, Settings, decide, is_protocol};
use cycterm_lib::{Error, Options};
use serde_json::{Value, json};

use super::failure::Failure;
use super::reply::reply;

/// What a request asks about a protocol, beyond its text.
pub fn settings(size: Option<usize>, scheduler: Option<Scheduler>, fairness: Option<Fairness>) -> Settings {
    let mut settings = Settings::default();
    (settings.size, settings.scheduler, settings.fairness) = (size, scheduler, fairness);
    settings
}

/// The question, if the text is meant as a protocol.
pub fn read(text: &str, settings: &Settings) -> Result<Option<Question>, Failure> {
    let question = is_protocol(text.as_bytes()).then(|| Question::read(text, settings));
    question.transpose().map_err(|error| Failure::from(error).about_protocol())
}

pub fn summary(question: &Question) -> Value {
    let protocol = question.protocol();
    let (states, moves) = (protocol.states().len(), protocol.moves().len());
    let (sizes, asked) = (protocol.sizes().to_string(), protocol.question().to_string());
    json!({"protocol": {"states": states, "moves": moves, "sizes": sizes, "question": asked}})
}

pub fn search(question: Question, options: &Options) -> Result<Value, Error> {
    let mut reply = reply(&[], || decide(question, options))?;
    reply["protocol"] = json!(true);
    Ok(reply)
}
