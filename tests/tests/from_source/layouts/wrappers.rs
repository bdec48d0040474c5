use std::fmt::Debug;

use api_error_catalog::{ApiErrorCatalog, envelope};
use api_error_catalog_middleware::idempotency::*;
use api_error_catalog_tests::recipes;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat, docs_url = "https://example.com/errors#{code}")]
pub enum Kind {
    #[api_error(status = 404)]
    Missing,
}

#[derive(Debug, ApiErrorCatalog)]
pub struct Timed {
    #[api_error(kind)]
    kind: Kind,
    #[api_error(detail)]
    took_ms: u64,
    #[api_error(source)]
    cause: Option<anyhow::Error>,
}

#[derive(Debug, ApiErrorCatalog)]
pub struct Traced<'a, K, T: Debug, const N: usize = { 1 + 1 }>(
    #[api_error(kind)] K,
    #[api_error(detail = "trace")] &'a str,
    #[api_error(detail = "values")] Vec<T>,
)
where
    fn(K) -> T: Sized;

#[derive(Debug, ApiErrorCatalog)]
pub enum Both {
    #[api_error(transparent)]
    First(Traced<'static, Timed, u8>),
    #[api_error(transparent)]
    Second(Traced<'static, super::Error, String, 3>),
}

#[derive(Debug, ApiErrorCatalog)]
pub enum Foreign {
    #[api_error(transparent)]
    ByGlob(IdempotencyError),
    #[api_error(transparent)]
    ByPath(recipes::stripe::ApiError),
}
