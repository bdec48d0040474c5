//! What each layer adds to a successful request. The Redis rows need `redis-server` on the PATH,
//! and `-- --include-ignored`.

use std::convert::Infallible;
use std::hint::black_box;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, MemoryStore, RedisStore, Store,
};
use api_error_catalog_tests::redis_server::RedisServer;
use axum::Router;
use axum::body::Body;
use axum::routing::post;
use divan::Bencher;
use futures_util::FutureExt as _;
use http::{Request, Response};
use tokio::runtime::{Builder, Runtime};
use tower::{Layer, Service, ServiceBuilder, service_fn};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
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

/// Each iteration is 100 requests, one after the other.
#[divan::bench_group(sample_count = 100, sample_size = 1, items_count = 100_u32)]
mod idempotency {
    use super::*;

    const KEYS: [&str; 2] = ["new keys", "replays"];

    fn runtime() -> Runtime {
        Builder::new_current_thread().enable_all().build().unwrap()
    }

    fn guarded(store: impl Store) -> Router {
        router().layer(IdempotencyLayer::<ApiError>::new(store, |_| Some("alice".into())))
    }

    fn measure(bencher: Bencher, runtime: &Runtime, app: Router, keys: &str) {
        let (mut app, mut key) = (app.with_state(()), 0_u64);
        let mut request = || {
            key += u64::from(keys == KEYS[0]);
            let request = Request::post("/").header("idempotency-key", key);
            request.body(Body::from(r#"{"amount":1200,"currency":"eur"}"#)).unwrap()
        };
        let requests = || Vec::from_iter(std::iter::repeat_with(&mut request).take(100));
        bencher.with_inputs(requests).bench_local_values(|requests| {
            runtime.block_on(async {
                for request in requests {
                    assert!(app.call(request).await.unwrap().status().is_success());
                }
            });
        });
    }

    #[divan::bench]
    fn router_alone(bencher: Bencher) {
        measure(bencher, &runtime(), router(), KEYS[0]);
    }

    #[divan::bench(args = KEYS)]
    fn memory(bencher: Bencher, keys: &str) {
        measure(bencher, &runtime(), guarded(MemoryStore::new()), keys);
    }

    #[divan::bench(args = KEYS, ignore)]
    fn redis(bencher: Bencher, keys: &str) {
        let (server, runtime) = (RedisServer::start(&[]), runtime());
        let store = runtime.block_on(RedisStore::connect(server.url())).unwrap();
        measure(bencher, &runtime, guarded(store), keys);
    }
}

fn main() {
    divan::main();
}
