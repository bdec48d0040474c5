//! The reference APIs' own codes for the layer's errors.

use api_error_catalog::{ApiErrorCatalog, Retry, envelope};
use api_error_catalog_middleware::idempotency::{IdempotencyError, IdempotencyLayer, MemoryStore};
use api_error_catalog_tests::apis::flat::FlatError;
use api_error_catalog_tests::apis::tagged::TaggedError;

use crate::support::{Shop, ShopError, caller, send};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Tagged)]
enum Tagged {
    #[api_error(transparent)]
    Api(TaggedError),
}

impl From<IdempotencyError> for Tagged {
    fn from(error: IdempotencyError) -> Self {
        Self::Api(match error {
            IdempotencyError::InvalidKey(_) => TaggedError::InvalidIdempotencyKey,
            IdempotencyError::Conflict => TaggedError::IdempotencyKeyConflict,
            IdempotencyError::InProgress => TaggedError::IdempotencyKeyInProgress,
            _ => TaggedError::ServerError,
        })
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum Flat {
    #[api_error(transparent)]
    Api(FlatError),
    #[api_error(transparent)]
    Idempotency(IdempotencyError),
}

impl From<IdempotencyError> for Flat {
    fn from(error: IdempotencyError) -> Self {
        match error {
            IdempotencyError::Conflict => Self::Api(FlatError::IdempotencyMismatch),
            other => Self::Idempotency(other),
        }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem)]
enum Draft {
    #[api_error(status = 422)]
    Reused(#[api_error(from)] IdempotencyError),
}

api_error_catalog_tests::same_from_source!(
    "tests/idempotency/main.rs",
    crate::own_codes::Tagged,
    crate::own_codes::Flat,
    crate::own_codes::Draft
);

fn layer<E: ApiErrorCatalog + From<IdempotencyError>>() -> IdempotencyLayer<E> {
    IdempotencyLayer::new(MemoryStore::new(), caller)
}

#[tokio::test]
async fn the_tagged_api_has_its_three_codes_and_keeps_retry_after() {
    let shop = Shop::new();
    let server = shop.open(layer::<Tagged>()).await;
    tokio::spawn(server.post("/slow", "k").send());
    shop.has_begun(1).await;
    for (request, status, code, wait) in [
        (server.post("/slow", ""), 400, "invalid_idempotency_key", None),
        (server.post("/orders", "k"), 409, "idempotency_key_conflict", None),
        (server.post("/slow", "k"), 409, "idempotency_key_in_progress", Some("1")),
    ] {
        let answer = send(request).await;
        assert_eq!((answer.status, answer.member("code")), (status, code.into()));
        assert_eq!(answer.member("status"), "error");
        assert_eq!(answer.headers.get("retry-after").map(|value| value.to_str().unwrap()), wait);
    }
}

#[tokio::test]
async fn a_conflict_can_have_any_code_and_status() {
    let (flat, draft) =
        (Shop::new().open(layer::<Flat>()).await, Shop::new().open(layer::<Draft>()).await);
    for server in [&flat, &draft] {
        send(server.post("/orders", "12345678")).await;
    }
    send(flat.post("/orders", "12345678").body("x"))
        .await
        .assert_error(409, "idempotency_mismatch");
    assert_eq!(send(draft.post("/orders", "12345678").body("x")).await.status, 422);
}

#[test]
fn the_layers_codes_join_the_users_docs() {
    let class = |code| ShopError::CATALOG.find(code).unwrap().retry();
    assert_eq!(class("idempotency_key_conflict"), Retry::Never);
    assert_eq!(class("idempotency_key_in_progress"), Retry::AfterDelay);
    assert_eq!(class("idempotency_unavailable"), Retry::AfterDelay);
    insta::assert_snapshot!("table", IdempotencyError::CATALOG.markdown_table());
}
