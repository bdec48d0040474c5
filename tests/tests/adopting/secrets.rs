//! Without `expose`, no source and no `Display` of a server error is in a response.

use std::{fmt, io};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::{Router, body::Body, routing::get};
use http::{Request, StatusCode};
use tower::ServiceExt;

use crate::support::{on_the_wire, parts};

const SECRET: &str = "hunter2";

fn secret() -> io::Error {
    io::Error::other(SECRET)
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(axum, status = 400, message = display)]
enum Error {
    #[error("hunter2")]
    #[api_error(status = 500, fallback = "5xx", message = "Something broke.")]
    Internal,
    #[error("hunter2 {0}")]
    #[api_error(same_as = Internal)]
    Io(#[from] io::Error),
    #[error("hunter2 {0}")]
    #[api_error(transparent)]
    Nested(Hidden),
    #[error("hunter2 {source}")]
    Kind {
        #[api_error(kind)]
        kind: Hidden,
        source: io::Error,
    },
    #[error("hunter2 {source}")]
    #[api_error(status = 502)]
    Said {
        #[api_error(message)]
        text: MaybeText,
        source: io::Error,
    },
}

type MaybeText = Option<String>;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500, display = false)]
struct Hidden(#[api_error(source)] String);

impl fmt::Display for Hidden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(SECRET)
    }
}

#[derive(Debug, ApiErrorCatalog)]
struct Wrapper {
    #[api_error(kind)]
    kind: Error,
    #[api_error(source)]
    report: error_stack::Report<io::Error>,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::secrets::Error,
    crate::secrets::Hidden,
    crate::secrets::Wrapper
);

#[test]
fn no_shape_sends_the_secret() {
    let hidden = || Hidden(SECRET.into());
    let errors = [
        Error::Internal,
        Error::Io(secret()),
        Error::Nested(hidden()),
        Error::Kind { kind: hidden(), source: secret() },
        Error::Said { text: None, source: secret() },
    ];
    for error in errors {
        assert!(error.to_string().contains(SECRET));
        assert!(!on_the_wire(&error).contains(SECRET), "{error:?}");
        let wrapper = Wrapper { kind: error, report: error_stack::Report::new(secret()) };
        assert!(!on_the_wire(&wrapper).contains(SECRET), "{wrapper:?}");
        assert!(!wrapper.to_string().contains(SECRET));
    }
}

#[test]
fn no_doc_has_the_secret() {
    let catalog = Wrapper::CATALOG;
    for text in [
        catalog.markdown(),
        catalog.manifest().to_json(),
        catalog.openapi(),
        catalog.typescript(),
        catalog.python(),
    ] {
        assert!(text.contains("internal") && !text.contains(SECRET), "{text}");
    }
}

#[tokio::test]
async fn a_fallback_has_its_constant_message() {
    let handler = async || (StatusCode::INTERNAL_SERVER_ERROR, SECRET);
    let app = Router::new().route("/", get(handler)).layer(ErrorLayer::<Error>::new());
    let (_, _, body) = parts(app.oneshot(Request::new(Body::empty())).await.unwrap()).await;
    assert!(body.contains("Something broke.") && !body.contains(SECRET), "{body}");
}

#[test]
fn a_source_that_is_only_text_is_no_error_source() {
    let wrapper = Wrapper { kind: Error::Internal, report: error_stack::Report::new(secret()) };
    assert!(std::error::Error::source(&wrapper).is_none());
}
