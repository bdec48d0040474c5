//! A client of the API in `examples/shop`, which shares the server's enum.
//!
//! `cargo run --example client --features reqwest` starts the API on a free port and calls it. To
//! call a running `server` example instead, add its URL: `-- http://127.0.0.1:3000`.

use std::error::Error;
use std::time::Duration;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::client::{Outcome, RetryMiddleware, TokenRefresh};
use reqwest::header::CONTENT_TYPE;
use reqwest::redirect;
use reqwest_middleware::{ClientBuilder, RequestBuilder};
use serde_json::json;
use shop::errors::ApiError;
use shop::orders::StockError;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let base = match std::env::args().nth(1) {
        Some(url) => url.trim_end_matches('/').to_owned(),
        None => start_server().await?,
    };

    let token = TokenRefresh::bearer(sign_in).starting_with("expired")?.only_for(base.parse()?);
    let retries = RetryMiddleware::new(ApiError::CATALOG)
        .with_token_refresh(token)
        .with_deadline(Duration::from_secs(20));
    let http = reqwest::Client::builder().redirect(redirect::Policy::none()).no_proxy().build()?;
    let client = ClientBuilder::new(http).with(retries).build();
    let get = |path| client.get(format!("{base}{path}"));
    let order = |sku, quantity| {
        let body = json!({ "items": [{ "sku": sku, "quantity": quantity }] }).to_string();
        client.post(format!("{base}/orders")).header(CONTENT_TYPE, "application/json").body(body)
    };

    show("An order, with a token that has expired", order("tea", 2)).await?;
    show("An order for too much", order("kettle", 9)).await?;
    show("An invalid order", order("cake", 0)).await?;
    show("An order that does not exist", get("/orders/999")).await?;
    show("The first order", get("/orders/1")).await?;
    show("A sixth request in one second", order("tea", 1)).await?;
    show("An invoice that the server fails to read", get("/orders/1/invoice")).await
}

async fn start_server() -> std::io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, shop::router()).into_future());
    Ok(url)
}

async fn sign_in() -> std::io::Result<String> {
    println!("  signing in");
    Ok(shop::auth::TOKEN.to_owned())
}

async fn show(title: &str, request: RequestBuilder) -> Result<(), Box<dyn Error>> {
    println!("{title}");
    let response = request.send().await?;
    let outcome = Outcome::of(&response).ok_or("the client has no RetryMiddleware")?;
    println!("  {outcome}");
    let Some(received) = outcome.received() else {
        println!("  {}: {}", response.status(), response.text().await?);
        return Ok(());
    };
    match received.typed() {
        Some(ApiError::Stock(StockError::OutOfStock { sku, available })) => {
            println!("  order {available} of {sku}")
        }
        Some(ApiError::OrderNotFound { id }) => println!("  there is no order {id}"),
        Some(ApiError::Validation(issues)) => issues.iter().for_each(|issue| println!("  {issue}")),
        _ => println!("  {received}"),
    }
    Ok(())
}
