//! The memory that one stored outcome takes in each store. It needs Linux, and `redis-server` on
//! the PATH.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, MemoryStore, RedisStore, Store,
};
use api_error_catalog_tests::redis_server::RedisServer;
use axum::body::Body;
use axum::routing::post;
use axum::{Json, Router};
use http::Request;
use tower::Service as _;

const KEYS: usize = 100_000;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

/// Each response has a JSON body of 100 bytes, a content type and a UUID as its request id.
async fn bytes_per_key(store: impl Store, mut used: impl FnMut() -> usize) -> usize {
    let mut app = Router::new()
        .route("/", post(async || Json("x".repeat(98))))
        .layer(IdempotencyLayer::<ApiError>::new(store, |_| Some("alice".into())))
        .layer(ErrorLayer::<ApiError>::new());
    let before = used();
    for key in 0..KEYS {
        let request = Request::post("/").header("idempotency-key", key).body(Body::empty());
        assert!(app.call(request.unwrap()).await.unwrap().status().is_success());
    }
    (used() - before) / KEYS
}

fn number_after(label: &str, text: &str) -> usize {
    text.split_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let store = MemoryStore::new();
    let status = || std::fs::read_to_string("/proc/self/status").unwrap();
    let resident =
        bytes_per_key(store.clone(), || number_after("RssAnon:", &status()) * 1024).await;
    println!("MemoryStore: {resident} bytes resident, {} charged", store.used_bytes() / KEYS);

    let server = RedisServer::start(&[]);
    let mut admin = redis::Client::open(server.url()).unwrap().get_connection().unwrap();
    let mut info = || redis::cmd("INFO").arg("memory").query::<String>(&mut admin).unwrap();
    let store = RedisStore::connect(server.url()).await.unwrap();
    let used = bytes_per_key(store, || number_after("used_memory:", &info())).await;
    println!("RedisStore: {used} bytes of used_memory");
}
