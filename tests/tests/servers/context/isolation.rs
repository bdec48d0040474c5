//! Whose context an error gets: under nested layers, in sub-requests, in replays, and under load.

use actix_web::web;
use api_error_catalog::{Render, RequestId};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::error_layer::When;
use api_error_catalog_middleware::idempotency::{IdempotencyLayer, MemoryStore};
use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::routing::any;
use futures_util::{StreamExt as _, stream};
use http::{Method, StatusCode};
use serde_json::{Value, json};
use tower::ServiceExt as _;

use super::api::{self, PROBLEM, Shop, V2, get, layer, vary, with_choices};
use super::reporting::frame;
use crate::support::reports::hooked;
use crate::support::{Framework, Reply, Server, log};

/// The body of an in-process request, which has the given id as an extension or none.
async fn sub_request(path: &str, id: Option<RequestId>) -> String {
    let mut request = Request::get(path).body(Body::empty()).unwrap();
    id.map(|id| request.extensions_mut().insert(id));
    let inner = Router::new().route("/fail/7", any(async || Shop::OrderNotFound(7)));
    let response = inner.layer(ErrorLayer::<Shop>::new()).oneshot(request).await.unwrap();
    String::from_utf8(to_bytes(response.into_body(), 4096).await.unwrap().into()).unwrap()
}

/// Checks that a sub-request inherits nothing, and then fails itself.
async fn after_a_sub_request() -> Result<String, Shop> {
    let inner: Value = serde_json::from_str(&sub_request("/fail/7", None).await).unwrap();
    assert_eq!(inner["message"], "Order 7 was not found.");
    assert_ne!(inner["requestId"], RequestId::current().unwrap().as_str());
    Err(Shop::OrderNotFound(7))
}

fn axum_server(outer: ErrorLayer<Shop>) -> Server {
    let keys = IdempotencyLayer::<Shop>::new(MemoryStore::new(), |_| Some("caller".to_owned()));
    let nested =
        api::router().fallback(async || StatusCode::NOT_FOUND).layer(ErrorLayer::<Shop>::new());
    let routes = (api::router().nest("/nested", nested))
        .route("/sub", any(after_a_sub_request))
        .route("/bare", any(async || StatusCode::BAD_GATEWAY));
    Server::axum(routes.layer(keys).layer(outer))
}

fn actix_server() -> Server {
    Server::actix_under(layer(), |config| {
        api::routes(config);
        let nested = web::scope("/nested").configure(api::routes).wrap(ErrorLayer::<Shop>::new());
        config.service(nested).route("/sub", web::to(after_a_sub_request));
    })
}

