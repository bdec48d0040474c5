//! The sections that the layers write.

use std::time::Duration;

use api_error_catalog::page::Section;
use api_error_catalog::{ApiErrorCatalog, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, KeyFault, MemoryStore, PostgresStore,
};
use http::{HeaderName, Method};

use super::reading::{Reading, assert_says};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Flat)]
enum ApiError {
    #[api_error(status = 422, code = "key|reused")]
    KeyReused,
    #[api_error(status = 428)]
    KeyRequired,
    #[api_error(transparent)]
    Idempotency(IdempotencyError),
}

api_error_catalog_tests::same_from_source!(
    "tests/contracts/main.rs",
    crate::page::layers::ApiError
);

impl From<IdempotencyError> for ApiError {
    fn from(error: IdempotencyError) -> Self {
        match error {
            IdempotencyError::Conflict => Self::KeyReused,
            IdempotencyError::InvalidKey(KeyFault::Missing) => Self::KeyRequired,
            other => Self::Idempotency(other),
        }
    }
}

fn idempotency() -> IdempotencyLayer<ApiError> {
    IdempotencyLayer::new(MemoryStore::new(), |_| None)
}

fn text_with(section: Section) -> String {
    let read = Reading::of_markdown(&ApiError::CATALOG.page().section(section).to_string());
    assert_eq!(read.dead_links(), [""; 0]);
    read.text()
}

#[test]
fn the_page_names_the_configured_request_id_header_and_no_other() {
    let layer =
        ErrorLayer::<ApiError>::new().request_id_header(HeaderName::from_static("x-trace-id"));
    let page = ApiError::CATALOG.page().section(layer.page_section());
    let page = page.section(idempotency().page_section());
    for output in [page.to_string(), page.to_html(), ApiError::CATALOG.markdown()] {
        assert!(!output.to_lowercase().contains("x-request-id"));
    }
    assert_says(
        &text_with(layer.page_section()),
        &[
            "The id of the request, as in the ‹a #request-id›‹code›X-Trace-Id‹/code›‹/a› header.",
            "You may send an id of your own",
            "makes a UUID (version 4)",
            "the same id, in ‹code›requestId‹/code›",
        ],
    );
}

#[test]
fn a_generators_ids_are_neither_drawn_nor_shown_as_uuids() {
    let generator = || -> String { unreachable!("the page must be the same on each run") };
    let layer =
        ErrorLayer::<ApiError>::new().trust_client_id(false).request_id_generator(generator);
    let text = text_with(layer.page_section());
    assert_says(&text, &["ignores an id that you send", r#""requestId": "{request_id}""#]);
    assert!(!text.contains("UUID") && !text.contains("of your own"));
}

#[test]
fn the_idempotency_section_has_the_real_settings_and_codes() {
    let layer = idempotency()
        .methods([Method::POST, Method::PUT, Method::DELETE])
        .require_key(true)
        .key_length(8..=128)
        .body_timeout(Duration::from_secs(90))
        .max_request_body(64 << 10)
        .max_response_body(1500);
    assert_says(
        &text_with(layer.page_section()),
        &[
            "A ‹code›POST‹/code›, ‹code›PUT‹/code› or ‹code›DELETE‹/code› request must have an \
             ‹code›Idempotency-Key‹/code› header",
            "8 to 128 printable",
            "The key is missing\n‹td›\n428 ‹a #key_required›",
            "The key is blank, too short, too long, malformed or sent twice\n‹td›\n400",
            "idempotency_key_in_progress‹/code›‹/a›, with ‹code›Retry-After‹/code›",
            "another request\n‹td›\n422 ‹a #key|reused›‹code›key|reused‹/code›‹/a›",
            "stalls for 90 seconds",
            "over 64 KiB\n‹td›\n413",
            "over 1500 bytes",
            "An error is kept",
        ],
    );
}

#[test]
fn a_retention_is_exact_and_in_a_readers_units() {
    for (seconds, words) in [
        (1, "1 second"),
        (90 * 60, "90 minutes"),
        (3600, "1 hour"),
        (24 * 3600, "24 hours"),
        (36 * 3600, "36 hours"),
        (7 * 86_400, "7 days"),
        (100 * 3600, "100 hours"),
        (86_400 + 61, "24 hours 1 minute 1 second"),
    ] {
        let section = idempotency().retention(Duration::from_secs(seconds)).page_section();
        assert_says(&text_with(section), &[&format!("is kept for {words}.")]);
    }
}

#[tokio::test]
async fn a_transactional_layer_says_that_an_error_frees_the_key() {
    let pool = sqlx::PgPool::connect_lazy("postgres://127.0.0.1/unused").unwrap();
    let layer = IdempotencyLayer::<ApiError>::transactional(PostgresStore::new(pool), |_| None);
    let text = text_with(layer.page_section());
    assert!(
        text.contains("is rolled back and frees its key") && !text.contains("An error is kept")
    );
}

#[test]
fn a_layer_links_to_nothing_that_the_page_lacks() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Another {}

    let page = Another::CATALOG.page().section(idempotency().page_section()).omit("when-to-retry");
    let read = Reading::of_markdown(&page.section(idempotency().page_section()).to_string());
    assert_eq!((read.dead_links(), read.repeated_ids()), (vec![], vec![]));
}

#[test]
fn the_idempotency_errors_have_whole_example_messages() {
    let page = IdempotencyError::CATALOG.markdown();
    assert!(page.contains("The Idempotency-Key header is blank."), "{page}");
    assert!(page.contains("ended with 200 OK, but"), "{page}");
}

#[test]
fn the_idempotency_section_has_no_refusal_that_its_settings_rule_out() {
    let layer = idempotency()
        .methods([Method::PUT, Method::PUT])
        .key_length(0..=usize::MAX)
        .body_timeout(Duration::MAX)
        .max_request_body(usize::MAX)
        .max_response_body(usize::MAX);
    let text = text_with(layer.page_section());
    let rows = ["The key is blank, malformed or sent twice\n", "a stream\n", "is cut off\n"];
    assert_says(&text, &rows);
    assert!(text.contains("A ‹code›PUT‹/code› request") && !text.contains("The body is over"));
    assert!(!text_with(idempotency().methods([]).page_section()).contains("The key is"));
}

#[test]
fn a_layers_section_is_left_out_by_its_anchor() {
    let page = ApiError::CATALOG.page().intro("[Ids](#request-id), [keys](#idempotency)");
    let ids = ErrorLayer::<ApiError>::new().page_section().append("More.");
    for (omitted, kept) in [("#request-id", "#idempotency"), ("#idempotency", "#request-id")] {
        let page = page.clone().omit(&omitted[1..]);
        let page = page.section(ids.clone()).section(idempotency().page_section());
        for read in [Reading::of_markdown(&page.to_string()), Reading::of(&page.to_html())] {
            assert!(read.target(omitted).is_none() && read.target(kept).is_some());
            assert_eq!(read.dead_links(), [""; 0]);
            assert!(read.text().contains("X-Request-Id"));
        }
    }
}

#[test]
fn no_member_is_named_for_the_request_id_where_the_shapes_differ() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Flat)]
    #[expect(dead_code)]
    enum Mixed {
        #[api_error(status = 400, envelope = envelope::Minimal)]
        InvalidGrant,
    }

    let page = Mixed::CATALOG.page().section(ErrorLayer::<Mixed>::new().page_section());
    assert_says(&page.to_string(), &["the same id, if [its shape](#the-error-body) has a place"]);
}
