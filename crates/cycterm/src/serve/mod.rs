//! `cycterm serve`: the web page and its JSON interface, which `docs/web.md` describes.

mod assets;
mod failure;
mod guard;
mod jobs;
mod playground;
mod problems;
mod protocols;
mod reply;

use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Router, middleware};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;

use crate::cli::Serve;
use crate::output::{note, print};
use failure::Failure;

const MAX_REQUEST_BYTES: usize = 1 << 20;
/// The threads for requests other than searches. More such requests wait their turn.
const HELPER_THREADS: usize = 4;

/// What all requests share.
struct Server {
    arguments: Serve,
    free_jobs: Arc<Semaphore>,
}

pub fn run(arguments: &Serve) -> Result<ExitCode> {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(HELPER_THREADS).build()?;
    runtime.block_on(async {
        let address = (arguments.bind, arguments.port);
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on port {} of {}", address.1, address.0))?;
        if !arguments.bind.is_loopback() {
            note("warning: the server has no login, and anyone who can reach this address can use its cores");
        }
        print(&format!("Serving on http://{}/\n", listener.local_addr()?))?;
        let free_jobs = Arc::new(Semaphore::new(usize::from(arguments.max_jobs)));
        axum::serve(listener, router(Arc::new(Server { arguments: arguments.clone(), free_jobs }))).await?;
        Ok(ExitCode::SUCCESS)
    })
}

fn router(server: Arc<Server>) -> Router {
    assets::routes()
        .route("/api/info", get(assets::info))
        .route("/api/decode", post(problems::decode))
        .route("/api/parse", post(problems::parse))
        .route("/api/transform", post(problems::transform))
        .route("/api/redexes", post(playground::redexes))
        .route("/api/prove", post(jobs::prove))
        .fallback(async || Failure::new(StatusCode::NOT_FOUND, "there is nothing at this address"))
        .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(Arc::clone(&server), guard::guard))
        .with_state(server)
}

/// Does work that may take a while without holding up the other requests.
async fn aside<T: Send + 'static>(work: impl FnOnce() -> Result<T, Failure> + Send + 'static) -> Result<T, Failure> {
    tokio::task::spawn_blocking(work).await.map_err(|error| Failure::new(StatusCode::INTERNAL_SERVER_ERROR, error))?
}
