//! The memory store's bound.

use std::time::Duration;

use api_error_catalog_middleware::idempotency::{MemoryStore, Put, Store as _, StoreKey};
use axum::Router;
use axum::body::Body;
use http::Request;
use tower::ServiceExt as _;

use crate::support::{Shop, layer, send};

#[tokio::test]
async fn a_full_store_refuses_new_keys_and_keeps_the_live_ones() {
    let (shop, store) = (Shop::new(), MemoryStore::with_capacity(8192));
    let server = shop.open(layer(store.clone())).await;
    let mut answers = Vec::new();
    for key in 0..100 {
        answers.push(send(server.post("/orders", &key.to_string())).await);
        assert!(store.used_bytes() <= 8192);
    }
    let (kept, refused) = answers.split_at(shop.runs());
    assert!((10..30).contains(&kept.len()), "{}", kept.len());
    for answer in refused {
        answer.assert_error(503, "idempotency_unavailable");
    }
    for (key, first) in kept.iter().enumerate() {
        assert_eq!(send(server.post("/orders", &key.to_string())).await, first.replayed());
    }
}

#[tokio::test]
async fn a_response_that_finds_no_room_is_delivered_and_does_not_run_again() {
    let shop = Shop::new();
    let server = shop.open(layer(MemoryStore::with_capacity(1024))).await;
    let request = || server.post("/orders", "k").body("x".repeat(2000));
    assert_eq!(send(request()).await.body.len(), 2002);
    send(request()).await.assert_error(409, "idempotency_response_not_kept");
    assert_eq!(shop.runs(), 1);
}

#[tokio::test(start_paused = true)]
async fn expired_records_make_room() {
    let (store, minute) = (MemoryStore::with_capacity(8192), Duration::from_secs(60));
    let put = async |byte, record: &[u8]| {
        store.put(&StoreKey::from([byte; 32]), b"claim", record, minute).await
    };
    for byte in 0..20 {
        assert_eq!(put(byte, b"small").await.unwrap(), Put::Stored);
    }
    assert!(put(20, &[0; 6900]).await.unwrap_err().is_full());
    tokio::time::advance(minute).await;
    assert_eq!(put(20, &[0; 6900]).await.unwrap(), Put::Stored);
    assert_eq!(store.used_bytes(), 6900 + 256);
}

#[tokio::test]
async fn callers_who_fill_the_store_leave_room_for_one_who_holds_little() {
    const CAPACITY: usize = 1 << 20;
    for response_len in [0, 30_000] {
        let store = MemoryStore::with_capacity(CAPACITY);
        let app = Router::new().fallback(async |echo: String| echo).layer(layer(store.clone()));
        let write = async |caller: &str, key: usize, len| {
            let request = Request::post("/").header("authorization", caller);
            let request = request.header("idempotency-key", key).body(Body::from(vec![b'x'; len]));
            app.clone().oneshot(request.unwrap()).await.unwrap().status().as_u16()
        };
        for (turn, greedy) in ["a", "b", "c", "d", "e"].into_iter().enumerate() {
            let mut key = 0;
            while write(greedy, key, response_len).await == 200 {
                key += 1;
            }
            assert!((CAPACITY * 7 / 10..CAPACITY).contains(&store.used_bytes()));
            // The second is a replay, so the response was kept too.
            for _ in 0..2 {
                assert_eq!(write("modest", turn, 1000).await, 200);
            }
        }
    }
}
