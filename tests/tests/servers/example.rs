//! The example server does what its comments say.

#[path = "../../../middleware/examples/orders"]
mod orders {
    pub mod api;
    pub mod errors;
}

use futures_util::future::join_all;
use http::Method;
use serde_json::{Value, json};

use crate::support::{Reply, Server, log};

fn start() -> Server {
    Server::axum(orders::api::router())
}

async fn get(server: &Server, path: &str) -> Reply {
    Reply::to(server.request(Method::GET, path).bearer_auth(orders::api::TOKEN)).await
}

async fn order(server: &Server, items: Value) -> Reply {
    let request = server.post_json("/orders", json!({ "items": items }).to_string());
    Reply::to(request.bearer_auth(orders::api::TOKEN)).await
}

#[tokio::test]
async fn an_order_is_placed_and_its_invoice_fails_in_private() {
    let server = start();
    assert_eq!(server.get("/nowhere").await.json()["error"]["code"], "not_found");
    assert_eq!(server.get("/orders/1").await.json()["error"]["code"], "unauthenticated");
    assert_eq!(get(&server, "/orders/1").await.json()["error"]["details"], json!({ "id": 1 }));

    let placed = order(&server, json!([{ "sku": "tea", "quantity": 2 }])).await;
    assert_eq!(placed.status, 201);
    assert!(placed.id().starts_with("req_"));
    assert_eq!(get(&server, "/orders/1").await.body, placed.body);

    let invoice = get(&server, "/orders/1/invoice").await;
    assert_eq!(invoice.json()["error"]["message"], "Something went wrong on our side.");
    assert!(log::of(invoice.id())[0].contains("os error"));
}

#[tokio::test]
async fn a_bad_order_is_told_what_is_wrong() {
    let server = start();
    for (items, details) in [
        (json!([{ "sku": "tea" }]), json!({ "items[0].quantity": ["is required"] })),
        (json!([{ "sku": "gin", "quantity": 1 }]), json!({ "items[0].sku": ["is not sold here"] })),
        (json!([{ "sku": "kettle", "quantity": 4 }]), json!({ "sku": "kettle", "available": 3 })),
    ] {
        assert_eq!(order(&server, items).await.json()["error"]["details"], details);
    }
    let untyped = server.request(Method::POST, "/orders").bearer_auth(orders::api::TOKEN);
    assert_eq!(Reply::to(untyped).await.status, 415);
}

#[tokio::test]
async fn a_burst_is_told_to_wait() {
    let server = start();
    let replies = join_all((0..50).map(|_| get(&server, "/orders/1"))).await;
    let limited = replies.iter().find(|reply| reply.status == 429).unwrap();
    assert_eq!(limited.json()["error"]["code"], "rate_limited");
    assert!(matches!(limited.header("retry-after"), Some("0" | "1")));
}
