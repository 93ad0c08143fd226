//! The steps from a word that the user has typed.

use axum::Json;
use cycterm_core::{Alphabet, Mode, Word, read_with, rewrite_cycle, rewrite_string};
use cycterm_explain::document::names;
use cycterm_explain::render::svg;
use serde::Deserialize;
use serde_json::{Value, json};

use super::aside;
use super::failure::{Body, Failure};
use crate::cli::Reading;

const MAX_LETTERS: usize = 300;
const MAX_REDEXES: usize = 200;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    rules: String,
    word: String,
    #[serde(default)]
    mode: Mode,
    #[serde(default)]
    reading: Reading,
}

pub async fn redexes(body: Body<Request>) -> Result<Json<Value>, Failure> {
    let Json(request) = body?;
    aside(move || {
        let problem = read_with(request.rules.as_bytes(), &request.reading.options(request.mode))?.problem;
        let (alphabet, word) = (&problem.alphabet, read_word(&request.word, &problem.alphabet)?);
        let is_cyclic = request.mode == Mode::Cycle;
        // In a cycle the gap after the last letter is the one before the first.
        let (rewrite, places): (fn(&[_], &_, _) -> _, _) = if is_cyclic { (rewrite_cycle, word.len().max(1)) } else { (rewrite_string, word.len() + 1) };
        let mut redexes = (0..places).flat_map(|at| problem.rules.iter().map(move |rule| (at, rule))).filter_map(|(at, rule)| {
            let result = alphabet.show(&rewrite(&word, rule, at)?);
            Some(json!({"at": at, "length": rule.lhs.len(), "rule": problem.show_rule(rule), "result": result}))
        });
        let shown: Vec<Value> = redexes.by_ref().take(MAX_REDEXES).collect();
        let ring = svg::ring(&names(alphabet, &word), None, is_cyclic);
        Ok(Json(json!({"word": alphabet.show(&word), "length": word.len(), "ring": ring, "redexes": shown, "more": redexes.next().is_some()})))
    })
    .await
}

/// Reads names of the alphabet, the longest first, with or without spaces between them.
fn read_word(text: &str, alphabet: &Alphabet) -> Result<Word, Failure> {
    let mut word = Word::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let longest =
            alphabet.names().iter().filter(|name| rest.starts_with(name.as_str())).max_by_key(|name| name.len());
        rest = match longest {
            Some(_) if word.len() == MAX_LETTERS => {
                return Err(Failure::bad_request(format!("the playground takes at most {MAX_LETTERS} letters")));
            }
            Some(name) => {
                word.extend(alphabet.get(name));
                &rest[name.len()..]
            }
            None => rest.strip_prefix(['ε', '[', ']']).ok_or_else(|| {
                let unknown: String = rest.chars().take_while(|c| !c.is_whitespace()).take(20).collect();
                Failure::bad_request(format!("`{unknown}` does not start with a symbol of the rules"))
            })?,
        }
        .trim_start();
    }
    Ok(word)
}
