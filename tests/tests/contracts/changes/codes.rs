//! Codes, their statuses and details, and the envelope's members.

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

use super::support::{changes, manifest};

#[test]
fn order_wording_and_rust_names_are_no_changes() {
    let released = manifest! {
        /// Old words.
        #[api_error(status = 404, message = "Old {id}")]
        NotFound { #[api_error(detail)] id: u32, #[api_error(detail)] name: String },
        #[api_error(status = 409)]
        Conflict,
    };
    let now = manifest! {
        #[api_error(status = 409, title = "New", retry_note = "Not at all", user_message = "Oh")]
        Conflict,
        /// New words.
        #[api_error(status = 404, code = "not_found", message = "New")]
        Missing(#[api_error(detail = "name")] Box<str>, #[api_error(detail = "id")] Box<u32>, bool),
        #[api_error(same_as = Conflict)]
        Raced,
    };
    assert_eq!(changes(&released, &now), "");
}

#[test]
fn a_code_may_be_added_and_retired_but_not_removed() {
    let released = manifest!(
        #[api_error(status = 404)]
        Lost
    );
    let added = manifest!(
        #[api_error(status = 404)]
        Lost,
        #[api_error(status = 409)]
        Conflict
    );
    insta::assert_snapshot!(
        changes(&released, &added),
        @"+ The code `conflict` is new; update the manifest, so that it is guarded too."
    );
    insta::assert_snapshot!(
        changes(&released, &manifest!([retired("lost")])),
        @"+ The code `lost` was retired; update the manifest, and keep the code in `retired` for good."
    );
    insta::assert_snapshot!(
        changes(&released, &manifest!()),
        @r#"! The code `lost` was removed; restore it or, if it is never sent again, add `retired("lost")` to the enum."#
    );
    assert_eq!(manifest!().changes_since(&released)[0].code(), Some("lost"));
}

#[test]
fn a_retired_code_stays_retired() {
    let released = manifest!([retired("gone")]);
    insta::assert_snapshot!(
        changes(&released, &manifest!()),
        @"! The retired code `gone` was forgotten; put it back in `retired(..)`, so that it is never used again."
    );
    insta::assert_snapshot!(
        changes(&released, &manifest!(#[api_error(status = 404)] Gone)),
        @"! The retired code `gone` is in use again; clients may know its old meaning, so retire it again and choose another."
    );
}

#[test]
fn a_code_keeps_its_status_retry_class_and_json_type() {
    let released = manifest!(
        #[api_error(status = 503, code = 7)]
        Busy
    );
    let now = manifest!(
        #[api_error(status = 429, code = "7")]
        Busy
    );
    insta::assert_snapshot!(changes(&released, &now), @r"
    ! The status of `7` changed from 503 to 429; restore it, and add a new code for the new status.
    ! The code `7` is now sent as text, not as a number; write `code = 7`.
    ! The retry class of `7` changed from `backoff` to `after_delay`; restore it with `retry`, and add a new code for the new class.
    ");
}

#[test]
fn details_may_be_added_but_not_removed_retyped_or_made_optional() {
    let released = manifest! {
        #[api_error(status = 409)]
        Stock {
            #[api_error(detail)] removed: u8,
            #[api_error(detail)] retyped: Vec<u8>,
            #[api_error(detail)] loosened: String,
            #[api_error(detail)] tightened: Option<bool>,
        },
    };
    let now = manifest! {
        #[api_error(status = 409)]
        Stock {
            #[api_error(detail)] added: u8,
            #[api_error(detail)] retyped: Vec<String>,
            #[api_error(detail)] loosened: Option<String>,
            #[api_error(detail)] tightened: bool,
        },
    };
    insta::assert_snapshot!(changes(&released, &now), @r#"
    ! The detail `loosened` of `stock` became optional; keep sending it, and add a new code for the case without it.
    ! The detail `removed` of `stock` was removed; restore it, or keep the key with `detail = "removed"`.
    ! The detail `retyped` of `stock` changed from `list of integer` to `list of string`; restore its type, and add a new detail for the new one.
    + The detail `tightened` of `stock` is now always sent; update the manifest, so that it is guarded too.
    + The detail `added` of `stock` is new; update the manifest, so that it is guarded too.
    "#);
}

#[test]
fn the_envelope_may_gain_members_but_not_lose_or_change_them() {
    envelope! {
        struct Old { "code": code, "text": message, "status": status, "id": request_id, "v": 1 }
        #[content_type = "application/problem+json"]
        struct New { "v": 2, "id"?: request_id, "status": status_string, "code": code, "title": title }
    }
    let (released, now) = (manifest!([envelope = Old]), manifest!([envelope = New]));
    insta::assert_snapshot!(changes(&released, &now), @r"
    ! The content type changed from `application/json` to `application/problem+json`; restore it.
    ! The envelope's member `id` changed from `request_id` to `optional request_id`; restore it, and add a new member for the new value.
    ! The envelope's member `status` changed from `status` to `status_string`; restore it, and add a new member for the new value.
    ! The envelope's member `text` (`message`) is no longer sent; restore it, also beside a member that replaces it.
    ! The envelope's member `v` changed from `1` to `2`; restore it, and add a new member for the new value.
    + The envelope's member `title` is new; update the manifest, so that it is guarded too.
    ");
}

#[test]
fn issues_headers_sent_tags_and_fallbacks_are_promises_too() {
    envelope! {
        struct Typed { "code": code, "type": tag("type"), "issues": issues { "at": path } }
    }
    let released = manifest! {
        [envelope = Typed]
        #[api_error(status = 400, fallback, retry_after = 1, tags(type = "a", unsent = "a"))]
        Invalid(#[api_error(issues)] Issues),
    };
    let now = manifest! {
        [envelope = Typed]
        #[deprecated]
        #[api_error(status = 400, headers("Link" = "<x>"), tags(type = "b", unsent = "b"))]
        Invalid,
    };
    insta::assert_snapshot!(changes(&released, &now), @r"
    ! The code `invalid` lost its issues; restore the `issues` field.
    ! The header `retry-after` of `invalid` was removed; restore it.
    ! The tag `type` of `invalid` changed from `a` to `b`; restore it.
    ! The code `invalid` no longer answers for a bare 400; restore its `fallback`.
    + The header `link` of `invalid` is new; update the manifest, so that it is guarded too.
    + The code `invalid` is now deprecated; update the manifest, and tell your clients.
    ");
}

#[test]
fn a_shared_code_is_compared_status_by_status() {
    let released = manifest! {
        #[api_error(status = 400, code = "big", shared_code)] A(#[api_error(detail = "max")] u8),
        #[api_error(status = 413, code = "big", shared_code)] B,
    };
    let now = manifest! {
        #[api_error(status = 413, code = "big", shared_code)] B(#[api_error(detail = "max")] u8),
        #[api_error(status = 400, code = "big", shared_code)] A,
    };
    insta::assert_snapshot!(changes(&released, &now), @r#"
    ! The detail `max` of `big` (status 400) was removed; restore it, or keep the key with `detail = "max"`.
    + The detail `max` of `big` (status 413) is new; update the manifest, so that it is guarded too.
    "#);
}

#[test]
fn moving_a_code_into_a_nested_catalog_is_no_change() {
    #[derive(Debug, ApiErrorCatalog)]
    #[expect(dead_code)]
    enum Billing {
        #[api_error(status = 402)]
        Unpaid,
    }
    let released = manifest!(
        #[api_error(status = 402)]
        Unpaid
    );
    assert_eq!(
        changes(
            &released,
            &manifest!(
                #[api_error(transparent)]
                Billing(Billing)
            )
        ),
        ""
    );
}

#[test]
fn the_codes_for_bare_statuses_are_guarded() {
    let released = manifest!(
        #[api_error(status = 404, code = "a")]
        A
    );
    let in_capitals =
        manifest!([rename_all = "UPPERCASE"] #[api_error(status = 404, code = "a")] A);
    insta::assert_snapshot!(
        changes(&released, &in_capitals),
        @"! The codes for statuses without a `fallback` changed from `snake_case` to `UPPERCASE`; restore `rename_all`."
    );
    let claimed = manifest!(
        #[api_error(status = 404)]
        A,
        #[api_error(status = 404, fallback)]
        B
    );
    insta::assert_snapshot!(
        changes(&released, &claimed),
        @"+ The code `b` is new, and answers for a bare 404; update the manifest, so that it is guarded too."
    );

    macro_rules! covered {
        ($case:literal) => {
            manifest! {
                [rename_all = $case]
                #[api_error(status = 400, code = "a", fallback = "4xx")] A,
                #[api_error(status = 500, code = "b", fallback = "5xx")] B,
            }
        };
    }
    assert_eq!(changes(&covered!("lowercase"), &covered!("UPPERCASE")), "");
}

#[test]
fn a_docs_url_may_move_unless_it_identifies_the_error() {
    envelope!(struct LinkAlone { "type": docs_url });
    envelope!(struct LinkBesideCode { "code": code, "see": docs_url });
    macro_rules! moved {
        ($envelope:path) => {
            changes(
                &manifest!([envelope = $envelope, docs_url = "https://a.example/{code}"]),
                &manifest!([envelope = $envelope, docs_url = "https://b.example/{code}"]),
            )
        };
    }
    let breaking = "! The link that identifies an error changed from `https://a.example/{code}` to \
                    `https://b.example/{code}`; restore `docs_url`, and let the old address redirect.";
    assert_eq!([moved!(envelope::Problem), moved!(LinkAlone)], [breaking; 2]);
    assert_eq!(moved!(LinkBesideCode), "");
}
