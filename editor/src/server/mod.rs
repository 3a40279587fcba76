//! The HTTP server. Its routes are the page's own, and change with it.

mod boards;
mod guard;
mod page;
mod patches;
mod sounds;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;

use axum::body::{Body, HttpBody, to_bytes};
use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::serve::ListenerExt;
use axum::{Json, Router, middleware};

use crate::hardware::Jobs;
use crate::home::{Home, MAX_TEXT_BYTES};
use crate::problem::{Problem, Result};

struct App {
    home: Home,
    clips: sounds::Clips,
    jobs: Jobs,
}

type Shared = axum::extract::State<Arc<App>>;

pub(crate) fn run(listener: TcpListener, home: Home) -> io::Result<()> {
    let app = App {
        home,
        clips: sounds::Clips::new(),
        jobs: Jobs::default(),
    };
    let router = Router::new()
        .route("/api/session", get(patches::session))
        .route("/api/edit", post(patches::edit))
        .route("/api/open", post(patches::open))
        .route("/api/save", post(patches::save))
        .route("/api/clip", post(sounds::upload))
        .route("/api/render", post(sounds::render))
        .route("/api/fit", post(boards::fit))
        .route(
            "/api/job",
            get(boards::status)
                .post(boards::start)
                .delete(boards::cancel),
        )
        .route("/api/job/{id}/pedal.bin", get(boards::bitstream))
        .with_state(Arc::new(app))
        .merge(page::routes())
        .layer(DefaultBodyLimit::max(MAX_TEXT_BYTES))
        .layer(middleware::from_fn(guard::guard));

    listener.set_nonblocking(true)?;
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    runtime.enable_all().build()?.block_on(async {
        // Without this, the end of a reply can wait 40 ms for an acknowledgement.
        let listener = tokio::net::TcpListener::from_std(listener)?
            .tap_io(|stream| drop(stream.set_nodelay(true)));
        axum::serve(listener, router).await
    })
}

/// Does work on a thread of its own, so that other requests are answered meanwhile.
async fn work<T: Send + 'static>(task: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let outcome = tokio::task::spawn_blocking(task).await;
    outcome.map_err(|_| Problem::bug())?
}

/// Reads an uploaded file. Memory is taken as bytes arrive, never by the length that is declared.
async fn receive(body: Body, limit: usize) -> std::result::Result<Vec<u8>, (StatusCode, Problem)> {
    let too_large = || {
        let problem = format!("the file is larger than the limit of {} MiB", limit >> 20);
        let problem = Problem::new(problem, "choose a smaller one");
        (StatusCode::PAYLOAD_TOO_LARGE, problem)
    };
    if body.size_hint().lower() > limit as u64 {
        return Err(too_large());
    }
    let bytes = to_bytes(body, limit).await;
    bytes.map(Vec::from).map_err(|_| too_large())
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (StatusCode::UNPROCESSABLE_ENTITY, Json(self)).into_response()
    }
}
