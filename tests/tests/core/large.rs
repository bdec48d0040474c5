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

#[test]
fn messages_with_the_same_types_keep_their_own_words_and_order() {
    macro_rules! alike {
        ($($variant:ident $message:literal)*) => {
            #[derive(Debug, ApiErrorCatalog)]
            #[api_error(status = 400)]
            enum Alike {
                $(#[api_error(message = $message)] $variant(u8, u8, String),)*
            }
            $(assert_eq!(Alike::$variant(1, 2, "x".into()).message(), format!(concat!($message, "{0:.0}{1:.0}{2:.0}"), "1", "2", "x"));)*
        };
    }
    alike! {
        A "{0} of {1}" B "{1} of {0}" C "<{0}{1}>" D "d {0} {1}" E "e {0} {1}." F "{1}, {0}" G "g {1}{0}"
        H "\"{0}\" {1}" Twice "{0} {0}" Padded "{0:1} {1}" Other "{2} {0}"
    }
}
