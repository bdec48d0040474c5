//! What every store must do.

use std::time::Duration;

use api_error_catalog_middleware::idempotency::{MemoryStore, Put, RedisStore, Store, StoreKey};
use api_error_catalog_tests::redis_server::RedisServer;
use futures_util::future::join_all;

use crate::redis_admin::cluster;
use crate::support::eventually;

const LONG: Duration = Duration::from_secs(3600);
const SHORT: Duration = Duration::from_millis(20);

struct Key<S>(S, StoreKey);

impl<S: Store> Key<S> {
    async fn put(&self, claim: &str, record: &str, time_to_live: Duration) -> Put {
        self.0.put(&self.1, claim.as_bytes(), record.as_bytes(), time_to_live).await.unwrap()
    }

    async fn claim(&self, claim: &str) -> Put {
        self.put(claim, claim, LONG).await
    }

    async fn release(&self, claim: &str) {
        self.0.release(&self.1, claim.as_bytes()).await.unwrap();
    }

    async fn claim_once_vacant(&self, claim: &str) {
        eventually(async || (self.claim(claim).await == Put::Stored).then_some(())).await;
    }
}

fn held(record: &'static str) -> Put {
    Put::Occupied(record.into())
}

pub async fn conforms(store: impl Store + Clone) {
    let key = |byte| Key(store.clone(), StoreKey::from([byte; 32]));
    only_the_owner_completes(key(1)).await;
    only_the_owner_releases(key(2)).await;
    an_expired_claim_gives_way_to_a_new_owner(key(3)).await;
    an_expired_claim_that_nobody_took_still_completes(key(4)).await;
    each_put_sets_the_time_to_live(key(5)).await;
    any_bytes_and_any_time_to_live_are_kept(key(6)).await;

    let racers = (0..100).map(|racer| (key(7), racer.to_string()));
    let races = racers.map(|(key, claim)| tokio::spawn(async move { key.claim(&claim).await }));
    let results = Vec::from_iter(join_all(races).await.into_iter().map(Result::unwrap));
    assert_eq!(results.iter().filter(|&result| *result == Put::Stored).count(), 1);
}

async fn only_the_owner_completes(key: Key<impl Store>) {
    assert_eq!(key.claim("a").await, Put::Stored);
    assert_eq!(key.put("b", "b is done", LONG).await, held("a"));
    assert_eq!(key.put("a", "a is done", LONG).await, Put::Stored);
    key.release("a").await;
    assert_eq!(key.claim("a").await, held("a is done"));
}

async fn only_the_owner_releases(key: Key<impl Store>) {
    key.release("a").await;
    assert_eq!(key.claim("a").await, Put::Stored);
    key.release("b").await;
    assert_eq!(key.claim("b").await, held("a"));
    key.release("a").await;
    assert_eq!(key.claim("b").await, Put::Stored);
}

async fn an_expired_claim_gives_way_to_a_new_owner(key: Key<impl Store>) {
    assert_eq!(key.put("old", "old", SHORT).await, Put::Stored);
    key.claim_once_vacant("new").await;
    key.release("old").await;
    assert_eq!(key.put("old", "old is done", LONG).await, held("new"));
}

async fn an_expired_claim_that_nobody_took_still_completes(key: Key<impl Store>) {
    assert_eq!(key.put("a", "a", SHORT).await, Put::Stored);
    tokio::time::sleep(SHORT * 2).await;
    assert_eq!(key.put("a", "a is done", LONG).await, Put::Stored);
    assert_eq!(key.claim("b").await, held("a is done"));
}

async fn each_put_sets_the_time_to_live(key: Key<impl Store>) {
    assert_eq!(key.put("a", "a", SHORT).await, Put::Stored);
    assert_eq!(key.claim("a").await, Put::Stored);
    tokio::time::sleep(SHORT * 2).await;
    assert_eq!(key.claim("b").await, held("a"));
    assert_eq!(key.put("a", "a is done", Duration::ZERO).await, Put::Stored);
    key.claim_once_vacant("b").await;
}

async fn any_bytes_and_any_time_to_live_are_kept(Key(store, key): Key<impl Store>) {
    let record = Vec::from_iter((0..=255).cycle().take(1 << 20));
    assert_eq!(store.put(&key, b"\0", &record, Duration::MAX).await.unwrap(), Put::Stored);
    assert!(store.put(&key, b"b", b"b", LONG).await.unwrap() == Put::Occupied(record.into()));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_memory_store() {
    conforms(MemoryStore::new()).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs redis-server"]
async fn the_redis_store() {
    let server = RedisServer::start(&[]);
    let store = RedisStore::connect(server.url()).await.unwrap();
    conforms(store.clone()).await;
    // The same keys again, which only passes if the prefix keeps them apart.
    conforms(store.key_prefix("other:")).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs redis-server"]
async fn the_redis_store_in_cluster_mode() {
    let nodes = cluster(3).await;
    let cluster = redis::cluster::ClusterClient::new([nodes[0].url()]).unwrap();
    conforms(RedisStore::new(cluster.get_async_connection().await.unwrap())).await;
}
