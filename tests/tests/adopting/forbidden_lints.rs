//! Generated code builds under each `forbid` that the user's own code passes. The adapters are tried
//! here, and the rest in `ui-tests/crates`.

#![forbid(unused, deprecated, irrefutable_let_patterns, unexpected_cfgs, clippy::all)]

use api_error_catalog::export::Subset;
use api_error_catalog::{ApiErrorCatalog, from_source, subset};
use axum::response::IntoResponse;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix, status = 404, sets(Find(Missing)))]
enum Error {
    #[cfg(test)]
    Missing,
}

subset! {
    struct Picked: Error { Missing }
}

#[test]
fn each_adapter_builds() {
    assert_eq!(Find::Missing.into_response().status(), 404);
    assert_eq!(actix_web::ResponseError::status_code(&Error::Missing).as_u16(), 404);
    let read = from_source!("tests/adopting/main.rs", forbidden_lints::Error);
    assert!(Picked::entries().eq(read.entries()));
}
