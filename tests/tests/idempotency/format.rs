//! Format 1 as it was released. These bytes must open in every later release.

use std::time::Duration;

use api_error_catalog_middleware::idempotency::{MemoryStore, Put, Store as _, StoreKey};
use bytes::Bytes;

use crate::support::{Answer, Log, Shop, layer, send};

/// Of the caller `alice` and the key `k`.
const STORE_KEY: &str = "96bfd05dbb363564bfc07539e8f431da641d3a3443b1e320427bbd109116d07b";
/// Of `POST /orders?a=1` with the body `x`.
const FINGERPRINT: &str = "d9a2cb8364328e84729032953175086b77ad5dd06d3445c0261a31599eb2e34f";

const RESPONSE: &[u8] = b"\x02\x00\xc8\0\0\0\x02r1\0\0\0\0\0\0\0\x01\
    \0\0\0\x0ccontent-type\0\0\0\x19text/plain; charset=utf-81:x";
const ERROR: &[u8] = b"\x02\x01\x90\0\0\0\0\0\0\0\x08rejected\0\0\0\0{}";
const RUNNING: &[u8] = b"\x000123456789abcdef";
const NOT_KEPT: &[u8] = b"\x01\x00\xc9";

pub fn unhex(digits: &str) -> [u8; 32] {
    std::array::from_fn(|at| u8::from_str_radix(&digits[2 * at..][..2], 16).unwrap())
}

fn format_1(state: &[u8]) -> Vec<u8> {
    [&[1], &unhex(FINGERPRINT)[..], state].concat()
}

pub async fn put(store: &MemoryStore, record: &[u8]) -> Put {
    store.put(&unhex(STORE_KEY).into(), b"test", record, Duration::MAX).await.unwrap()
}

async fn request(store: &MemoryStore) -> Answer {
    let server = Shop::new().open(layer(store.clone())).await;
    send(server.post("/orders?a=1", "k").header("x-request-id", "r1").body("x")).await
}

/// The answer to a request that finds `record`, which must be left as it is.
async fn answer_to(record: &[u8]) -> Answer {
    let store = MemoryStore::new();
    assert_eq!(put(&store, record).await, Put::Stored);
    let answer = request(&store).await;
    assert_eq!(put(&store, b"").await, Put::Occupied(Bytes::copy_from_slice(record)));
    answer
}

#[tokio::test]
async fn this_release_writes_format_1_without_the_caller_or_the_key() {
    let store = MemoryStore::new();
    request(&store).await;
    assert_eq!(put(&store, b"").await, Put::Occupied(format_1(RESPONSE).into()));
    assert_eq!(StoreKey::from(unhex(STORE_KEY)).to_string(), STORE_KEY);
}

#[tokio::test]
async fn each_kind_of_record_opens() {
    assert_eq!(answer_to(&format_1(RESPONSE)).await, request(&MemoryStore::new()).await.replayed());
    let error = answer_to(&format_1(ERROR)).await;
    assert_eq!((error.status, &*error.body), (400, "{}"));
    answer_to(&format_1(RUNNING)).await.assert_error(409, "idempotency_key_in_progress");
    assert!(answer_to(&format_1(NOT_KEPT)).await.member("message").contains("201 Created"));
}

#[tokio::test]
async fn a_newer_or_damaged_record_is_refused_and_left_alone() {
    let (log, _guard) = Log::capture();
    answer_to(&[3; 99]).await.assert_error(503, "idempotency_unavailable");
    assert!(log.text().contains("the record has format 3, and this release reads formats 1 and 2"));

    let whole = format_1(RESPONSE);
    for len in 0..whole.len() - "1:x".len() {
        answer_to(&whole[..len]).await.assert_error(503, "idempotency_unavailable");
    }
    assert!(log.text().contains("the record is damaged"));
}
