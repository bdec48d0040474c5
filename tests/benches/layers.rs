//! What the error layer adds to a successful request.

use std::convert::Infallible;
use std::hint::black_box;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::body::Body;
use axum::routing::post;
use divan::Bencher;
use futures_util::FutureExt as _;
use http::{Request, Response};
use tower::{Layer, Service, ServiceBuilder, service_fn};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
}

fn router() -> Router {
    Router::new().route("/", post(async || r#"{"id":"ch_1","amount":1200,"currency":"eur"}"#))
}

#[divan::bench_group(sample_count = 300, sample_size = 500)]
mod error_layer {
    use super::*;

    fn measure<B>(
        bencher: Bencher,
        mut service: impl Service<Request<Body>, Response = Response<B>>,
    ) {
        bencher.with_inputs(|| Request::post("/").body(Body::empty()).unwrap()).bench_local_values(
            |request| {
                let response = service.call(request).now_or_never().unwrap().ok().unwrap();
                assert!(black_box(response).status().is_success());
            },
        );
    }

    async fn succeed(_: Request<Body>) -> Result<Response<Body>, Infallible> {
        Ok(Response::new(Body::from("ok")))
    }

    macro_rules! three_layers {
        () => {
            ServiceBuilder::new()
                .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
                .layer(PropagateRequestIdLayer::x_request_id())
                .layer(CatchPanicLayer::new())
        };
    }

    #[divan::bench]
    fn service_alone(bencher: Bencher) {
        measure(bencher, service_fn(succeed));
    }

    #[divan::bench]
    fn service_with_ours(bencher: Bencher) {
        measure(bencher, ErrorLayer::<ApiError>::new().layer(service_fn(succeed)));
    }

    #[divan::bench]
    fn service_with_tower_http(bencher: Bencher) {
        measure(bencher, three_layers!().service_fn(succeed));
    }

    #[divan::bench]
    fn router_alone(bencher: Bencher) {
        measure(bencher, router().with_state(()));
    }

    #[divan::bench]
    fn router_with_ours(bencher: Bencher) {
        measure(bencher, router().layer(ErrorLayer::<ApiError>::new()).with_state(()));
    }

    #[divan::bench]
    fn router_with_tower_http(bencher: Bencher) {
        measure(bencher, router().layer(three_layers!()).with_state(()));
    }
}

fn main() {
    divan::main();
}
