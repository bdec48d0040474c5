//! The enum key `axum`.

pub use axum_core::response::{IntoResponse, Response};

use crate::response::Render;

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
                let render = $crate::ApiErrorCatalog::render(&self);
                $crate::__private::axum::IntoResponse::into_response(render)
            }
        }
    };
}

impl IntoResponse for Render<'_> {
    #[inline]
    fn into_response(self) -> Response {
        self.response()
    }
}
