//! Every kind of generated code, for crates with strict lints and another path to the runtime.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use crate::runtime::{ApiErrorCatalog, Issues};

crate::runtime::envelope! {
    pub struct Shape {
        "code": code, "message": message, "id"?: request_id, "big": 100_000,
        "list"?: issues { "at": path, "constant": 1 }, ..first_issue { "first": true },
        ..messages_by_field("all"), ..details
    }
}

/// An enum with every key.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(crate = crate::runtime, envelope = Shape, retired("old"), tags(a = "b"))]
#[api_error(docs_url = "/{code}", backoff(cap_ms = 1_000_000))]
pub enum ApiError<'a, T> {
    /// Placeholders and details.
    #[api_error(status = 400, message = "{name} {value:?} {amount:.2} {file} {amount:e}")]
    Bad {
        /// Borrowed.
        #[api_error(detail)]
        name: &'a str,
        /// Generic.
        #[api_error(detail)]
        value: Option<T>,
        /// With a format spec.
        amount: f64,
        /// Not `Display`.
        file: PathBuf,
    },
    /// The same arm as the next.
    #[api_error(status = 422, retry = after_fix)]
    Invalid(#[api_error(issues)] Issues),
    /// The same arm as the one before.
    #[api_error(status = 422, code = 1_000_000, title = "T", user_message = "U", no_effect)]
    AlsoInvalid(#[api_error(issues)] Issues),
    /// Headers.
    #[api_error(status = 429, headers("A" = "b"), retry_after = 100_000)]
    Limited(#[api_error(retry_after)] Duration, #[api_error(header = "Quota")] u8),
    /// A source.
    #[api_error(status = 500, fallback = "5xx")]
    Internal(#[api_error(source)] Option<fmt::Error>),
    /// Computed values, and a placeholder that is probed for a leak.
    #[api_error(status = 502, message = "{1}")]
    Upstream(
        #[api_error(status(with = |_| 503), retry_after(with = str::len), message(with = str::trim))]
        #[api_error(detail(name = "size", with = str::len), header(name = "A", with = |it| it))]
        String,
        PathBuf,
    ),
    /// An alias.
    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] std::io::Error),
    /// A nested catalog.
    #[api_error(transparent)]
    Own(#[api_error(from)] Box<OwnDisplay>),
}

/// An enum whose `Display` is the user's.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(crate = crate::runtime, display = false)]
pub enum OwnDisplay {
    /// The only variant without a message.
    #[api_error(status = 404)]
    Missing,
    /// The only variant with one.
    #[api_error(status = 410, message = "{0}")]
    Gone(u8),
    /// A nested catalog without variants.
    #[api_error(transparent)]
    Never(Never),
}

/// An enum without variants.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(crate = crate::runtime)]
pub enum Never {}

/// A struct around a kind, with every role beside it.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(crate = crate::runtime, log = warn, message = "Outer {text:?}")]
pub struct Around {
    #[api_error(kind)]
    kind: std::sync::Arc<OwnDisplay>,
    #[api_error(message, detail, example = "text")]
    text: Option<String>,
    #[api_error(status)]
    status: Option<u16>,
    #[api_error(retry_after)]
    until: std::time::SystemTime,
    #[api_error(source)]
    cause: Option<String>,
}

#[test]
fn the_catalog_renders() {
    let error = ApiError::Bad { name: "n", value: Some(1), amount: 0.5, file: "f".into() };
    assert_eq!(
        error.to_json(),
        r#"{"code":"bad","message":"n Some(1) 0.50 f 5e-1","big":100000,"name":"n","value":1}"#,
    );
}
