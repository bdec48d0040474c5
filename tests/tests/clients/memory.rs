//! `Received` takes less than ten times the size of a body, whatever is in it.

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Received, envelope};
use api_error_catalog_tests::large::filled;
use api_error_catalog_tests::peak_memory::{CountingAllocator, peak_of};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

macro_rules! catalogs {
    ($($name:ident)*) => {$(
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = envelope::$name, status = 400, code = "invalid")]
        struct $name {
            #[api_error(issues)]
            issues: Issues,
            #[api_error(detail)]
            ids: Option<Vec<u8>>,
        }
    )*};
}

catalogs!(Nested Flat Problem);

/// Decodes `before`, many items and `after`, in which the code comes last.
#[track_caller]
fn decode<E: ApiErrorCatalog>(
    len: usize,
    [before, after]: [&str; 2],
    item: impl Fn(usize) -> String,
) -> Received {
    let response = crate::response(400, &[], filled(len, [before, ",", after], item));
    let (received, peak) = peak_of(|| Received::new(E::CATALOG, &response));
    assert!(peak < 10 * len, "{peak} bytes for {len}");
    assert_eq!(received.code(), Some("invalid"));
    received
}

fn last_code(received: &Received) -> Option<&str> {
    received.issues().as_slice().last()?.get_code()
}

const LEN: usize = 500_000;
const ONE_FIELD: [&str; 2] = [r#"{"error":{"details":{"name":["#, r#"]},"code":"invalid"}}"#];
const FIELDS: [&str; 2] = [r#"{"error":{"details":{"#, r#"},"code":"invalid"}}"#];
const LIST: [&str; 2] = [r#"{"issues":["#, r#"],"error":"invalid","details":{"ids":[7]}}"#];

#[test]
fn four_megabytes_of_empty_messages_give_100_000_issues_and_one_for_the_rest() {
    let received = decode::<Nested>(4_000_000, ONE_FIELD, |_| r#""""#.into());
    assert_eq!((received.issues().len(), last_code(&received)), (100_001, Some("too_many")));
}

#[test]
fn issues_that_do_not_fit_are_left_out_and_a_last_one_says_so() {
    let long_field = ONE_FIELD[0].replace("name", &"n".repeat(1000));
    let pointers = [r#"{"errors":["#, r#"],"code":"invalid"}"#];
    for received in [
        decode::<Nested>(LEN, ONE_FIELD, |_| r#""""#.into()),
        decode::<Nested>(LEN, [&long_field, ONE_FIELD[1]], |_| r#""""#.into()),
        decode::<Nested>(LEN, FIELDS, |n| format!(r#""{n:x}":"""#)),
        decode::<Flat>(LEN, LIST, |_| r#"{"path":[]}"#.into()),
        decode::<Flat>(LEN, LIST, |n| if n == 0 { r#"{"path":[]}"# } else { "0" }.into()),
        decode::<Problem>(LEN, pointers, |_| format!(r#"{{"pointer":"{}"}}"#, "/".repeat(600))),
    ] {
        assert_eq!(last_code(&received), Some("too_many"));
    }
}

#[test]
fn many_small_values_of_other_kinds_are_bounded_too() {
    let after_list = decode::<Flat>(LEN, LIST, |_| "{}".into());
    assert_eq!((after_list.issues().len(), after_list.details().json("ids")), (0, Some("[7]")));
    assert!(decode::<Nested>(LEN, FIELDS, |n| format!(r#""{n:x}":0"#)).details().len() > 5000);
    assert_eq!(decode::<Nested>(LEN, FIELDS, |_| r#""":0"#.into()).details().len(), 1);
    decode::<Problem>(LEN, ["{", r#","code":"invalid"}"#], |n| format!(r#""{n:x}":0"#));
    decode::<Flat>(LEN, [r#"{"issues":[{"path":["#, r#"]}],"error":"invalid"}"#], |_| {
        "\"\"".into()
    });
    let pointer = [r#"{"code":"invalid","errors":[{"pointer":""#, r#""}]}"#];
    decode::<Problem>(LEN, pointer, |_| "/".repeat(LEN));
}

#[test]
fn a_long_detail_is_whole_and_so_is_what_follows_it() {
    let around = [r#"{"error":{"details":{"ids":["#, r#"],"name":["bad"]},"code":"invalid"}}"#];
    let received = decode::<Nested>(LEN, around, |_| "0".into());
    assert!(received.details().get::<Vec<u8>>("ids").unwrap().len() > LEN / 2 - 100);
    assert_eq!(received.issues(), &Issue::new("bad").key("name").into());
}

#[test]
fn a_real_answer_with_50_000_issues_is_whole() {
    let issue = |n: usize| Issue::new("is invalid").key("rows").index(n / 2).key("sku");
    let issues: Issues = (0..50_000).map(issue).collect();
    assert!(crate::sent(&Nested { issues: issues.clone(), ids: None }).issues() == &issues);
    assert!(crate::sent(&Flat { issues: issues.clone(), ids: None }).issues() == &issues);
    assert!(crate::sent(&Problem { issues: issues.clone(), ids: None }).issues() == &issues);
}
