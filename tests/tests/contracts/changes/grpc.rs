//! gRPC codes and the domain, which format 3 records.

use api_error_catalog::export::{Manifest, ManifestError};

use super::support::{changes, facts, manifest};

#[test]
fn another_grpc_code_or_domain_is_breaking() {
    let released = manifest!([tonic, grpc_domain = "a"] #[api_error(status = 409)] Taken);
    let spelt_out = manifest!([tonic, grpc_domain = "a"] #[api_error(status = 409, grpc = ALREADY_EXISTS)] Taken);
    assert_eq!(changes(&released, &spelt_out), "");

    let now =
        manifest!([tonic, grpc_domain = "b"] #[api_error(status = 409, grpc = ABORTED)] Taken);
    assert_eq!(
        facts(&released, &now),
        "! The gRPC domain changed from `a` to `b`\n\
         ! The gRPC code of `taken` changed from `ALREADY_EXISTS` to `ABORTED`",
    );
    assert!(now.release_notes(&released).contains("from `ALREADY_EXISTS` to `ABORTED`"));
}

#[test]
fn fixing_the_grpc_code_of_a_varying_status_is_breaking() {
    let released = manifest!([tonic] #[api_error(status = 502)] Upstream(#[api_error(status)] u16));
    let now = manifest!([tonic] #[api_error(status = 502, grpc = UNAVAILABLE)] Upstream(#[api_error(status)] u16));
    assert_eq!(
        facts(&released, &now),
        "! The gRPC code of `upstream` no longer follows its status"
    );
}

#[test]
fn only_a_catalog_with_the_key_writes_format_3_and_an_older_file_keeps_passing() {
    let without = manifest!([grpc_domain = "a"] #[api_error(status = 409, grpc = ABORTED)] Taken);
    assert_eq!(
        without,
        manifest!(
            #[api_error(status = 409)]
            Taken
        )
    );
    assert!(without.to_json().contains(r#""format": 2"#));

    let with = manifest!([tonic] #[api_error(status = 409)] Taken);
    assert_eq!(changes(&without, &with), "");
    assert_eq!(facts(&with, &without), "! Errors are no longer sent over gRPC");
}

#[test]
fn a_file_that_has_only_part_of_format_3_is_damaged() {
    let whole = manifest!([tonic, grpc_domain = "a"] #[api_error(status = 409)] Taken).to_json();
    for (part, replacement) in [
        (r#""grpc_domain": "a","#, ""),
        (r#""grpc": "ALREADY_EXISTS","#, ""),
        (r#""format": 3"#, r#""format": 2"#),
    ] {
        let error = Manifest::from_json(&whole.replace(part, replacement)).unwrap_err();
        assert!(matches!(&error, ManifestError::Damaged(why) if why.contains("gRPC")), "{error}");
    }
}
