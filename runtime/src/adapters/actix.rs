//! The enum key `actix`. actix-web has the types of `http` 0.2, so a response is rebuilt in those.

use std::cell::Cell;

use actix_web::body::BoxBody;
pub use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
pub use actix_web::{Error, HttpResponse, ResponseError};

use crate::model::catalog::Entry;
use crate::render::cause::{Cause, Incident, Severity};
use crate::render::context::{self, Observer};
use crate::render::response::{Binding, Render};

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
pub fn status_line(mut render: Render<'_>) -> StatusCode {
    if IS_INSPECTING.get() {
        INSPECTED.set(Some(Incident::of(&render, Observer::current())));
    }
    let scope = context::with_current(|current| current.scope.clone());
    if let Some(other) = scope.and_then(|scope| scope.answers_as()) {
        render.__take_envelope_of(other, &mut Binding::default());
    }
    status(render.envelope.status_line().unwrap_or_else(|| render.values().status))
}

thread_local! {
    static IS_INSPECTING: Cell<bool> = const { Cell::new(false) };
    static INSPECTED: Cell<Option<Incident>> = const { Cell::new(None) };
}

/// An error's status and, if it is a catalog's, what to report about it.
///
/// This must not call `error_response`, because some of actix-web's errors give their response
/// only once. An `Error` hides its type, so [`status_line`] hands the rest over on the side.
pub fn inspect(error: &Error) -> (StatusCode, Option<Incident>) {
    INSPECTED.set(None);
    IS_INSPECTING.set(true);
    let status = error.as_response_error().status_code();
    IS_INSPECTING.set(false);
    (status, INSPECTED.take())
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
