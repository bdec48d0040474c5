//! Structs, `Display` messages, run-time values and sets in async-graphql.

use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use api_error_catalog::graphql::CatalogErrors;
use api_error_catalog::{ApiErrorCatalog, RequestId, envelope};
use async_graphql::{Context, EmptyMutation, EmptySubscription, Error, Object, Result, Schema};
use serde_json::{Value, json};

use crate::support::{SECRET, log};

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display, sets(FindError(NoModel)))]
enum Gateway {
    #[error("no model is named {0:?}")]
    #[api_error(status = 404, code = "no model", envelope = envelope::Text)]
    NoModel(String),
    #[error("the provider refused: {text}")]
    #[api_error(status = 502, expose)]
    Provider {
        text: String,
        #[api_error(status)]
        upstream: Option<u16>,
    },
    #[error("{SECRET}")]
    #[api_error(status = 503, message = "Closed.", log = off)]
    Closed(#[api_error(retry_after)] SystemTime),
    #[error("{SECRET}")]
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    Internal,
    #[error("{SECRET}")]
    #[api_error(same_as = Internal)]
    Io(#[from] std::io::Error),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Kind {
    #[api_error(log = warn)]
    BadFilter(#[api_error(detail = "filter")] &'static str),
}

#[derive(Debug, ApiErrorCatalog)]
struct SearchError {
    #[api_error(kind)]
    kind: Kind,
    #[api_error(message)]
    text: Option<&'static str>,
    #[api_error(source)]
    cause: String,
    #[api_error(detail)]
    took_ms: u64,
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::graphql_keys::Gateway,
    crate::graphql_keys::Kind,
    crate::graphql_keys::SearchError
);

struct Query;

#[Object]
impl Query {
    async fn fail(&self, context: &Context<'_>) -> Result<bool> {
        Err(context.data_unchecked::<Mutex<Option<Error>>>().lock().unwrap().take().unwrap())
    }
}

/// The message and the extensions for a resolver's `error`, and the log.
async fn answer(error: impl Into<Error>) -> (Value, Vec<String>) {
    log::install();
    let schema = Schema::build(Query, EmptyMutation, EmptySubscription)
        .extension(CatalogErrors::new::<Gateway>().also::<SearchError>())
        .data(Mutex::new(Some(error.into())))
        .finish();
    let id = RequestId::new(uuid::Uuid::new_v4().to_string()).unwrap();
    let mut error = json!(id.clone().scope_future(schema.execute("{ fail }")).await.errors[0]);
    assert!(!error.to_string().contains(SECRET));
    assert_eq!(
        error["extensions"].as_object_mut().unwrap().remove("requestId").unwrap(),
        id.as_str()
    );
    (json!([error["message"], error["extensions"]]), log::of(id.as_str()))
}

#[tokio::test]
async fn a_display_is_the_message_and_a_variants_envelope_is_ignored() {
    let expected = json!([r#"no model is named "x""#, { "code": "no model" }]);
    assert_eq!(answer(Gateway::NoModel("x".into())).await.0, expected);
    assert_eq!(answer(Gateway::from(FindError::NoModel("x".into()))).await.0, expected);

    let (error, _) = answer(Gateway::Io(std::io::Error::other(SECRET))).await;
    assert_eq!(error, json!(["The server failed.", { "code": "internal" }]));
}

#[tokio::test]
async fn a_struct_adds_its_message_details_and_cause_to_its_kind() {
    for (text, message) in [(Some("Use `=`."), "Use `=`."), (None, "Bad Request")] {
        let error =
            SearchError { kind: Kind::BadFilter("a"), text, cause: SECRET.into(), took_ms: 3 };
        let (error, events) = answer(error).await;
        let details = json!({ "filter": "a", "took_ms": 3 });
        assert_eq!(error, json!([message, { "code": "bad_filter", "details": details }]));
        assert_eq!(
            events,
            [format!("WARN resolver refused code=bad_filter status=400 cause={SECRET}")]
        );
    }
}

#[tokio::test]
async fn a_run_time_status_decides_the_level() {
    let provider = |upstream| Gateway::Provider { text: "no".into(), upstream };
    let (error, events) = answer(provider(Some(429))).await;
    assert_eq!(error, json!(["the provider refused: no", { "code": "provider" }]));
    assert_eq!(events, ["INFO resolver refused code=provider status=429"]);
    assert!(
        answer(provider(None)).await.1[0]
            .starts_with("ERROR resolver failed code=provider status=502")
    );
}

#[tokio::test]
async fn a_time_is_a_wait_in_seconds_and_off_logs_nothing() {
    let (error, events) = answer(Gateway::Closed(SystemTime::UNIX_EPOCH)).await;
    assert_eq!(error, json!(["Closed.", { "code": "closed", "retryAfter": 0 }]));
    assert_eq!(events, [""; 0]);

    let (error, _) = answer(Gateway::Closed(SystemTime::now() + Duration::from_secs(3600))).await;
    assert!((1..=3601).contains(&error[1]["retryAfter"].as_u64().unwrap()));
}
