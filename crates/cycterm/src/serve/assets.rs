//! The files of the page and its examples, which are all inside the binary.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use axum::{Json, Router};
use cycterm_core::Mode;
use cycterm_explain::render::html;
use cycterm_lib::Strategy;
use serde_json::{Value, json};

use super::Server;

const FILES: [(&str, &str, &str); 8] = [
    ("/", "text/html", include_str!("../../web/index.html")),
    ("/page.css", "text/css", include_str!("../../web/page.css")),
    ("/proof.css", "text/css", html::STYLE),
    ("/stepper.js", "text/javascript", html::SCRIPT),
    ("/page.js", "text/javascript", include_str!("../../web/page.js")),
    ("/api.js", "text/javascript", include_str!("../../web/api.js")),
    ("/editor.js", "text/javascript", include_str!("../../web/editor.js")),
    ("/playground.js", "text/javascript", include_str!("../../web/playground.js")),
];

const EXAMPLES: [(&str, &str); 8] = [
    ("Swap", include_str!("../../web/examples/swap.txt")),
    ("Separate two letters", include_str!("../../web/examples/aa-aba.txt")),
    ("Dining philosophers", include_str!("../../web/examples/philosophers.txt")),
    ("Binary counter", include_str!("../../web/examples/binary-counter.txt")),
    ("Three letters", include_str!("../../web/examples/killer.txt")),
    ("A weak rule", include_str!("../../web/examples/relative.txt")),
    ("Doubly exponential", include_str!("../../web/examples/phi-r2.txt")),
    ("Tower of exponentials", include_str!("../../web/examples/phi-r1.txt")),
];

const PROTOCOLS: [(&str, &str); 19] = [
    ("Dijkstra's three states", include_str!("../../web/examples/rings/dijkstra-three-state.ring")),
    ("Dijkstra's four states", include_str!("../../web/examples/rings/dijkstra-four-state.ring")),
    ("Dijkstra's K states", include_str!("../../web/examples/rings/dijkstra-k-state.ring")),
    ("Token ring with three bits", include_str!("../../web/examples/rings/three-bit-token-ring.ring")),
    ("Maximal matching", include_str!("../../web/examples/rings/matching.ring")),
    ("Maximal independent set", include_str!("../../web/examples/rings/independent-set.ring")),
    ("Colouring", include_str!("../../web/examples/rings/colouring.ring")),
    ("One-way colouring", include_str!("../../web/examples/rings/one-way-colouring.ring")),
    ("Alternating colours", include_str!("../../web/examples/rings/alternation.ring")),
    ("Agreement", include_str!("../../web/examples/rings/agreement.ring")),
    ("Sum not two", include_str!("../../web/examples/rings/sum-not-two.ring")),
    ("Distance from a root", include_str!("../../web/examples/rings/distance.ring")),
    ("Unison", include_str!("../../web/examples/rings/unison.ring")),
    ("Herman's random token ring", include_str!("../../web/examples/rings/herman.ring")),
    ("Random walk of tokens", include_str!("../../web/examples/rings/random-walk.ring")),
    ("Dijkstra's N states", include_str!("../../web/examples/rings/dijkstra-n-state.ring")),
    ("Sorting on a line", include_str!("../../web/examples/rings/sorting-line.ring")),
    ("Eventual agreement", include_str!("../../web/examples/rings/eventual-agreement.ring")),
    ("A reset that needs fairness", include_str!("../../web/examples/rings/fair-reset.ring")),
];

pub fn routes() -> Router<Arc<Server>> {
    FILES.into_iter().fold(Router::new(), |router, (path, kind, text)| {
        router.route(path, get(async move || ([(CONTENT_TYPE, format!("{kind}; charset=utf-8"))], text)))
    })
}

pub async fn info(State(server): State<Arc<Server>>) -> Json<Value> {
    let strategies =
        |mode| Strategy::all().filter(|strategy| strategy.applies_to(mode)).map(Strategy::name).collect::<Vec<_>>();
    Json(json!({
        "version": env!("CARGO_PKG_VERSION"),
        "max_timeout": server.arguments.max_timeout.as_secs_f64(),
        "strategies": {"cycle": strategies(Mode::Cycle), "string": strategies(Mode::String)},
        "examples": EXAMPLES.map(|(name, rules)| json!({"name": name, "rules": rules})),
        "protocols": PROTOCOLS.map(|(name, rules)| json!({"name": name, "rules": rules})),
    }))
}
