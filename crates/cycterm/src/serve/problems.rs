//! The requests that read or rewrite the text of a problem.

use axum::Json;
use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use cycterm_core::{Format, Mode, Transformation, read_with};
use cycterm_lib::Rules;
use cycterm_lib::ring::{Fairness, Scheduler};
use serde::Deserialize;
use serde_json::{Value, json};

use super::failure::{Body, Failure};
use super::{aside, protocols};
use crate::cli::Reading;

/// The most symbols in a transformed system that is sent.
const MAX_TRANSFORMED: u128 = 1_000_000;

/// The text of an uploaded file, in whatever encoding it is.
pub async fn decode(bytes: Result<Bytes, BytesRejection>) -> Result<Json<Value>, Failure> {
    Ok(Json(json!({"text": cycterm_core::decode(&bytes?)?})))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parse {
    rules: String,
    #[serde(default)]
    mode: Mode,
    size: Option<usize>,
    scheduler: Option<Scheduler>,
    fairness: Option<Fairness>,
    #[serde(default)]
    reading: Reading,
}

pub async fn parse(body: Body<Parse>) -> Result<Json<Value>, Failure> {
    let Json(request) = body?;
    aside(move || {
        let settings = protocols::settings(request.size, request.scheduler, request.fairness);
        if let Some(question) = protocols::read(&request.rules, &settings)? {
            return Ok(Json(protocols::summary(&question)));
        }
        let read = Rules::read(&request.rules, &request.reading.options(request.mode))?;
        let (problem, warnings) = (read.problem(), read.warnings());
        let rules: Vec<_> = problem.rules.iter().map(|rule| problem.show_rule(rule)).collect();
        Ok(Json(json!({"rules": rules, "symbols": problem.alphabet.names(), "warnings": warnings})))
    })
    .await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transform {
    rules: String,
    transformation: Transformation,
    #[serde(default)]
    relative: bool,
    to: Option<String>,
    #[serde(default)]
    reading: Reading,
}

pub async fn transform(body: Body<Transform>) -> Result<Json<Value>, Failure> {
    let Json(request) = body?;
    aside(move || {
        let format = request.to.map_or(Ok(Format::Srs), |name| name.parse()).map_err(Failure::bad_request)?;
        let options = request.reading.options(request.transformation.source_mode());
        let problem = read_with(request.rules.as_bytes(), &options)?.problem;
        if request.transformation.size_bound(&problem) > MAX_TRANSFORMED {
            return Err(Failure::bad_request(format!(
                "the result could have over {MAX_TRANSFORMED} symbols; use `cycterm transform`"
            )));
        }
        let transformed = request.transformation.apply(&problem, request.relative).map_err(Failure::bad_request)?;
        Ok(Json(json!({"text": cycterm_core::write(&transformed.problem, format).text})))
    })
    .await
}
