#![deny(warnings)]

use api_error_catalog::{ApiErrorCatalog, envelope::Flat};

// A binding with one of these names would be a pattern that matches the constant.
#[allow(non_upper_case_globals, unused)]
const f: u8 = 0;
#[allow(non_camel_case_types, unused)]
struct code;

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Flat)]
enum ApiError {
    #[api_error(status = 400, message = "{type} {r#match}")]
    Keywords {
        #[api_error(detail)]
        r#type: u8,
        r#match: u8,
    },
    #[api_error(status = 400, message = "{f} {code} {status} {message} {width:width$} {größe}")]
    Ours {
        f: u8,
        #[api_error(detail)]
        code: u8,
        #[api_error(detail)]
        status: u8,
        #[api_error(detail)]
        message: u8,
        width: usize,
        größe: u8,
    },
    #[allow(non_camel_case_types)]
    #[api_error(status = 400)]
    r#loop,
    // These share their names with associated items of the generated impls.
    #[api_error(status = 500)]
    Error,
    #[api_error(status = 500)]
    Output,
}

fn main() {
    assert_eq!(
        ApiError::Keywords { r#type: 1, r#match: 2 }.to_json(),
        r#"{"error":"keywords","message":"1 2","details":{"type":1}}"#,
    );
    assert_eq!(
        ApiError::Ours { f: 1, code: 2, status: 3, message: 4, width: 2, größe: 5 }.to_json(),
        r#"{"error":"ours","message":"1 2 3 4  2 5","details":{"code":2,"status":3,"message":4}}"#,
    );
    assert_eq!(ApiError::r#loop.code(), "loop");
    assert_eq!((ApiError::Error.code(), ApiError::Output.code()), ("error", "output"));
}
