//! A small shop behind the two layers, and a client for it.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::envelope::Flat;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, MemoryStore, Store,
};
use api_error_catalog_tests::loopback;
use axum::Router;
use axum::extract::State;
use axum::routing::any;
use http::HeaderMap;
use http::request::Parts;
use reqwest::RequestBuilder;
use tokio::sync::Semaphore;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Flat, axum)]
pub enum ShopError {
    #[api_error(status = 400, fallback = "4xx")]
    Rejected,
    #[api_error(status = 422, retry = after_fix)]
    PeriodClosed,
    #[api_error(status = 429, retry_after = 1)]
    RateLimited,
    #[api_error(status = 503, no_effect)]
    Paused,
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

api_error_catalog_tests::same_from_source!("tests/idempotency/main.rs", crate::support::ShopError);

pub fn caller(request: &Parts) -> Option<String> {
    Some(request.headers.get("authorization")?.to_str().ok()?.to_owned())
}

pub fn layer(store: impl Store) -> IdempotencyLayer<ShopError> {
    IdempotencyLayer::new(store, caller)
}

pub fn in_memory() -> IdempotencyLayer<ShopError> {
    layer(MemoryStore::new())
}

/// Counts the requests that reach a handler, and holds back those to `/slow`.
#[derive(Clone)]
pub struct Shop {
    runs: Arc<AtomicUsize>,
    gate: Arc<Semaphore>,
}

impl Shop {
    pub fn new() -> Self {
        Self { runs: Arc::default(), gate: Arc::new(Semaphore::new(0)) }
    }

    pub fn runs(&self) -> usize {
        self.runs.load(SeqCst)
    }

    pub async fn has_begun(&self, runs: usize) {
        eventually(async || (self.runs() >= runs).then_some(())).await;
    }

    pub async fn wait_for_its_turn(&self) {
        self.gate.acquire().await.unwrap().forget();
    }

    pub fn let_one_finish(&self) {
        self.gate.add_permits(1);
    }

    /// Adds `/orders` and `/slow` to `routes`. They answer with the run's number and the body.
    pub fn routes(&self, routes: Router<Self>) -> Router {
        let order =
            async |State(shop): State<Self>, body: String| format!("{}:{body}", shop.runs());
        let slow = async move |State(shop): State<Self>, body: String| {
            let answer = order(State(shop.clone()), body).await;
            shop.wait_for_its_turn().await;
            answer
        };
        let runs = Arc::clone(&self.runs);
        let count = tower::util::MapRequestLayer::new(move |request: axum::extract::Request| {
            runs.fetch_add(1, SeqCst);
            request
        });
        routes
            .route("/orders", any(order))
            .route("/slow", any(slow))
            .layer(count)
            .with_state(self.clone())
    }

    pub async fn open<E: 'static>(&self, layer: IdempotencyLayer<E>) -> Server {
        self.open_with(Router::new(), layer).await
    }

    pub async fn open_with<E: 'static>(
        &self,
        routes: Router<Self>,
        layer: IdempotencyLayer<E>,
    ) -> Server {
        Server::start(self.routes(routes).layer(layer).layer(ErrorLayer::<ShopError>::new())).await
    }
}

#[derive(Clone)]
pub struct Server {
    pub address: String,
    client: reqwest::Client,
}

impl Server {
    pub async fn start(app: Router) -> Self {
        Self::at(loopback::serve(app).to_string())
    }

    pub fn at(address: String) -> Self {
        Self { address, client: reqwest::Client::builder().no_proxy().build().unwrap() }
    }

    /// A request without a caller or a key.
    pub fn request(&self, method: &str, path: &str) -> RequestBuilder {
        self.client.request(method.parse().unwrap(), format!("http://{}{path}", self.address))
    }

    pub fn post(&self, path: &str, key: &str) -> RequestBuilder {
        self.request("POST", path).header("authorization", "alice").header("idempotency-key", key)
    }

    /// Repeats a request for as long as it is answered with a wait.
    pub async fn settled(&self, path: &str, key: &str) -> Answer {
        let is_final = |answer: &Answer| !answer.headers.contains_key("retry-after");
        eventually(async || Some(send(self.post(path, key)).await).filter(is_final)).await
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub status: u16,
    /// All but `Date` and `Idempotent-Replayed`.
    pub headers: HeaderMap,
    pub body: String,
    pub is_replayed: bool,
}

impl Answer {
    pub fn member(&self, name: &str) -> String {
        let body: serde_json::Value = serde_json::from_str(&self.body).expect(&self.body);
        body[name].as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn assert_error(&self, status: u16, code: &str) {
        assert_eq!((self.status, &*self.member("error")), (status, code));
    }

    pub fn replayed(&self) -> Self {
        assert!(!self.is_replayed);
        Self { is_replayed: true, ..self.clone() }
    }
}

pub async fn send(request: RequestBuilder) -> Answer {
    let response = request.send().await.unwrap();
    let mut headers = response.headers().clone();
    headers.remove("date");
    let is_replayed = headers.remove("idempotent-replayed").is_some_and(|value| value == "true");
    let status = response.status().as_u16();
    Answer { status, headers, is_replayed, body: response.text().await.unwrap() }
}

/// Waits for a condition. The limit only keeps a broken build from hanging.
pub async fn eventually<T>(mut check: impl AsyncFnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        if let Some(value) = check().await {
            return value;
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    panic!("the condition never held");
}

/// What is logged on this thread, which in a `#[tokio::test]` is all that its servers log.
#[derive(Clone, Default)]
pub struct Log(Arc<Mutex<Vec<u8>>>);

impl Log {
    pub fn capture() -> (Self, tracing::subscriber::DefaultGuard) {
        // With only one subscriber, tracing caches what a thread without any thinks of an event.
        let _ = tracing::subscriber::set_global_default(tracing_subscriber::registry());
        let log = Self::default();
        let writer = log.clone();
        let subscriber = tracing_subscriber::fmt().with_ansi(false);
        (
            log,
            tracing::subscriber::set_default(
                subscriber.with_writer(move || writer.clone()).finish(),
            ),
        )
    }

    pub fn lines_with(&self, part: &str) -> Vec<String> {
        self.text().lines().filter(|line| line.contains(part)).map(str::to_owned).collect()
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl std::io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
