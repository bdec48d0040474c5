//! Each error has its log level, a 4xx has its cause logged, and a monitor gets the very value.

use std::sync::{Arc, Mutex};

use api_error_catalog::{ApiErrorCatalog, envelope};
use api_error_catalog_middleware::ErrorLayer;
use axum::response::{IntoResponse, Response};
use axum::{Json, Router, body::Body, routing::get};
use http::{Request, StatusCode};
use serde_json::json;
use tower::ServiceExt;
use tracing::Level;
use tracing::field::Field;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use crate::support::{assert_same, parts};

envelope! {
    struct Plain { "error": code }
}

type Cause = Option<String>;

#[derive(Debug, Clone, PartialEq, ApiErrorCatalog)]
#[api_error(axum, envelope = Plain, log = debug)]
enum Error {
    #[api_error(status = 404, log = off)]
    NotFound,
    #[api_error(status = 400)]
    BadInput(#[api_error(source)] Cause),
    #[api_error(status = 401, log = warn)]
    BadToken(#[api_error(source)] Cause),
    #[api_error(same_as = NotFound, log = error)]
    Dangling(#[api_error(source)] Cause),
    #[api_error(transparent)]
    Quota(Quota),
}

#[derive(Debug, Clone, PartialEq, ApiErrorCatalog)]
#[api_error(status = 403)]
enum Quota {
    Low,
    #[api_error(log = info)]
    Spent,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::log_levels::Error,
    crate::habits::log_levels::Quota
);

fn by_hand(error: &Error) -> Response {
    let (status, code) = match error {
        Error::NotFound | Error::Dangling(_) => (StatusCode::NOT_FOUND, "not_found"),
        Error::BadInput(_) => (StatusCode::BAD_REQUEST, "bad_input"),
        Error::BadToken(_) => (StatusCode::UNAUTHORIZED, "bad_token"),
        Error::Quota(Quota::Low) => (StatusCode::FORBIDDEN, "low"),
        Error::Quota(Quota::Spent) => (StatusCode::FORBIDDEN, "spent"),
    };
    (status, Json(json!({ "error": code }))).into_response()
}

/// Each error, with its level and whether its cause is logged.
fn cases() -> [(Error, Option<(Level, bool)>); 6] {
    let cause = || Some("the cause".to_owned());
    [
        (Error::NotFound, None),
        (Error::BadInput(cause()), Some((Level::DEBUG, false))),
        (Error::BadToken(cause()), Some((Level::WARN, true))),
        (Error::Dangling(cause()), Some((Level::ERROR, true))),
        (Error::Quota(Quota::Low), Some((Level::DEBUG, false))),
        (Error::Quota(Quota::Spent), Some((Level::INFO, false))),
    ]
}

#[derive(Clone, Default)]
struct Events(Arc<Mutex<Vec<(Level, bool)>>>);

impl<S: tracing::Subscriber> Layer<S> for Events {
    fn on_event(&self, event: &tracing::Event<'_>, _: Context<'_, S>) {
        let mut has_cause = false;
        event.record(&mut |_: &Field, value: &dyn std::fmt::Debug| {
            has_cause |= format!("{value:?}").contains("the cause")
        });
        if event.metadata().target().starts_with("api_error_catalog") {
            self.0.lock().unwrap().push((*event.metadata().level(), has_cause));
        }
    }
}

#[tokio::test]
async fn the_derive_sends_the_same() {
    assert_same(by_hand, cases().map(|(error, _)| error)).await;
}

#[tokio::test]
async fn each_is_logged_at_its_level_and_reported_as_it_is() {
    let events = Events::default();
    let _guard =
        tracing::subscriber::set_default(tracing_subscriber::registry().with(events.clone()));
    for (error, expected) in cases() {
        let reported = Arc::new(Mutex::new(None));
        let (returned, seen) = (error.clone(), reported.clone());
        let layer = ErrorLayer::<Error>::new().on_error(move |report| {
            *seen.lock().unwrap() =
                report.error().and_then(|error| error.downcast_ref::<Error>()).cloned();
        });
        let app = Router::new().route("/", get(async move || returned)).layer(layer);
        app.oneshot(Request::new(Body::empty())).await.unwrap();

        let logged = std::mem::take(&mut *events.0.lock().unwrap());
        assert_eq!(logged, Vec::from_iter(expected), "{error:?}");
        assert_eq!(*reported.lock().unwrap(), Some(error));
    }
}

/// Where the old response code logged the cause, the layer takes that over and changes no byte.
#[tokio::test]
async fn observing_only_logs_the_cause_and_keeps_the_wire() {
    let events = Events::default();
    let _guard =
        tracing::subscriber::set_default(tracing_subscriber::registry().with(events.clone()));
    let error = || Error::Dangling(Some("the cause".to_owned()));
    let old = Router::new().route("/", get(async move || by_hand(&error())));
    let new = Router::new().route("/", get(async move || error()));
    let new = new.layer(ErrorLayer::<Error>::new().observe_only());
    for path in ["/", "/nowhere"] {
        let request = || Request::get(path).body(Body::empty()).unwrap();
        let expected = parts(old.clone().oneshot(request()).await.unwrap()).await;
        assert_eq!(parts(new.clone().oneshot(request()).await.unwrap()).await, expected);
    }
    assert_eq!(events.0.lock().unwrap()[0], (Level::ERROR, true));
}
