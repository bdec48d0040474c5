//! Errors whose status line or content type says little, and the layer's own in each envelope form.

use std::sync::{Arc, Mutex};

use api_error_catalog::envelope::{Flat, Text};
use api_error_catalog::{ApiErrorCatalog, Entry, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use axum::Router;
use axum::extract::Path;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use http::StatusCode;
use serde_json::{Value, json};

use crate::support::{Answer, Log, Server, Shop, caller, send};

envelope! {
    #[status = 200]
    pub struct AlwaysOk { "ok": false, "error": code, "status": status }

    #[header("x-error-code" = code)]
    #[header("x-should-retry" = retryable)]
    pub struct Rich {
        "type": tag("type") else "api_error",
        "param": detail("param"),
        "instance": request_path,
        "detail": issues { "loc": [location, ..path], "of": error.code } else message,
        "extras": [
            { "metadata": { ..details_as_text } },
            { "delay": retry_after_duration } if retry_after,
        ],
    }

    pub struct CodeAlone(code);
}

macro_rules! catalog {
    ($name:ident, $envelope:ident) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = $envelope, axum)]
        pub enum $name {
            #[api_error(status = 400, fallback = "4xx")]
            Rejected,
            #[api_error(status = 402)]
            Declined,
            #[api_error(status = 429, retry_after = 1)]
            Limited,
            #[api_error(status = 502)]
            Upstream(#[api_error(status)] u16),
            #[api_error(status = 503, no_effect)]
            NotSent(#[api_error(status)] u16),
            #[api_error(status = 500, fallback = "5xx")]
            Internal(#[api_error(status)] u16),
            #[api_error(transparent)]
            Idempotency(#[api_error(from)] IdempotencyError),
        }

        impl Named for $name {
            fn named(name: &str, status: u16) -> Self {
                match name {
                    "declined" => Self::Declined,
                    "limited" => Self::Limited,
                    "upstream" => Self::Upstream(status),
                    "not_sent" => Self::NotSent(status),
                    "internal" => Self::Internal(status),
                    _ => panic!("secret"),
                }
            }
        }
    };
}

trait Named: ApiErrorCatalog + From<IdempotencyError> + IntoResponse + Send + 'static {
    fn named(name: &str, status: u16) -> Self;
}

catalog!(FlatError, Flat);
catalog!(OkError, AlwaysOk);
catalog!(TextError, Text);
catalog!(RichError, Rich);
catalog!(CodeError, CodeAlone);

/// The code and the declared status of each response's entry, as a metrics layer sees them.
type Seen = Arc<Mutex<Vec<Option<(&'static str, u16)>>>>;

async fn serve<E>(shop: &Shop, routes: Router<Shop>, has_error_layer: bool) -> (Server, Seen)
where
    E: ApiErrorCatalog + From<IdempotencyError> + 'static,
{
    let layer = IdempotencyLayer::<E>::new(MemoryStore::new(), caller).max_request_body(9);
    let mut app = shop.routes(routes).layer(layer.max_running(1));
    if has_error_layer {
        app = app.layer(ErrorLayer::<E>::new());
    }
    let seen = Seen::default();
    let record = Arc::clone(&seen);
    let metrics = tower::util::MapResponseLayer::new(move |response: Response| {
        let entry = response.extensions().get::<&'static Entry>();
        record.lock().unwrap().push(entry.map(|entry| (entry.code(), entry.status().as_u16())));
        response
    });
    (Server::start(app.layer(metrics)).await, seen)
}

fn failing<E: Named>() -> Router<Shop> {
    let fail = async |Path((name, status)): Path<(String, u16)>| E::named(&name, status);
    Router::new().route("/fail/{name}/{status}", post(fail))
}

async fn only_no_effect_frees_the_key<E: Named>() {
    for has_error_layer in [true, false] {
        let shop = Shop::new();
        let (server, seen) = serve::<E>(&shop, failing::<E>(), has_error_layer).await;
        for (code, status, declared, is_freed) in [
            ("declined", 402, 402, false),
            ("limited", 429, 429, true),
            ("upstream", 429, 502, false),
            ("upstream", 401, 502, false),
            ("upstream", 402, 502, false),
            ("internal", 429, 500, false),
            ("not_sent", 500, 503, true),
            ("not_sent", 408, 503, true),
        ] {
            let (path, before) = (format!("/fail/{code}/{status}"), shop.runs());
            let first = send(server.post(&path, &path)).await;
            let repeat = send(server.post(&path, &path)).await;
            assert_eq!(shop.runs() - before, 1 + usize::from(is_freed), "{path}");
            assert!(is_freed || repeat == first.replayed(), "{first:?} {repeat:?}");
            assert_eq!(seen.lock().unwrap().split_off(0), [Some((code, declared)); 2]);
        }
    }
}

#[tokio::test]
async fn only_no_effect_frees_a_declared_errors_key_and_a_replay_has_its_entry() {
    only_no_effect_frees_the_key::<FlatError>().await;
    only_no_effect_frees_the_key::<OkError>().await;
    only_no_effect_frees_the_key::<TextError>().await;
    only_no_effect_frees_the_key::<RichError>().await;
    only_no_effect_frees_the_key::<CodeError>().await;
}

#[tokio::test]
async fn a_status_that_other_code_has_set_frees_no_key() {
    let forwards = async || (StatusCode::TOO_MANY_REQUESTS, FlatError::Declined);
    let routes = Router::new().route("/", post(forwards));
    let (server, _) = serve::<FlatError>(&Shop::new(), routes, true).await;
    let first = send(server.post("/", "k")).await;
    assert_eq!(send(server.post("/", "k")).await, first.replayed());
}

#[tokio::test]
async fn the_status_tells_shared_codes_apart() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = AlwaysOk, axum)]
    enum Shared {
        #[api_error(status = 404, code = "failed", shared_code)]
        Missing,
        #[api_error(status = 410, code = "failed", shared_code)]
        Gone(#[api_error(status)] u16),
        #[api_error(transparent)]
        Idempotency(#[api_error(from)] IdempotencyError),
    }

    let routes = Router::new()
        .route("/missing", post(async || Shared::Missing))
        .route("/gone", post(async || Shared::Gone(404)));
    let (server, seen) = serve::<Shared>(&Shop::new(), routes, true).await;
    for path in ["/missing", "/gone", "/missing", "/gone"] {
        send(server.post(path, path)).await;
    }
    assert_eq!(*seen.lock().unwrap(), [404, 410, 404, 410].map(|status| Some(("failed", status))));
}

#[tokio::test]
async fn a_200_with_an_entry_is_no_success_also_when_it_is_replayed() {
    let (log, _guard) = Log::capture();
    let (server, seen) = serve::<OkError>(&Shop::new(), failing::<OkError>(), true).await;
    for path in ["/orders", "/orders", "/fail/upstream/504", "/fail/upstream/504"] {
        assert_eq!(send(server.post(path, path)).await.status, 200);
    }
    let upstream = Some(("upstream", 502));
    assert_eq!(*seen.lock().unwrap(), [None, None, upstream, upstream]);
    let [failure, replay] = &*log.lines_with("status=504") else { panic!("{}", log.text()) };
    assert!(failure.contains("ERROR") && replay.contains("INFO") && replay.contains("replayed"));
}

#[tokio::test]
async fn the_plain_text_of_a_code_that_the_catalog_lacks_is_replayed_as_it_was() {
    let (server, _) = serve::<IdempotencyError>(&Shop::new(), failing::<TextError>(), true).await;
    let first = send(server.post("/fail/upstream/502", "k")).await;
    assert_eq!(send(server.post("/fail/upstream/502", "k")).await, first.replayed());
}

/// A blank key, a conflict, a repeat in progress, a large body, a full house, and a panic.
async fn own_errors<E: Named>() -> [Answer; 6] {
    let shop = Shop::new();
    let (server, _) = serve::<E>(&shop, failing::<E>(), true).await;
    let panic = send(server.post("/fail/panic/0", "panic")).await;
    assert_eq!(send(server.post("/fail/panic/0", "panic")).await, panic.replayed());
    tokio::spawn(server.post("/slow", "k").send());
    shop.has_begun(2).await;
    let answers = [
        send(server.post("/orders", "")).await,
        send(server.post("/orders", "k")).await,
        send(server.post("/slow", "k")).await,
        send(server.post("/orders", "large").body("0123456789")).await,
        send(server.post("/orders?a=1", "full")).await,
        panic,
    ];
    let waits = answers.each_ref().map(|answer| answer.headers.contains_key("retry-after"));
    assert_eq!(waits, [false, false, true, false, true, false]);
    answers
}

const OWN: [(u16, &str); 6] = [
    (400, "invalid_idempotency_key"),
    (409, "idempotency_key_conflict"),
    (409, "idempotency_key_in_progress"),
    (413, "idempotency_request_too_large"),
    (503, "idempotency_unavailable"),
    (500, "internal"),
];

fn parsed(answer: &Answer) -> Value {
    serde_json::from_str(&answer.body).unwrap()
}

#[tokio::test]
async fn the_layers_errors_are_a_200_in_such_an_envelope_but_a_panic_is_bare() {
    for (answer, (status, code)) in own_errors::<OkError>().await.iter().zip(OWN) {
        assert_eq!(answer.status, if code == "internal" { 500 } else { 200 });
        assert_eq!(parsed(answer), json!({ "ok": false, "error": code, "status": status }));
    }
}

#[tokio::test]
async fn the_layers_errors_are_text_or_one_value() {
    let texts = own_errors::<TextError>().await;
    let others = own_errors::<FlatError>().await.into_iter().zip(own_errors::<CodeError>().await);
    for ((text, (flat, alone)), (status, code)) in texts.iter().zip(others).zip(OWN) {
        assert_eq!(text.headers["content-type"], "text/plain; charset=utf-8");
        assert_eq!((text.status, &text.body), (status, &flat.member("message")));
        assert_eq!((alone.status, parsed(&alone)), (status, json!(code)));
    }
}

#[tokio::test]
async fn the_layers_errors_fill_headers_alternatives_conditions_and_the_path() {
    let answers = own_errors::<RichError>().await;
    let paths = ["/orders", "/orders", "/slow", "/orders", "/orders", "/fail/panic/0"];
    for ((answer, (status, code)), path) in answers.iter().zip(OWN).zip(paths) {
        assert_eq!((answer.status, &*answer.member("instance")), (status, path));
        assert_eq!(answer.headers["x-error-code"], code);
        assert_eq!(answer.member("type"), "api_error");
    }
    let [_, conflict, in_progress, ..] = &answers;
    assert_eq!(conflict.headers["x-should-retry"], "false");
    assert_eq!(parsed(conflict)["extras"], json!([{ "metadata": {} }]));
    assert_eq!(in_progress.headers["x-should-retry"], "true");
    let expected = json!({
        "type": "api_error",
        "param": null,
        "instance": "/slow",
        "detail": "The first request with this idempotency key is still running.",
        "extras": [{ "metadata": {} }, { "delay": "1s" }],
    });
    assert_eq!(parsed(in_progress), expected);
}

#[tokio::test]
async fn a_variant_of_your_own_gives_the_layers_error_its_envelope() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = Flat)]
    enum Mixed {
        #[api_error(status = 422, envelope = Text, message = "Mind your key.")]
        Key(#[api_error(from)] IdempotencyError),
    }

    let (server, _) = serve::<Mixed>(&Shop::new(), Router::new(), true).await;
    let answer = send(server.post("/orders", "")).await;
    assert_eq!((answer.status, &*answer.body), (422, "Mind your key."));
}
