//! What may hold a connection of the pool, and what may wait for one.

use std::convert::Infallible;
use std::time::Duration;

use api_error_catalog_middleware::idempotency::{IdempotencyLayer, Tx};
use axum::body::Body;
use axum::routing::post;
use axum::{Extension, Router};
use futures_util::{StreamExt as _, stream};
use http::Request;
use tokio::sync::oneshot;
use tower::ServiceExt as _;

use super::Database;
use crate::support::{Log, Shop, ShopError, caller, send};

const MOMENT: Duration = Duration::from_millis(100);

fn with_one_connection(database: &Database) -> IdempotencyLayer<ShopError> {
    IdempotencyLayer::transactional(database.store(1), caller)
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_stalled_body_without_a_key_does_not_keep_a_connection() {
    let (database, shop) = (Database::start().await, Shop::new());
    let layer = with_one_connection(&database).max_request_body(4).body_timeout(MOMENT);
    let app = shop.routes(Router::new()).layer(layer);
    let post = |body| app.clone().oneshot(Request::post("/orders").body(body).unwrap());
    let stalled_after = |start: &'static str| {
        let (resume, rest) = oneshot::channel();
        let chunks = stream::iter([Ok(start)]).chain(stream::once(rest));
        (resume, tokio::spawn(post(Body::from_stream(chunks))))
    };

    // Within the limit it has none yet, and may take its time.
    let (resume, small) = stalled_after("a");
    tokio::time::sleep(MOMENT * 2).await;
    assert_eq!((post(Body::empty()).await.unwrap().status().as_u16(), shop.runs()), (200, 1));
    resume.send("bcdefg").unwrap();
    let echo = small.await.unwrap().unwrap().into_body();
    assert_eq!(axum::body::to_bytes(echo, 99).await.unwrap(), "2:abcdefg");

    let (_resume, large) = stalled_after("abcde");
    assert_eq!(large.await.unwrap().unwrap().status(), 400);
    let long = Body::from_stream(stream::repeat(Ok::<_, Infallible>("abc")).take(9));
    assert_eq!(post(long).await.unwrap().status(), 200);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_renewal_that_waits_for_a_connection_does_not_hold_up_the_commit() {
    let (log, _guard) = Log::capture();
    let database = Database::start().await;
    let holds_its_connection = async |Extension(tx): Extension<Tx>| {
        let _connection = tx.connection().await;
        tokio::time::sleep(MOMENT * 2).await;
    };
    let routes = Router::new().route("/holding", post(holds_its_connection));
    let layer = with_one_connection(&database).lease(MOMENT).store_timeout(MOMENT * 100);
    let server = Shop::new().open_with(routes, layer).await;
    assert_eq!(send(server.post("/holding", "k")).await.status, 200);
    assert_eq!(log.lines_with("renewing"), [""; 0]);
}
