//! The example server does what its comments say.

#[path = "../../../middleware/examples/orders"]
mod orders {
    pub mod api;
    pub mod errors;
}

use std::collections::BTreeSet;

use api_error_catalog::ApiErrorCatalog;
use futures_util::future::join_all;
use http::Method;
use serde_json::{Value, json};

use self::orders::errors::ApiError;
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

#[tokio::test]
async fn it_serves_a_page_with_each_code() {
    let page = start().get("/errors").await;
    assert_eq!(page.header("content-type"), Some("text/html; charset=utf-8"));
    for entry in ApiError::CATALOG.entries() {
        assert!(page.body.contains(&format!("id=\"{}\"", entry.code())), "{}", entry.code());
    }
}

const OPERATIONS: [(Method, &str); 3] = [
    (Method::POST, "/orders"),
    (Method::GET, "/orders/{id}"),
    (Method::GET, "/orders/{id}/invoice"),
];

/// Each answer that the operation can be brought to give, on a server with one order.
async fn replies(method: &Method, path: &str) -> Vec<Reply> {
    let item = |sku, quantity| json!({ "items": [{ "sku": sku, "quantity": quantity }] });
    let (json, valid) = ("application/json", item("tea", 1).to_string());
    let mut replies = Vec::new();
    for (id, content_type, body) in [
        ("1", json, valid.clone()),
        ("2", json, item("kettle", 4).to_string()),
        ("one", json, item("gin", 0).to_string()),
        ("1", json, "{".to_owned()),
        ("1", "text/plain", valid.clone()),
        ("1", json, " ".repeat(if method == Method::POST { (2 << 20) + 1 } else { 0 })),
    ] {
        // A server for each, so that the limit stays out of the way.
        let server = start();
        order(&server, item("tea", 1)["items"].take()).await;
        let request = server.request(method.clone(), &path.replace("{id}", id));
        let request = request.header("content-type", content_type).body(body);
        replies.push(Reply::to(request.bearer_auth(orders::api::TOKEN)).await);
    }
    let (server, path) = (start(), path.replace("{id}", "1"));
    let request = |method: &Method| server.request(method.clone(), &path);
    replies.push(Reply::to(request(method)).await);
    replies.push(Reply::to(request(&Method::DELETE)).await);
    replies.push(server.get(&format!("{path}/")).await);
    let burst = (0..50).map(|_| Reply::to(request(method).bearer_auth(orders::api::TOKEN)));
    replies.extend(join_all(burst).await.into_iter().find(|reply| reply.status == 429));
    replies
}

#[tokio::test]
async fn each_response_is_in_the_document_that_it_serves() {
    let document = start().get("/openapi.json").await.json();
    assert_eq!(document["paths"].as_object().unwrap().len(), OPERATIONS.len());
    let mut codes = BTreeSet::new();
    for (method, path) in OPERATIONS {
        let responses = &document["paths"][path][method.as_str().to_lowercase()]["responses"];
        for reply in replies(&method, path).await {
            let declared = &responses[reply.status.to_string()];
            let schema = &declared["content"][reply.header("content-type").unwrap()]["schema"];
            assert!(schema.is_object(), "{path} does not describe {reply:?}");
            let schema = json!({ "allOf": [schema], "components": document["components"] });
            assert!(jsonschema::draft202012::is_valid(&schema, &reply.json()), "{path}: {reply:?}");
            for name in ["Retry-After", "WWW-Authenticate"] {
                assert_eq!(reply.header(name).is_some(), declared["headers"][name].is_object());
            }
            codes.extend(reply.json()["error"]["code"].as_str().map(str::to_owned));
        }
    }
    assert_eq!(codes, ApiError::CATALOG.entries().map(|entry| entry.code().to_owned()).collect());

    let finding = &document["paths"]["/orders/{id}"]["get"]["responses"];
    assert!(finding["409"].is_null() && finding["422"].is_null());
}
