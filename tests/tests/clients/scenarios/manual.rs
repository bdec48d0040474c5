//! The examples of `docs/client-modules.md`, for the type checkers.

#![expect(dead_code, reason = "only its catalog is used")]

use api_error_catalog::{ApiErrorCatalog, envelope};

#[derive(Debug, serde::Serialize, schemars::JsonSchema)]
pub struct Money {
    cents: u64,
}

#[derive(Debug, ApiErrorCatalog)]
pub enum Manual {
    #[api_error(status = 402)]
    TooDear(#[api_error(detail = "price")] Money),
    #[api_error(status = 404, user_message = "We could not find order {id}.")]
    OrderNotFound(#[api_error(detail = "id")] u64),
}

envelope! {
    #[header("x-error-code" = code)]
    pub struct WithHeader {
        "message": message,
        "errors"?: { ..messages_by_field("all") },
        "issues"?: issues { "message": message },
    }
}

/// Its envelope has the header that the manual's CORS example exposes.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = WithHeader)]
pub enum CodeInHeader {
    #[api_error(status = 503)]
    Busy,
}

/// The text of each block in this language.
pub fn examples(language: &str) -> Vec<&'static str> {
    let blocks = include_str!("../../../../docs/client-modules.md").split("```");
    let examples: Vec<_> =
        blocks.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect();
    assert!(!examples.is_empty(), "the page has no example in {language}");
    examples
}
