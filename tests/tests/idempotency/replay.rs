//! What is stored, and what a repeat gets.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog::{Entry, RequestId};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use axum::response::{AppendHeaders, Response};
use axum::routing::post;
use axum::{Json, Router};
use http::{Request, StatusCode};
use tokio::io::AsyncWriteExt as _;
use tokio::net::TcpStream;
use tower::{Layer as _, ServiceExt as _};

use crate::support::{Log, Server, Shop, ShopError, caller, in_memory, send};

fn outcomes() -> Router<Shop> {
    async fn panics() {
        panic!("secret");
    }
    Router::new()
        .route("/rejected", post(async || ShopError::Rejected))
        .route("/internal", post(async || ShopError::Internal))
        .route("/panic", post(panics))
        .route("/bare-500", post(async || (StatusCode::BAD_GATEWAY, "secret")))
        .route("/bare-400", post(async |Json(()): Json<()>| ()))
        .route("/foreign-429", post(async || (StatusCode::TOO_MANY_REQUESTS, Json("wait"))))
        .route("/closed", post(async || ShopError::PeriodClosed))
        .route("/limited", post(async || ShopError::RateLimited))
        .route("/paused", post(async || ShopError::Paused))
        .route("/bare-429", post(async || StatusCode::TOO_MANY_REQUESTS))
        .route("/bare-401", post(async || StatusCode::UNAUTHORIZED))
}

#[tokio::test]
async fn a_repeat_gets_the_first_status_headers_body_and_request_id() {
    let created = async || {
        let headers = [("location", "/orders/1"), ("link", "<a>"), ("link", "<b>")];
        (
            StatusCode::CREATED,
            AppendHeaders(headers),
            Json(RequestId::current().unwrap().to_string()),
        )
    };
    let shop = Shop::new();
    let server = shop.open_with(Router::new().route("/new", post(created)), in_memory()).await;
    let first = send(server.post("/new", "k").header("x-request-id", "first")).await;
    assert_eq!((first.status, &*first.body), (201, "\"first\""));
    assert_eq!(first.headers.get_all("link").iter().count(), 2);
    for _ in 0..2 {
        assert_eq!(
            send(server.post("/new", "k").header("x-request-id", "later")).await,
            first.replayed()
        );
    }
    assert_eq!(shop.runs(), 1);
}

#[tokio::test]
async fn cookies_and_hop_by_hop_headers_are_not_replayed() {
    let private = [
        ("set-cookie", "session=1"),
        ("connection", "keep-alive, X-Hop"),
        ("x-hop", "1"),
        ("keep-alive", "timeout=5"),
        ("upgrade", "h2c"),
        ("proxy-authenticate", "Basic"),
    ];
    let routes = Router::new().route("/login", post(async move || (private, [("x-kept", "1")])));
    let server = Shop::new().open_with(routes, in_memory()).await;
    let (first, repeat) =
        (send(server.post("/login", "k")).await, send(server.post("/login", "k")).await);
    for (name, value) in private {
        assert_eq!(first.headers[name], value);
        assert_eq!(repeat.headers.get(name), None);
    }
    assert_eq!(repeat.headers["x-kept"], "1");
}

#[tokio::test]
async fn every_failure_that_may_have_had_an_effect_is_replayed_in_the_envelope() {
    let (log, _guard) = Log::capture();
    let shop = Shop::new();
    let server = shop.open_with(outcomes(), in_memory()).await;
    let cases = [
        ("/rejected", 400, "rejected"),
        ("/internal", 500, "internal"),
        ("/panic", 500, "internal"),
        ("/bare-500", 502, "internal"),
        ("/bare-400", 415, "rejected"),
    ];
    for (path, status, code) in cases {
        let first = send(server.post(path, path)).await;
        first.assert_error(status, code);
        assert_eq!(first.member("requestId"), first.headers["x-request-id"]);
        assert!(!first.body.contains("secret"));
        assert_eq!(send(server.post(path, path)).await, first.replayed());
    }
    let foreign = send(server.post("/foreign-429", "k")).await;
    assert_eq!(send(server.post("/foreign-429", "k")).await, foreign.replayed());
    assert_eq!(shop.runs(), cases.len() + 1);
    assert!(log.text().contains("panicked: secret"), "{}", log.text());
}

#[tokio::test]
async fn an_entry_without_effect_frees_the_key_with_or_without_the_error_layer() {
    let shop = Shop::new();
    let alone = Server::start(shop.routes(outcomes()).layer(in_memory())).await;
    for server in [shop.open_with(outcomes(), in_memory()).await, alone] {
        for path in ["/closed", "/limited", "/paused", "/bare-429", "/bare-401"] {
            let before = shop.runs();
            for _ in 0..2 {
                assert!(!send(server.post(path, path)).await.is_replayed, "{path}");
            }
            assert_eq!(send(server.post("/orders", path).body("fixed")).await.status, 200);
            assert_eq!(shop.runs(), before + 3);
        }
        let first = send(server.post("/panic", "k")).await;
        assert_eq!(send(server.post("/panic", "k")).await, first.replayed());
    }
}

