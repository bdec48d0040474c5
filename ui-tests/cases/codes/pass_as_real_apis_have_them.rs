#![deny(warnings)]

use api_error_catalog::{ApiErrorCatalog, envelope::Minimal};

macro_rules! catalog {
    ($($shared:ident)*) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = Minimal)]
        enum ApiError {
            #[api_error(status = 400, code = "Billing.card-declined:V2")]
            Punctuated,
            #[api_error(status = 400)]
            #[api_error(code = "cannot_create_a_refund_for_a_charge_that_has_been_disputed_twice1")]
            Long,
            #[api_error(status = 499, code = 0)]
            Zero,
            #[api_error(status = 599, code = 50_001)]
            Large,
            $(#[api_error(status = 400, code = "invalid", shared_code)] $shared,)*
        }
    };
}

catalog!(A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9
         C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8);

#[derive(Debug, ApiErrorCatalog)]
enum Outer {
    #[api_error(status = 422, code = "invalid", shared_code)]
    Invalid,
    #[api_error(transparent)]
    Inner(ApiError),
}

fn main() {
    assert_eq!(ApiError::Punctuated.to_json(), r#"{"error":"Billing.card-declined:V2"}"#);
    assert_eq!(ApiError::Long.code().len(), 65);
    assert_eq!(ApiError::Zero.to_json(), r#"{"error":0}"#);
    assert_eq!((ApiError::Zero.status().as_u16(), &*ApiError::Zero.message()), (499, "Client Error"));
    assert_eq!(ApiError::Large.to_json(), r#"{"error":50001}"#);
    assert_eq!(ApiError::D8.entry().variant(), "D8");
    assert_eq!(Outer::CATALOG.entries().filter(|entry| entry.code() == "invalid").count(), 40);
}
