//! The key `log`, and what structs, sets and run-time values give the log and the hook.

use std::io;

use actix_web::web;
use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::routing::get;

use crate::support::reports::hooked;
use crate::support::{SECRET, Server, log};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix, sets(SignInError(Forged, Busy)))]
enum ApiError {
    #[api_error(status = 403, message = "{0} may not", log = error)]
    Intruding(&'static str, #[api_error(source)] io::Error),
    #[api_error(status = 403, log = warn)]
    Forged(#[api_error(source)] String),
    #[api_error(status = 409)]
    Taken(#[api_error(source)] io::Error),
    #[api_error(status = 502, log = info)]
    Flaky(#[api_error(source)] io::Error),
    #[api_error(status = 404, fallback, log = debug)]
    NoRoute,
    #[api_error(status = 503, log = off)]
    Busy,
    #[api_error(status = 502)]
    Upstream(#[api_error(status)] u16, #[api_error(source)] io::Error),
    #[api_error(same_as = Busy, log = warn)]
    Draining(#[api_error(source)] io::Error),
    #[api_error(transparent)]
    Shelf(ShelfError),
}

#[derive(Debug, Clone, Copy, ApiErrorCatalog)]
#[api_error(status = 400, log = debug)]
enum Kind {
    BadSort,
    #[api_error(status = 500, log = error)]
    Corrupt,
}

#[derive(Debug, ApiErrorCatalog)]
struct ShelfError {
    #[api_error(kind)]
    kind: Kind,
    #[api_error(message)]
    text: &'static str,
    #[api_error(source)]
    cause: Option<anyhow::Error>,
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::levels::ApiError,
    crate::levels::Kind,
    crate::levels::ShelfError
);

fn error(name: &str) -> ApiError {
    let cause = || io::Error::other(SECRET);
    let shelf = |kind| {
        let cause = Some(anyhow::Error::from(cause()).context("reading the shelf"));
        ApiError::Shelf(ShelfError { kind, text: "private", cause })
    };
    match name {
        "intruding" => ApiError::Intruding("private", cause()),
        "forged" => ApiError::Forged(SECRET.to_owned()),
        "taken" => ApiError::Taken(cause()),
        "flaky" => ApiError::Flaky(cause()),
        "busy" => ApiError::Busy,
        "draining" => ApiError::Draining(cause()),
        "bad-sort" => shelf(Kind::BadSort),
        "corrupt" => shelf(Kind::Corrupt),
        status => ApiError::Upstream(status.parse().unwrap(), cause()),
    }
}

async fn sign_in() -> Result<String, SignInError> {
    Err(SignInError::Forged(SECRET.to_owned()))
}

fn servers(layer: ErrorLayer<ApiError>) -> [Server; 2] {
    let router = Router::new()
        .route("/fail/{name}", get(async |name: axum::extract::Path<String>| error(&name)))
        .route("/sign-in", get(sign_in));
    let axum = Server::axum(router.layer(layer.clone()));
    let actix = Server::actix_under(layer, |config| {
        let fail = async |name: web::Path<String>| Err::<String, _>(error(&name));
        config.route("/fail/{name}", web::to(fail)).route("/sign-in", web::to(sign_in));
    });
    [axum, actix]
}

#[tokio::test]
async fn each_error_is_logged_at_its_level_and_from_warn_up_with_its_cause() {
    let cases = [
        ("/fail/intruding", "ERROR request refused code=intruding status=403 cause=$"),
        ("/fail/forged", "WARN request refused code=forged status=403 cause=$"),
        ("/sign-in", "WARN request refused code=forged status=403 cause=$"),
        ("/fail/taken", "INFO request refused code=taken status=409"),
        ("/fail/flaky", "INFO request failed code=flaky status=502"),
        ("/nowhere", "DEBUG request refused code=no_route status=404"),
        ("/fail/draining", "WARN request failed code=busy status=503 cause=$"),
        ("/fail/bad-sort", "DEBUG request refused code=bad_sort status=400"),
        (
            "/fail/corrupt",
            "ERROR request failed code=corrupt status=500 cause=reading the shelf: $",
        ),
        ("/fail/429", "INFO request refused code=upstream status=429"),
        ("/fail/504", "ERROR request failed code=upstream status=504 cause=$"),
    ];
    // A hook makes each error hand over its cause, which must not change the log.
    for server in [ErrorLayer::new(), hooked().0].into_iter().flat_map(servers) {
        for (path, event) in cases {
            let reply = server.get(path).await;
            assert!(!reply.has_secret());
            let line = log::only(reply.id());
            assert_eq!(line.text, event.replace('$', SECRET), "{server:?}");
            assert_eq!(line.error.is_empty(), !event.contains('$'));
            assert_eq!(line.error_type.is_some(), event.contains('$') || reply.status >= 500);
        }
    }
}

#[tokio::test]
async fn an_error_that_is_not_logged_still_reaches_the_hook() {
    let (layer, reports) = hooked();
    for server in servers(layer) {
        let reply = server.get("/fail/busy").await;
        assert_eq!(log::of(reply.id()), [""; 0]);
        let [report] = reports.of(reply.id()).try_into().unwrap();
        assert!(report.starts_with(r#"GET /fail/busy: 503 Some("busy")"#), "{report}");
    }
}

#[tokio::test]
async fn the_hook_gets_a_sets_error_as_the_whole_enums() {
    let (layer, reports) = hooked();
    let [axum, _] = servers(layer);
    let report = format!(r#"GET /sign-in: 403 Some("forged") [Forged({SECRET:?})]"#);
    assert_eq!(reports.of(axum.get("/sign-in").await.id()), [report]);
}
