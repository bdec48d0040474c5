//! The whole pages of the five reference APIs.

use api_error_catalog::page::{Page, Section};
use api_error_catalog::{ApiErrorCatalog, Issues, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use api_error_catalog_tests::apis::flagged::{self, FlaggedError};
use api_error_catalog_tests::apis::flat::FlatError;
use api_error_catalog_tests::apis::minimal::MinimalError;
use api_error_catalog_tests::apis::nested::NestedError;
use api_error_catalog_tests::apis::tagged::TaggedError;
use http::HeaderName;
use ulid::Ulid;

const TROUBLESHOOTING: &str = "\
| You see | Try |
|---|---|
| [`unauthenticated`](#unauthenticated) with a token that worked before | Get a fresh token, and send the request *once* more. |
| [`forbidden`](#forbidden) | Ask for a token with the scope that the message names. |
| [`not_found`](#not_found) for something that exists | Check that the token is for the account that owns it. |
| [`idempotency_mismatch`](#idempotency_mismatch) | Make a new key whenever the body changes. |
| [`gone`](#gone) | Move to the endpoint in the `Link` header. |
| [`rate_limited`](#rate_limited) again and again | Wait for `Retry-After`, and back off further each time. |
| [`internal`](#internal) after a write | Repeat it with the same `Idempotency-Key`; without one, first check whether it happened. |

If none of these helps, send us the `requestId`.";

/// Each API answers for its idempotency layer with codes of its own.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum KeyedFlat {
    #[api_error(transparent)]
    Api(FlatError),
}

impl From<IdempotencyError> for KeyedFlat {
    fn from(error: IdempotencyError) -> Self {
        Self::Api(match error {
            IdempotencyError::Conflict => FlatError::IdempotencyMismatch,
            IdempotencyError::InProgress | IdempotencyError::ResponseNotKept { .. } => {
                FlatError::Conflict
            }
            IdempotencyError::Unavailable => FlatError::Internal,
            _ => FlatError::Validation(Issues::new()),
        })
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Tagged)]
enum KeyedTagged {
    #[api_error(transparent)]
    Api(TaggedError),
}

api_error_catalog_tests::same_from_source!(
    "tests/contracts/main.rs",
    crate::page::reference_apis::KeyedFlat,
    crate::page::reference_apis::KeyedTagged
);

impl From<IdempotencyError> for KeyedTagged {
    fn from(error: IdempotencyError) -> Self {
        Self::Api(match error {
            IdempotencyError::InvalidKey(_) => TaggedError::InvalidIdempotencyKey,
            IdempotencyError::Conflict => TaggedError::IdempotencyKeyConflict,
            IdempotencyError::InProgress => TaggedError::IdempotencyKeyInProgress,
            IdempotencyError::ResponseNotKept { .. } => TaggedError::Conflict,
            IdempotencyError::Unavailable => TaggedError::ServerError,
            _ => TaggedError::ValidationError(Issues::new()),
        })
    }
}

fn flat() -> Page<'static> {
    let ids = ErrorLayer::<FlatError>::new()
        .trust_client_id(false)
        .request_id_generator(|| format!("req_{}", Ulid::generate()));
    let keys = IdempotencyLayer::<KeyedFlat>::new(MemoryStore::new(), |_| None).key_length(8..=128);
    FlatError::CATALOG
        .page()
        .example_request_id("req_01JB7Q4Z8M2V6X9T3K5N0R1C4D")
        .section(ids.page_section().append("An id is `req_` and a ULID."))
        .section(keys.page_section().append("A caller is one token."))
        .section(Section::new("Troubleshooting", TROUBLESHOOTING))
}

fn tagged() -> Page<'static> {
    let ids = ErrorLayer::<TaggedError>::new().page_section();
    let keys = IdempotencyLayer::<KeyedTagged>::new(MemoryStore::new(), |_| None);
    let success = "A success never has a top-level `status` or `message`.";
    TaggedError::CATALOG
        .page()
        .group_by_tag("area")
        .section(ids.append("An id may be base64, with `=`."))
        .section(keys.page_section())
        .section(Section::new("Telling an error from a success", success))
}

fn minimal() -> Page<'static> {
    let no_body = "Be ready for an error with no body at all, such as a 413 from a proxy. Then go \
                   [by the status](#when-to-retry). A success is the bare resource, in no envelope.";
    MinimalError::CATALOG
        .page()
        .section(ErrorLayer::<MinimalError>::new().trust_client_id(false).page_section())
        .section(Section::new("Errors without a body", no_body))
}

fn flagged() -> Page<'static> {
    let header = HeaderName::from_static("x-trace-id");
    let ids = ErrorLayer::<FlaggedError>::new().request_id_header(header).page_section();
    let clients = "A success has the same envelope, with `\"success\": true` and `data`. Branch on \
                   `code`, and have a default message for a code that you do not know. Never \
                   retry a 401. The message of a `VALIDATION_ERROR` lists the invalid fields' \
                   names, joined by a comma and a space.";
    FlaggedError::CATALOG
        .page()
        .retry_policy(flagged::POLICY)
        .section(ids.append("The log has the names of invalid fields, and never what you sent."))
        .section(Section::new("In a client", clients))
}

fn nested() -> Page<'static> {
    let graphql = "A GraphQL response is never in this envelope. It keeps GraphQL's own `errors` \
                   list, with `message`, `path` and `extensions`, and has `X-Request-Id` too.";
    NestedError::CATALOG
        .page()
        .section(ErrorLayer::<NestedError>::new().page_section())
        .section(Section::new("GraphQL", graphql))
}

pub fn pages() -> [(&'static str, Page<'static>); 5] {
    [
        ("flat", flat()),
        ("tagged", tagged()),
        ("minimal", minimal()),
        ("flagged", flagged()),
        ("nested", nested()),
    ]
}

#[test]
fn each_apis_page() {
    for (name, page) in pages() {
        insta::assert_snapshot!(name, page.to_string());
    }
}
