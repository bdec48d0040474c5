//! `ErrorLayer::on_error`.

use std::io;
use std::sync::{Arc, Mutex};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::middleware::map_response;
use axum::response::Response;
use axum::routing::get;
use http::Method;

use crate::support::catalogs::{FlatApi, TaggedApi};
use crate::support::reports::hooked;
use crate::support::{Framework, Raw, Reply, SECRET, Server, axum_app, log};

#[tokio::test]
async fn the_hook_runs_once_for_each_error_and_for_no_success() {
    let (layer, reports) = hooked::<FlatApi>();
    let json = Raw::untyped(400, "{}").header("content-type: application/json").path();
    let panic = format!(r#"panic("panicked: cannot log in with {SECRET}")"#);
    for server in Server::each(layer) {
        let own = if server.framework == Framework::Actix { "" } else { "OrderNotFound(7)" };
        for (path, report) in [
            ("/orders/7?token=x", &*format!(r#"/orders/7: 404 Some("order_not_found") [{own}]"#)),
            ("/no%20where", r#"/no%20where: 404 Some("no_route") []"#),
            ("/private", r#"/private: 401 Some("unauthenticated") []"#),
            ("/panic", &format!(r#"/panic: 500 Some("internal") [{panic}]"#)),
            (&Raw::text(502, "no route").path(), r#"/raw: 502 Some("internal") ["no route"]"#),
            (&json, "/raw: 400 None []"),
        ] {
            let reply = server.get(path).await;
            assert_eq!(reports.of(reply.id()), [format!("GET {report}")], "{server:?}");
        }
        let reply = Reply::to(server.request(Method::DELETE, "/json")).await;
        assert_eq!(reports.of(reply.id()), [r#"DELETE /json: 405 Some("method_not_allowed") []"#]);
        assert_eq!(reports.of(server.get("/id").await.id()), [""; 0]);
    }
}

#[tokio::test]
async fn under_axum_the_hook_has_the_handlers_own_value() {
    let found = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&found);
    let layer = ErrorLayer::<FlatApi>::new().on_error(move |report| {
        if let Some(FlatApi::OrderNotFound(id)) = report.error().and_then(|e| e.downcast_ref()) {
            seen.lock().unwrap().push(*id);
        }
    });
    let server = Server::start(Framework::Axum, layer);
    for path in ["/orders/7", "/guarded", "/source", "/nowhere"] {
        server.get(path).await;
    }
    assert_eq!(*found.lock().unwrap(), [7, 0]);
}

#[tokio::test]
async fn where_the_value_cannot_be_kept_the_hook_has_a_copy_of_its_cause() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum Borrowing<'a> {
        #[api_error(status = 409, message = "{0}")]
        Taken(&'a str, #[api_error(source)] io::Error),
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum Unshared {
        #[api_error(status = 500)]
        Internal(#[api_error(source)] Box<dyn std::error::Error + Send>),
    }

    let (layer, reports) = hooked::<FlatApi>();
    let full = || io::Error::other("disk full");
    let router = Router::new()
        .route("/borrowing", get(async move || Borrowing::Taken("taken", full())))
        .route("/unshared", get(async move || Unshared::Internal(Box::new(full()))));
    let server = Server::axum(router.layer(layer.clone()));
    for (path, report) in
        [("/borrowing", r#"409 Some("taken")"#), ("/unshared", r#"500 Some("internal")"#)]
    {
        let report = format!(r#"GET {path}: {report} [Custom("disk full")]"#);
        assert_eq!(reports.of(server.get(path).await.id()), [report]);
    }

    let reply = Server::start(Framework::Actix, layer).get("/source").await;
    let chain = format!(r#"QueryFailed("the query failed"), Custom({SECRET:?})"#);
    assert_eq!(reports.of(reply.id()), [format!(r#"GET /source: 500 Some("internal") [{chain}]"#)]);
}

#[tokio::test]
async fn the_value_lives_on_only_for_a_hook_and_only_up_to_its_layer() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum ApiError {
        #[api_error(status = 500)]
        Internal(#[expect(dead_code)] Arc<()>),
    }

    for (layer, within) in [(ErrorLayer::<ApiError>::new(), "false"), (hooked().0, "true")] {
        let slot = Arc::new(Mutex::new(std::sync::Weak::new()));
        let note = |name: &'static str| {
            let slot = Arc::clone(&slot);
            map_response(move |mut response: Response| {
                let is_alive = slot.lock().unwrap().strong_count() > 0;
                response.headers_mut().insert(name, is_alive.to_string().parse().unwrap());
                async { response }
            })
        };
        let (inner, outer) = (note("alive-within"), note("alive-outside"));
        let fail = get(move || {
            let resource = Arc::new(());
            *slot.lock().unwrap() = Arc::downgrade(&resource);
            async { ApiError::Internal(resource) }
        });
        let router = Router::new().route("/", fail).layer(inner).layer(layer).layer(outer);
        let reply = Server::axum(router).get("/").await;
        assert_eq!(reply.header("alive-within"), Some(within));
        assert_eq!(reply.header("alive-outside"), Some("false"));
    }
}

#[tokio::test]
async fn a_hook_that_panics_loses_no_response() {
    for catches in [true, false] {
        let layer = ErrorLayer::<FlatApi>::new().catch_panics(catches);
        for server in Server::each(layer.on_error(|_| panic!("cannot log in with {SECRET}"))) {
            for (path, code) in [("/orders/7", "order_not_found"), ("/nowhere", "no_route")] {
                let reply = server.get(path).await;
                assert_eq!((reply.status, &reply.json()["error"]), (404, &code.into()));
                let events = [
                    format!("INFO request refused code={code} status=404"),
                    format!("ERROR the on_error hook panicked cause=cannot log in with {SECRET}"),
                ];
                assert_eq!(log::of(reply.id()), events);
            }
        }
    }
}

#[tokio::test]
async fn nested_layers_run_each_hook_once_with_the_whole_path() {
    let ((inner, inner_reports), (outer, outer_reports)) =
        (hooked::<TaggedApi>(), hooked::<FlatApi>());
    let api = axum_app::router::<TaggedApi>;
    let router = Router::new()
        .nest("/v1", api().layer(inner))
        .nest("/v2", api().layer(ErrorLayer::<TaggedApi>::new()))
        .nest("/v3", api().layer(outer.clone()));
    let server = Server::axum(router.layer(outer));
    for (version, inner_runs) in [("v1", 1), ("v2", 0), ("v3", 0)] {
        let reply = server.get(&format!("/{version}/orders/7")).await;
        let report =
            format!(r#"GET /{version}/orders/7: 404 Some("order_not_found") [OrderNotFound(7)]"#);
        assert_eq!(inner_reports.of(reply.id()), vec![&*report; inner_runs]);
        assert_eq!(outer_reports.of(reply.id()), [report]);
    }
}
