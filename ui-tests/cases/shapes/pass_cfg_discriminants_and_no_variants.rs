#![deny(warnings)]

use api_error_catalog::{ApiErrorCatalog, envelope::Minimal};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Minimal)]
#[non_exhaustive]
pub enum Conditional {
    #[cfg(any())]
    #[api_error(status = 400, code = "same")]
    Off(NoSuchType),
    #[cfg(all())]
    #[cfg_attr(all(), api_error(status = 410, code = "same", message = "{0}"))]
    On(#[cfg(any())] NoSuchType, #[api_error(detail = "n")] u8),
    #[api_error(status = 400)]
    #[non_exhaustive]
    Fields {
        #[cfg(any())]
        #[api_error(detail)]
        off: NoSuchType,
        #[cfg_attr(all(), api_error(detail))]
        on: u8,
    },
}

#[derive(Debug, Clone, Copy, ApiErrorCatalog)]
#[repr(u8)]
enum Numbered {
    #[api_error(status = 404)]
    Second = 1 + 1,
    #[api_error(status = 400, message = "{0}")]
    First(u8) = { const ONE: u8 = 1; ONE },
}

#[derive(Debug, ApiErrorCatalog)]
enum Never {}

#[derive(Debug, ApiErrorCatalog)]
enum Uninhabited {
    #[api_error(transparent)]
    Never(Never),
    #[api_error(status = 500)]
    Infallible(#[api_error(from)] std::convert::Infallible),
}

fn main() {
    assert_eq!(Conditional::On(1).to_json(), r#"{"error":"same","n":1}"#);
    assert_eq!(Conditional::Fields { on: 1 }.to_json(), r#"{"error":"fields","on":1}"#);
    assert_eq!(Conditional::CATALOG.entries().count(), 2);
    assert_eq!((Numbered::Second.code(), &*Numbered::First(3).message()), ("second", "3"));
    assert_eq!(Never::CATALOG.markdown_table().lines().count(), 2);
    assert_eq!(Uninhabited::CATALOG.entries().count(), 1);
}
