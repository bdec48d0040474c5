//! A small shop API. Start it with `cargo run -p shop [address]`, then try:
//!
//! ```text
//! curl -i localhost:3000/nowhere
//! curl -i localhost:3000/orders/7
//! curl -i localhost:3000/orders/7 -H 'authorization: Bearer demo'
//! curl -i localhost:3000/orders -H 'authorization: Bearer demo' --json '{"items":[{"sku":"tea"}]}'
//! curl -i localhost:3000/orders -H 'authorization: Bearer demo' --json '{"items":[{"sku":"tea","quantity":2}]}'
//! curl -i localhost:3000/orders/1/invoice -H 'authorization: Bearer demo'
//! curl -i localhost:3000/orders/1/receipt -H 'authorization: Bearer demo' -H 'accept-language: fr'
//! ```
//!
//! Its page of errors is at `/errors`, and its OpenAPI document at `/openapi.json`.

pub mod auth;
pub mod errors;
pub mod french;
pub mod orders;
pub mod storage;
pub mod streaming;

use api_error_catalog_middleware::ErrorLayer;
use axum::response::Html;
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use tokio::net::TcpListener;
use utoipa::OpenApi;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};

use crate::auth::RateLimit;
use crate::errors::ApiError;
use crate::storage::Storage;

/// `build.rs` writes this page.
const ERRORS_PAGE: &str = include_str!(concat!(env!("OUT_DIR"), "/errors.html"));

/// Serves the API at the address in the program's first argument.
pub async fn run() -> std::io::Result<()> {
    tracing_subscriber::fmt::init();
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!("listening on http://{}", listener.local_addr()?);
    axum::serve(listener, router()).await
}

pub fn router() -> Router {
    Router::new()
        .route("/orders", post(orders::create))
        .route("/orders/{id}", get(orders::find))
        .route("/orders/{id}/cancel", post(orders::cancel))
        .route("/orders/{id}/ship", post(orders::ship))
        .route("/orders/{id}/invoice", get(orders::invoice))
        .route("/orders/{id}/receipt", get(streaming::receipt))
        .route_layer(middleware::from_fn_with_state(RateLimit::new(), auth::admit))
        .route("/errors", get(Html(ERRORS_PAGE)))
        .route("/openapi.json", get(Json(openapi())))
        // The error layer comes last, so that it covers every route and the auth layer.
        .layer(ErrorLayer::<ApiError>::new().translate(["en", "fr"], french::translate))
        .with_state(Storage::with_demo_stock())
}

fn openapi() -> utoipa::openapi::OpenApi {
    #[derive(OpenApi)]
    #[openapi(
        info(title = "Shop", version = "1"),
        paths(orders::create, orders::find, orders::cancel, orders::ship, orders::invoice),
        security(("token" = [])),
    )]
    struct Api;

    let mut document = Api::openapi();
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("token", bearer);
    document
}