#[tokio::test]
async fn a_class_fallback_without_effect_frees_no_key_after_a_timeout_or_a_failure() {
    #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    enum Lenient {
        #[api_error(status = 400, retry = after_fix, fallback = "4xx")]
        Rejected,
        #[api_error(status = 503, retry = after_delay, fallback = "5xx")]
        Busy,
        #[api_error(transparent)]
        Idempotency(#[api_error(from)] IdempotencyError),
    }

    let echo = async |status: String| status.parse::<StatusCode>().unwrap();
    let layer = IdempotencyLayer::<Lenient>::new(MemoryStore::new(), caller);
    let server = Shop::new().open_with(Router::new().route("/echo", post(echo)), layer).await;
    let mut stored = Vec::new();
    for status in ["400", "401", "408", "415", "429", "500", "501", "503", "504"] {
        let request = || send(server.post("/echo", status).body(status));
        request().await;
        stored.extend(request().await.is_replayed.then_some(status));
    }
    assert_eq!(stored, ["408", "500", "501", "504"]);
}

#[tokio::test]
async fn a_replayed_error_has_its_entry_for_metrics() {
    let codes = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&codes);
    let metrics = tower::util::MapResponseLayer::new(move |response: Response| {
        seen.lock().unwrap().push(response.extensions().get::<&Entry>().map(|entry| entry.code()));
        response
    });
    let app =
        Shop::new().routes(outcomes()).layer(in_memory()).layer(ErrorLayer::<ShopError>::new());
    let server = Server::start(app.layer(metrics)).await;
    for path in ["/rejected", "/rejected", "/bare-500", "/bare-500"] {
        send(server.post(path, path)).await;
    }
    assert_eq!(*codes.lock().unwrap(), ["rejected", "rejected", "internal", "internal"].map(Some));
}

#[tokio::test]
async fn while_the_first_request_runs_a_repeat_is_told_to_wait() {
    let shop = Shop::new();
    let server = shop.open(in_memory()).await;
    let first = tokio::spawn(send(server.post("/slow", "k")));
    shop.has_begun(1).await;

    let repeat = send(server.post("/slow", "k")).await;
    repeat.assert_error(409, "idempotency_key_in_progress");
    assert_eq!(repeat.headers["retry-after"], "1");
    send(server.post("/slow", "k").body("x")).await.assert_error(409, "idempotency_key_conflict");

    shop.let_one_finish();
    let first = first.await.unwrap();
    assert_eq!(send(server.post("/slow", "k")).await, first.replayed());
}

#[tokio::test]
async fn a_client_that_disconnects_does_not_cancel_the_handler() {
    struct OnDrop(tokio::sync::mpsc::UnboundedSender<()>);
    impl Drop for OnDrop {
        fn drop(&mut self) {
            let _ = self.0.send(());
        }
    }
    let (dropped, mut drops) = tokio::sync::mpsc::unbounded_channel();
    let watch = axum::middleware::from_fn(move |request, next: axum::middleware::Next| {
        let guard = OnDrop(dropped.clone());
        async move { (next.run(request).await, guard).0 }
    });
    let shop = Shop::new();
    let server = Server::start(shop.routes(Router::new()).layer(in_memory()).layer(watch)).await;

    let mut client = TcpStream::connect(&server.address).await.unwrap();
    let request =
        "POST /slow HTTP/1.1\r\nhost: a\r\nauthorization: alice\r\nidempotency-key: k\r\n\r\n";
    client.write_all(request.as_bytes()).await.unwrap();
    shop.has_begun(1).await;
    drop(client);
    drops.recv().await.unwrap();

    shop.let_one_finish();
    let retry = server.settled("/slow", "k").await;
    assert_eq!((&*retry.body, retry.is_replayed, shop.runs()), ("1:", true, 1));
}

/// Calls a service directly, as a paused clock does not go with sockets.
pub fn keyed() -> Request<axum::body::Body> {
    let request = Request::post("/slow").header("authorization", "alice");
    request.header("idempotency-key", "k").body(axum::body::Body::empty()).unwrap()
}

#[tokio::test(start_paused = true)]
async fn an_outcome_is_kept_for_the_retention_time() {
    let minute = Duration::from_secs(60);
    for (layer, retention) in
        [(in_memory(), minute * 60 * 24), (in_memory().retention(minute * 2), minute * 2)]
    {
        let shop = Shop::new();
        let app = shop.routes(Router::new()).layer(layer);
        for (wait, runs) in [(Duration::ZERO, 1), (retention - minute, 1), (minute, 2)] {
            tokio::time::advance(wait).await;
            shop.let_one_finish();
            app.clone().oneshot(keyed()).await.unwrap();
            assert_eq!(shop.runs(), runs);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_running_request_renews_its_lease() {
    let shop = Shop::new();
    let app = shop.routes(Router::new()).layer(in_memory());
    let first = tokio::spawn(app.clone().oneshot(keyed()));
    for _ in 0..20 {
        tokio::time::sleep(Duration::from_secs(29)).await;
        assert_eq!(app.clone().oneshot(keyed()).await.unwrap().status(), 409);
    }
    shop.let_one_finish();
    assert_eq!((first.await.unwrap().unwrap().status().as_u16(), shop.runs()), (200, 1));
}

#[tokio::test]
async fn an_inner_services_error_is_passed_on_and_its_repeat_is_a_500() {
    let failing = tower::service_fn(async |_| Err::<Response, _>("timed out"));
    let service = in_memory().layer(failing);
    assert_eq!(service.clone().oneshot(keyed()).await.unwrap_err(), "timed out");
    let repeat = service.oneshot(keyed()).await.unwrap();
    assert_eq!(repeat.status(), 500);
    assert_eq!(repeat.headers()["idempotent-replayed"], "true");
}
