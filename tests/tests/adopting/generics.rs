use std::fmt::{Debug, Display};
use std::sync::Arc;

use api_error_catalog::ApiErrorCatalog;
use serde_json::json;

use crate::support::json;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 404, envelope = api_error_catalog::envelope::Flat)]
struct Missing;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix)]
struct Traced<'a, K, M, S, D> {
    #[api_error(kind)]
    kind: Arc<K>,
    #[api_error(message)]
    text: Option<M>,
    #[api_error(status)]
    status: S,
    #[api_error(detail)]
    trace: &'a D,
}

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[error("{0} is out of range")]
#[api_error(status = 400, message = display)]
struct OutOfRange<T>(T);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500)]
struct Failed<C: Display + Debug, E>(#[api_error(source)] C, Option<E>);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500)]
enum Reported<C> {
    Failed(#[api_error(from)] error_stack::Report<C>),
}

api_error_catalog_tests::same_from_source!("tests/adopting/main.rs", crate::generics::Missing);

#[test]
fn each_role_may_be_a_parameter() {
    let error = Traced { kind: Arc::new(Missing), text: Some(7), status: 410_u16, trace: &[1, 2] };
    assert_eq!(error.status(), 410);
    assert_eq!(
        json(&error),
        json!({ "error": "missing", "message": "7", "details": { "trace": [1, 2] } })
    );
    assert_eq!(OutOfRange(1.5).message(), "1.5 is out of range");
}

#[test]
fn a_generic_source_may_be_only_text() {
    assert_eq!(Failed("no route", None::<()>).code(), "failed");
    assert_eq!(Reported::from(error_stack::Report::new(std::fmt::Error)).code(), "failed");
}

#[test]
fn a_borrowed_source_is_only_text() {
    #[derive(Debug, thiserror::Error)]
    #[error("unexpected {0}")]
    struct Unexpected<'a>(&'a str);

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    enum E<'a> {
        Parse(#[api_error(from)] Unexpected<'a>),
        Lent(#[api_error(source)] Option<&'a (dyn std::error::Error + 'a)>),
        Owned(#[api_error(from)] std::fmt::Error),
    }
    let token = String::from("}");
    let has_source = |error: E<'_>| std::error::Error::source(&error).is_some();
    assert!(!has_source(Unexpected(&token).into()));
    assert!(!has_source(E::Lent(Some(&Unexpected(&token)))));
    assert!(has_source(std::fmt::Error.into()));
}

#[test]
fn a_guard_of_a_static_error_is_the_errors_source() {
    use std::cell::{Ref, RefCell};
    use std::error::Error;

    #[derive(Debug, ApiErrorCatalog)]
    enum Guarded<'a> {
        #[api_error(status = 500)]
        Failed(#[api_error(source)] Ref<'a, dyn Error + 'static>),
    }
    let cell: &RefCell<dyn Error> = &RefCell::new(std::fmt::Error);
    assert!(Guarded::Failed(cell.borrow()).source().unwrap().is::<std::fmt::Error>());
}
