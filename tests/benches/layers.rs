//! A request through the error layer, beside the three layers of tower-http that do its work.

use std::convert::Infallible;
use std::hint::black_box;

use api_error_catalog::{ApiErrorCatalog, Render, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::error_layer::When;
use axum::body::Body;
use axum::response::{IntoResponse as _, Response};
use axum::routing::post;
use axum::{Json, Router};
use bytes::Bytes;
use divan::Bencher;
use futures_util::FutureExt as _;
use http::{Request, StatusCode};
use http_body_util::BodyExt as _;
use serde::Serialize;
use tower::{Layer, Service, ServiceBuilder, service_fn};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::request_id::{
    MakeRequestUuid, PropagateRequestIdLayer, RequestId, SetRequestIdLayer,
};

const ORDER: u64 = 48_213_377;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = envelope::Flat)]
enum ApiError {
    #[api_error(status = 404, message = "Order {0} was not found.")]
    OrderNotFound(u64),
}

macro_rules! three_layers {
    () => {
        ServiceBuilder::new()
            .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
            .layer(PropagateRequestIdLayer::x_request_id())
            .layer(CatchPanicLayer::new())
    };
}

fn request() -> Request<Body> {
    Request::post("/").body(Body::empty()).unwrap()
}

async fn fail(_: Request<Body>) -> Result<Response, Infallible> {
    Ok(ApiError::OrderNotFound(black_box(ORDER)).into_response())
}

/// It makes sure once that the service answers so, with `<id>` for the id in its header. Each
/// response is dropped within the measurement.
fn measure<B: http_body::Body<Data = Bytes>>(
    bencher: Bencher,
    expected: (StatusCode, &str),
    service: impl Service<Request<Body>, Response = Response<B>>,
) {
    measure_with(bencher, request, expected, service);
}

fn measure_with<B: http_body::Body<Data = Bytes>>(
    bencher: Bencher,
    request: fn() -> Request<Body>,
    (status, body): (StatusCode, &str),
    mut service: impl Service<Request<Body>, Response = Response<B>>,
) {
    let mut respond = |request| service.call(request).now_or_never().unwrap().ok().unwrap();

    let (head, sent) = respond(request()).into_parts();
    let sent = sent.collect().now_or_never().unwrap().ok().unwrap().to_bytes();
    let id = head.headers.get("x-request-id").map_or("", |id| id.to_str().unwrap());
    assert_eq!((head.status, sent), (status, body.replace("<id>", id).into()));

    bencher.with_inputs(request).bench_local_values(|request| drop(black_box(respond(request))));
}

#[divan::bench_group(sample_count = 300, sample_size = 500)]
mod success {
    use super::*;

    const OK: (StatusCode, &str) = (StatusCode::OK, "ok");

    async fn succeed(_: Request<Body>) -> Result<Response, Infallible> {
        Ok(Response::new(Body::from(OK.1)))
    }

    fn router() -> Router {
        Router::new().route("/", post(async || OK.1))
    }

    #[divan::bench]
    fn service_alone(bencher: Bencher) {
        measure(bencher, OK, service_fn(succeed));
    }

    #[divan::bench]
    fn service_with_ours(bencher: Bencher) {
        measure(bencher, OK, ErrorLayer::<ApiError>::new().layer(service_fn(succeed)));
    }

    #[divan::bench]
    fn service_with_tower_http(bencher: Bencher) {
        measure(bencher, OK, three_layers!().service_fn(succeed));
    }

    #[divan::bench]
    fn router_alone(bencher: Bencher) {
        measure(bencher, OK, router().with_state(()));
    }

    #[divan::bench]
    fn router_with_ours(bencher: Bencher) {
        measure(bencher, OK, router().layer(ErrorLayer::<ApiError>::new()).with_state(()));
    }

    #[divan::bench]
    fn router_with_tower_http(bencher: Bencher) {
        measure(bencher, OK, router().layer(three_layers!()).with_state(()));
    }
}

/// No subscriber is set, as the peer logs nothing.
#[divan::bench_group(sample_count = 300, sample_size = 500)]
mod error {
    use super::*;

    const NOT_FOUND: (StatusCode, &str) = (
        StatusCode::NOT_FOUND,
        r#"{"error":"order_not_found","message":"Order 48213377 was not found.","requestId":"<id>"}"#,
    );

    #[divan::bench]
    fn service_with_ours(bencher: Bencher) {
        measure(bencher, NOT_FOUND, ErrorLayer::<ApiError>::new().layer(service_fn(fail)));
    }

    #[divan::bench]
    fn service_with_tower_http(bencher: Bencher) {
        #[derive(Serialize)]
        #[serde(rename_all = "camelCase")]
        struct ErrorBody<'a> {
            error: &'static str,
            message: String,
            request_id: Option<&'a str>,
        }

        async fn fail(request: Request<Body>) -> Result<Response, Infallible> {
            let id = request.extensions().get::<RequestId>();
            let body = ErrorBody {
                error: "order_not_found",
                message: format!("Order {} was not found.", black_box(ORDER)),
                request_id: id.and_then(|id| id.header_value().to_str().ok()),
            };
            Ok((StatusCode::NOT_FOUND, Json(body)).into_response())
        }
        measure(bencher, NOT_FOUND, three_layers!().service_fn(fail));
    }
}

/// A layer with a second envelope and a second language, and a request that asks for both.
#[divan::bench_group(sample_count = 300, sample_size = 500)]
mod negotiated {
    use super::*;

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Problem)]
    #[expect(dead_code, reason = "the layer needs only the catalog")]
    enum V2 {
        #[api_error(transparent)]
        All(ApiError),
    }

    fn request() -> Request<Body> {
        (Request::post("/").header("accept", "application/problem+json, application/json;q=0.9"))
            .header("accept-language", "fr-CH, fr;q=0.9, en;q=0.8")
            .body(Body::empty())
            .unwrap()
    }

    fn translating() -> ErrorLayer<ApiError> {
        let french = |_: &str, _: &Render<'_>| Some(format!("Commande {ORDER} introuvable."));
        ErrorLayer::new().translate(["en", "fr"], french)
    }

    #[divan::bench]
    fn success(bencher: Bencher) {
        let succeed = async |_| Ok::<_, Infallible>(Response::new(Body::from("ok")));
        let layer = translating().answer_as::<V2>(When::accepted());
        measure_with(bencher, request, (StatusCode::OK, "ok"), layer.layer(service_fn(succeed)));
    }

    #[divan::bench]
    fn error_in_another_envelope(bencher: Bencher) {
        let body = r#"{"title":"Not Found","status":404,"detail":"Order 48213377 was not found.","code":"order_not_found","requestId":"<id>"}"#;
        let layer = ErrorLayer::<ApiError>::new().answer_as::<V2>(When::accepted());
        measure_with(
            bencher,
            request,
            (StatusCode::NOT_FOUND, body),
            layer.layer(service_fn(fail)),
        );
    }

    #[divan::bench]
    fn error_in_another_language(bencher: Bencher) {
        let body = r#"{"error":"order_not_found","message":"Commande 48213377 introuvable.","requestId":"<id>"}"#;
        let service = translating().layer(service_fn(fail));
        measure_with(bencher, request, (StatusCode::NOT_FOUND, body), service);
    }
}

fn main() {
    divan::main();
}
