//! Searches. The reply is a stream of JSON lines, and the search lives only as long as its reader.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use cycterm_lib::{Control, Host, Mode, Options, Rules, Strategy, ring};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::oneshot;

use super::failure::{Body, Failure};
use super::reply::reply;
use super::{Server, aside, protocols};
use crate::cli::Reading;

const PROGRESS_EVERY: Duration = Duration::from_millis(200);
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// There is no field for a command or a file, and an unknown field is refused.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    rules: String,
    #[serde(default)]
    mode: Mode,
    #[serde(default)]
    strategy: Vec<String>,
    timeout: Option<f64>,
    /// The one size at which a protocol is to be decided.
    size: Option<usize>,
    scheduler: Option<ring::Scheduler>,
    fairness: Option<ring::Fairness>,
    #[serde(default)]
    reading: Reading,
}

enum Question {
    Rules(Rules),
    Protocol(ring::Question),
}

fn question(request: &Request) -> Result<Question, Failure> {
    let settings = protocols::settings(request.size, request.scheduler, request.fairness);
    if let Some(question) = protocols::read(&request.rules, &settings)? {
        return Ok(Question::Protocol(question));
    }
    if request.size.is_some() {
        return Err(Failure::bad_request("a size is only for ring protocols"));
    }
    if request.scheduler.is_some() || request.fairness.is_some() {
        return Err(Failure::bad_request("a scheduler and a fairness are only for ring protocols"));
    }
    Ok(Question::Rules(Rules::read(&request.rules, &request.reading.options(request.mode))?))
}

/// A running search, which ends when this is dropped with its connection.
struct Job {
    control: Control,
    start: Instant,
    result: oneshot::Receiver<Value>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

pub async fn prove(State(server): State<Arc<Server>>, body: Body<Request>) -> Result<impl IntoResponse, Failure> {
    let Json(request) = body?;
    let options = options(&request, server.arguments.max_timeout)?;
    let question = aside(move || question(&request)).await?;
    let permit = Arc::clone(&server.free_jobs).try_acquire_owned().map_err(|_| {
        let cause = format!(
            "the server is busy: it runs at most {} searches at once; try again shortly",
            server.arguments.max_jobs
        );
        Failure::new(StatusCode::TOO_MANY_REQUESTS, cause)
    })?;
    let (sender, result) = oneshot::channel();
    let job = Job { control: options.control.clone(), start: Instant::now(), result };
    std::thread::spawn(move || {
        let result = match question {
            Question::Rules(rules) => reply(rules.warnings(), || cycterm_lib::prove(&rules, &options)),
            Question::Protocol(question) => protocols::search(question, &options),
        };
        drop(permit);
        // If nobody listens any more, the result is not needed.
        let _ = sender.send(result.unwrap_or_else(|error| json!({"error": error.to_string()})));
    });

    let lines = futures_util::stream::unfold(Some(job), async |job: Option<Job>| {
        let mut job = job?;
        let (line, rest) = match tokio::time::timeout(PROGRESS_EVERY, &mut job.result).await {
            Ok(result) => (result.unwrap_or_else(|_| json!({"error": "the search broke down"})), None),
            Err(_) => (
                json!({"seconds": job.start.elapsed().as_secs_f64(), "rules_left": job.control.rules_left()}),
                Some(job),
            ),
        };
        Some((Ok::<_, Infallible>(format!("{line}\n")), rest))
    });
    Ok(([(CONTENT_TYPE, "application/x-ndjson")], axum::body::Body::from_stream(lines)))
}

fn options(request: &Request, max_timeout: Duration) -> Result<Options, Failure> {
    let mut options = Options::default();
    options.host = Host::Page;
    let timeout = request
        .timeout
        .map_or(Some(DEFAULT_TIMEOUT.min(max_timeout)), |seconds| Duration::try_from_secs_f64(seconds).ok());
    options.timeout = timeout.filter(|timeout| !timeout.is_zero() && *timeout <= max_timeout).ok_or_else(|| {
        Failure::bad_request(format!("the time limit must be above 0 and at most {} s", max_timeout.as_secs_f64()))
    })?;
    options.strategies = request
        .strategy
        .iter()
        .map(|name| name.parse::<Strategy>())
        .collect::<Result<_, _>>()
        .map_err(Failure::bad_request)?;
    options.validate(request.mode)?;
    Ok(options)
}
