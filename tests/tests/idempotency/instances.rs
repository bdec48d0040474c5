//! Several instances, lost responses, and processes that die.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog as _, RetryPolicy};
use api_error_catalog_middleware::client::RetryMiddleware;
use api_error_catalog_middleware::idempotency::{MemoryStore, RedisStore, Store};
use api_error_catalog_tests::loopback;
use api_error_catalog_tests::redis_server::RedisServer;
use axum::Router;
use axum::routing::post;
use futures_util::future::join_all;
use futures_util::{StreamExt as _, stream};
use tokio::io::{AsyncReadExt as _, AsyncWriteExt as _};
use tokio::net::TcpStream;

use crate::support::{Log, Shop, ShopError, eventually, layer, send};

async fn connect(redis: &RedisServer) -> RedisStore {
    RedisStore::connect(redis.url()).await.unwrap()
}

pub async fn duplicates_run_once(stores: [impl Store; 2]) {
    let shop = Shop::new();
    // The clients ignore `Retry-After`, so on a busy machine a store's queue outlasts the default.
    let patient = |store| layer(store).store_timeout(Duration::from_secs(60));
    let servers = join_all(stores.map(|store| shop.open(patient(store)))).await;
    let (refused, clients) = (AtomicUsize::new(0), 200);
    let answers = join_all(servers.iter().cycle().take(clients).map(async |server| {
        let answer = send(server.post("/slow", "k")).await;
        if answer.status == 200 {
            return answer;
        }
        // The handler ends only when all the other clients have met it running.
        if refused.fetch_add(1, SeqCst) + 1 == clients - 1 {
            shop.let_one_finish();
        }
        server.settled("/slow", "k").await
    }))
    .await;
    let first = answers.iter().find(|answer| !answer.is_replayed).unwrap();
    assert_eq!(answers.iter().filter(|&answer| *answer == first.replayed()).count(), clients - 1);
    assert_eq!((shop.runs(), &*first.body), (1, "1:"));
}

