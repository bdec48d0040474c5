//! `example` values and details' doc comments.

use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

use super::reading::{Reading, assert_says};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Nested)]
#[expect(dead_code)]
enum Shop {
    #[api_error(status = 402, message = "Order {0} lacks {1} cents, says {2}.")]
    Short(
        /// The *order's* id.
        ///
        /// See [`Order`].
        #[api_error(detail = "order", example = "ord_42")]
        String,
        #[api_error(detail = "due", example = 1299)] u64,
        #[api_error(example = "the bank")] String,
        #[api_error(detail = "parts", example = {"z": 5, "a": 6})] BTreeMap<String, u8>,
    ),
    #[api_error(status = 422, message = "Check {0}.")]
    Invalid(
        #[api_error(issues, example = [{"path": ["a", 1], "message": "is odd"}, {"path": ["b"], "message": "is even"}])]
         Issues,
    ),
    #[api_error(status = 429)]
    Slow {
        #[api_error(retry_after, example = 7)]
        wait: Duration,
        #[api_error(header = "X-Limit", example = 100)]
        limit: u32,
        #[api_error(message, example = "Slow down, please.")]
        text: String,
    },
}

api_error_catalog_tests::same_from_source!("tests/contracts/main.rs", crate::page::examples::Shop);

#[test]
fn an_example_is_the_value_in_the_body_the_message_and_the_headers() {
    let page = Shop::CATALOG.page();
    for read in [Reading::of_markdown(&page.to_string()), Reading::of_file(&page.to_html())] {
        let text = read.text().split_whitespace().collect::<Vec<_>>().join(" ");
        assert_says(
            &text,
            &[
                r#""message": "Order ord_42 lacks 1299 cents, says the bank.""#,
                r#"{ "order": "ord_42", "due": 1299, "parts": { "z": 5, "a": 6 } }"#,
                "(string): The ‹em›order's‹/em› id. See ‹code›Order‹/code›.",
                r#""message": "Check a[1], b.", "details": { "a[1]": ["is odd"], "b": ["is even"] }"#,
                r#""message": "Slow down, please.", "details": { "retryAfter": 7 }"#,
                "‹code›X-Limit‹/code›, such as ‹code›100‹/code›",
            ],
        );
        assert!(!text.contains("stands for a value that varies"), "no example has a blank");
    }
}

#[test]
fn a_status_fields_example_is_the_status_in_the_body() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Flagged)]
    #[expect(dead_code)]
    enum Gateway {
        #[api_error(status = 502)]
        Upstream(#[api_error(status, example = 503)] u16),
    }

    let sayings =
        ["may vary (503, for example)", r#""status": 503"#, r#""message": "Service Unavailable""#];
    assert_says(&Gateway::CATALOG.markdown(), &sayings);
}

#[test]
fn an_example_message_is_the_one_that_is_sent_with_braces_of_its_own() {
    #[derive(Debug, thiserror::Error, ApiErrorCatalog)]
    #[api_error(status = 400)]
    enum Braced {
        #[error("unused")]
        #[api_error(message = "Écrivez {{id}} for {id}, {{{id}}}, {{0}} or {{}}.")]
        Template {
            #[api_error(example = 7)]
            id: u8,
        },
        #[error("{id} is not {{id}}")]
        #[api_error(message = display)]
        Display {
            #[api_error(example = 7)]
            id: u8,
        },
    }

    let page = Braced::CATALOG.markdown();
    for error in [Braced::Template { id: 7 }, Braced::Display { id: 7 }] {
        let body: serde_json::Value = serde_json::from_slice(error.to_response().body()).unwrap();
        assert_says(&page, &[&format!("\"message\": {}", body["error"]["message"])]);
    }
}
