//! The handlers for orders, and the errors of their rules.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use axum::Json;
use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::errors::{CloseError, CreateError, FindError};
use crate::storage::{Product, Storage, Tables};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode, status = 409)]
pub enum StockError {
    /// An order asks for more of an item than there is.
    #[api_error(message = "Only {available} of {sku} are left.", retry = after_fix)]
    OutOfStock {
        /// The first item that is short.
        #[api_error(detail, example = "kettle")]
        sku: String,
        /// How many of it can be ordered.
        #[api_error(detail, example = 3)]
        available: u32,
    },

    /// An order has an item that the shop has stopped selling.
    #[api_error(message = "We no longer sell {sku}.")]
    Discontinued {
        /// The first such item.
        #[api_error(detail, example = "samovar")]
        sku: String,
    },
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(decode, status = 409, prefix = "order_")]
pub enum ClosedError {
    /// The order has been shipped, so it cannot be changed.
    #[api_error(message = "The order has already been shipped.")]
    Shipped,

    /// The order has been cancelled, so it cannot be changed.
    #[api_error(message = "The order has already been cancelled.")]
    Cancelled,
}

#[derive(Debug, Deserialize, ToSchema)]
pub struct NewOrder {
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Order {
    pub id: u64,
    pub status: Status,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Item {
    pub sku: String,
    pub quantity: u32,
}

#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Open,
    Shipped,
    Cancelled,
}

/// Places an order.
#[utoipa::path(
    post,
    path = "/orders",
    request_body = NewOrder,
    responses((status = 201, description = "The order, with its id.", body = Order), CreateError),
)]
pub async fn create(
    State(storage): State<Storage>,
    body: Result<Json<NewOrder>, JsonRejection>,
) -> Result<(StatusCode, Json<Order>), CreateError> {
    let Json(NewOrder { items }) = body?;
    let mut tables = storage.tables()?;
    validate(&items, &tables)?;
    take_from_stock(&items, &mut tables)?;

    let order = Order { id: tables.orders.len() as u64 + 1, status: Status::Open, items };
    tables.orders.insert(order.id, order.clone());
    Ok((StatusCode::CREATED, Json(order)))
}

fn validate(items: &[Item], tables: &Tables) -> Result<(), Issues> {
    let mut issues = Issues::new();
    if items.is_empty() {
        issues.push(Issue::new("must not be empty").key("items"));
    }
    for (index, item) in items.iter().enumerate() {
        let issue = |message| Issue::new(message).key("items").index(index);
        if !tables.products.contains_key(&item.sku) {
            issues.push(issue("is not sold here").key("sku"));
        }
        if item.quantity == 0 {
            issues.push(issue("must be at least 1").key("quantity"));
        }
    }
    issues.into_result()
}

/// Takes all of the items, or none.
fn take_from_stock(items: &[Item], tables: &mut Tables) -> Result<(), StockError> {
    let mut products = tables.products.clone();
    for Item { sku, quantity } in items.iter().cloned() {
        match products.get_mut(&sku) {
            Some(Product::InStock(available)) if *available >= quantity => *available -= quantity,
            Some(&mut Product::InStock(available)) => {
                return Err(StockError::OutOfStock { sku, available });
            }
            Some(Product::Discontinued) | None => return Err(StockError::Discontinued { sku }),
        }
    }
    tables.products = products;
    Ok(())
}

/// Reads an order.
#[utoipa::path(
    get,
    path = "/orders/{id}",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The order.", body = Order), FindError),
)]
pub async fn find(
    State(storage): State<Storage>,
    Path(id): Path<u64>,
) -> Result<Json<Order>, FindError> {
    Ok(Json(load(&storage, id)?))
}

/// Reads an order's invoice.
#[utoipa::path(
    get,
    path = "/orders/{id}/invoice",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The invoice.", body = String), FindError),
)]
pub async fn invoice(
    State(storage): State<Storage>,
    Path(id): Path<u64>,
) -> Result<String, FindError> {
    Ok(storage.invoice(&load(&storage, id)?)?)
}

fn load(storage: &Storage, id: u64) -> Result<Order, FindError> {
    storage.tables()?.orders.get(&id).cloned().ok_or(FindError::OrderNotFound { id })
}

/// Ships an open order.
#[utoipa::path(
    post,
    path = "/orders/{id}/ship",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The shipped order.", body = Order), CloseError),
)]
pub async fn ship(
    State(storage): State<Storage>,
    Path(id): Path<u64>,
) -> Result<Json<Order>, CloseError> {
    Ok(Json(close(&storage, id, Status::Shipped)?))
}

/// Cancels an open order.
#[utoipa::path(
    post,
    path = "/orders/{id}/cancel",
    params(("id" = u64, Path)),
    responses((status = 200, description = "The cancelled order.", body = Order), CloseError),
)]
pub async fn cancel(
    State(storage): State<Storage>,
    Path(id): Path<u64>,
) -> Result<Json<Order>, CloseError> {
    Ok(Json(close(&storage, id, Status::Cancelled)?))
}

fn close(storage: &Storage, id: u64, status: Status) -> Result<Order, CloseError> {
    let mut tables = storage.tables()?;
    let order = tables.orders.get_mut(&id).ok_or(CloseError::OrderNotFound { id })?;
    match order.status {
        Status::Open => order.status = status,
        Status::Shipped => return Err(ClosedError::Shipped.into()),
        Status::Cancelled => return Err(ClosedError::Cancelled.into()),
    }
    Ok(order.clone())
}
