//! Declared errors, bare errors and panics under the layer, in each form of envelope.

use actix_web::web;
use api_error_catalog::{ApiErrorCatalog, RequestId, envelope};
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::response::IntoResponse as _;
use axum::routing::get;
use serde_json::{Value, json};

use crate::support::catalogs::{Api, QueryFailed};
use crate::support::reports::hooked;
use crate::support::{Raw, SECRET, Server, axum_app, log};

envelope! {
    #[header("x-error-code" = code)]
    #[header("x-should-retry" = retryable)]
    struct Typed {
        "type": tag("type") else "api_error",
        "param": detail("param"),
        "detail": issues { "msg": message } else message,
        "extras": [{ "delay": retry_after_duration } if retry_after],
    }

    #[status = 200]
    struct AlwaysOk { "ok": false, "error": code, "status": status }

    #[header("x-failed-path" = request_path)]
    struct Located { "code": code, "instance"?: request_path }
}

macro_rules! api {
    ($name:ident in $envelope:path, unknown paths in $unknown:path) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(axum, actix, envelope = $envelope)]
        enum $name {
            #[api_error(status = 404, message = "No order {0}.", tags(type = "missing"))]
            OrderNotFound(u64),
            #[api_error(status = 404, message = "Nothing is here.", fallback, envelope = $unknown)]
            NoRoute,
            #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
            Internal,
            #[api_error(same_as = Internal)]
            Database(#[api_error(from)] QueryFailed),
        }

        impl Api for $name {
            fn order_not_found(id: u64) -> Self {
                Self::OrderNotFound(id)
            }
        }
    };
}

api!(TextApi in envelope::Text, unknown paths in envelope::Text);
api!(TypedApi in Typed, unknown paths in Typed);
api!(OkApi in AlwaysOk, unknown paths in AlwaysOk);
api!(LocatedApi in Located, unknown paths in Located);
api!(MixedApi in envelope::Text, unknown paths in Located);

#[tokio::test]
async fn a_text_catalog_sends_text_for_every_failure() {
    for server in Server::each(ErrorLayer::<TextApi>::new()) {
        for (path, status, text) in [
            ("/orders/7", 404, "No order 7."),
            ("/source", 500, "The server failed."),
            ("/nowhere", 404, "Nothing is here."),
            ("/json", 405, "Method Not Allowed"),
            ("/panic", 500, "The server failed."),
            (&Raw::text(502, SECRET).path(), 502, "The server failed."),
            (&Raw::untyped(409, "\"a\" <b>").path(), 409, "\"a\" <b>"),
        ] {
            let reply = server.get(path).await;
            assert_eq!((reply.status, &*reply.body), (status, text), "{server:?}");
            assert_eq!(reply.header("content-type"), Some("text/plain; charset=utf-8"));
            assert_eq!(log::of(reply.id()).len(), 1);
        }
    }
}

#[tokio::test]
async fn a_declared_text_is_not_taken_for_a_bare_one() {
    let spawned =
        async || tokio::spawn(async { TextApi::OrderNotFound(7).into_response() }).await.unwrap();
    let router = axum_app::router::<TextApi>().route("/from-a-task", get(spawned));
    let server = Server::axum(router.layer(ErrorLayer::<TypedApi>::new()));
    for path in ["/orders/7", "/from-a-task"] {
        let reply = server.get(path).await;
        assert_eq!(reply.body, "No order 7.");
        assert_eq!(log::of(reply.id()), ["INFO request refused code=order_not_found status=404"]);
    }
}

#[tokio::test]
async fn alternatives_conditions_and_headers_hold_for_bare_errors_and_panics() {
    let body = |kind: &str, detail: &str, extras: Value| json!({ "type": kind, "param": null, "detail": detail, "extras": extras });
    let plain = |detail| body("api_error", detail, json!([]));
    let busy = Raw::untyped(503, "").header("retry-after: 30").header("x-error-code: upstreams");
    let delayed = body("api_error", "The server failed.", json!([{ "delay": "30s" }]));
    for server in Server::each(ErrorLayer::<TypedApi>::new()) {
        for (path, code, retries, expected) in [
            ("/orders/7", "order_not_found", "false", body("missing", "No order 7.", json!([]))),
            ("/nowhere", "no_route", "false", plain("Nothing is here.")),
            ("/json", "method_not_allowed", "false", plain("Method Not Allowed")),
            ("/panic", "internal", "true", plain("The server failed.")),
            (&Raw::untyped(501, "").path(), "internal", "false", plain("The server failed.")),
            (&busy.path(), "internal", "true", delayed.clone()),
        ] {
            let reply = server.get(path).await;
            assert_eq!(reply.json(), expected, "{path} on {server:?}");
            assert_eq!(reply.header("x-error-code"), Some(code));
            assert_eq!(reply.header("x-should-retry"), Some(retries), "{path}");
        }
    }
}