#[tokio::test(flavor = "multi_thread")]
async fn two_hundred_duplicates_run_once_in_memory() {
    let store = MemoryStore::new();
    duplicates_run_once([store.clone(), store]).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs redis-server"]
async fn two_hundred_duplicates_across_two_instances_run_once() {
    let redis = RedisServer::start(&[]);
    duplicates_run_once([connect(&redis).await, connect(&redis).await]).await;
}

/// Forwards every request, and hangs up in place of three responses in ten.
async fn lossy_proxy(upstream: String, dropped: Arc<AtomicUsize>) -> String {
    let (listener, address) = loopback::listen();
    tokio::spawn(async move {
        let mut seeds = fastrand::Rng::with_seed(7);
        loop {
            let (mut client, _) = listener.accept().await.unwrap();
            let mut server = TcpStream::connect(&upstream).await.unwrap();
            let (mut random, dropped) = (seeds.fork(), Arc::clone(&dropped));
            tokio::spawn(async move {
                let ((mut from_client, mut to_client), (mut from_server, mut to_server)) =
                    (client.split(), server.split());
                let responses = async {
                    let mut buffer = [0; 4096];
                    while let Ok(len @ 1..) = from_server.read(&mut buffer).await {
                        if buffer.starts_with(b"HTTP/1.1") && random.f64() < 0.3 {
                            dropped.fetch_add(1, SeqCst);
                            break;
                        }
                        let _ = to_client.write_all(&buffer[..len]).await;
                    }
                };
                tokio::select! {
                    _ = tokio::io::copy(&mut from_client, &mut to_server) => {}
                    () = responses => {}
                }
            });
        }
    });
    address.to_string()
}

pub async fn no_write_is_doubled_or_lost(store: impl Store) {
    let ledger = Arc::new(Mutex::new(HashMap::<String, u32>::new()));
    let writes = Arc::clone(&ledger);
    let write = async move |entry: String| {
        *writes.lock().unwrap().entry(entry.clone()).or_default() += 1;
        entry
    };
    let server =
        Shop::new().open_with(Router::new().route("/ledger", post(write)), layer(store)).await;
    let dropped = Arc::new(AtomicUsize::new(0));
    let url = format!("http://{}/ledger", lossy_proxy(server.address, Arc::clone(&dropped)).await);

    let policy = RetryPolicy::new().with_max_attempts(40).with_cap(Duration::from_millis(1));
    let retries = RetryMiddleware::new(ShopError::CATALOG).with_idempotency_keys();
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let client = reqwest_middleware::ClientBuilder::new(client)
        .with(retries.with_policy(policy).without_budget())
        .build();
    stream::iter(0..1000)
        .for_each_concurrent(16, async |number: u32| {
            let request =
                client.post(&url).header("authorization", "alice").body(number.to_string());
            assert_eq!(request.send().await.unwrap().text().await.unwrap(), number.to_string());
        })
        .await;

    assert_eq!(*ledger.lock().unwrap(), HashMap::from_iter((0..1000).map(|n| (n.to_string(), 1))));
    assert!(dropped.load(SeqCst) > 300, "only {dropped:?} responses were dropped");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_thousand_writes_through_a_lossy_proxy_in_memory() {
    no_write_is_doubled_or_lost(MemoryStore::new()).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs redis-server"]
async fn a_thousand_writes_through_a_lossy_proxy_in_redis() {
    let redis = RedisServer::start(&[]);
    no_write_is_doubled_or_lost(connect(&redis).await).await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn redis_is_killed_in_the_middle_of_a_request() {
    let (log, _guard) = Log::capture();
    let mut redis = RedisServer::start(&["--appendonly", "yes", "--appendfsync", "always"]);
    let shop = Shop::new();
    let server = shop.open(layer(connect(&redis).await)).await;
    let earlier = send(server.post("/orders", "earlier")).await;
    let running = tokio::spawn(send(server.post("/slow", "running")));
    shop.has_begun(2).await;

    redis.kill();
    send(server.post("/orders", "later")).await.assert_error(503, "idempotency_unavailable");
    shop.let_one_finish();
    let running = running.await.unwrap();
    assert_eq!((&*running.body, shop.runs()), ("2:", 2));
    assert!(log.text().contains("recording the outcome for an idempotency key failed"));

    redis.restart();
    assert_eq!(server.settled("/slow", "running").await, running.replayed());
    assert_eq!(server.settled("/orders", "earlier").await, earlier.replayed());
    assert_eq!(server.settled("/orders", "later").await.body, "3:");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_response_that_redis_has_no_room_for_does_not_run_again() {
    let redis = RedisServer::start(&["--maxmemory", "4mb", "--maxmemory-policy", "noeviction"]);
    let (shop, layer) = (Shop::new(), layer(connect(&redis).await).max_response_body(8 << 20));
    let routes = Router::new().route("/large", post(async || "x".repeat(5 << 20)));
    let server = shop.open_with(routes, layer).await;
    assert_eq!(send(server.post("/large", "k")).await.body.len(), 5 << 20);
    let repeat = server.settled("/large", "k").await;
    assert_eq!((repeat.status, shop.runs()), (409, 1));
    assert_eq!(repeat.member("error"), "idempotency_response_not_kept");
}

#[cfg(unix)]
#[tokio::test]
#[ignore = "needs redis-server"]
async fn an_instance_is_killed_in_the_middle_of_a_request() {
    use crate::process::{Keys, Setup};

    const LEASE: Duration = Duration::from_secs(3);
    let redis = RedisServer::start(&[]);
    let doomed = Setup { lease: LEASE, ..Setup::new(Keys::Redis(redis.url())) }.start().await;
    let lost = tokio::spawn(doomed.server.post("/entries", "k").header("x-work", 600_000).send());
    let mut admin = redis::Client::open(redis.url()).unwrap().get_connection().unwrap();
    eventually(async || redis::cmd("RANDOMKEY").query::<Option<String>>(&mut admin).unwrap()).await;

    let shop = Shop::new();
    let routes = Router::new().route("/entries", post(async || "1:"));
    let survivor = shop.open_with(routes, layer(connect(&redis).await)).await;
    tokio::time::sleep(LEASE + LEASE / 3).await;
    send(survivor.post("/entries", "k")).await.assert_error(409, "idempotency_key_in_progress");
    doomed.kill().await;
    assert!(lost.await.unwrap().is_err());

    let second_run = survivor.settled("/entries", "k").await;
    assert_eq!((&*second_run.body, shop.runs()), ("1:", 1));
    assert_eq!(send(survivor.post("/entries", "k")).await, second_run.replayed());
}
