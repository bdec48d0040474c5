//! Whether ten times the issues, or ten times the codes, cost ten times as much.

use api_error_catalog::export::Manifest;
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, Received, envelope};
use divan::Bencher;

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

fn main() {
    divan::main();
}
