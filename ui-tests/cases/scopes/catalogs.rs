// Included by the cases that differ only in the scope around it.

::api_error_catalog::envelope! {
    pub struct Shape {
        "code": code, "message": message, "n"?: 1, "list": issues { "at": path },
        ..messages_by_field("all"), ..details
    }
}

#[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
#[api_error(envelope = Shape, retired("old"), tags(a = "b"), docs_url = "/{code}")]
pub enum ApiError {
    #[api_error(status = 400, message = "{0} {0:?} {0:#x}", headers("A" = "b"))]
    Bad(
        #[api_error(detail = "id", retry_after, header = "Id")] ::core::primitive::u8,
        #[api_error(issues)] ::api_error_catalog::Issues,
    ),
    #[api_error(status = 500, fallback = "5xx")]
    Internal(#[api_error(source)] ::core::option::Option<::core::fmt::Error>),
    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] ::std::io::Error),
    #[api_error(transparent)]
    Billing(::facade::BillingError),
    #[api_error(transparent)]
    Logged(Logged),
}

#[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
#[api_error(display = false)]
pub enum Logged {
    #[api_error(status = 402)]
    Own,
    #[api_error(transparent)]
    Billing(::facade::BillingError),
}

#[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
#[api_error(log = warn)]
pub struct Around {
    #[api_error(kind)]
    pub kind: ::std::sync::Arc<Few>,
    #[api_error(message, detail, example = "text")]
    pub text: ::core::option::Option<::std::string::String>,
    #[api_error(status, source)]
    pub status: ::core::primitive::u16,
}

#[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 400, sets(One(Io), Two(Io, Named)))]
pub enum Few {
    Io(#[api_error(from)] ::std::io::Error),
    Named { id: ::core::primitive::u8 },
    Unit,
}

#[derive(::core::fmt::Debug, ::api_error_catalog::ApiErrorCatalog)]
#[api_error(status = 502)]
pub enum WithFunctions {
    #[api_error(message = "{1}", user_message = "{size}")]
    Upstream(
        #[api_error(status(with = |_| 503), retry_after(with = |text| text.len()))]
        #[api_error(detail(name = "size", with = |text| text.len()))]
        #[api_error(header(name = "A", with = |text| text), message(with = |text| text))]
        ::std::string::String,
        ::std::path::PathBuf,
    ),
}
