//! What a struct adds to its kind, and what varies at run time, is in each export.

use api_error_catalog::ApiErrorCatalog;
use serde_json::Value;

use crate::support::json;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Kind {
    #[api_error(code = "bad sort")]
    BadSort,
    #[api_error(status = 502)]
    Upstream(#[api_error(status)] u16),
}

#[derive(Debug, ApiErrorCatalog)]
struct Timed {
    #[api_error(kind)]
    kind: Kind,
    /// How long the search ran.
    #[api_error(detail, example = 1299)]
    took_ms: u64,
    #[api_error(message)]
    text: Option<String>,
}

#[derive(Debug, ApiErrorCatalog)]
enum Either {
    #[api_error(transparent)]
    Timed(Timed),
    #[api_error(transparent)]
    Plain(Kind),
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::outputs::Kind,
    crate::outputs::Timed,
    crate::outputs::Either
);

fn timed(kind: Kind) -> Timed {
    Timed { kind, took_ms: 5, text: Some("Any text.".into()) }
}

/// Whether the schema of one status in the catalog's OpenAPI document accepts `body`.
fn accepts<E: ApiErrorCatalog>(status: &str, body: &Value) -> bool {
    let mut document: Value = serde_json::from_str(&E::CATALOG.openapi()).unwrap();
    let responses = document["components"]["responses"].as_object().unwrap();
    let (name, _) = responses.iter().find(|(name, _)| name.contains(status)).unwrap();
    document["$ref"] =
        format!("#/components/responses/{name}/content/application~1json/schema").into();
    jsonschema::is_valid(&document, body)
}

#[test]
fn an_added_detail_is_in_each_export_and_not_in_the_kinds_entry() {
    let catalog = Timed::CATALOG;
    for text in [catalog.markdown(), catalog.openapi(), catalog.typescript(), catalog.python()] {
        for word in ["took_ms", "How long the search ran.", "1299", "bad sort"] {
            assert!(text.contains(word), "no {word} in\n{text}");
        }
    }
    assert!(catalog.manifest().to_json().contains("took_ms"));
    assert!(timed(Kind::BadSort).entry().details().is_empty());
}

#[test]
fn an_added_detail_is_optional_where_another_route_lacks_it() {
    let (with, without) =
        (json(&Either::Timed(timed(Kind::BadSort))), json(&Either::Plain(Kind::BadSort)));
    assert!(accepts::<Timed>("400", &with) && !accepts::<Timed>("400", &without));
    assert!(accepts::<Either>("400", &with) && accepts::<Either>("400", &without));
}

#[test]
fn a_run_time_status_is_documented_under_the_declared_one() {
    assert!(accepts::<Timed>("502", &json(&timed(Kind::Upstream(429)))));
    let catalog = Timed::CATALOG;
    for text in [catalog.markdown(), catalog.markdown_table(), catalog.openapi()] {
        assert!(text.contains("502") && text.contains("may vary"), "{text}");
    }
}

#[test]
fn a_variant_whose_own_envelope_has_no_place_goes_without_an_added_detail() {
    api_error_catalog::envelope! {
        struct OAuth { "error": code }
    }

    #[derive(Debug, ApiErrorCatalog)]
    enum Kind {
        #[api_error(status = 400, envelope = OAuth)]
        InvalidGrant,
        #[api_error(status = 404, envelope = api_error_catalog::envelope::Text)]
        NoPage,
    }

    #[derive(Debug, ApiErrorCatalog)]
    struct Timed(#[api_error(kind)] Kind, #[api_error(detail = "took_ms")] u64);

    assert_eq!(Timed(Kind::InvalidGrant, 5).to_json(), r#"{"error":"invalid_grant"}"#);
    assert_eq!(Timed(Kind::NoPage, 5).to_response().body(), "Not Found");
    let (catalog, manifest) = (Timed::CATALOG, Timed::CATALOG.manifest().to_json());
    for text in [catalog.markdown(), catalog.openapi(), catalog.typescript(), manifest] {
        assert!(!text.contains("took_ms"), "{text}");
    }
}
