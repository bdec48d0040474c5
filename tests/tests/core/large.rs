//! An enum so large that the derive splits its matches.

use api_error_catalog::ApiErrorCatalog;

include!(concat!(env!("OUT_DIR"), "/Thousand.rs"));

#[test]
fn each_part_of_a_large_enum_has_its_message_and_details_once() {
    for (number, error) in [
        (0, Thousand::Failure0 { id: 7 }),
        (747, Thousand::Failure747 { id: 7 }),
        (750, Thousand::Failure750 { id: 7 }),
        (999, Thousand::Failure999 { id: 7 }),
    ] {
        let code_and_message =
            format!(r#""code":"failure{number}","message":"Failure {number} of 7.""#);
        assert_eq!(
            error.to_json(),
            format!(r#"{{"error":{{{code_and_message},"details":{{"id":7}}}}}}"#)
        );
    }
    assert_eq!(Thousand::Failure998.message(), "Failure 998.");
}
