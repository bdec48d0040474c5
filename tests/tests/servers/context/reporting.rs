//! `Reporter`: errors in streams, on WebSockets and in background jobs.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};

use api_error_catalog::{ApiErrorCatalog, Received, RequestId};
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use api_error_catalog_tests::loopback;
use axum::Router;
use axum::extract::ws::{Message, WebSocketUpgrade};
use axum::response::IntoResponse as _;
use axum::routing::any;
use futures_util::{FutureExt as _, StreamExt as _, stream};
use http::{HeaderMap, Method, StatusCode};
use serde_json::{Value, json};
use tokio_tungstenite::tungstenite::client::IntoClientRequest as _;

use super::api::{self, PROBLEM, Shop, get, layer, servers, with_choices};
use crate::support::reports::hooked;
use crate::support::{Reply, SECRET, Server, log};

const FRENCH_V3: &[(&str, &str)] = &[("accept-language", "fr"), ("api-version", "3")];

/// The last line of `api::lines`.
pub fn frame(reply: &Reply) -> Value {
    let (id, error) = reply.body.split_once('\n').unwrap();
    assert_eq!(id, reply.id());
    serde_json::from_str(error).unwrap()
}

#[tokio::test]
async fn an_error_in_a_stream_is_reported_once_and_follows_the_request() {
    let (layer, reports) = hooked();
    for server in servers(with_choices(layer)).into_iter().flat_map(Server::each_version) {
        let reply = get(&server, "/stream/io", FRENCH_V3).await;
        let id = reply.id();
        assert_eq!(
            frame(&reply),
            json!({ "fault": "internal", "text": "[fr] internal", "at": "/stream/io", "request": id })
        );
        assert_eq!(
            log::of(id),
            [format!("ERROR request failed code=internal status=500 cause={SECRET}")]
        );
        assert_eq!(
            reports.of(id),
            [format!(r#"GET /stream/io: 500 Some("internal") [Custom({SECRET:?})]"#)]
        );
    }
}

#[tokio::test]
async fn a_panic_in_a_stream_is_the_layers_fallback() {
    for server in servers(layer()) {
        let reply = get(&server, "/stream/panic", FRENCH_V3).await;
        assert_eq!(frame(&reply)["text"], "[fr] CRASHED");
        let logged = format!(
            "ERROR request failed code=CRASHED status=500 cause=panicked: cannot log in with {SECRET}"
        );
        assert_eq!(log::of(reply.id()), [logged]);
    }
    let other_catalog = ErrorLayer::<crate::support::catalogs::NestedApi>::new();
    let reply = Server::axum(api::router().layer(other_catalog)).get("/stream/panic").await;
    assert_eq!(frame(&reply)["error"]["code"], "internal");
}

#[tokio::test]
async fn a_panic_in_a_stream_can_be_left_to_the_server() {
    for (id, layer, events) in
        [("uncaught", layer().catch_panics(false), 0), ("observed", layer().observe_only(), 1)]
    {
        let server = Server::axum(api::router().layer(layer));
        let request = server.request(Method::GET, "/stream/panic").header("x-request-id", id);
        assert!(async { request.send().await?.text().await }.await.is_err());
        assert_eq!(log::of(id).len(), events);
    }
}

#[test]
fn outside_a_layer_a_stream_ends_with_its_own_catalogs_fallback_and_lets_go() {
    log::install();
    let held = Arc::new(());
    let holder = Arc::clone(&held);
    let events = stream::iter(["panic", "7"])
        .map(move |name| Err::<String, _>(api::error((name, &holder).0)));
    let mut events = Reporter::current().stream(events, |error| Err(error.to_json()));

    let last = events.next().now_or_never().unwrap();
    assert_eq!(
        last,
        Some(Err(r#"{"error":"internal","message":"The server failed."}"#.to_owned()))
    );
    assert_eq!(Arc::strong_count(&held), 1);
    assert_eq!(events.next().now_or_never(), Some(None));

    let fine = Reporter::current().stream(stream::iter([Ok::<_, Shop>(1), Ok(2)]), |_| Err(()));
    assert_eq!(fine.collect::<Vec<_>>().now_or_never().unwrap(), [Ok(1), Ok(2)]);
}

#[test]
fn a_reporter_takes_nothing_from_the_request_in_which_it_is_used() {
    #[derive(Debug, ApiErrorCatalog)]
    enum JobError {
        #[api_error(status = 503)]
        NightlyJobFailed,
    }

    log::install();
    let (outside, other) = (Reporter::current(), RequestId::new("bystander").unwrap());
    let json = other.scope(|| outside.report(&JobError::NightlyJobFailed).to_json());
    assert!(!json.contains("bystander") && log::of("bystander").is_empty());
    assert!(
        log::of("").contains(&"ERROR request failed code=nightly_job_failed status=503".to_owned())
    );

    assert!(panic::catch_unwind(AssertUnwindSafe(|| other.scope(|| api::error("panic")))).is_err());
    assert_eq!(RequestId::current(), None);
}

#[tokio::test]
async fn a_job_that_outlives_its_request_keeps_the_whole_context() {
    let ((layer, reports), (sender, receiver)) = (hooked(), mpsc::channel());
    let start = any(async move || sender.send(Reporter::current()).unwrap());
    let server = Server::axum(Router::new().route("/job", start).layer(with_choices(layer)));
    let reply = get(&server, "/job", &[("accept-language", "de"), ("accept", PROBLEM)]).await;

    let error = api::error("invalid");
    let render = receiver.recv().unwrap().report(&error);
    assert_eq!(render.message(), "[de] invalid");
    assert_eq!(render.issues().as_slice()[0].message(), "[de] ≥ 3");
    let (body, response) = (json!(render), render.to_response());
    assert_eq!((&body["detail"], &body["requestId"]), (&json!("[de] invalid"), &json!(reply.id())));
    assert_eq!(response.body(), &render.to_json());
    assert_eq!(
        [&response.headers()["content-type"], &response.headers()["content-language"]],
        [PROBLEM, "de"]
    );
    assert_eq!(reports.of(reply.id()), [r#"GET /job: 422 Some("invalid") []"#]);
}

#[tokio::test]
async fn a_response_made_from_a_report_is_not_reported_again() {
    let (layer, reports) = hooked();
    let fail = any(async || Reporter::current().report(&api::error("io")).into_response());
    let server = Server::axum(Router::new().route("/", fail).layer(with_choices(layer)));
    let reply = server.get("/").await;
    assert_eq!(
        (reply.status, log::of(reply.id()).len(), reports.of(reply.id()).len()),
        (500, 1, 1)
    );
    assert_eq!(api::vary(&reply).len(), 3);
}

#[tokio::test]
async fn a_websocket_gets_the_error_as_a_text_frame_that_the_decoder_reads() {
    let upgrade = async |upgrade: WebSocketUpgrade| {
        let reporter = Reporter::current();
        upgrade.on_upgrade(async move |mut socket| {
            let json = reporter.report(&Shop::OrderNotFound(7)).to_json();
            socket.send(Message::text(json)).await.unwrap();
        })
    };
    log::install();
    let address = loopback::serve(Router::new().route("/", any(upgrade)).layer(layer()));
    let mut request = format!("ws://{address}/").into_client_request().unwrap();
    request.headers_mut().insert("accept-language", "fr".parse().unwrap());
    let connection = tokio::net::TcpStream::connect(address).await.unwrap();
    let (mut socket, response) =
        tokio_tungstenite::client_async(request, connection).await.unwrap();

    let frame = socket.next().await.unwrap().unwrap().into_data();
    let received = Received::from_parts(Shop::CATALOG, StatusCode::OK, &HeaderMap::new(), &frame);
    let id = response.headers()["x-request-id"].to_str().unwrap();
    assert_eq!(received.entry(), Some(Shop::OrderNotFound(7).entry()));
    assert_eq!(
        (received.message(), received.request_id()),
        (Some("[fr] order_not_found 7"), Some(id))
    );
    assert_eq!(log::of(id).len(), 1);
}
