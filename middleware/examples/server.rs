//! A small orders API. Start it with `cargo run --example server [address]`, then try:
//!
//! ```text
//! curl -i localhost:3000/nowhere
//! curl -i localhost:3000/orders/7
//! curl -i localhost:3000/orders/7 -H 'authorization: Bearer demo'
//! curl -i localhost:3000/orders -H 'authorization: Bearer demo' --json '{"items":[{"sku":"tea"}]}'
//! curl -i localhost:3000/orders -H 'authorization: Bearer demo' --json '{"items":[{"sku":"tea","quantity":2}]}'
//! curl -i localhost:3000/orders/1/invoice -H 'authorization: Bearer demo'
//! ```
//!
//! Its OpenAPI document is at `/openapi.json`, and its page of errors at `/errors`.

mod orders {
    pub mod api;
    pub mod errors;
}

use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> std::io::Result<()> {
    tracing_subscriber::fmt::init();
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!("listening on http://{}", listener.local_addr()?);
    axum::serve(listener, orders::api::router()).await
}
