//! A converted message is in JSON's words, and short.
#![expect(dead_code, reason = "the types are only deserialized")]

use std::num::NonZeroU8;

use actix_web::web;
use api_error_catalog_middleware::ErrorLayer;
use axum::extract::Path;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::json;

use crate::misfits::{MISFITS, PaymentDto, SignupDto};
use crate::support::catalogs::FlatApi;
use crate::support::{Reply, Server};
use crate::validation::rejected;

/// Their handlers leave a rejection to the framework.
fn servers() -> impl Iterator<Item = Server> {
    let router = Router::new().route("/", post(async |_: Json<SignupDto>| ()));
    let actix = Server::actix_under(ErrorLayer::<FlatApi>::new(), |config| {
        config.route("/", web::post().to(async |_: web::Json<SignupDto>| ""));
    });
    let servers = [Server::axum(router.layer(ErrorLayer::<FlatApi>::new())), actix];
    servers.into_iter().flat_map(Server::each_version)
}

async fn message_for(server: &Server, json: &str) -> String {
    let reply = Reply::to(server.post_json("/", json)).await;
    reply.json()["message"].as_str().unwrap().to_owned()
}

#[test]
fn an_issue_has_jsons_words_and_the_range() {
    for (json, message) in MISFITS {
        assert_eq!(rejected::<SignupDto>(json)[2], message, "{json}");
    }
}

#[test]
fn a_buffered_value_has_them_too() {
    #[derive(Debug, Deserialize)]
    struct Order {
        #[serde(flatten)]
        rest: Rest,
    }
    #[derive(Debug, Deserialize)]
    struct Rest {
        total: Option<u128>,
        payment: Option<PaymentDto>,
    }
    for (json, message) in [
        (r#"{"total":1}"#, "has a number that cannot be read here"),
        (r#"{"payment":{"kind":7}}"#, "invalid value: integer `7`, expected a string"),
    ] {
        assert_eq!(rejected::<Order>(json)[2], message, "{json}");
    }
}

#[tokio::test]
async fn a_frameworks_own_rejection_has_them_too() {
    for server in servers() {
        for (json, words) in MISFITS {
            let message = message_for(&server, json).await;
            assert!(message.contains(&format!(": {words} at line 1 ")), "{message} on {server:?}");
        }
    }
}

#[tokio::test]
async fn a_path_parameters_rejection_has_them_too() {
    let router = Router::new().route("/{rank}", get(async |_: Path<NonZeroU8>| ()));
    let actix = Server::actix_under(ErrorLayer::<FlatApi>::new(), |config| {
        config.route("/{rank}", web::to(async |_: web::Path<NonZeroU8>| ""));
    });
    for server in [Server::axum(router.layer(ErrorLayer::<FlatApi>::new())), actix] {
        for path in ["/0", "/x", "/256"] {
            let body = server.get(path).await.json();
            assert!(body["message"].as_str().unwrap().ends_with(" to 255"), "{body} on {server:?}");
        }
    }
}

/// Bodies of 1 MB, with how the message for each ends.
fn large_misfits() -> [(String, &'static str); 4] {
    let long = "é".repeat(500_000);
    [
        (json!({ "age": long }), "é\", expected a whole number from 0 to 255"),
        (json!({ "plan": long }), "é`, expected `Free` or `Paid`"),
        (json!({ &long: 1 }), "`payment`, `parent`"),
        (json!({ "scores": { &long: -1 } }), "`-1`, expected a whole number from 0 to 255"),
    ]
    .map(|(json, end)| (json.to_string(), end))
}

#[test]
fn an_issue_quotes_a_short_piece_of_a_large_value() {
    for (json, end) in large_misfits() {
        let issue = rejected::<SignupDto>(&json);
        assert!(issue.to_string().len() < 300, "{end}");
        assert!(issue[2].as_str().unwrap().ends_with(end), "{issue}");
    }
}

#[tokio::test]
async fn a_frameworks_own_rejection_quotes_a_short_piece_too() {
    for server in servers() {
        for (json, end) in large_misfits() {
            let message = message_for(&server, &json).await;
            assert!(message.len() < 500 && message.contains(end), "{message} on {server:?}");
        }
    }
}
