//! One scenario's server, and the proxy in front of it.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use api_error_catalog_tests::loopback;
use axum::extract::State;
use axum::response::{IntoResponse, Redirect};
use axum::routing::any;
use axum::{Router, middleware};
use bytes::Bytes;
use http::{HeaderMap, Request, Response, StatusCode};
use http_body_util::{BodyExt, Full};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tokio::net::TcpSocket;
use tokio::sync::Notify;

use super::shop::Shop;
use super::table::{Handler, Hop, ONE_SECOND, Report, Scenario, Tally};
use crate::loopback::closed_port;

/// The clients' catalog lacks the layer's codes.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum)]
enum Served {
    #[api_error(transparent)]
    Shop(Shop),
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

struct Shared {
    hops: &'static [Hop],
    handler: Handler,
    /// The time and the key of each request at the proxy.
    arrivals: Mutex<Vec<(Instant, Option<String>)>>,
    at_server: AtomicUsize,
    runs: AtomicUsize,
    has_begun: Notify,
    has_answered: Notify,
}

pub struct Stage {
    pub url: String,
    shared: Arc<Shared>,
    _closed: Option<TcpSocket>,
}

impl Stage {
    pub async fn set_up(scenario: &Scenario) -> Self {
        let (arrivals, at_server, runs, has_begun, has_answered) = Default::default();
        let Scenario { hops, handler, .. } = *scenario;
        let shared = Shared { hops, handler, arrivals, at_server, runs, has_begun, has_answered };
        let shared = Arc::new(shared);
        if hops == [Hop::Closed] {
            let (socket, url) = closed_port();
            return Self { url, shared, _closed: Some(socket) };
        }
        let server_url = format!("http://{}", loopback::serve(app(shared.clone())));

        let (proxy, address) = loopback::listen();
        let url = format!("http://{address}");
        let state = shared.clone();
        let relay = move |request| relay(state.clone(), server_url.clone(), request);
        tokio::spawn(async move {
            loop {
                let stream = TokioIo::new(proxy.accept().await.unwrap().0);
                tokio::spawn(
                    http1::Builder::new().serve_connection(stream, service_fn(relay.clone())),
                );
            }
        });
        Self { url: url + "/orders", shared, _closed: None }
    }

    pub fn tally(&self) -> Tally {
        let Shared { arrivals, at_server, runs, .. } = &*self.shared;
        let at_proxy = arrivals.lock().unwrap().len();
        Tally { at_proxy, at_server: at_server.load(SeqCst), runs: runs.load(SeqCst) }
    }

    pub fn assert_keys_and_waits(&self, scenario: &Scenario, report: &Report) {
        let (Scenario { name, call, hops, .. }, arrivals) =
            (scenario, self.shared.arrivals.lock().unwrap());
        let Some((first_at, key)) = arrivals.first() else { return };
        assert!(arrivals.iter().all(|(_, later)| later == key), "{name}: {arrivals:?}");
        match key {
            Some(key) if call.adds_key => {
                assert_eq!(uuid::Uuid::parse_str(key).unwrap().get_version_num(), 4, "{name}");
            }
            key => assert_eq!((key.as_deref(), call.adds_key), (call.own_key, false), "{name}"),
        }
        assert!(report.stop.is_none() || report.key == *key, "{name}: {:?}", report.key);
        if let (Hop::Block(_, ONE_SECOND), Some((second_at, _))) = (hops[0], arrivals.get(1)) {
            assert!(*second_at - *first_at >= Duration::from_secs(1), "{name}");
        }
    }
}

fn app(shared: Arc<Shared>) -> Router {
    let counted = shared.clone();
    let count = move |request, next: middleware::Next| {
        let shared = counted.clone();
        async move {
            shared.at_server.fetch_add(1, SeqCst);
            let response = next.run(request).await;
            shared.has_answered.notify_one();
            response
        }
    };
    Router::new()
        .route("/orders", any(handle))
        .layer(IdempotencyLayer::<Served>::new(MemoryStore::new(), |_| Some("shop".to_owned())))
        .layer(ErrorLayer::<Served>::new())
        .route("/receipt", any(async || StatusCode::TOO_MANY_REQUESTS))
        .layer(middleware::from_fn(count))
        .with_state(shared)
}

async fn handle(
    State(shared): State<Arc<Shared>>,
    headers: HeaderMap,
    body: String,
) -> axum::response::Response {
    assert_eq!(body, "one order");
    shared.runs.fetch_add(1, SeqCst);
    shared.has_begun.notify_one();
    let error = match shared.handler {
        Handler::WantsFreshToken
            if headers.get("authorization").is_none_or(|it| it != "Bearer fresh") =>
        {
            Shop::Expired
        }
        Handler::Succeeds | Handler::WantsFreshToken => return StatusCode::CREATED.into_response(),
        Handler::Lingers => {
            shared.has_answered.notified().await;
            return StatusCode::CREATED.into_response();
        }
        Handler::Redirects => return Redirect::to("/receipt").into_response(),
        Handler::FailsQuietly => return Shop::Internal.to_json().into_response(),
        Handler::Crashes => Shop::Internal,
        Handler::FindsNothing => Shop::NoOrder { id: 7 },
        Handler::IsPaused => Shop::Paused,
        Handler::HasNoQuota => Shop::QuotaSpent,
        Handler::PassesStatusOn => Shop::Provider(418),
        Handler::IsLocked => Shop::Locked,
    };
    Served::Shop(error).into_response()
}

/// An `Err` closes the connection without an answer.
async fn relay(
    shared: Arc<Shared>,
    server_url: String,
    request: Request<Incoming>,
) -> Result<Response<Full<Bytes>>, &'static str> {
    let (head, body) = request.into_parts();
    let body = body.collect().await.unwrap().to_bytes();
    let hop = {
        let mut arrivals = shared.arrivals.lock().unwrap();
        let key = head.headers.get("idempotency-key").map(|key| key.to_str().unwrap().to_owned());
        arrivals.push((Instant::now(), key));
        shared.hops[arrivals.len().min(shared.hops.len()) - 1]
    };
    if let Hop::Block(status, headers) = hop {
        return Ok(crate::response(status, headers, "").map(Full::new));
    }
    let http = reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
    let onward = http.build().unwrap().request(head.method, server_url + head.uri.path());
    let answer = tokio::spawn(onward.headers(head.headers).body(body).send());
    if hop == Hop::LoseEarly {
        shared.has_begun.notified().await;
        return Err("lost");
    }
    let (head, body) = Response::from(answer.await.unwrap().unwrap()).into_parts();
    match hop {
        Hop::Lose => Err("lost"),
        Hop::Hang => std::future::pending().await,
        Hop::Swap(status) => Ok(crate::response(status, &[], "<h1>Timeout</h1>").map(Full::new)),
        _ => Ok(Response::from_parts(head, Full::new(body.collect().await.unwrap().to_bytes()))),
    }
}
