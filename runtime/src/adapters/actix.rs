//! The enum key `actix`. actix-web has the types of `http` 0.2, so a response is rebuilt in those.

use actix_web::body::BoxBody;
pub use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
pub use actix_web::{Error, HttpResponse, ResponseError};

use crate::model::catalog::Entry;
use crate::render::cause::{Cause, Severity};
use crate::render::response::Render;

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_actix {
    ([$($parameters:tt)*] [$($type:tt)*] [$($predicates:tt)*]) => {
        #[automatically_derived]
        impl $($parameters)* $crate::__private::actix::ResponseError for $($type)*
        where
            $($predicates)*
            Self: ::core::fmt::Debug + ::core::fmt::Display,
        {
            fn status_code(&self) -> $crate::__private::actix::StatusCode {
                $crate::__private::actix::status_line($crate::ApiErrorCatalog::render(self))
            }

            fn error_response(&self) -> $crate::__private::actix::HttpResponse {
                $crate::__private::actix::response($crate::ApiErrorCatalog::render(self))
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_actix_for_set {
    ($set:ident $whole:ident) => {
        #[automatically_derived]
        impl $crate::__private::From<$set> for $crate::__private::actix::Error {
            fn from(error: $set) -> Self {
                Self::from(<$whole as $crate::__private::From<$set>>::from(error))
            }
        }
    };
}

pub fn status(status: http::StatusCode) -> StatusCode {
    // Both versions take 100 to 999.
    StatusCode::from_u16(status.as_u16()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

/// actix-web's middleware takes `status_code` for the status of `error_response`.
pub fn status_line(render: Render<'_>) -> StatusCode {
    status(render.envelope.status_line().unwrap_or_else(|| render.values().status))
}

pub fn header(
    name: &http::HeaderName,
    value: &http::HeaderValue,
) -> Option<(HeaderName, HeaderValue)> {
    let name = HeaderName::from_bytes(name.as_ref()).ok()?;
    Some((name, HeaderValue::from_bytes(value.as_bytes()).ok()?))
}

pub fn response(render: Render<'_>) -> HttpResponse {
    let (mut parts, body) = render.to_response().into_parts();
    let mut response = HttpResponse::with_body(status(parts.status), BoxBody::new(body));
    for (name, value) in parts.headers.iter().filter_map(|(name, value)| header(name, value)) {
        response.headers_mut().append(name, value);
    }
    carry::<&'static Entry>(&mut parts.extensions, &mut response);
    carry::<Severity>(&mut parts.extensions, &mut response);
    carry::<Cause>(&mut parts.extensions, &mut response);
    response
}

fn carry<T: Send + Sync + 'static>(from: &mut http::Extensions, to: &mut HttpResponse) {
    if let Some(extension) = from.remove::<T>() {
        to.extensions_mut().insert(extension);
    }
}
