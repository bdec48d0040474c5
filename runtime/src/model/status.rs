//! Status codes in constants, and their reason phrases.

use std::mem;
use std::num::NonZeroU16;

use http::StatusCode;

const FIRST: u16 = 200;

/// Every status from 200 to 599.
///
/// `StatusCode::from_u16` is a `const fn` only from http 1.4, and older versions have no safe way to
/// make a constant of a status without a name, such as 499.
#[expect(unsafe_code, reason = "only the compiler runs it, and it checks each result")]
const STATUSES: &[StatusCode; 400] = &{
    let mut statuses = [StatusCode::OK; 400];
    let mut index = 0;
    while index < statuses.len() {
        let number = NonZeroU16::new(FIRST + index as u16).unwrap();
        // SAFETY: a `StatusCode` is a `NonZeroU16`. If http changed that, the size check of
        // `transmute` or the assertion would stop the build.
        statuses[index] = unsafe { mem::transmute::<NonZeroU16, StatusCode>(number) };
        assert!(statuses[index].as_u16() == number.get());
        index += 1;
    }
    statuses
};

/// `StatusCode::from_u16` for a `const fn`. It returns `None` below 200 and above 599.
#[inline]
pub(crate) const fn status_code(number: u16) -> Option<StatusCode> {
    let index = number.wrapping_sub(FIRST) as usize;
    if index < STATUSES.len() { Some(STATUSES[index]) } else { None }
}

/// The phrases are default messages and titles, and so part of the wire format. They stand here
/// because the `http` crate is free to reword its own.
pub(crate) const fn reason_phrase(status: u16) -> &'static str {
    match status {
        400 => "Bad Request",
        401 => "Unauthorized",
        402 => "Payment Required",
        403 => "Forbidden",
        404 => "Not Found",
        405 => "Method Not Allowed",
        406 => "Not Acceptable",
        407 => "Proxy Authentication Required",
        408 => "Request Timeout",
        409 => "Conflict",
        410 => "Gone",
        411 => "Length Required",
        412 => "Precondition Failed",
        413 => "Payload Too Large",
        414 => "URI Too Long",
        415 => "Unsupported Media Type",
        416 => "Range Not Satisfiable",
        417 => "Expectation Failed",
        418 => "I'm a teapot",
        421 => "Misdirected Request",
        422 => "Unprocessable Entity",
        423 => "Locked",
        424 => "Failed Dependency",
        425 => "Too Early",
        426 => "Upgrade Required",
        428 => "Precondition Required",
        429 => "Too Many Requests",
        431 => "Request Header Fields Too Large",
        451 => "Unavailable For Legal Reasons",
        500 => "Internal Server Error",
        501 => "Not Implemented",
        502 => "Bad Gateway",
        503 => "Service Unavailable",
        504 => "Gateway Timeout",
        505 => "HTTP Version Not Supported",
        506 => "Variant Also Negotiates",
        507 => "Insufficient Storage",
        508 => "Loop Detected",
        510 => "Not Extended",
        511 => "Network Authentication Required",
        ..500 => "Client Error",
        _ => "Server Error",
    }
}
