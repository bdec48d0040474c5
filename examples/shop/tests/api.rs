//! Calls the API without a socket, and checks each error against what the API publishes.

use std::collections::BTreeSet;

use api_error_catalog::ApiErrorCatalog;
use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{Request, Response, request};
use serde_json::{Value, json};
use shop::auth::{READ_ONLY_TOKEN, TOKEN};
use shop::errors::ApiError;
use tower::ServiceExt;

fn request(token: &str, method: &str, path: &str) -> request::Builder {
    Request::builder().method(method).uri(path).header("authorization", format!("Bearer {token}"))
}

async fn send(app: &Router, request: request::Builder, body: &str) -> Response<String> {
    let request = request.body(Body::from(body.to_owned())).unwrap();
    let (head, body) = app.clone().oneshot(request).await.unwrap().into_parts();
    let body = to_bytes(body, usize::MAX).await.unwrap();
    Response::from_parts(head, String::from_utf8(body.into()).unwrap())
}

async fn call(app: &Router, method: &str, path: &str, body: &str) -> Response<String> {
    send(app, request(TOKEN, method, path).header("content-type", "application/json"), body).await
}

fn order_of(sku: &str, quantity: u32) -> String {
    json!({ "items": [{ "sku": sku, "quantity": quantity }] }).to_string()
}

fn json(response: &Response<String>) -> Value {
    serde_json::from_str(response.body()).unwrap()
}

/// A new server, so that the rate limit stays out of the way.
async fn shop_with_an_order() -> Router {
    let app = shop::router();
    assert_eq!(call(&app, "POST", "/orders", &order_of("tea", 2)).await.status(), 201);
    app
}

#[tokio::test]
async fn a_storage_failure_stays_private() {
    let response = call(&shop_with_an_order().await, "GET", "/orders/1/invoice", "").await;
    assert_eq!(response.status(), 500);
    assert_eq!(json(&response)["error"]["message"], "Something went wrong on our side.");
    assert!(!response.body().contains("invoices/"));
}

#[tokio::test]
async fn a_bad_order_is_told_what_is_wrong() {
    for (body, details) in [
        (
            r#"{"items":[{"sku":"tea"}]}"#.to_owned(),
            json!({ "items[0].quantity": ["is required"] }),
        ),
        (order_of("gin", 1), json!({ "items[0].sku": ["is not sold here"] })),
        (order_of("kettle", 4), json!({ "sku": "kettle", "available": 3 })),
    ] {
        let response = call(&shop::router(), "POST", "/orders", &body).await;
        assert_eq!(json(&response)["error"]["details"], details);
    }
}

#[tokio::test]
async fn the_served_page_is_that_of_the_real_type() {
    let response = send(&shop::router(), Request::get("/errors"), "").await;
    assert_eq!(response.headers()["content-type"], "text/html; charset=utf-8");
    assert_eq!(
        *response.body(),
        ApiError::CATALOG.page().title("Errors of the shop API").to_html()
    );
}

/// Each answer that the operation can be brought to give.
async fn answers(method: &str, template: &str) -> Vec<Response<String>> {
    let mut answers = Vec::new();
    for (id, body) in [
        ("1", order_of("tea", 1)),
        ("2", order_of("kettle", 4)),
        ("one", order_of("samovar", 1)),
        ("1/more", "{".to_owned()),
        ("1", " ".repeat((2 << 20) + 1)),
    ] {
        let app = shop_with_an_order().await;
        answers.push(call(&app, method, &template.replace("{id}", id), &body).await);
    }

    let (app, path) = (shop_with_an_order().await, template.replace("{id}", "1"));
    answers.push(send(&app, request("expired", method, &path), "").await);
    answers.push(send(&app, request(READ_ONLY_TOKEN, method, &path), "").await);
    answers.push(send(&app, request(TOKEN, "DELETE", &path), "").await);
    // These have no content type, close the order more than once, and run into the rate limit.
    for _ in 0..50 {
        answers.push(send(&app, request(TOKEN, method, &path), "").await);
    }
    answers
}

#[tokio::test]
async fn each_code_is_sent_and_each_answer_is_in_the_openapi_document() {
    let document = json(&send(&shop::router(), Request::get("/openapi.json"), "").await);
    let mut codes = BTreeSet::new();
    for (path, operations) in document["paths"].as_object().unwrap() {
        for (method, operation) in operations.as_object().unwrap() {
            for answer in answers(&method.to_uppercase(), path).await {
                let declared = &operation["responses"][answer.status().as_str()];
                let content_type = answer.headers()["content-type"].to_str().unwrap();
                let schema = &declared["content"][content_type]["schema"];
                assert!(schema.is_object(), "{path} does not describe {answer:?}");
                let schema = json!({ "allOf": [schema], "components": document["components"] });
                let body = json(&answer);
                assert!(jsonschema::draft202012::is_valid(&schema, &body), "{path}: {answer:?}");
                for name in ["Retry-After", "WWW-Authenticate"] {
                    let is_declared = declared["headers"][name].is_object();
                    assert_eq!(answer.headers().contains_key(name), is_declared);
                }
                codes.extend(body["error"]["code"].as_str().map(str::to_owned));
            }
        }
    }
    assert_eq!(codes, ApiError::CATALOG.entries().map(|entry| entry.code().to_owned()).collect());

    let finding = &document["paths"]["/orders/{id}"]["get"]["responses"];
    assert!(finding["409"].is_null() && finding["422"].is_null());
}

#[tokio::test]
async fn a_receipt_that_fails_midway_ends_with_an_error_in_the_requests_language() {
    let in_french = |path| request(TOKEN, "GET", path).header("accept-language", "fr-CA");
    let app = shop_with_an_order().await;
    let missing = send(&app, in_french("/orders/7/receipt"), "").await;
    assert_eq!(json(&missing)["error"]["message"], "La commande 7 est introuvable.");

    let response = send(&app, in_french("/orders/1/receipt"), "").await;
    let (items, error) = response.body().split_once("event: error\ndata: ").unwrap();
    assert_eq!(items, "event: item\ndata: 2 tea\n\n");
    let error = &serde_json::from_str::<Value>(error).unwrap()["error"];
    assert_eq!(error["message"], "Une erreur s’est produite de notre côté.");
    assert_eq!(error["requestId"], response.headers()["x-request-id"].to_str().unwrap());
}
