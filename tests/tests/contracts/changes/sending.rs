//! Changes that break a client only by what the envelope makes of them.

use std::time::Duration;

use api_error_catalog::Issues;
use api_error_catalog::envelope::{Flat, Nested, Problem, Tagged};

use super::support::{changes, facts, manifest};

#[test]
fn a_wait_that_the_envelope_sends_may_not_become_optional() {
    macro_rules! from_constant {
        ($envelope:path, $field:ty) => {
            changes(
                &manifest!([envelope = $envelope] #[api_error(status = 429, retry_after = 5)] Slow),
                &manifest!([envelope = $envelope] #[api_error(status = 429)] Slow(#[api_error(retry_after)] $field)),
            )
        };
    }
    insta::assert_snapshot!(
        from_constant!(Nested, Option<Duration>),
        @"! The wait that the envelope sends with `slow` became optional; keep a constant `retry_after` for when the field gives none."
    );
    assert_eq!(from_constant!(Nested, Duration), "");
    assert_eq!(from_constant!(Flat, Option<Duration>), "");
}

#[test]
fn variants_that_share_a_code_and_a_status_keep_their_first() {
    let released = manifest! {
        #[api_error(status = 409, code = "busy", shared_code, retry = never)] Taken,
        #[api_error(status = 409, code = "busy", shared_code, retry = after_delay)] Locked,
    };
    let now = manifest! {
        #[api_error(status = 409, code = "busy", shared_code, retry = after_delay)] Locked,
        #[api_error(status = 409, code = "busy", shared_code, retry = never)] Taken,
    };
    insta::assert_snapshot!(
        changes(&released, &now),
        @"! The retry class that is read for `busy` changed from `never` to `after_delay`; a client goes by the first, so put `ApiError::Taken` first again."
    );
}

#[test]
fn each_variant_of_a_shared_code_must_pass_for_an_old_one() {
    macro_rules! shared {
        ($($name:ident($($key:literal),*)),*) => {
            manifest! {$(
                #[api_error(status = 400, code = "bad", shared_code)]
                $name($(#[api_error(detail = $key)] u8),*),
            )*}
        };
    }
    let released = shared!(A("a"), B("b"));
    assert_eq!(facts(&released, &shared!(B("b"), A("a"), C("a"))), "");
    assert_eq!(
        facts(&released, &shared!(A("a"), B("b"), C())),
        "! The detail `a` of `bad` (`ApiError::C`) was removed",
    );
}

#[test]
fn nothing_new_may_hide_the_issues_of_a_field() {
    macro_rules! gains {
        ($envelope:path, $($field:tt)*) => {
            facts(
                &manifest!([envelope = $envelope] #[api_error(status = 422)] Bad(#[api_error(issues)] Issues)),
                &manifest!([envelope = $envelope] #[api_error(status = 422)] Bad(#[api_error(issues)] Issues, $($field)*)),
            )
        };
    }
    let hides =
        "! The detail `name` of `bad` is new, and hides the issues of a field with its name";
    assert_eq!(
        gains!(
            Nested,
            #[api_error(detail = "name")]
            String
        ),
        hides
    );
    assert_eq!(gains!(Tagged, #[api_error(detail = "name")] Option<u8>), hides);
    assert_eq!(
        gains!(
            Flat,
            #[api_error(detail = "name")]
            String
        ),
        "+ The detail `name` of `bad` is new"
    );
    insta::assert_snapshot!(gains!(Nested, #[api_error(retry_after)] Duration), @r"
    ! The member `retryAfter` of `bad` is new, and hides the issues of a field with its name
    + The header `retry-after` of `bad` is new
    ");
}

#[test]
fn new_issues_may_not_pass_for_an_optional_detail() {
    let released =
        manifest! { #[api_error(status = 422)] Bad(#[api_error(detail = "n")] Option<u8>) };
    let now = manifest! {
        #[api_error(status = 422)] Bad(#[api_error(detail = "n")] Option<u8>, #[api_error(issues)] Issues),
    };
    assert_eq!(
        facts(&released, &now),
        "! The new issues of `bad` may stand under `n` while that is absent",
    );
}

#[test]
fn a_link_that_is_sent_may_not_go() {
    let plain = manifest!([envelope = Problem] #[api_error(status = 404)] Gone);
    let linked = manifest!([envelope = Problem, docs_url = "https://example.com/{code}"] #[api_error(status = 404)] Gone);
    assert_eq!(facts(&plain, &linked), "+ The envelope's member `type` is new");
    assert_eq!(
        facts(&linked, &plain),
        "! The envelope's member `type` (`optional docs_url`) is no longer sent"
    );
}
