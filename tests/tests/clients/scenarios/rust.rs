//! The Rust client's part in a scenario.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Received, StopReason};
use api_error_catalog_middleware::client::{NoResponse, Outcome, RetryMiddleware, TokenRefresh};

use super::shop::Shop;
use super::table::{Order, Report};
use crate::loopback::client;

pub async fn call(order: Order) -> Report {
    let (mut retries, refreshes) =
        (RetryMiddleware::new(Shop::CATALOG), Arc::new(AtomicU32::new(0)));
    if order.adds_key {
        retries = retries.with_idempotency_keys();
    }
    if let Some(ms) = order.deadline_ms {
        retries = retries.with_deadline(Duration::from_millis(ms));
    }
    if let Some(token) = order.refresh {
        let count = refreshes.clone();
        retries = retries.with_token_refresh(TokenRefresh::bearer(move || {
            count.fetch_add(1, Relaxed);
            async move { if token == "fails" { Err("locked") } else { Ok(token.to_owned()) } }
        }));
    }
    let mut request = client(retries).request(order.method.parse().unwrap(), order.url);
    if let Some(key) = order.own_key {
        request = request.header("idempotency-key", key);
    }
    let result = request.body("one order").send().await;
    let (status, outcome) = match &result {
        Ok(response) => (response.status().as_u16(), Outcome::of(response).unwrap()),
        Err(error) => (0, NoResponse::of(error).unwrap().outcome()),
    };
    let failure = outcome.stop_reason().map(|_| outcome);
    Report {
        status,
        stop: outcome.stop_reason().map(in_snake_case),
        code: outcome.received().and_then(Received::code).map(str::to_owned),
        attempts: failure.map(Outcome::attempts),
        may_have_run: failure.map(Outcome::may_have_run),
        refreshes: refreshes.load(Relaxed),
        key: outcome.idempotency_key().map(|key| key.to_str().unwrap().to_owned()),
    }
}

/// As the modules spell it.
fn in_snake_case(reason: StopReason) -> String {
    let debug = format!("{reason:?}");
    let letters = debug.chars().take_while(char::is_ascii_alphabetic);
    let marked = letters.flat_map(|it| [it.is_uppercase().then_some('_'), Some(it)]).flatten();
    marked.skip(1).collect::<String>().to_lowercase()
}
