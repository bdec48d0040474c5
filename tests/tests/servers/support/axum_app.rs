//! The test API in axum.

use std::future;
use std::time::Duration;

use api_error_catalog::RequestId;
use axum::body::Body;
use axum::extract::{DefaultBodyLimit, Path, Query, Request};
use axum::response::Response;
use axum::routing::{get, post};
use axum::{Extension, Json, Router, middleware};
use http::StatusCode;
use tokio::task::yield_now;
use tower_http::timeout::TimeoutLayer;

use super::catalogs::{Api, query};
use super::{BODY_LIMIT, Count, Raw, SECRET};

pub fn router<E: Api>() -> Router {
    let timeout = TimeoutLayer::with_status_code(StatusCode::REQUEST_TIMEOUT, Duration::ZERO);
    let refuse =
        middleware::map_request(async |_: Request| Err::<Request, _>(StatusCode::UNAUTHORIZED));
    let fail = middleware::map_request(async |_: Request| Err::<Request, _>(E::order_not_found(0)));
    Router::new()
        .route("/id", get(id))
        .route("/spawned", get(spawned))
        .route("/orders/{id}", get(order::<E>))
        .route("/source", get(source::<E>))
        .route("/panic", get(panics))
        .route("/json", post(async |Json(count): Json<Count>| Json(count)))
        .route("/query", get(async |Query(count): Query<Count>| Json(count)))
        .route("/raw", get(raw))
        .route("/slow", get(future::pending::<()>).layer(timeout))
        .route("/private", get(()).layer(refuse))
        .route("/guarded", get(()).layer(fail))
        .layer(DefaultBodyLimit::max(BODY_LIMIT))
}

async fn id(Extension(id): Extension<RequestId>) -> String {
    yield_now().await;
    format!("{id} {}", RequestId::current().unwrap())
}

async fn spawned() -> String {
    let with = tokio::spawn(RequestId::propagate(async { RequestId::current() }));
    let without = tokio::spawn(async { RequestId::current() });
    format!("{} {:?}", with.await.unwrap().unwrap(), without.await.unwrap())
}

async fn order<E: Api>(Path(id): Path<u64>) -> Result<String, E> {
    yield_now().await;
    Err(E::order_not_found(id))
}

async fn source<E: Api>() -> Result<String, E> {
    yield_now().await;
    Ok(query()?)
}

async fn panics() -> String {
    yield_now().await;
    panic!("cannot log in with {SECRET}")
}

async fn raw(Query(raw): Query<Raw>) -> Response {
    let head = (raw.header_pairs())
        .fold(Response::builder().status(raw.status), |head, pair| head.header(pair.0, pair.1));
    head.body(raw.stream().map_or_else(|| Body::from(raw.body()), Body::from_stream)).unwrap()
}
