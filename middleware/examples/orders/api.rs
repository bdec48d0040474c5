//! The routes of the orders API, over a shop that lives in memory.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use api_error_catalog_middleware::ErrorLayer;
use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::Html;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::{Deserialize, Serialize};
use ulid::Ulid;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::{OpenApi, ToSchema};

use super::errors::{AdmitError, ApiError, CreateError, FindError, InvoiceError};

/// The one bearer token that the API accepts.
pub const TOKEN: &str = "demo";
const REQUESTS_PER_WINDOW: u32 = 5;
const WINDOW: Duration = Duration::from_secs(1);

pub fn router() -> Router {
    let errors =
        ErrorLayer::<ApiError>::new().request_id_generator(|| format!("req_{}", Ulid::generate()));
    let page = ApiError::CATALOG.page().title("Errors of the orders API");
    Router::new()
        .route("/orders", post(create_order))
        .route("/orders/{id}", get(order))
        .route("/orders/{id}/invoice", get(invoice))
        .route("/openapi.json", get(Json(document())))
        .route("/errors", get(Html(page.section(errors.page_section()).to_html())))
        .layer(errors)
        .with_state(Shared::new())
}

fn document() -> utoipa::openapi::OpenApi {
    #[derive(OpenApi)]
    #[openapi(
        info(title = "Orders", version = "1", description = "A small shop."),
        paths(create_order, order, invoice),
        security(("token" = [])),
    )]
    struct Api;

    let mut document = Api::openapi();
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("token", bearer);
    document
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Order {
    #[serde(default)]
    pub id: u64,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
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

    /// Gives the shop to a caller who has the token and is within the limit.
    fn admit(&self, headers: &HeaderMap) -> Result<MutexGuard<'_, Shop>, AdmitError> {
        let credentials = headers.get(header::AUTHORIZATION);
        let token = credentials.and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
        if token != Some(TOKEN) {
            return Err(AdmitError::Unauthenticated);
        }
        let mut shop = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if shop.window_start.elapsed() >= WINDOW {
            (shop.window_start, shop.requests_in_window) = (Instant::now(), 0);
        }
        if shop.requests_in_window == REQUESTS_PER_WINDOW {
            return Err(AdmitError::RateLimited(
                WINDOW.saturating_sub(shop.window_start.elapsed()),
            ));
        }
        shop.requests_in_window += 1;
        Ok(shop)
    }

    fn find(&self, headers: &HeaderMap, id: u64) -> Result<Order, FindError> {
        self.admit(headers)?.orders.get(&id).cloned().ok_or(FindError::OrderNotFound { id })
    }
}

/// Places an order.
#[utoipa::path(
    post,
    path = "/orders",
    request_body = Order,
    responses((status = 201, description = "The order, with its id.", body = Order), CreateError),
)]
async fn create_order(
    State(shop): State<Shared>,
    headers: HeaderMap,
    body: Result<Json<Order>, JsonRejection>,
) -> Result<(StatusCode, Json<Order>), CreateError> {
    let mut shop = shop.admit(&headers)?;
    let Json(mut order) = body?;
    validate(&order, &shop)?;

    let mut stock = shop.stock.clone();
    for Item { sku, quantity } in &order.items {
        let left = stock.entry(sku.clone()).or_default();
        let out_of_stock = || CreateError::OutOfStock { sku: sku.clone(), available: *left };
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

/// Reads an order.
#[utoipa::path(
    get,
    path = "/orders/{id}",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The order.", body = Order), FindError),
)]
async fn order(
    State(shop): State<Shared>,
    headers: HeaderMap,
    Path(id): Path<u64>,
) -> Result<Json<Order>, FindError> {
    shop.find(&headers, id).map(Json)
}

/// Reads an order's invoice.
#[utoipa::path(
    get,
    path = "/orders/{id}/invoice",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The invoice.", body = String), InvoiceError),
)]
async fn invoice(
    State(shop): State<Shared>,
    headers: HeaderMap,
    Path(id): Path<u64>,
) -> Result<String, InvoiceError> {
    let order = shop.find(&headers, id)?;
    // Nothing writes these files, so the client gets `internal` and the log gets the reason.
    Ok(std::fs::read_to_string(format!("invoices/{}.txt", order.id))?)
}
