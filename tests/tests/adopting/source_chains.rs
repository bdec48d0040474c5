//! A source keeps its chain behind any pointer.

use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;
use std::{fmt, io, iter};

use api_error_catalog::__private::Cause;
use api_error_catalog::ApiErrorCatalog;

trait StoreError: Error + Send + Sync {}

#[derive(Debug, thiserror::Error)]
#[error("query failed")]
struct Query(#[source] io::Error);

impl StoreError for Query {}

fn query() -> Query {
    Query(io::Error::other("disk full"))
}

fn sources(error: &dyn Error) -> Vec<String> {
    iter::successors(error.source(), |&link| link.source()).map(ToString::to_string).collect()
}

/// What the error layer would log as the cause.
fn logged(error: &impl ApiErrorCatalog) -> String {
    let respond = || error.to_response().extensions().get::<Cause>().unwrap().to_string();
    api_error_catalog::RequestId::new("r1").unwrap().scope(respond)
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500)]
#[allow(clippy::redundant_allocation, reason = "a pointer to a pointer is the case under test")]
enum Pointers<'a> {
    Subtrait(#[api_error(source)] Box<dyn StoreError>),
    Optional(#[api_error(source)] Option<Box<dyn StoreError + Send>>),
    Counted(#[api_error(source)] Rc<Query>),
    Twice(#[api_error(source)] Arc<anyhow::Error>),
    Thrice(#[api_error(source)] Rc<Box<anyhow::Error>>),
    Reference(#[api_error(source)] &'a Query),
    Borrowed(#[api_error(source)] &'a dyn StoreError),
    Text(#[api_error(source)] &'a str),
}

#[test]
fn each_pointer_keeps_the_chain() {
    let held = query();
    for error in [
        Pointers::Subtrait(Box::new(query())),
        Pointers::Optional(Some(Box::new(query()))),
        Pointers::Counted(query().into()),
        Pointers::Twice(Arc::new(query().into())),
        Pointers::Thrice(Rc::new(Box::new(query().into()))),
        Pointers::Reference(&held),
    ] {
        assert_eq!(sources(&error), ["query failed", "disk full"], "{error:?}");
        assert_eq!(logged(&error), "query failed: disk full");
    }
    assert!(Pointers::Subtrait(Box::new(query())).source().unwrap().is::<Query>());
    // `Error::source` cannot return what borrows, but the log has it.
    assert_eq!(logged(&Pointers::Borrowed(&held)), "query failed: disk full");
    assert_eq!(logged(&Pointers::Text("only text")), "only text");
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 500)]
enum Steps<P> {
    #[api_error(message = "A step failed.")]
    Step(#[api_error(source)] Box<Steps<P>>),
    #[api_error(message = "A retry failed.")]
    Retry(#[api_error(source)] Option<Arc<Self>>),
    #[api_error(message = "No room.")]
    Io(P, #[api_error(source)] Query),
}

fn steps<P>(payload: P) -> Steps<P> {
    Steps::Step(Box::new(Steps::Retry(Some(Arc::new(Steps::Io(payload, query()))))))
}

#[test]
fn a_generic_enum_inside_itself_keeps_the_chain() {
    let chain = ["A retry failed.", "No room.", "query failed", "disk full"];
    assert_eq!(sources(&steps(1)), chain);
    assert!(steps(1).source().unwrap().is::<Steps<i32>>());
    assert_eq!(logged(&steps(1)), chain.join(": "));
}

#[test]
fn such_an_enum_is_a_catalog_whatever_its_parameter() {
    struct NoDebug<'a>(#[expect(dead_code)] &'a str);

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 500)]
    struct Bounded<P: fmt::Debug>(P, #[api_error(source)] Option<Box<Self>>);

    let local = String::from("borrowed");
    assert!(logged(&steps(NoDebug(&local))).ends_with("disk full"));
    assert_eq!(sources(&Bounded(1, Some(Box::new(Bounded(2, None))))), ["Internal Server Error"]);
}
