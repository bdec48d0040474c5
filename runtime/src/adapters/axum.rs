//! The enum key `axum`.

use axum_core::body::Body;
pub use axum_core::response::{IntoResponse, Response};

use crate::render::Render;

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_axum {
    ([$($parameters:tt)*] [$($type:tt)*] [$($predicates:tt)*]) => {
        #[automatically_derived]
        impl $($parameters)* $crate::__private::axum::IntoResponse for $($type)*
        where
            $($predicates)*
        {
            fn into_response(self) -> $crate::__private::axum::Response {
                $crate::__private::axum::response($crate::ApiErrorCatalog::render(&self))
            }
        }
    };
}

pub fn response(render: Render<'_>) -> Response {
    render.to_response().map(Body::from)
}
