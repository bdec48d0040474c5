//! An instance of the first release, for `tests/idempotency/upgrade.rs`. `.ci/test-redis` builds it
//! in a copy of the release's commit.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{env, future};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::envelope::Flat;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, RedisStore};
use axum::Router;
use axum::routing::{get, post};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Flat, axum)]
enum ShopError {
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

static RUNS: AtomicUsize = AtomicUsize::new(0);

fn run() -> String {
    RUNS.fetch_add(1, SeqCst).to_string()
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let store = RedisStore::connect(env::args().nth(1).unwrap()).await.unwrap();
    let fails = async || {
        run();
        ShopError::Internal
    };
    let slow = async || {
        run();
        future::pending::<()>().await;
    };
    let app = Router::new()
        .route("/orders", post(async || run()))
        .route("/fails", post(fails))
        .route("/slow", post(slow))
        .route("/runs", get(async || RUNS.load(SeqCst).to_string()))
        .layer(IdempotencyLayer::<ShopError>::new(store, |_| Some("alice".into())))
        .layer(ErrorLayer::<ShopError>::new());
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    println!("listening on {}", listener.local_addr().unwrap());
    axum::serve(listener, app).await.unwrap();
}
