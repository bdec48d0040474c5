//! Catalogs that are nested by very many routes. Each level nests all earlier ones, so the last has
//! over eight million routes to the first. A walk along each would not end in a test's time.

use api_error_catalog::export::Subset;
use api_error_catalog::{ApiErrorCatalog, Received, StatusCode, subset};

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, retired("bad_gateway"))]
enum Base {
    #[api_error(status = 500, fallback)]
    Internal,
    #[api_error(status = 404)]
    Missing(#[api_error(detail = "id")] u8),
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
struct Timed(#[api_error(kind)] Base, #[api_error(detail = "took_ms")] u8);

macro_rules! levels {
    ([$($earlier:ident)*]) => {};
    ([$($earlier:ident)*] $level:ident $code:literal $($later:tt)*) => {
        #[derive(Debug, PartialEq, ApiErrorCatalog)]
        #[api_error(decode)]
        enum $level {
            $(#[api_error(transparent)] $earlier(Box<$earlier>),)*
            #[api_error(status = 400, code = $code, shared_code)]
            Own,
        }

        levels!([$level $($earlier)*] $($later)*);
    };
}

levels!([Timed] A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P 16 Q 17 R 18 S 19 T 20 U 21 V 22 W 23 X 24);

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode)]
struct Top(#[api_error(kind)] X, #[api_error(detail = "trace")] Option<u8>);

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::many_routes::Base,
    crate::many_routes::Timed
);

subset! {
    struct Picked: Top {} + Base { Missing }
}

#[test]
fn each_catalog_is_visited_once() {
    let catalog = Top::CATALOG;
    assert_eq!(catalog.entries().count(), 26);
    assert!(catalog.retired().eq(["bad_gateway"]));
    let fallback = |status| catalog.fallback_for(status).unwrap().code();
    assert_eq!(fallback(StatusCode::INTERNAL_SERVER_ERROR), "internal");
    assert_eq!(fallback(StatusCode::BAD_GATEWAY), "http_502");
    assert!(Picked::entries().map(|entry| entry.code()).eq(["missing"]));
    for text in [catalog.markdown(), catalog.openapi(), catalog.manifest().to_json()] {
        assert!(text.contains("took_ms") && text.contains("trace"));
    }
}

#[test]
fn decoding_tries_each_catalog_once() {
    let own = Top(X::Own, Some(1));
    assert_eq!(Received::new(Top::CATALOG, &own.to_response()).typed(), Some(own));
    // It lacks the detail that `Timed` adds, so each route to it fails.
    assert_eq!(Received::new(Top::CATALOG, &Base::Missing(7).to_response()).typed::<Top>(), None);
}
