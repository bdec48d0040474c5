//! One event per error, with the internals and without the users' values.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::extract::Path;
use axum::routing::get;

use crate::support::catalogs::{FlatApi, QueryFailed, TaggedApi, query};
use crate::support::{Raw, SECRET, Server, axum_app, log};

#[tokio::test]
async fn each_error_is_one_event() {
    let failed = |rest: &str| vec![format!("ERROR request failed {rest}")];
    let refused = |rest: &str| vec![format!("INFO request refused {rest}")];
    let json = |status| Raw::untyped(status, "{}").header("content-type: application/json").path();
    for server in Server::each_flat() {
        for (path, events) in [
            ("/id", vec![]),
            ("/orders/7", refused("code=order_not_found status=404")),
            ("/guarded", refused("code=order_not_found status=404")),
            ("/nowhere", refused("code=no_route status=404")),
            (&Raw::text(400, "a user's value").path(), refused("code=bad_request status=400")),
            (&json(400), refused("status=400")),
            (&json(500), failed("status=500")),
            (&Raw::untyped(503, "").path(), failed("code=internal status=503")),
            (&Raw::text(502, "no route").path(), failed("code=internal status=502 cause=no route")),
            (
                "/source",
                failed(&format!("code=internal status=500 cause=the query failed: {SECRET}")),
            ),
            (
                "/panic",
                failed(&format!(
                    "code=internal status=500 cause=panicked: cannot log in with {SECRET}"
                )),
            ),
        ] {
            assert_eq!(log::of(server.get(path).await.id()), events, "{path}");
        }
    }
}

#[tokio::test]
async fn messages_details_and_issues_are_not_logged() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum ApiError {
        #[api_error(status = 422, message = "{0} is taken")]
        Invalid(#[api_error(detail = "name")] &'static str, #[api_error(issues)] Issues),
        #[api_error(status = 502, message = "{0} failed")]
        Upstream(#[api_error(detail = "name")] &'static str, #[api_error(issues)] Issues),
        #[api_error(status = 400, log = warn)]
        Suspect(#[api_error(issues, from)] Issues),
    }
    let issues = || Issues::from(Issue::new("private is taken").key("private"));
    let router = Router::new()
        .route("/400", get(async move || ApiError::from(issues())))
        .route("/422", get(async move || ApiError::Invalid("private", issues())))
        .route("/502", get(async move || ApiError::Upstream("private", issues())));
    let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));

    let reply = server.get("/422").await;
    assert!(reply.body.contains("private"));
    assert_eq!(log::of(reply.id()), ["INFO request refused code=invalid status=422"]);
    let reply = server.get("/400").await;
    assert_eq!(log::of(reply.id()), ["WARN request refused code=suspect status=400"]);
    let reply = server.get("/502").await;
    assert_eq!(log::of(reply.id()), ["ERROR request failed code=upstream status=502"]);
}

#[tokio::test]
async fn a_display_of_the_users_own_is_logged_and_not_sent() {
    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(axum)]
    enum ApiError {
        #[error("cannot load the order")]
        #[api_error(status = 500)]
        Internal(#[from] QueryFailed),
    }
    let router = Router::new().route("/", get(async || Ok::<_, ApiError>(query()?)));
    let reply = Server::axum(router.layer(ErrorLayer::<ApiError>::new())).get("/").await;
    assert_eq!(reply.json()["error"]["message"], "Internal Server Error");
    let cause = format!("cannot load the order: the query failed: {SECRET}");
    assert_eq!(
        log::of(reply.id()),
        [format!("ERROR request failed code=internal status=500 cause={cause}")],
    );
}

#[tokio::test]
async fn nested_layers_share_the_id_and_log_once() {
    let old = axum_app::router::<TaggedApi>().layer(ErrorLayer::<TaggedApi>::new());
    let server = Server::axum(Router::new().nest("/v1", old).layer(ErrorLayer::<FlatApi>::new()));
    for path in ["/v1/source", "/v1/panic", "/v1/query"] {
        let reply = server.get(path).await;
        assert_eq!(reply.json()["request_id"], reply.id());
        assert_eq!(log::of(reply.id()).len(), 1);
    }
    assert_eq!(server.get("/v2").await.json()["error"], "no_route");
}

#[tokio::test]
async fn an_event_has_its_cause_as_an_error_and_a_fault_its_type() {
    let json = Raw::untyped(502, "{}").header("content-type: application/json").path();
    let source = [r#"QueryFailed("the query failed")"#.to_owned(), format!("Custom({SECRET:?})")];
    let panic = [format!(r#"panic("panicked: cannot log in with {SECRET}")"#)];
    for server in Server::each_flat() {
        for (path, error_type, error) in [
            ("/source", Some("internal"), &source[..]),
            ("/panic", Some("internal"), &panic),
            (&Raw::text(503, "no route").path(), Some("internal"), &[r#""no route""#.to_owned()]),
            (&json, Some("502"), &[]),
            ("/orders/7", None, &[]),
        ] {
            let event = log::only(server.get(path).await.id());
            assert_eq!((event.error_type.as_deref(), &*event.error), (error_type, error), "{path}");
        }
    }
}

#[tokio::test]
async fn the_query_is_not_logged() {
    for server in Server::each_flat() {
        for path in ["/source", "/panic", "/nowhere", "/orders/7", "/query"] {
            let event = log::only(server.get(&format!("{path}?count=private")).await.id());
            assert!(!format!("{event:?}").contains("private"), "{event:?}");
        }
    }
}

#[tokio::test]
async fn a_source_that_its_error_prints_too_is_logged_once() {
    #[derive(Debug, thiserror::Error)]
    enum StoreError {
        #[error("reading: {0}")]
        Prints(#[from] QueryFailed),
        #[error("{0} (while reading)")]
        PrintsFirst(#[source] QueryFailed),
        #[error(transparent)]
        Forwards(QueryFailed),
        #[error("disk unavailable")]
        SharesLetters(#[source] std::io::Error),
    }

    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(axum)]
    enum ApiError {
        #[error("loading: {0}")]
        #[api_error(status = 500)]
        Internal(#[from] StoreError),
    }

    let failed = || query().unwrap_err();
    let router = Router::new().route(
        "/{case}",
        get(async move |Path(case): Path<u8>| {
            ApiError::from(match case {
                0 => StoreError::Prints(failed()),
                1 => StoreError::PrintsFirst(failed()),
                2 => StoreError::Forwards(failed()),
                _ => StoreError::SharesLetters(std::io::Error::other("available")),
            })
        }),
    );
    let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));
    for (path, cause) in [
        ("/0", format!("loading: reading: the query failed: {SECRET}")),
        ("/1", format!("loading: the query failed (while reading): {SECRET}")),
        ("/2", format!("loading: the query failed: {SECRET}")),
        ("/3", "loading: disk unavailable: available".to_owned()),
    ] {
        let event = format!("ERROR request failed code=internal status=500 cause={cause}");
        assert_eq!(log::of(server.get(path).await.id()), [event]);
    }
}
