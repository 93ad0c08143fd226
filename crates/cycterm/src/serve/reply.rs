//! The last line of the reply to a search.

use cycterm_explain::document::Document;
use cycterm_explain::render;
use serde_json::{Value, json};

use crate::results::Stats;

pub fn reply(stats: &Stats, seconds: f64, certificate: Value, document: &Document) -> Value {
    json!({
        "answer": stats.answer,
        "seconds": seconds,
        "warnings": stats.messages,
        "certificate": certificate,
        "text": render::text(document),
        "latex": render::latex(document),
        "html": render::html::html(document),
    })
}
