//! Bodies that are too large, broken or endless.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::routing::post;
use bytes::Bytes;
use futures_util::{FutureExt as _, StreamExt as _, stream};
use http::HeaderMap;
use http_body::Frame;
use http_body_util::{BodyExt as _, StreamBody};
use tower::ServiceExt as _;
use tower_http::limit::RequestBodyLimitLayer;

use crate::replay::keyed;
use crate::support::{Server, Shop, in_memory, send};

fn chunks(count: usize) -> impl stream::Stream<Item = Result<Bytes, Infallible>> {
    stream::repeat(Ok(Bytes::from_static(b"0123456789"))).take(count)
}

#[tokio::test]
async fn a_request_past_the_limit_gets_413_and_keeps_its_key_free() {
    let shop = Shop::new();
    let server = shop.open(in_memory().max_request_body(10)).await;
    for body in [reqwest::Body::from("01234567890"), reqwest::Body::wrap_stream(chunks(2))] {
        let answer = send(server.post("/orders", "k").body(body)).await;
        answer.assert_error(413, "idempotency_request_too_large");
    }
    assert_eq!(send(server.post("/orders", "k").body("0123456789")).await.body, "1:0123456789");
}

#[tokio::test]
async fn an_endless_request_is_read_only_to_the_limit() {
    let read = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&read);
    let endless = chunks(usize::MAX).inspect(move |_| _ = counter.fetch_add(10, SeqCst));
    let app = Shop::new().routes(Router::new()).layer(in_memory().max_request_body(100));
    let response = app.oneshot(keyed().map(|_| Body::from_stream(endless))).await.unwrap();
    assert_eq!((response.status().as_u16(), read.load(SeqCst)), (413, 110));
}

#[tokio::test]
async fn an_outer_limit_is_a_413_too() {
    let app = Shop::new().routes(Router::new()).layer(in_memory());
    let server = Server::start(app.layer(RequestBodyLimitLayer::new(10))).await;
    let request = server.post("/orders", "k").body(reqwest::Body::wrap_stream(chunks(2)));
    send(request).await.assert_error(413, "idempotency_request_too_large");
}

fn cut_off() -> Body {
    Body::from_stream(stream::iter([Ok("half"), Err(io::Error::other("reset"))]))
}

#[tokio::test]
async fn a_request_that_is_cut_off_does_not_run() {
    let shop = Shop::new();
    let app = shop.routes(Router::new()).layer(in_memory());
    let response = app.oneshot(keyed().map(|_| cut_off())).await.unwrap();
    assert_eq!((response.status().as_u16(), shop.runs()), (400, 0));
}

#[tokio::test(start_paused = true)]
async fn a_body_may_be_slow_but_not_silent_for_long() {
    let second = Duration::from_secs(1);
    for (layer, patience) in
        [(in_memory(), second * 60), (in_memory().body_timeout(second * 5), second * 5)]
    {
        let shop = Shop::new();
        let app = shop.routes(Router::new()).layer(layer);
        let with_pauses = async |pause| {
            let slow = chunks(9).then(move |chunk| tokio::time::sleep(pause).map(|()| chunk));
            let body = Body::from_stream(chunks(1).chain(slow));
            app.clone().oneshot(keyed().map(|_| body)).await.unwrap()
        };
        let refusal = with_pauses(patience + second).await.collect().await.unwrap().to_bytes();
        assert!(str::from_utf8(&refusal).unwrap().contains("idempotency_request_incomplete"));
        shop.let_one_finish();
        assert_eq!((with_pauses(patience - second).await.status().as_u16(), shop.runs()), (200, 1));
    }
}

#[tokio::test]
async fn a_response_too_large_to_keep_reaches_the_first_caller_and_does_not_run_again() {
    let routes = Router::new()
        .route("/sized", post(async || "0123456789".repeat(50)))
        .route("/streamed", post(async || Body::from_stream(chunks(50))))
        .route("/fits", post(async || Body::from_stream(chunks(10))));
    let shop = Shop::new();
    let server = shop.open_with(routes, in_memory().max_response_body(100)).await;
    for path in ["/sized", "/streamed"] {
        assert_eq!(send(server.post(path, path)).await.body, "0123456789".repeat(50));
        let repeat = send(server.post(path, path)).await;
        repeat.assert_error(409, "idempotency_response_not_kept");
        assert!(repeat.member("message").contains("ended with 200 OK"));
    }
    let first = send(server.post("/fits", "k")).await;
    assert_eq!(send(server.post("/fits", "k")).await, first.replayed());
    assert_eq!((first.body.len(), shop.runs()), (100, 3));
}

#[tokio::test]
async fn events_are_not_held_back() {
    let events = async || {
        let body = Body::from_stream(chunks(1).chain(stream::pending()));
        ([("content-type", "text/event-stream; charset=utf-8")], body)
    };
    let server =
        Shop::new().open_with(Router::new().route("/events", post(events)), in_memory()).await;
    let mut first = server.post("/events", "k").send().await.unwrap();
    assert_eq!(first.chunk().await.unwrap().unwrap(), "0123456789");
    send(server.post("/events", "k")).await.assert_error(409, "idempotency_response_not_kept");
}

#[tokio::test]
async fn a_response_that_breaks_off_is_not_replayed_as_if_it_were_whole() {
    let app = Router::new().route("/slow", post(async || cut_off())).layer(in_memory());
    let mut first = app.clone().oneshot(keyed()).await.unwrap().into_body();
    assert_eq!(first.frame().await.unwrap().unwrap().into_data().unwrap(), "half");
    assert_eq!(first.frame().await.unwrap().unwrap_err().to_string(), "reset");
    assert_eq!(app.oneshot(keyed()).await.unwrap().status(), 409);
}

#[tokio::test]
async fn trailers_pass_through_the_first_run() {
    let trailers = HeaderMap::from_iter([("checksum".parse().unwrap(), 7.into())]);
    let frames = [Frame::data(Bytes::from("x")), Frame::trailers(trailers.clone())];
    let body = Body::new(StreamBody::new(stream::iter(frames.map(Ok::<_, Infallible>))));
    let app = Router::new().route("/slow", post(async |echo: Body| echo)).layer(in_memory());
    let echoed = app.oneshot(keyed().map(|_| body)).await.unwrap().collect().await.unwrap();
    assert_eq!(echoed.trailers(), Some(&trailers));
    assert_eq!(echoed.to_bytes(), "x");
}
