//! Whether ten times the input costs ten times as much, in time and in memory (`max alloc`).

use api_error_catalog::export::Manifest;
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, Received, envelope};
use api_error_catalog_tests::large::{self, filled};
use divan::Bencher;

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

const SIZES: [usize; 2] = [1000, 10_000];

#[divan::bench_group(sample_count = 200)]
mod issues {
    use super::*;

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Flagged)]
    enum Listed {
        #[api_error(status = 400)]
        Invalid(#[api_error(issues, from)] Issues),
    }

    #[derive(Debug, ApiErrorCatalog)]
    enum ByField {
        #[api_error(status = 400)]
        Invalid(#[api_error(issues, from)] Issues),
    }

    /// Two for each field.
    fn issues(count: usize) -> Issues {
        (0..count).map(|n| Issue::new("is invalid").key("rows").index(n / 2).key("sku")).collect()
    }

    #[divan::bench(types = [Listed, ByField], args = SIZES)]
    fn render<E: ApiErrorCatalog + From<Issues>>(bencher: Bencher, count: usize) {
        let error = E::from(issues(count));
        bencher.bench_local(|| error.to_response());
    }

    #[divan::bench(types = [Listed, ByField], args = SIZES)]
    fn decode<E: ApiErrorCatalog + From<Issues>>(bencher: Bencher, count: usize) {
        let response = E::from(issues(count)).to_response();
        bencher.bench_local(|| {
            assert_eq!(Received::new(E::CATALOG, &response).issues().len(), count);
        });
    }
}

#[divan::bench_group(sample_count = 30)]
mod codes {
    use super::*;

    #[expect(dead_code)]
    mod generated {
        use api_error_catalog::ApiErrorCatalog;

        include!(concat!(env!("OUT_DIR"), "/Thousand.rs"));
        include!(concat!(env!("OUT_DIR"), "/TenThousand.rs"));
    }

    fn catalog(codes: usize) -> &'static Catalog {
        if codes == SIZES[0] {
            generated::Thousand::CATALOG
        } else {
            generated::TenThousand::CATALOG
        }
    }

    macro_rules! outputs {
        ($($name:ident)*) => {$(
            #[divan::bench(args = SIZES)]
            fn $name(codes: usize) -> String {
                catalog(codes).$name()
            }
        )*};
    }

    outputs!(markdown openapi typescript python);

    #[divan::bench(args = SIZES)]
    fn html(codes: usize) -> String {
        catalog(codes).page().to_html()
    }

    /// What the guard does: write, read and compare.
    #[divan::bench(args = SIZES)]
    fn manifest(codes: usize) {
        let now = catalog(codes).manifest();
        assert!(now.changes_since(&Manifest::from_json(&now.to_json()).unwrap()).is_empty());
    }
}

/// A recursive type 60 levels deep. The argument is the body's size in bytes.
#[divan::bench_group(sample_count = 20)]
mod parse_json {
    use super::*;

    const LENGTHS: [usize; 2] = [200_000, 2_000_000];

    fn measure(bencher: Bencher, len: usize, rest: &str, is_valid: bool) {
        let body = large::deep_tree(len / "0,".len(), rest);
        let parse = || Issues::parse_json::<large::Tree>(body.as_bytes());
        bencher.bench_local(|| assert_eq!(parse().is_ok(), is_valid));
    }

    #[divan::bench(args = LENGTHS)]
    fn valid(bencher: Bencher, len: usize) {
        measure(bencher, len, r#","name":"n""#, true);
    }

    #[divan::bench(args = LENGTHS)]
    fn missing_field(bencher: Bencher, len: usize) {
        measure(bencher, len, "", false);
    }

    /// Other objects lack the field too, so the body is deserialized again to tell which is meant.
    #[divan::bench(args = LENGTHS)]
    fn missing_field_among_others(bencher: Bencher, len: usize) {
        measure(bencher, len, r#","ignored":[{},{}]"#, false);
    }
}

/// Bodies with as many values as their bytes allow. The argument is the body's size in bytes.
#[divan::bench_group(sample_count = 10)]
mod dense_bodies {
    use api_error_catalog_middleware::idempotency::{
        IdempotencyError, IdempotencyLayer, MemoryStore,
    };
    use tower::ServiceExt as _;

    use super::*;

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400)]
    struct Invalid(#[api_error(issues)] Issues);

    #[divan::bench(args = [400_000, 4_000_000])]
    fn received_empty_messages(bencher: Bencher, len: usize) {
        let around = [r#"{"error":{"code":"invalid","details":{"a":["#, ",", "]}}}"];
        let response = http::Response::new(filled(len, around, |_| r#""""#.into()));
        bencher.bench_local(|| {
            assert!(!Received::new(Invalid::CATALOG, &response).issues().is_empty());
        });
    }

    #[divan::bench(args = [200_000, 2_000_000])]
    fn fingerprint_of_a_form(bencher: Bencher, len: usize) {
        let form = bytes::Bytes::from(filled(len, ["", "&", ""], |n| ["b", "a"][n % 2].into()));
        let layer =
            IdempotencyLayer::<IdempotencyError>::new(MemoryStore::new(), |_| Some("alice".into()));
        let app = axum::Router::new().fallback(async || ()).layer(layer);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        bencher.bench_local(|| {
            let request = http::Request::post("/")
                .header("idempotency-key", "k")
                .header("content-type", "application/x-www-form-urlencoded")
                .body(axum::body::Body::from(form.clone()));
            let response = runtime.block_on(app.clone().oneshot(request.unwrap())).unwrap();
            assert!(response.status().is_success());
        });
    }
}

/// Compares two manifests whose enum detail has this many variants. The newer has one variant
/// more, and a new field in each struct variant.
#[divan::bench_group(sample_count = 10)]
mod enum_detail {
    use api_error_catalog_tests::large_enum_manifest as manifest;

    use super::*;

    macro_rules! styles {
        ($($name:ident: $style:ident),*) => {$(
            #[divan::bench(args = [300, 3000])]
            fn $name(bencher: Bencher, variants: usize) {
                const STYLE: u8 = large::style::$style;
                let (old, new) = match variants {
                    300 => (manifest!(STYLE, 300, false), manifest!(STYLE, 301, true)),
                    _ => (manifest!(STYLE, 3000, false), manifest!(STYLE, 3001, true)),
                };
                bencher.bench_local(|| assert!(!new.changes_since(&old).is_empty()));
            }
        )*};
    }

    styles!(unit: UNIT, externally_tagged: EXTERNAL, internally_tagged: INTERNAL, recursive: RECURSIVE);
}

fn main() {
    divan::main();
}
