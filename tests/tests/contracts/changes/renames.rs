//! A renamed code is a breaking change, whatever else the change does.

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::Manifest;

use super::support::{changes, facts, manifest};

const RENAMED: &str = "! The code `absent` was renamed to `lost`";

fn released() -> Manifest {
    manifest! { #[api_error(status = 404)] Absent(#[api_error(detail = "id")] u64) }
}

#[test]
fn the_message_says_how_to_keep_the_code_and_how_to_confirm_the_change() {
    let now = manifest! { #[api_error(status = 404)] Lost(#[api_error(detail = "id")] u64) };
    assert_eq!(
        changes(&released(), &now),
        "! The code `absent` was renamed to `lost`; keep the old code with `code = \"absent\"`. If the \
         change is meant, confirm it by running the test with API_ERROR_CATALOG_UPDATE=1 and \
         API_ERROR_CATALOG_ALLOW_BREAKING=1.",
    );
}

#[test]
fn retiring_the_old_code_does_not_hide_a_rename() {
    let same_variant =
        manifest! { [retired("absent")] #[api_error(status = 410, code = "lost")] Absent };
    let same_status_and_details = manifest! { [retired("absent")] #[api_error(status = 404)] Lost(#[api_error(detail = "id")] u32) };
    for now in [same_variant, same_status_and_details] {
        assert_eq!(facts(&released(), &now), RENAMED);
        assert!(changes(&released(), &now).contains("and take it out of `retired`"));
        assert_eq!(now.changes_since(&released())[0].code(), Some("absent"));
    }
}

#[test]
fn a_variant_is_the_same_in_another_enum() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(retired("absent"))]
    #[expect(dead_code)]
    enum Moved {
        #[api_error(status = 410, code = "lost")]
        Absent,
    }
    assert_eq!(facts(&released(), &Moved::CATALOG.manifest()), RENAMED);
}

#[test]
fn a_new_code_with_another_status_or_other_details_is_no_rename() {
    let other_status = manifest! { [retired("absent")] #[api_error(status = 410)] Lost(#[api_error(detail = "id")] u64) };
    let other_details = manifest! { [retired("absent")] #[api_error(status = 404)] Lost(#[api_error(detail = "id")] String) };
    for now in [other_status, other_details] {
        assert_eq!(
            facts(&released(), &now),
            "+ The code `absent` was retired\n+ The code `lost` is new"
        );
    }
}

#[test]
fn each_code_that_could_be_the_new_name_is_given() {
    let now = manifest! {
        [status = 404, retired("absent")]
        Lost(#[api_error(detail = "id")] u64),
        Mislaid(#[api_error(detail = "id")] u64),
    };
    let expected = " or `mislaid`\n+ The code `lost` is new\n+ The code `mislaid` is new";
    assert_eq!(facts(&released(), &now), format!("{RENAMED}{expected}"));
}

#[test]
fn a_variant_may_not_join_or_leave_a_shared_code() {
    let apart = manifest! { [status = 404] Absent, Lost };
    let shared = manifest! {
        [status = 404, retired("absent")]
        #[api_error(code = "lost", shared_code)] Absent,
        #[api_error(shared_code)] Lost,
    };
    assert_eq!(facts(&apart, &shared), RENAMED);
    let split =
        manifest! { [status = 404, retired("absent")] #[api_error(code = "hidden")] Absent, Lost };
    assert_eq!(facts(&shared, &split), "! The code `lost` was renamed to `hidden` for some errors");
}

#[test]
fn exchanging_rust_names_is_no_change() {
    let exchanged = manifest! {
        [status = 404] #[api_error(code = "lost")] Absent, #[api_error(code = "absent")] Lost
    };
    assert_eq!(changes(&manifest! { [status = 404] Absent, Lost }, &exchanged), "");
}

#[test]
fn a_rename_is_found_against_a_manifest_of_format_1() {
    let stored = include_str!("../stored/manifest-format-1.json");
    let renamed = stored
        .replace("\"order_not_found\"", "\"no_order\"")
        .replace("::OrderNotFound", "::NoOrder")
        .replace("\"order_locked\"", "\"order_locked\", \"order_not_found\"");
    let [stored, renamed] = [stored, &renamed].map(|json| Manifest::from_json(json).unwrap());
    assert_eq!(facts(&stored, &renamed), "! The code `order_not_found` was renamed to `no_order`");
}
