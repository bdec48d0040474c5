//! An endpoint that can fail after its response has begun.

use std::convert::Infallible;

use api_error_catalog_middleware::Reporter;
use axum::extract::{Path, State};
use axum::response::sse::{Event, Sse};
use futures_util::{Stream, StreamExt, stream};

use crate::errors::{ApiError, FindError};
use crate::storage::Storage;

/// Sends an order's receipt as server-sent events: one for each item, and then the invoice.
///
/// An unknown order is an ordinary 404. Reading the invoice fails later, when the status is gone,
/// so that error becomes the last event.
pub async fn receipt(
    State(storage): State<Storage>,
    Path(id): Path<u64>,
) -> Result<Sse<impl Stream<Item = Result<Event, Infallible>>>, FindError> {
    let order =
        storage.tables()?.orders.get(&id).cloned().ok_or(FindError::OrderNotFound { id })?;

    let items = stream::iter(order.items.clone()).map(|item| {
        Ok(Event::default().event("item").data(format!("{} {}", item.quantity, item.sku)))
    });
    let invoice = stream::once(async move {
        Ok::<_, ApiError>(Event::default().event("invoice").data(storage.invoice(&order)?))
    });

    Ok(Sse::new(Reporter::current().stream(items.chain(invoice), |error| {
        Ok(Event::default().event("error").data(error.to_json()))
    })))
}
