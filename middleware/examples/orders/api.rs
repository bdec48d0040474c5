//! The routes of the orders API, over a shop that lives in memory.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use api_error_catalog::{Issue, Issues};
use api_error_catalog_middleware::ErrorLayer;
use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::{Deserialize, Serialize};
use ulid::Ulid;

use super::errors::ApiError;

/// The one bearer token that the API accepts.
pub const TOKEN: &str = "demo";
const REQUESTS_PER_WINDOW: u32 = 5;
const WINDOW: Duration = Duration::from_secs(1);

pub fn router() -> Router {
    let shop = Shared::new();
    let errors =
        ErrorLayer::<ApiError>::new().request_id_generator(|| format!("req_{}", Ulid::generate()));
    Router::new()
        .route("/orders", post(create_order))
        .route("/orders/{id}", get(order))
        .route("/orders/{id}/invoice", get(invoice))
        .route_layer(middleware::map_request_with_state(shop.clone(), admit))
        .layer(errors)
        .with_state(shop)
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Order {
    #[serde(default)]
    pub id: u64,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Item {
    pub sku: String,
    pub quantity: u32,
}

struct Shop {
    stock: HashMap<String, u32>,
    orders: HashMap<u64, Order>,
    window_start: Instant,
    requests_in_window: u32,
}

#[derive(Clone)]
struct Shared(Arc<Mutex<Shop>>);

impl Shared {
    fn new() -> Self {
        Self(Arc::new(Mutex::new(Shop {
            stock: HashMap::from([("tea".to_owned(), 100), ("kettle".to_owned(), 3)]),
            orders: HashMap::new(),
            window_start: Instant::now(),
            requests_in_window: 0,
        })))
    }

    fn lock(&self) -> MutexGuard<'_, Shop> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

async fn admit(State(shop): State<Shared>, request: Request) -> Result<Request, ApiError> {
    let credentials = request.headers().get(header::AUTHORIZATION);
    let token = credentials.and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
    if token != Some(TOKEN) {
        return Err(ApiError::Unauthenticated);
    }
    let mut shop = shop.lock();
    if shop.window_start.elapsed() >= WINDOW {
        (shop.window_start, shop.requests_in_window) = (Instant::now(), 0);
    }
    if shop.requests_in_window == REQUESTS_PER_WINDOW {
        return Err(ApiError::RateLimited(WINDOW.saturating_sub(shop.window_start.elapsed())));
    }
    shop.requests_in_window += 1;
    Ok(request)
}

async fn create_order(
    State(shop): State<Shared>,
    body: Result<Json<Order>, JsonRejection>,
) -> Result<(StatusCode, Json<Order>), ApiError> {
    let Json(mut order) = body?;
    let mut shop = shop.lock();
    validate(&order, &shop)?;

    let mut stock = shop.stock.clone();
    for Item { sku, quantity } in &order.items {
        let left = stock.entry(sku.clone()).or_default();
        let out_of_stock = || ApiError::OutOfStock { sku: sku.clone(), available: *left };
        *left = left.checked_sub(*quantity).ok_or_else(out_of_stock)?;
    }
    shop.stock = stock;
    order.id = shop.orders.len() as u64 + 1;
    shop.orders.insert(order.id, order.clone());
    Ok((StatusCode::CREATED, Json(order)))
}

fn validate(order: &Order, shop: &Shop) -> Result<(), Issues> {
    let mut issues = Issues::new();
    if order.items.is_empty() {
        issues.push(Issue::new("must not be empty").key("items"));
    }
    for (index, item) in order.items.iter().enumerate() {
        let issue = |message| Issue::new(message).key("items").index(index);
        if !shop.stock.contains_key(&item.sku) {
            issues.push(issue("is not sold here").key("sku"));
        }
        if item.quantity == 0 {
            issues.push(issue("must be at least 1").key("quantity"));
        }
    }
    issues.into_result()
}

async fn order(State(shop): State<Shared>, Path(id): Path<u64>) -> Result<Json<Order>, ApiError> {
    let order = shop.lock().orders.get(&id).cloned();
    order.map(Json).ok_or(ApiError::OrderNotFound { id })
}

/// Nothing writes these files, so the client gets `internal` and the log gets the reason.
async fn invoice(State(shop): State<Shared>, Path(id): Path<u64>) -> Result<String, ApiError> {
    if !shop.lock().orders.contains_key(&id) {
        return Err(ApiError::OrderNotFound { id });
    }
    Ok(std::fs::read_to_string(format!("invoices/{id}.txt"))?)
}
