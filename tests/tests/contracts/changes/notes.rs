//! Release notes.

use std::fs;
use std::process::Command;

use api_error_catalog::{Issues, envelope};
use pulldown_cmark::{Event, Parser};

use super::support::manifest;

#[test]
fn breaking_changes_come_first_then_codes_and_then_the_rest() {
    let released = manifest! {
        #[api_error(status = 400)] Basket,
        #[api_error(status = 402)] Unpaid(#[api_error(detail = "cents")] u32),
        #[api_error(status = 404)] Gone,
        #[api_error(status = 409)] Frozen,
        #[api_error(status = 429)] Quota,
    };
    let now = manifest! {
        [retired("frozen")]
        #[api_error(status = 400)] Basket(#[api_error(issues)] Issues),
        #[api_error(status = 402)] Unpaid(#[api_error(detail = "cents")] i64),
        #[api_error(status = 404)] Lost,
        #[deprecated] #[api_error(status = 429)] Quota,
        #[api_error(status = 500, fallback = "5xx")] Internal,
    };
    insta::assert_snapshot!(now.release_notes(&released), @r"
    ## Breaking changes

    - The code `gone` was renamed to `lost`.
    - The detail `cents` of `unpaid` changed from an unsigned 32-bit integer to a signed 64-bit integer.

    ## New codes

    - `internal`, with status 500, is also sent for a 5xx that has no code of its own.

    ## Deprecated codes

    - `quota` is deprecated, and still sent.

    ## Retired codes

    - `frozen` is no longer sent.

    ## Other changes

    - The code `basket` may now come with issues.
    ");
    assert_eq!(now.release_notes(&now), "");
}

#[test]
fn variants_attributes_and_the_envelopes_syntax_are_not_named() {
    envelope! {
        struct Old { "code": code, "id": request_id, "text": tag("t") else message, ..details }
        struct New { "code": code, "id"?: request_id, "at": detail("at"), ..details }
    }
    let released = manifest! {
        [envelope = Old]
        #[api_error(status = 404, fallback)] NoRoute(#[api_error(detail = "at")] u8),
        #[api_error(status = 400, code = "bad", shared_code)] First(#[api_error(detail = "a")] u8),
        #[api_error(status = 400, code = "bad", shared_code)] Second(#[api_error(detail = "b")] u8),
    };
    let now = manifest! {
        [envelope = New]
        #[api_error(status = 404)] NoRoute(#[api_error(detail = "at")] u8),
        #[api_error(status = 400, code = "bad", shared_code)] First(#[api_error(detail = "a")] u8),
        #[api_error(status = 400, code = "bad", shared_code)] Second(#[api_error(detail = "b")] Option<u8>),
    };
    insta::assert_snapshot!(now.release_notes(&released), @r"
    ## Breaking changes

    - The member `id` may now be left out.
    - The member `text` is no longer sent.
    - The detail `b` of `bad` (in some cases) became optional.
    - The detail `at` of `no_route` has moved to another place in the body.
    - The code `no_route` is no longer sent for a 404 that has no code of its own.

    ## Other changes

    - The member `at` is new.
    - The detail `at` of `no_route` is now always sent.
    ");
}

#[test]
fn a_code_stays_text() {
    let now = manifest! { #[api_error(status = 400, code = "a` <img src=x> [b](c) `")] Odd };
    let notes = now.release_notes(&manifest!());
    let code = Event::Code("a` <img src=x> [b](c) `".into());
    assert!(Parser::new(&notes).any(|event| event == code), "{notes}");
}

/// A shell function stands in for `cargo run`, and prints the manifest that it is given.
#[test]
#[cfg(unix)]
fn the_manuals_ci_step_takes_the_manifest_of_the_tag_before_this_commit() {
    let manual = include_str!("../../../../docs/manifest.md");
    let step = manual.split("```sh\n").find(|block| block.contains("git describe")).unwrap();
    let script = format!(
        "git init -q
         release() {{
             echo $1 >errors.manifest.json; git add .
             git -c user.name=test -c user.email=test@example.com commit -qm $1; git tag $1
         }}
         release v1; release v2; release v3
         cargo() {{ cat; }}
         {}",
        step.split("```").next().unwrap(),
    );
    let folder = tempfile::tempdir().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-ec", &script]).current_dir(&folder).env_clear();
    let output = shell.env("PATH", std::env::var_os("PATH").unwrap()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(fs::read_to_string(folder.path().join("error-changes.md")).unwrap(), "v2\n");
}