#[tokio::test]
async fn an_error_that_is_sent_as_a_200_is_logged_and_reported_with_its_declared_status() {
    let (layer, reports) = hooked::<OkApi>();
    for server in Server::each(layer) {
        for (path, status_line, status, code, event) in [
            ("/orders/7", 200, 404, "order_not_found", "INFO request refused"),
            ("/guarded", 200, 404, "order_not_found", "INFO request refused"),
            ("/source", 200, 500, "internal", "ERROR request failed"),
            ("/nowhere", 404, 404, "no_route", "INFO request refused"),
            ("/panic", 500, 500, "internal", "ERROR request failed"),
        ] {
            let reply = server.get(path).await;
            assert_eq!(reply.status, status_line, "{path} on {server:?}");
            assert_eq!(reply.json(), json!({ "ok": false, "error": code, "status": status }));

            let line = log::only(reply.id()).text;
            assert!(line.starts_with(&format!("{event} code={code} status={status}")), "{line}");
            assert_eq!(line.contains(SECRET), status == 500);
            let [report] = reports.of(reply.id()).try_into().unwrap();
            assert!(
                report.starts_with(&format!("GET {path}: {status} Some({code:?})")),
                "{report}"
            );
        }
        let success = server.get("/id").await;
        assert_eq!((log::of(success.id()), reports.of(success.id())), (vec![], vec![]));
    }
}

#[tokio::test]
async fn request_path_is_that_of_each_request_without_its_query() {
    for server in Server::each(ErrorLayer::<LocatedApi>::new()) {
        for path in ["/orders/7", "/orders/8", "/guarded", "/source", "/panic", "/a", "/%22%3Cb%3E"]
        {
            let reply = server.get(&format!("{path}?token=x")).await;
            assert_eq!(reply.json()["instance"], path, "{server:?}");
            assert_eq!(reply.header("x-failed-path"), Some(path));
        }
    }
}

#[tokio::test]
async fn a_unit_variant_has_the_path_that_was_sent_and_none_without_the_layer() {
    async fn fail() -> Result<String, LocatedApi> {
        Err(LocatedApi::Internal)
    }
    let in_task = async || {
        let respond = RequestId::propagate(async { LocatedApi::Internal.into_response() });
        tokio::spawn(respond).await.unwrap()
    };
    let layer = ErrorLayer::<LocatedApi>::new;
    let routes = || Router::new().route("/a", get(fail)).route("/b", get(in_task));
    let alone = Server::axum(routes());
    let nested = Server::axum(Router::new().nest("/v1", routes().layer(layer())));
    let actix = Server::actix_under(layer(), |config| {
        config.service(web::scope("/v1").route("/{any}", web::to(fail)));
    });
    for server in [nested, actix] {
        for path in ["/v1/a", "/v1/b"] {
            assert_eq!(alone.get("/a").await.json(), json!({ "code": "internal" }));
            assert_eq!(server.get(path).await.json()["instance"], path, "{server:?}");
        }
    }
}

#[tokio::test]
async fn requests_that_share_a_thread_keep_their_paths_apart() {
    for server in Server::each(ErrorLayer::<LocatedApi>::new()) {
        let ask = async |id| {
            let path = format!("/orders/{id}");
            assert_eq!(server.get(&path).await.json()["instance"], path);
        };
        futures_util::future::join_all((0..50).map(ask)).await;
    }
}

#[tokio::test]
async fn a_fallback_is_sent_in_its_own_envelope() {
    for server in Server::each(ErrorLayer::<MixedApi>::new()) {
        let reply = server.get("/nowhere").await;
        assert_eq!(reply.json(), json!({ "code": "no_route", "instance": "/nowhere" }));
        assert_eq!(reply.header("content-type"), Some("application/json"));
        assert_eq!(server.get("/panic").await.body, "The server failed.");
    }
}
