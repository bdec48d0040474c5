//! A store that is down or slow.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog_middleware::idempotency::{MemoryStore, Put, Store, StoreError, StoreKey};
use axum::Router;
use tower::ServiceExt as _;

use crate::replay::keyed;
use crate::support::{Log, Shop, layer, send};

#[derive(Clone, Copy, Default, PartialEq)]
enum Health {
    #[default]
    Up,
    Down,
    /// Writes happen, and their replies never come.
    Mute,
    /// A claim is stored, and then the connection breaks.
    Breaking,
    /// It takes claims, and fails on anything longer.
    ClaimsOnly,
}

#[derive(Clone, Default)]
struct Unreliable {
    records: MemoryStore,
    health: Arc<Mutex<Health>>,
}

impl Unreliable {
    fn set(&self, health: Health) {
        *self.health.lock().unwrap() = health;
    }

    async fn attempt<T>(
        &self,
        write: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T, StoreError> {
        let health = *self.health.lock().unwrap();
        if health == Health::Down {
            return Err(StoreError::new("no route to db.internal"));
        }
        let reply = write.await;
        if health == Health::Breaking {
            self.set(Health::Down);
            return Err(StoreError::new("connection reset"));
        }
        if health == Health::Mute { std::future::pending().await } else { reply }
    }
}

impl Store for Unreliable {
    async fn put(
        &self,
        key: &StoreKey,
        claim: &[u8],
        record: &[u8],
        ttl: Duration,
    ) -> Result<Put, StoreError> {
        if *self.health.lock().unwrap() == Health::ClaimsOnly && record.len() > claim.len() {
            return Err(StoreError::new("the value is too long"));
        }
        self.attempt(self.records.put(key, claim, record, ttl)).await
    }

    async fn release(&self, key: &StoreKey, claim: &[u8]) -> Result<(), StoreError> {
        self.attempt(self.records.release(key, claim)).await
    }
}

#[tokio::test]
async fn a_store_that_is_down_or_slow_refuses_the_request_before_it_runs() {
    let (log, _guard) = Log::capture();
    let (shop, store) = (Shop::new(), Unreliable::default());
    let server = shop.open(layer(store.clone()).store_timeout(Duration::from_millis(20))).await;
    for (health, cause) in [(Health::Down, "db.internal"), (Health::Mute, "within 20ms")] {
        store.set(health);
        let answer = send(server.post("/orders", "k")).await;
        answer.assert_error(503, "idempotency_unavailable");
        assert_eq!(answer.headers["retry-after"], "1");
        assert!(log.text().contains(cause) && !answer.body.contains(cause));
    }
    assert_eq!(shop.runs(), 0);

    // The claim whose reply was lost has been taken back.
    store.set(Health::Up);
    assert_eq!(send(server.post("/orders", "k")).await.body, "1:");
}

#[tokio::test(start_paused = true)]
async fn a_refused_requests_claim_is_taken_back_once_the_store_answers() {
    let (shop, store) = (Shop::new(), Unreliable::default());
    let layer = layer(store.clone());
    let app = shop.routes(Router::new()).layer(layer.clone());
    store.set(Health::Breaking);
    assert_eq!(app.clone().oneshot(keyed()).await.unwrap().status(), 503);
    // Nothing has run, so a shutdown need not wait for the store.
    tokio::time::timeout(Duration::from_secs(1), layer.drain()).await.unwrap();

    tokio::time::sleep(Duration::from_secs(5)).await;
    store.set(Health::Up);
    tokio::time::sleep(Duration::from_secs(2)).await;
    shop.let_one_finish();
    assert_eq!((app.oneshot(keyed()).await.unwrap().status().as_u16(), shop.runs()), (200, 1));
}

#[tokio::test]
async fn a_store_that_fails_after_the_run_loses_neither_the_response_nor_the_record() {
    for health in [Health::Down, Health::Mute] {
        let (log, _guard) = Log::capture();
        let (shop, store) = (Shop::new(), Unreliable::default());
        let server = shop.open(layer(store.clone()).store_timeout(Duration::from_millis(20))).await;
        let first = tokio::spawn(send(server.post("/slow", "k").header("x-request-id", "r1")));
        shop.has_begun(1).await;
        store.set(health);
        shop.let_one_finish();
        let first = first.await.unwrap();
        assert_eq!((first.status, &*first.body), (200, "1:"));
        let logged = log.text();
        assert!(logged.contains("recording the outcome") && logged.contains("\"r1\""), "{logged}");

        store.set(Health::Up);
        assert_eq!(server.settled("/slow", "k").await, first.replayed());
        assert!(!log.text().contains("twice"));
    }
}

#[tokio::test(start_paused = true)]
async fn an_owner_that_has_lost_its_lease_cannot_overwrite_the_next() {
    let (log, _guard) = Log::capture();
    let (cut_off, healthy, store) = (Shop::new(), Shop::new(), Unreliable::default());
    let old = cut_off.routes(Router::new()).layer(layer(store.clone()));
    let new = healthy.routes(Router::new()).layer(layer(store.records.clone()));

    let first = tokio::spawn(old.oneshot(keyed()));
    cut_off.has_begun(1).await;
    store.set(Health::Down);
    tokio::time::sleep(Duration::from_secs(31)).await;
    healthy.let_one_finish();
    let other_body = || keyed().map(|_| axum::body::Body::from("new"));
    assert_eq!(new.clone().oneshot(other_body()).await.unwrap().status(), 200);

    store.set(Health::Up);
    cut_off.let_one_finish();
    assert_eq!(first.await.unwrap().unwrap().status(), 200);
    let repeat = new.oneshot(other_body()).await.unwrap();
    assert_eq!(axum::body::to_bytes(repeat.into_body(), 99).await.unwrap(), "1:new");
    assert!(log.text().contains("renewing the lease") && log.text().contains("may have run twice"));
}

#[tokio::test(start_paused = true)]
async fn a_key_stays_claimed_while_the_store_refuses_its_outcome() {
    let (shop, store) = (Shop::new(), Unreliable::default());
    let app = shop.routes(Router::new()).layer(layer(store.clone()));
    store.set(Health::ClaimsOnly);
    shop.let_one_finish();
    shop.let_one_finish();
    let mut statuses = Vec::new();
    for health in [Health::ClaimsOnly, Health::Up, Health::Up] {
        statuses.push(app.clone().oneshot(keyed()).await.unwrap().status().as_u16());
        store.set(health);
        tokio::time::sleep(Duration::from_secs(100)).await;
    }
    assert_eq!((statuses, shop.runs()), (vec![200, 409, 200], 1));
}

#[tokio::test(start_paused = true)]
async fn drain_waits_until_the_store_has_taken_the_outcome() {
    let (shop, store) = (Shop::new(), Unreliable::default());
    let layer = layer(store.clone());
    let app = shop.routes(Router::new()).layer(layer.clone());
    store.set(Health::ClaimsOnly);
    shop.let_one_finish();
    assert_eq!(app.clone().oneshot(keyed()).await.unwrap().status(), 200);
    assert!(tokio::time::timeout(Duration::from_secs(100), layer.drain()).await.is_err());
    store.set(Health::Up);
    layer.drain().await;
    assert_eq!((app.oneshot(keyed()).await.unwrap().status().as_u16(), shop.runs()), (200, 1));
}
