#![deny(warnings)]

use api_error_catalog::{ApiErrorCatalog, envelope};

macro_rules! catalog {
    ($name:ident in $envelope:path, $key:literal: $slot:ident; $(
        $(#[$attr:meta])*
        $variant:ident { $field:ident: $type:ty } => $status:expr, $code:literal, $message:expr;
    )*) => {
        envelope! { struct Shape { $key: $slot, ..details } }

        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = $envelope)]
        enum $name {
            $(
                $(#[$attr])*
                #[api_error(status = $status, code = $code, message = $message)]
                $variant { #[api_error(detail)] $field: $type, own: u8 },
            )*
        }
    };
}

catalog! {
    ApiError in self::Shape, "text": message;
    /// Documented.
    #[api_error(retry = backoff)]
    NotFound { id: Option<u64> } => 404, "missing", "{id:?} {own}";
    Gone { id: u8 } => GONE, -7, "{id}";
}

macro_rules! twins {
    ($($name:ident $code:literal)*) => {$(
        #[derive(Debug, ApiErrorCatalog)]
        enum $name {
            #[api_error(status = 400, code = $code)]
            Only,
        }
    )*};
}

twins!(Left "left" Right "right");

#[derive(Debug, ApiErrorCatalog)]
enum Both {
    #[api_error(transparent)]
    Left(Left),
    #[api_error(transparent)]
    Right(Right),
}

fn main() {
    let error = ApiError::NotFound { id: None, own: 2 };
    assert_eq!(error.to_json(), r#"{"text":"None 2"}"#);
    assert_eq!(error.entry().description(), "Documented.");
    assert_eq!(ApiError::Gone { id: 1, own: 2 }.code(), "-7");
    assert_eq!(Vec::from_iter(Both::CATALOG.entries().map(|entry| entry.code())), ["left", "right"]);
}
