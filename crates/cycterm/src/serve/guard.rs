//! Keeps other web sites from using the server. Checking `Host` defeats a name that has been made
//! to point here, and checking `Origin` defeats a request from another site's page.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, HOST, ORIGIN, X_CONTENT_TYPE_OPTIONS};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::Response;

use super::{Failure, Server};

const POLICY: &str =
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub async fn guard(State(server): State<Arc<Server>>, request: Request, next: Next) -> Result<Response, Failure> {
    let host = request.headers().get(HOST).and_then(|value| value.to_str().ok()).unwrap_or_default();
    if !is_own_host(host, &server) {
        return Err(Failure::new(
            StatusCode::FORBIDDEN,
            "this Host is not served; start the server with --allow-host to add it",
        ));
    }
    let is_own_origin =
        |origin: &HeaderValue| ["http", "https"].iter().any(|scheme| *origin == format!("{scheme}://{host}"));
    if !request.headers().get_all(ORIGIN).iter().all(is_own_origin) {
        return Err(Failure::new(StatusCode::FORBIDDEN, "requests from a page of another Origin are refused"));
    }
    let mut response = next.run(request).await;
    response.headers_mut().insert(CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY));
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    Ok(response)
}

fn is_own_host(host: &str, server: &Server) -> bool {
    let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else { return false };
    let name = authority.host();
    let is_own_address = name
        .trim_matches(['[', ']'])
        .parse::<IpAddr>()
        .is_ok_and(|address| address.is_loopback() || address == server.arguments.bind);
    is_own_address
        || name.eq_ignore_ascii_case("localhost")
        || server.arguments.allow_host.iter().any(|allowed| name.eq_ignore_ascii_case(allowed))
}
