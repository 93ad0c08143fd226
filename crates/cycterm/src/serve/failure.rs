//! Refusals, as JSON with a sentence that says why.

use axum::Json;
use axum::extract::rejection::{BytesRejection, JsonRejection};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use cycterm_lib::ring::ProtocolError;
use cycterm_lib::{Error, ReadError};
use serde_json::{Value, json};

use super::MAX_REQUEST_BYTES;

pub struct Failure(StatusCode, Value);

/// A JSON body, or why it is none.
pub type Body<T> = Result<Json<T>, JsonRejection>;

impl Failure {
    pub fn new(status: StatusCode, cause: impl ToString) -> Failure {
        let too_large = || {
            format!(
                "a request may have at most {} MiB; use the command line for larger problems",
                MAX_REQUEST_BYTES >> 20
            )
        };
        Failure(
            status,
            json!({"error": if status == StatusCode::PAYLOAD_TOO_LARGE { too_large() } else { cause.to_string() }}),
        )
    }

    /// Says that the text is meant as a protocol, so that the page can offer the settings for one.
    pub fn about_protocol(mut self) -> Failure {
        self.1["protocol"] = json!(true);
        self
    }

    pub fn bad_request(cause: impl ToString) -> Failure {
        Failure::new(StatusCode::BAD_REQUEST, cause)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.0, Json(self.1)).into_response()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Read(error) => error.into(),
            Error::Protocol(error) => error.into(),
            error => Failure::bad_request(error),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        Failure(StatusCode::BAD_REQUEST, json!({"error": error.cause, "line": error.line, "column": error.column}))
    }
}

impl From<ProtocolError> for Failure {
    fn from(error: ProtocolError) -> Failure {
        let Some((line, column)) = error.place else { return Failure::bad_request(error.cause) };
        Failure(StatusCode::BAD_REQUEST, json!({"error": error.cause, "line": line, "column": column}))
    }
}

impl From<JsonRejection> for Failure {
    fn from(rejection: JsonRejection) -> Failure {
        Failure::new(rejection.status(), rejection.body_text())
    }
}

impl From<BytesRejection> for Failure {
    fn from(rejection: BytesRejection) -> Failure {
        Failure::new(rejection.status(), rejection.body_text())
    }
}
