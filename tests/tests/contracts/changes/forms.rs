//! Changes to run-time values, to what a route adds, and to each form of an envelope.

#![expect(dead_code)]

use std::time::{Duration, SystemTime};

use api_error_catalog::envelope::{Minimal, Text};
use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

use super::support::{facts, manifest};

#[test]
fn a_status_may_stop_varying_but_not_start() {
    let fixed = manifest! { #[api_error(status = 502)] Upstream };
    let varying = manifest! { #[api_error(status = 502)] Upstream(#[api_error(status)] u16) };
    assert_eq!(facts(&fixed, &varying), "! The status of `upstream` may now vary");
    assert_eq!(facts(&varying, &fixed), "+ The status of `upstream` no longer varies");
}

#[test]
fn a_varying_message_and_an_example_are_wording() {
    let released = manifest! { #[api_error(status = 404)] Gone { #[api_error(detail)] id: u8 } };
    let now = manifest! {
        #[api_error(status = 404, log = warn)]
        Gone { /** Its id. */ #[api_error(detail, example = 7)] id: u8, #[api_error(message)] text: String },
    };
    assert_eq!(released, now);
}

#[test]
fn seconds_may_not_become_a_date() {
    assert_eq!(
        facts(
            &manifest! { #[api_error(status = 503)] Closed(#[api_error(retry_after)] Duration) },
            &manifest! { #[api_error(status = 503)] Closed(#[api_error(retry_after)] SystemTime) },
        ),
        "! The header `retry-after` of `closed` may now be a date",
    );
}

#[test]
fn a_route_may_add_a_detail_but_a_new_one_may_not_lack_it() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Kind {
        #[api_error(status = 403, code = "no access")]
        NoAccess,
    }

    #[derive(Debug, ApiErrorCatalog)]
    struct Timed {
        #[api_error(kind)]
        kind: Kind,
        #[api_error(detail)]
        took_ms: u64,
    }

    let (plain, timed) = (Kind::CATALOG.manifest(), Timed::CATALOG.manifest());
    let both = manifest! { #[api_error(transparent)] A(Timed), #[api_error(transparent)] B(Kind) };
    assert_eq!(facts(&plain, &timed), "+ The detail `took_ms` of `no access` is new");
    assert_eq!(facts(&timed, &plain), "! The detail `took_ms` of `no access` was removed");
    assert_eq!(facts(&timed, &both), "! The detail `took_ms` of `no access` became optional");
}

#[test]
fn a_struct_promises_what_a_variant_does() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 404)]
    struct Gone {
        #[api_error(detail)]
        id: u8,
    }

    let variant = manifest! { #[api_error(status = 404)] Gone { #[api_error(detail)] id: u8 } };
    assert_eq!(facts(&variant, &Gone::CATALOG.manifest()), "");
}

/// The manifest of one code in an envelope with these attributes and this body.
macro_rules! under {
    ($(#[$($attribute:tt)*])* { $($body:tt)* }) => {{
        envelope! { $(#[$($attribute)*])* struct Own { $($body)* } }
        manifest!([envelope = Own] #[api_error(status = 429, retry_after = 1)] Slow(#[api_error(detail = "n")] u8))
    }};
}

#[test]
fn a_header_may_come_but_the_status_line_may_not_change() {
    let plain = under!({ "code": code, ..details });
    let headed = under!(#[header("X-Code" = code)] { "code": code, ..details });
    assert_eq!(facts(&plain, &headed), "+ The envelope's header `x-code` is new");
    assert_eq!(
        facts(&headed, &plain),
        "! The envelope's header `x-code` (`code`) is no longer sent"
    );
    assert_eq!(facts(&headed, &under!(#[header("x-code" = code)] { "code": code, ..details })), "");
    assert_eq!(
        facts(&headed, &under!(#[header("X-Code" = retryable)] { "code": code, ..details })),
        "! The envelope's header `x-code` changed from `code` to `retryable`",
    );
    assert_eq!(
        facts(&plain, &under!(#[status = 200] { "code": code, ..details })),
        "! The status line changed from the error's own to 200",
    );
}

#[test]
fn a_detail_may_not_move_or_become_text() {
    let plain = under!({ "code": code, ..details });
    assert_eq!(
        facts(&plain, &under!({ "code": code, ..details_as_text })),
        "! The envelope's member `{detail}` changed from `details` to `details_as_text`",
    );
    insta::assert_snapshot!(facts(&plain, &under!({ "code": code, "count": detail("n"), ..details })), @r"
    ! The detail `n` of `slow` has moved out of `..details`
    + The envelope's member `count` is new
    ");
    assert_eq!(
        facts(&plain, &under!({ "code": code, "count"?: detail("other"), ..details })),
        "+ The envelope's member `count` is new",
    );
}

#[test]
fn a_list_keeps_its_elements_and_their_conditions() {
    let released = under!({ "all": [code, retry_after_duration if retry_after], ..details });
    assert_eq!(
        facts(&released, &under!({ "all": [code, retry_after_duration if issues], ..details })),
        "! The envelope's member `all[1]` changed from `retry_after_duration if retry_after` to \
         `retry_after_duration if issues`",
    );
    assert_eq!(
        facts(
            &released,
            &under!({ "all": [code, retry_after_duration if retry_after, status], ..details })
        ),
        "! The envelope's member `all[2]` is a new element, of a list whose schema has no room for it",
    );
}

#[test]
fn a_code_may_not_take_another_alternative() {
    envelope! {
        struct Either {
            "code": code,
            "type": tag("type") else "api_error",
            "detail": issues { "msg": message } else message,
        }
    }
    let released = manifest!([envelope = Either] #[api_error(status = 400)] Bad);
    let tagged = manifest!([envelope = Either] #[api_error(status = 400, tags(type = "a"))] Bad);
    let invalid =
        manifest!([envelope = Either] #[api_error(status = 400)] Bad(#[api_error(issues)] Issues));
    for (now, sent) in [(tagged, "`tag(\"type\")` as `type"), (invalid, "`issues` as `detail")] {
        let facts = facts(&released, &now);
        assert!(facts.starts_with(&format!("! The code `bad` may now send {sent}")), "{facts}");
    }
}

#[test]
fn a_variants_envelope_is_compared_as_it_is_sent() {
    envelope! { struct Whole(code); }
    let released = manifest!([envelope = Minimal] #[api_error(status = 404)] Gone);
    let same = manifest!([envelope = Minimal] #[api_error(status = 404, envelope = Minimal)] Gone);
    let text = manifest!([envelope = Minimal] #[api_error(status = 404, envelope = Text)] Gone);
    let whole = manifest!([envelope = Minimal] #[api_error(status = 404, envelope = Whole)] Gone);
    assert_eq!(facts(&released, &same), "");
    assert!(facts(&released, &text).starts_with("! The content type of `gone` changed from"));
    assert!(facts(&released, &whole).starts_with("! The envelope's member `error` of `gone`"));
    assert!(facts(&text, &whole).contains("`(body)` of `gone` changed from `message` to `code`"));
}

#[test]
fn a_new_code_may_bring_an_envelope() {
    let released = manifest!([envelope = Minimal] #[api_error(status = 404, envelope = Text)] Gone);
    let now = manifest! {
        [envelope = Minimal]
        #[api_error(status = 404, envelope = Text)] Gone,
        #[api_error(status = 409, envelope = envelope::Flat)] Taken,
    };
    assert_eq!(facts(&released, &now), "+ The code `taken` is new");
}

#[test]
fn a_variants_header_may_not_replace_the_envelopes() {
    envelope! { #[header("X-Code" = code)] struct Headed { "code": code } }
    assert_eq!(
        facts(
            &manifest!([envelope = Headed] #[api_error(status = 404)] Gone),
            &manifest!([envelope = Headed] #[api_error(status = 404, headers("x-code" = "a"))] Gone),
        ),
        "! The header `x-code` of `gone` is new, and replaces the envelope's",
    );
}

#[test]
fn an_else_may_not_gain_an_alternative_that_is_sent() {
    let released = under!({ "id": request_id else request_path, ..details });
    let facts = facts(&released, &under!({ "id": request_id else request_path else 0, ..details }));
    assert!(facts.starts_with("! The code `slow` may now send `0` as `id (else 2)`"), "{facts}");
}
