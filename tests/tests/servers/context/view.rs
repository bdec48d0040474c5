//! `Render`'s public view, and the parameters of an issue.

use std::hash::{BuildHasher as _, RandomState};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, RequestId, StatusCode, envelope};
use api_error_catalog_middleware::Reporter;
use serde_json::json;
use validator::Validate;

#[derive(Debug, ApiErrorCatalog)]
enum Kind {
    #[api_error(status = 429, message = "Wait, {name}.", envelope = envelope::Minimal)]
    Busy {
        name: &'static str,
        #[api_error(detail)]
        zone: &'static str,
        #[api_error(detail)]
        absent: Option<u8>,
        #[api_error(retry_after)]
        wait: Duration,
        #[api_error(issues)]
        issues: Issues,
    },
}

#[derive(Debug, ApiErrorCatalog)]
struct Wrapped {
    #[api_error(kind)]
    kind: Kind,
    #[api_error(detail)]
    big: u128,
    #[api_error(status)]
    status: StatusCode,
    #[api_error(issues)]
    issues: Issues,
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::context::view::Kind,
    crate::context::view::Wrapped
);

#[test]
fn the_view_has_all_that_is_public_whatever_the_envelope_sends() {
    let (first, second) = (Issue::new("first"), Issue::new("second"));
    let (wait, issues) = (Duration::from_millis(1500), first.clone().into());
    let kind = Kind::Busy { name: "Ada", zone: "\"eu\"", absent: None, wait, issues };
    let status = StatusCode::SERVICE_UNAVAILABLE;
    let error = Wrapped { kind, big: u128::MAX, status, issues: second.clone().into() };

    let view = error.render();
    assert_eq!((view.entry(), view.code(), view.status()), (error.entry(), "busy", status));
    assert_eq!((view.message(), view.retry_after()), (error.message(), error.retry_after()));
    assert_eq!(view.retry_after(), Some(Duration::from_secs(2)));
    let big = u128::MAX.to_string();
    assert_eq!(Vec::from_iter(view.details().iter()), [("big", &*big), ("zone", r#""\"eu\"""#)]);
    assert_eq!(view.issues().as_slice(), [first, second]);
}

#[test]
fn parameters_survive_renaming_and_show_nowhere() {
    let plain = Issue::new("is short").key("last_name");
    let issue = plain.clone().param("min", 2).param("max", "x").param("min", 3);
    assert_eq!(
        ["min", "max", "other"].map(|name| issue.get_param(name)),
        [Some("3"), Some("x"), None]
    );

    let hasher = RandomState::new();
    assert_eq!(issue, plain);
    assert_eq!(hasher.hash_one(&issue), hasher.hash_one(&plain));
    assert_eq!((format!("{issue:?}"), json!(issue)), (format!("{plain:?}"), json!(plain)));
    assert_eq!(Issues::from(issue).camel_case_keys().as_slice()[0].get_param("min"), Some("3"));
}

#[test]
fn validator_hands_over_a_rules_bounds_but_not_the_value() {
    #[derive(Validate)]
    struct SignUp {
        #[validate(
            length(min = 8, max = 64),
            contains(pattern = "\"!"),
            must_match(other = "again")
        )]
        password: String,
        again: String,
    }

    let form = SignUp { password: "hunter2".into(), again: "hunter3".into() };
    let issues = Issues::from(form.validate().unwrap_err());
    let all = |name| Vec::from_iter(issues.iter().filter_map(|issue| issue.get_param(name)));
    assert_eq!([all("min"), all("max"), all("needle")], [["8"], ["64"], ["\"!"]]);
    assert_eq!((issues.len(), all("value"), all("other")), (3, vec![], vec![]));
}

/// A lost trait fails to compile.
const _: fn() = || {
    fn check(_: impl Send + Sync + UnwindSafe + RefUnwindSafe + 'static) {}
    check(Reporter::current().clone());
    fn check_future(_: impl Send + Sync + RefUnwindSafe + 'static) {}
    check_future(RequestId::propagate(std::future::ready(())));
};