#[tokio::test]
async fn an_inner_layer_replaces_only_the_part_that_it_sets() {
    let inner = ErrorLayer::<Shop>::new;
    let translating =
        inner().translate(["en", "fr"], |_: &str, _: &Render<'_>| Some("inner".into()));
    let routes = Router::new()
        .nest("/language", api::router().layer(translating))
        .nest("/envelope", api::router().layer(inner().answer_as::<V2>(When::accepted())));
    let server = Server::axum(routes.layer(layer()));
    let headers = [("api-version", "3"), ("accept-language", "fr")];
    assert_eq!(get(&server, "/language/fail/7", &headers).await.json()["text"], "inner");
    let reply = get(&server, "/envelope/fail/7", &headers).await;
    assert_eq!(reply.json()["message"], "[fr] order_not_found 7");
    assert_eq!(vary(&reply), ["Accept", "api-version", "Accept-Language"]);
}

#[tokio::test]
async fn a_sub_request_inherits_only_with_the_id() {
    let (outer, reports) = hooked();
    let routes = Router::new()
        .route("/without", any(async || sub_request("/nowhere", None).await))
        .route("/with", any(async || sub_request("/nowhere", RequestId::current()).await))
        .route("/other", any(async || sub_request("/nowhere", RequestId::new("other")).await));
    let server = Server::axum(routes.layer(with_choices(outer)));
    let headers = [("api-version", "3"), ("accept-language", "fr")];

    let with = get(&server, "/with", &headers).await;
    assert_eq!(
        with.json(),
        json!({ "fault": "NOT_FOUND", "text": "[fr] NOT_FOUND", "at": "/with", "request": with.id() })
    );
    assert_eq!(reports.of(with.id()).len(), 1);
    for path in ["/without", "/other"] {
        let reply = get(&server, path, &headers).await;
        let body = reply.json();
        assert_eq!([&body["error"], &body["message"]], ["not_found", "Not Found"]);
        assert!(
            reports.of(reply.id()).is_empty()
                && reports.of(body["requestId"].as_str().unwrap()).is_empty()
        );
    }
}

async fn post(server: &Server, path: &str, key: &str, headers: &[(&str, &str)]) -> Reply {
    let request = server.request(Method::POST, path).header("idempotency-key", key);
    Reply::to(headers.iter().fold(request, |it, (name, value)| it.header(*name, *value))).await
}

#[tokio::test]
async fn a_replayed_error_keeps_its_first_form_and_a_stored_bare_one_follows_the_retry() {
    let server = axum_server(layer());
    let (first, retry) = (
        [("api-version", "3"), ("accept-language", "fr")],
        [("accept", PROBLEM), ("accept-language", "de")],
    );
    for (path, code) in [("/fail/io", "internal"), ("/fail/panic", "CRASHED")] {
        let sent = post(&server, path, path, &first).await;
        assert_eq!(sent.json()["text"], format!("[fr] {code}"));
        let replayed = post(&server, path, path, &retry).await;
        assert_eq!((replayed.status, &replayed.body), (sent.status, &sent.body));
        assert_eq!(replayed.header("content-language"), Some("fr"));
        assert_eq!(vary(&replayed), vary(&sent));
    }

    let sent = post(&server, "/bare", "bare", &first).await;
    let replayed = post(&server, "/bare", "bare", &retry).await;
    assert_eq!(replayed.header("idempotent-replayed"), Some("true"));
    assert_eq!(
        [&replayed.json()["detail"], &replayed.json()["requestId"]],
        ["[de] internal", sent.id()]
    );

    let refused = post(&server, "/fail/7", "bare", &retry).await;
    assert!(refused.json()["detail"].as_str().unwrap().starts_with("[de] "), "{refused:?}");
}

const REQUESTS: usize = 10_000;

/// Each path with its code and English message.
const FAILURES: [(&str, &str, &str); 8] = [
    ("/fail/closed", "closed", "The shop is closed."),
    ("/fail/io", "internal", "The server failed."),
    ("/spawned/closed", "closed", "The shop is closed."),
    ("/nested/fail/closed", "closed", "The shop is closed."),
    ("/nested/stream/closed", "closed", "The shop is closed."),
    ("/nested/nowhere", "not_found", "Not Found"),
    ("/fail/panic", "internal", "The server failed."),
    ("/sub", "order_not_found", "Order 7 was not found."),
];

/// The request's number chooses its path, envelope, language and version of HTTP independently.
async fn check_one(clients: &[Server; 2], number: usize) {
    let (path, code, english) = FAILURES[number % 8];
    let (version, language) = (number / 8 % 3, ["en", "fr", "de"][number / 24 % 3]);
    let server = &clients[number / 72 % 2];
    let id = format!("mixed-{:?}-{number}", server.framework);
    let choice = [("accept", "*/*"), ("accept", PROBLEM), ("api-version", "3")][version];
    let headers = [("x-request-id", &*id), ("accept-language", language), choice];

    let reply = if server.framework == Framework::Axum && path == "/fail/io" {
        let first = post(server, path, &id, &headers).await;
        let replayed = post(server, path, &id, &[("accept-language", "pt-BR")]).await;
        assert_eq!(
            (replayed.header("idempotent-replayed"), &replayed.body),
            (Some("true"), &first.body)
        );
        replayed
    } else {
        let reply = get(server, path, &headers).await;
        assert_eq!(log::of(&id).len(), 1, "{id}");
        reply
    };

    let code = match (version, path) {
        (2, "/nested/nowhere") => "NOT_FOUND",
        (2, "/fail/panic") => "CRASHED",
        _ => code,
    };
    let message = match (language, code) {
        ("en", "CRASHED") => "Crashed.".to_owned(),
        ("en", _) => english.to_owned(),
        (_, "order_not_found") => format!("[{language}] {code} 7"),
        _ => format!("[{language}] {code}"),
    };
    let body = if path.contains("stream") { frame(&reply) } else { reply.json() };
    let keys = [
        ["error", "message", "requestId"],
        ["code", "detail", "requestId"],
        ["fault", "text", "request"],
    ];
    assert_eq!(keys[version].map(|key| &body[key]), [code, &message, &id], "{path} {body}");
    assert_eq!((reply.id(), body.get("at").is_some_and(|at| at == path)), (&*id, version == 2));
}

async fn check_all(server: Server) {
    let clients = server.each_version();
    stream::iter(0..REQUESTS).for_each_concurrent(100, |number| check_one(&clients, number)).await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn under_axum_ten_thousand_mixed_requests_keep_their_own_contexts() {
    check_all(axum_server(layer())).await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn under_actix_ten_thousand_mixed_requests_keep_their_own_contexts() {
    check_all(actix_server()).await;
}
