//! Decoding responses, and the retrying client.

mod browser;
mod class_fallbacks;
mod credentials;
mod drawn;
mod forms;
mod limits;
mod loopback;
mod memory;
mod opaque;
mod outcomes;
mod received;
mod reference_apis;
mod retry_after;
mod retrying;
mod round_trip;
mod scenarios;
mod typed;

use api_error_catalog::{ApiErrorCatalog, Received};
use bytes::Bytes;
use http::Response;

fn response(status: u16, headers: &[(&str, &str)], body: impl AsRef<[u8]>) -> Response<Bytes> {
    let head = Response::builder().status(status);
    let head =
        headers.iter().fold(head, |head, &(name, value)| head.header(name, value.as_bytes()));
    head.body(Bytes::copy_from_slice(body.as_ref())).unwrap()
}

fn read<E: ApiErrorCatalog>(status: u16, body: impl AsRef<[u8]>) -> Received {
    Received::new(E::CATALOG, &response(status, &[], body))
}

fn sent<E: ApiErrorCatalog>(error: &E) -> Received {
    Received::new(E::CATALOG, &error.to_response())
}
