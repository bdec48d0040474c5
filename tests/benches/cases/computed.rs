//! Values that `with` computes from a field, beside the same error with a field for each value.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues};
use divan::Bencher;

use super::{measure, ours, ten_issues};

#[derive(Debug)]
struct Upstream {
    status: u16,
    text: String,
    errno: u32,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Computed {
    Provider(
        #[api_error(status(with = |it| it.status), message(with = |it| &it.text))]
        #[api_error(detail(name = "errno", with = |it| it.errno))]
        Upstream,
    ),
    Invalid(#[api_error(issues(with = |it| &it.0))] (Issues,)),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400)]
enum Plain {
    Provider(
        #[api_error(status)] u16,
        #[api_error(message)] String,
        #[api_error(detail = "errno")] u32,
    ),
    Invalid(#[api_error(issues)] Issues),
}

fn errors(case: &str) -> (Computed, Plain) {
    let text = || "The provider is over its quota.".to_owned();
    let issues = || ten_issues().map(|(field, text)| Issue::new(text).key(field)).collect();
    let (computed, plain) = match case {
        "issues" => (Computed::Invalid((issues(),)), Plain::Invalid(issues())),
        _ => (
            Computed::Provider(Upstream { status: 429, text: text(), errno: 104 }),
            Plain::Provider(429, text(), 104),
        ),
    };
    assert_eq!(computed.to_json(), plain.to_json());
    (computed, plain)
}

const CASES: [&str; 2] = ["status_message_detail", "issues"];

#[divan::bench(args = CASES, sample_count = 300, sample_size = 1000)]
fn with_functions(bencher: Bencher, case: &str) {
    measure(bencher, errors(case).0, None, ours::respond);
}

#[divan::bench(args = CASES, sample_count = 300, sample_size = 1000)]
fn with_plain_fields(bencher: Bencher, case: &str) {
    measure(bencher, errors(case).1, None, ours::respond);
}
