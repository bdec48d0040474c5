//! A message on a variant or struct that nests a catalog.

use api_error_catalog::{ApiErrorCatalog, Received};

use crate::support::json;

#[derive(Debug, PartialEq, thiserror::Error, ApiErrorCatalog)]
#[api_error(decode)]
enum Store {
    #[error("row {id} is gone")]
    #[api_error(status = 404, message = "No row {id}.")]
    Missing {
        #[api_error(detail)]
        id: u8,
    },
    #[error("locked")]
    #[api_error(status = 409, message = "Locked.")]
    Locked,
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(message = display)]
enum Api {
    #[error("inherited: {0}")]
    #[api_error(transparent)]
    Unchanged(Store),
    #[error("database error: {0}")]
    #[api_error(transparent, message = display, expose)]
    Shown(Store),
    #[error("constant")]
    #[api_error(transparent, message = "A \"constant\" {{text}}.")]
    Constant(Store),
    #[error("template")]
    #[api_error(transparent, message = "Store: {0}", expose)]
    Template(Box<Store>),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(message = "Step {step} failed.")]
struct Job {
    #[api_error(kind)]
    kind: Api,
    step: u8,
    #[api_error(message)]
    text: Option<&'static str>,
}

#[derive(Debug, ApiErrorCatalog)]
enum Outermost {
    #[api_error(transparent)]
    Unchanged(Job),
    #[api_error(transparent, message = "Outermost.")]
    Replaced(Job),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::outer_messages::Api,
    crate::outer_messages::Outermost,
);

const MISSING: Store = Store::Missing { id: 7 };

#[test]
fn only_the_message_is_replaced() {
    for (error, message) in [
        (Api::Unchanged(MISSING), "No row 7."),
        (Api::Shown(MISSING), "database error: row 7 is gone"),
        (Api::Constant(MISSING), "A \"constant\" {text}."),
        (Api::Template(MISSING.into()), "Store: row 7 is gone"),
    ] {
        let mut expected = json(&MISSING);
        expected["error"]["message"] = message.into();
        assert_eq!((json(&error), error.status().as_u16()), (expected, 404));
    }
}

#[test]
fn a_constant_body_is_not_cached_with_an_outer_message() {
    assert_eq!(json(&Api::Shown(Store::Locked))["error"]["message"], "database error: locked");
    for (error, message) in
        [(Api::Unchanged(Store::Locked), "Locked."), (Api::Shown(Store::Locked), "database")]
    {
        assert!(String::from_utf8_lossy(error.to_response().body()).contains(message));
    }
}

#[test]
fn a_field_wins_unless_it_is_none_and_the_outermost_message_wins() {
    let job = |text| Job { kind: Api::Shown(MISSING), step: 2, text };
    assert_eq!(job(None).message(), "Step 2 failed.");
    assert_eq!(job(Some("Given.")).message(), "Given.");
    assert_eq!(Outermost::Unchanged(job(None)).message(), "Step 2 failed.");
    assert_eq!(Outermost::Replaced(job(Some("Given."))).message(), "Outermost.");
}

#[test]
fn documents_say_that_it_varies_and_the_manifest_stays() {
    #[derive(Debug, PartialEq, ApiErrorCatalog)]
    #[api_error(decode, message = "Outer.")]
    struct Replaced(#[api_error(kind)] Store);

    let (outer, inner) = (Replaced::CATALOG, Store::CATALOG);
    assert!(outer.markdown().contains("It varies.") && !inner.markdown().contains("It varies."));
    assert!(outer.openapi().contains("any text") && !inner.openapi().contains("any text"));
    assert_eq!(outer.manifest().to_json(), inner.manifest().to_json());

    let received = Received::new(outer, &Replaced(MISSING).to_response());
    assert_eq!(received.typed(), Some(Replaced(MISSING)));
}
