//! Handlers whose clients have gone: counting them, waiting for them, and logging their failures.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::body::Body;
use axum::extract::{Path, State};
use axum::response::{IntoResponse as _, Response};
use axum::routing::post;
use futures_util::FutureExt as _;
use http::{Request, StatusCode};
use tokio::time::timeout;
use tower::{BoxError, Layer as _, ServiceExt as _};

use crate::support::{Log, Shop, ShopError, in_memory};

const MINUTE: Duration = Duration::from_secs(60);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum)]
enum DiskError {
    #[api_error(status = 500)]
    Failed(#[api_error(source)] io::Error),
}

api_error_catalog_tests::same_from_source!(
    "tests/idempotency/main.rs",
    crate::background::DiskError
);

fn request(path: &str, key: &str, id: &str) -> Request<Body> {
    let request = Request::post(path).header("authorization", "alice").header("x-request-id", id);
    request.header("idempotency-key", key).body(Body::empty()).unwrap()
}

/// The status, or `None` if the client has given up.
async fn call(app: &Router, path: &str, key: &str) -> Option<u16> {
    let response = timeout(MINUTE, app.clone().oneshot(request(path, key, "first"))).await;
    Some(response.ok()?.unwrap().status().as_u16())
}

#[tokio::test(start_paused = true)]
async fn max_running_counts_handlers_whose_clients_have_gone() {
    let (shop, layer) = (Shop::new(), in_memory().max_running(2));
    let [app, clone] = [layer.clone(), layer].map(|layer| shop.routes(Router::new()).layer(layer));
    assert_eq!(call(&app, "/orders", "done").await, Some(200));
    assert_eq!([call(&app, "/slow", "a").await, call(&clone, "/slow", "b").await], [None; 2]);
    assert_eq!((call(&app, "/orders", "c").await, shop.runs()), (Some(503), 3));

    assert_eq!(call(&app, "/orders", "done").await, Some(200));
    assert_eq!(call(&app, "/slow", "a").await, Some(409));
    let unkeyed = Request::post("/orders").body(Body::empty()).unwrap();
    assert_eq!(app.clone().oneshot(unkeyed).await.unwrap().status(), 200);

    shop.let_one_finish();
    tokio::time::sleep(MINUTE).await;
    assert_eq!(call(&app, "/orders", "c").await, Some(200));
}

#[tokio::test(start_paused = true)]
async fn drain_waits_for_each_handler_and_its_outcome() {
    let (shop, layer) = (Shop::new(), in_memory());
    assert_eq!(layer.drain().now_or_never(), Some(()));
    let app = shop.routes(Router::new()).layer(layer.clone().lease(MINUTE));
    assert_eq!([call(&app, "/slow", "a").await, call(&app, "/slow", "b").await], [None; 2]);
    for _ in 0..2 {
        assert!(timeout(MINUTE, layer.drain()).await.is_err());
        shop.let_one_finish();
    }
    layer.drain().await;
    assert_eq!([call(&app, "/slow", "a").await, call(&app, "/slow", "b").await], [Some(200); 2]);
    assert_eq!(shop.runs(), 2);
}

#[tokio::test(flavor = "multi_thread")]
async fn drain_waits_for_the_report_of_a_failure_whose_client_has_gone() {
    let (shop, layer, reports) = (Shop::new(), in_memory(), Arc::new(Mutex::new(0)));
    let seen = Arc::clone(&reports);
    let slow_hook = ErrorLayer::<ShopError>::new().on_error(move |_| {
        std::thread::sleep(Duration::from_millis(100));
        *seen.lock().unwrap() += 1;
    });
    let routes = shop.routes(Router::new().route("/fail/{how}", post(fail)));
    let app = routes.layer(layer.clone()).layer(slow_hook);
    let client = tokio::spawn(app.oneshot(request("/fail/declared", "k", "first")));
    shop.has_begun(1).await;
    client.abort();
    client.await.unwrap_err();

    shop.let_one_finish();
    layer.drain().await;
    assert_eq!(*reports.lock().unwrap(), 1);
}

async fn fail(Path(how): Path<String>, shop: State<Shop>) -> Response {
    shop.wait_for_its_turn().await;
    match &*how {
        "declared" => DiskError::Failed(io::Error::other("the disk is gone")).into_response(),
        "bare" => (StatusCode::BAD_GATEWAY, "the disk is gone").into_response(),
        _ => panic!("the disk is gone"),
    }
}

#[tokio::test(start_paused = true)]
async fn a_failure_is_reported_once_with_its_cause_and_its_replay_with_both_ids() {
    for path in ["/fail/declared", "/fail/bare", "/fail/panic"] {
        for client_waits in [false, true] {
            let (log, _guard) = Log::capture();
            let (shop, layer, reports) =
                (Shop::new(), in_memory(), Arc::new(Mutex::new(Vec::new())));
            let seen = Arc::clone(&reports);
            let errors = ErrorLayer::<ShopError>::new().on_error(move |report| {
                seen.lock().unwrap().push(format!("{} {}", report.request_id(), report.path()));
            });
            let routes = shop.routes(Router::new().route("/fail/{how}", post(fail)));
            let app = routes.layer(layer.clone()).layer(errors);
            if client_waits {
                shop.let_one_finish();
            }
            assert_eq!(call(&app, path, "k").await.is_some(), client_waits);
            shop.let_one_finish();
            layer.drain().await;
            let replay = app.oneshot(request(path, "k", "retry")).await.unwrap();
            assert!(replay.status().is_server_error());

            let [failure, replay] = &*log.lines_with("") else { panic!("{}", log.text()) };
            for part in ["ERROR", "the disk is gone", r#"request_id="first""#] {
                assert!(failure.contains(part), "{failure}");
            }
            for part in
                ["INFO", "replayed", r#" request_id="first""#, r#"retry_request_id="retry""#]
            {
                assert!(replay.contains(part), "{replay}");
            }
            assert_eq!(*reports.lock().unwrap(), [format!("first {path}")]);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn an_inner_services_error_is_logged_after_its_client_has_gone_and_a_success_is_not() {
    let (log, _guard) = Log::capture();
    let layer = in_memory();
    let service = layer.layer(tower::service_fn(async |request: Request<_>| {
        tokio::time::sleep(MINUTE * 2).await;
        match request.uri().path() {
            "/ok" => Ok(Response::new(Body::empty())),
            _ => Err(BoxError::from("the disk is gone")),
        }
    }));
    for path in ["/ok", "/fails"] {
        assert!(timeout(MINUTE, service.clone().oneshot(request(path, path, "r"))).await.is_err());
    }
    layer.drain().await;
    assert_eq!((log.lines_with("").len(), log.lines_with("the disk is gone").len()), (1, 1));
}
