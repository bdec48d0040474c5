//! The framework has a response type of its own, and an error trait with a `status` method. The
//! manual's recipes for Rocket and poem are run against those crates by `.ci/check-frameworks`.

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, PartialEq)]
struct Reply {
    status: u16,
    headers: Vec<(String, String)>,
    body: Vec<u8>,
}

trait ResponseError {
    fn status(&self) -> u16;
    fn reply(&self) -> Reply;
}

#[derive(Debug, ApiErrorCatalog)]
enum Error {
    #[api_error(status = 429, retry_after = 3, envelope = api_error_catalog::envelope::Minimal)]
    Busy,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::habits::other_framework::Error
);

impl ResponseError for Error {
    fn status(&self) -> u16 {
        ApiErrorCatalog::status(self).as_u16()
    }

    fn reply(&self) -> Reply {
        let (head, body) = self.to_response().into_parts();
        let headers = head.headers.iter();
        let headers =
            headers.map(|(name, value)| (name.to_string(), value.to_str().unwrap().into()));
        Reply { status: ResponseError::status(self), headers: headers.collect(), body: body.into() }
    }
}

#[test]
fn to_response_has_all_that_the_framework_needs() {
    let headers = [("content-type", "application/json"), ("retry-after", "3")];
    let headers = headers.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
    let by_hand = Reply { status: 429, headers, body: br#"{"error":"busy"}"#.into() };
    assert_eq!(Error::Busy.reply(), by_hand);
}
