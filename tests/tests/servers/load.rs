//! Many requests at once.

use std::collections::HashSet;
use std::sync::Arc;

use api_error_catalog_middleware::ErrorLayer;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{self, Next};
use futures_util::{StreamExt as _, future, stream};
use http::Method;
use tokio::sync::Barrier;
use tower::ServiceExt as _;

use crate::presets::{assert_envelope, failures};
use crate::support::catalogs::FlatApi;
use crate::support::{Framework, Reply, Server, axum_app, log};

const REQUESTS: usize = 10_000;
/// Both ends of each fit the usual limit of 1,024 open files, and the listener's backlog.
const CONNECTIONS: usize = 100;

async fn mixed_requests(framework: Framework) {
    let server = &Server::flat(framework);
    let failures = &failures(framework);
    let exchange = |number: usize| async move {
        let failure = failures.get(number % (failures.len() + 1));
        let mut request = match failure {
            Some(failure) => (failure.request)(server),
            None => server.request(Method::GET, "/id"),
        };
        let own_id = number.is_multiple_of(2).then(|| format!("load-{framework:?}-{number}"));
        if let Some(id) = &own_id {
            request = request.header("x-request-id", id);
        }
        let reply = Reply::to(request).await;
        let id = reply.id();
        match failure {
            Some(failure) => assert_envelope::<FlatApi>(&reply, failure),
            None => assert_eq!(reply.body, format!("{id} {id}")),
        }
        assert_eq!(own_id.as_deref().unwrap_or(id), id);
        assert_eq!(log::of(id).len(), usize::from(failure.is_some()));
        id.to_owned()
    };
    let replies = stream::iter(0..REQUESTS).map(exchange).buffer_unordered(CONNECTIONS);
    assert_eq!(replies.collect::<HashSet<_>>().await.len(), REQUESTS);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn axum_keeps_ten_thousand_mixed_requests_apart() {
    mixed_requests(Framework::Axum).await;
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn actix_keeps_ten_thousand_mixed_requests_apart() {
    mixed_requests(Framework::Actix).await;
}

/// Without sockets, all of them can be inside the layer before the first one ends.
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn ten_thousand_requests_in_flight_together_keep_their_ids() {
    log::install();
    let barrier = Arc::new(Barrier::new(REQUESTS));
    let gate = middleware::from_fn(move |request: Request, next: Next| {
        let barrier = Arc::clone(&barrier);
        async move {
            barrier.wait().await;
            next.run(request).await
        }
    });
    let app = axum_app::router::<FlatApi>().layer(gate).layer(ErrorLayer::<FlatApi>::new());
    let app: axum::Router = app.with_state(());
    let tasks = (0..REQUESTS).map(|number| {
        let id = format!("together-{number}");
        let path = ["/orders/7", "/source", "/panic", "/nowhere"][number % 4];
        let request = Request::get(path).header("x-request-id", &id).body(Body::empty()).unwrap();
        let response = app.clone().oneshot(request);
        tokio::spawn(async move {
            let (head, body) = response.await.unwrap().into_parts();
            let body = to_bytes(body, usize::MAX).await.unwrap();
            let body: serde_json::Value = serde_json::from_slice(&body).unwrap();
            assert_eq!(head.headers["x-request-id"], id);
            assert_eq!(body["requestId"], id);
        })
    });
    future::try_join_all(tasks).await.unwrap();
}
