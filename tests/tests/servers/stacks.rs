//! The layer among the frameworks' other layers, over both versions of HTTP.

use std::time::Duration;

use actix_web::body::MessageBody;
use actix_web::dev::{Decompress, ServiceRequest, ServiceResponse};
use actix_web::http::header::ContentEncoding;
use actix_web::middleware::{Compress, Next, from_fn};
use actix_web::{App, Error};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::loopback;
use axum::Router;
use axum::body::Body;
use bytes::Bytes;
use futures_util::{TryStreamExt as _, stream};
use http::Method;
use reqwest::RequestBuilder;
use serde_json::Value;
use tower::util::MapResponse;
use tower::{Layer as _, ServiceBuilder};
use tower_http::compression::CompressionLayer;
use tower_http::timeout::ResponseBodyTimeoutLayer;

use crate::support::catalogs::FlatApi;
use crate::support::{Raw, Reply, SECRET, Server, actix_app, axum_app, log};

fn layer() -> ErrorLayer<FlatApi> {
    ErrorLayer::new()
}

/// Paths that fail in each way, with their status and code.
fn failures() -> [(String, u16, &'static str); 8] {
    [
        ("/nowhere".into(), 404, "no_route"),
        ("/json".into(), 405, "method_not_allowed"),
        ("/orders/7".into(), 404, "order_not_found"),
        ("/query".into(), 400, "bad_request"),
        ("/private".into(), 401, "unauthenticated"),
        ("/guarded".into(), 404, "order_not_found"),
        ("/panic".into(), 500, "internal"),
        (Raw { repeat: Some(9), ..Raw::text(500, SECRET) }.path(), 500, "internal"),
    ]
}

fn accepting_gzip(server: &Server, method: Method, path: &str) -> RequestBuilder {
    server.request(method, path).header("accept-encoding", "gzip")
}

/// The body as JSON, and whether it came compressed.
async fn unpacked(request: RequestBuilder) -> (Value, bool) {
    let response = request.send().await.unwrap();
    let is_packed = response.headers().get("content-encoding").is_some_and(|name| name == "gzip");
    let encoding = if is_packed { ContentEncoding::Gzip } else { ContentEncoding::Identity };
    let sent = stream::iter([Ok(response.bytes().await.unwrap())]);
    let pieces: Vec<Bytes> = Decompress::new(sent, encoding).try_collect().await.unwrap();
    (serde_json::from_slice(&pieces.concat()).unwrap(), is_packed)
}

#[tokio::test]
async fn under_compression_a_body_is_whole_and_head_has_none() {
    let (api, compress) = (axum_app::router::<FlatApi>, CompressionLayer::new);
    let servers = [
        Server::axum(api().layer(layer()).layer(compress())),
        Server::axum(Router::new().fallback_service(compress().layer(layer().layer(api())))),
        Server::actix(|| {
            let app = App::new().configure(actix_app::routes::<FlatApi>);
            app.wrap(layer()).wrap(Compress::default())
        }),
    ];
    for server in servers.into_iter().flat_map(Server::each_version) {
        assert!(unpacked(accepting_gzip(&server, Method::GET, "/nowhere")).await.1);
        for (path, status, code) in failures() {
            let (body, _) = unpacked(accepting_gzip(&server, Method::GET, &path)).await;
            assert_eq!(body["error"], code, "{path} on {server:?}");

            let head = accepting_gzip(&server, Method::HEAD, &path).send().await;
            let head = head.unwrap_or_else(|error| panic!("{path} on {server:?}: {error:?}"));
            assert_eq!(head.status(), status);
            assert_eq!(head.bytes().await.ok(), Some(Bytes::new()), "{path} on {server:?}");
        }
    }
}

#[tokio::test]
async fn a_5xx_text_that_an_inner_layer_has_compressed_is_not_sent() {
    let servers = [
        Server::axum(axum_app::router::<FlatApi>().layer(CompressionLayer::new()).layer(layer())),
        Server::actix_under(layer(), |config| {
            let scope = actix_web::web::scope("").configure(actix_app::routes::<FlatApi>);
            config.service(scope.wrap(Compress::default()));
        }),
    ];
    let path = Raw { repeat: Some(9), ..Raw::text(500, SECRET) }.path();
    for server in servers.into_iter().flat_map(Server::each_version) {
        for (path, code) in [(&*path, "internal"), ("/nowhere", "no_route")] {
            let (body, _) = unpacked(accepting_gzip(&server, Method::GET, path)).await;
            assert_eq!(body["error"], code, "{server:?}");
        }
    }
}

#[tokio::test]
async fn behind_a_body_timeout_which_hides_each_length_failures_have_the_envelope() {
    let timeout = ResponseBodyTimeoutLayer::new(Duration::from_secs(600));
    let layers = ServiceBuilder::new().layer(layer()).layer(timeout);
    for server in Server::axum(axum_app::router::<FlatApi>().layer(layers)).each_version() {
        for (path, status, code) in failures() {
            let reply = server.get(&path).await;
            assert_eq!((reply.status, &reply.json()["error"]), (status, &code.into()), "{path}");
            assert!(!reply.has_secret());
        }
    }
}

#[tokio::test]
async fn an_outer_actix_middleware_may_look_at_an_err_as_often_as_it_likes() {
    async fn look(
        request: ServiceRequest,
        next: Next<impl MessageBody>,
    ) -> Result<ServiceResponse<impl MessageBody>, Error> {
        let error = next.call(request).await.err().expect("an inner middleware failed");
        let seen = || {
            let (head, body) = error.error_response().into_parts();
            let headers = head.headers().iter().map(|header| format!("{header:?}"));
            let headers = std::collections::BTreeSet::from_iter(headers);
            (head.status(), headers, body.try_into_bytes().unwrap())
        };
        assert_eq!(seen(), seen());
        assert_eq!(seen().0, error.as_response_error().status_code());
        Err::<ServiceResponse, _>(error)
    }

    let app =
        || App::new().configure(actix_app::routes::<FlatApi>).wrap(layer()).wrap(from_fn(look));
    for server in Server::actix(app).each_version() {
        for (path, status, code) in [
            ("/private", 401, "unauthenticated"),
            ("/guarded", 404, "order_not_found"),
            ("/panic", 500, "internal"),
        ] {
            let reply = Reply::to(server.request(Method::GET, path)).await;
            assert_eq!((reply.status, &reply.json()["error"]), (status, &code.into()));
            assert_eq!(reply.json()["requestId"], reply.id());
            assert_eq!(log::of(reply.id()).len(), 1);
        }
    }
}

#[tokio::test]
async fn head_needs_no_content_encoding_to_stay_empty_under_compression() {
    let stack = || CompressionLayer::new().layer(layer().layer(axum_app::router::<FlatApi>()));
    let (listener, address) = loopback::listen();
    let unrouted = MapResponse::new(stack(), |response: http::Response<_>| response.map(Body::new));
    tokio::spawn(axum::serve(listener, tower::make::Shared::new(unrouted)).into_future());
    let servers = [
        Server::at(address),
        Server::axum(Router::new().fallback_service(stack())),
        Server::axum(Router::new().route("/query", axum::routing::any_service(stack()))),
    ];
    for server in servers.into_iter().flat_map(Server::each_version) {
        // The inner router drops the text that would be the message, so the length is unknown.
        let head = Reply::to(accepting_gzip(&server, Method::HEAD, "/query")).await;
        assert_eq!((head.status, &*head.body, head.header("content-length")), (400, "", None));
        assert_ne!(head.header("content-encoding"), Some("identity"), "{server:?}");
    }
}
