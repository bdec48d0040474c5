//! The enum key `axum`.

use std::error::Error;
use std::marker::PhantomData;
use std::sync::Arc;

pub use axum_core::response::{IntoResponse, Response};

use crate::render::cause::Original;
use crate::render::context::Observer;
use crate::render::error::ApiErrorCatalog;
use crate::render::response::Render;

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_axum {
    ([$(<$(const $name:ident: $kind:ty),* $(,)?>)?] $type:tt $predicates:tt) => {
        $crate::__impl_axum! { @impl [$(<$(const $name: $kind),*>)?] $type $predicates |error| {
            use $crate::__private::axum::DropsError as _;
            $crate::__private::axum::KeepProbe::<Self>::NEW.__respond(error)
        } }
    };
    // A probe cannot ask whether a type is `'static`.
    ([$($parameters:tt)*] $type:tt $predicates:tt) => {
        $crate::__impl_axum! { @impl [$($parameters)*] $type $predicates |error| {
            $crate::__private::axum::respond(&error)
        } }
    };
    (@impl [$($parameters:tt)*] [$($type:tt)*] [$($predicates:tt)*] |$error:ident| $body:block) => {
        #[automatically_derived]
        impl $($parameters)* $crate::__private::axum::IntoResponse for $($type)*
        where
            $($predicates)*
        {
            fn into_response(self) -> $crate::__private::axum::Response {
                let $error = self;
                $body
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_axum_for_set {
    ($set:ident $whole:ident) => {
        #[automatically_derived]
        impl $crate::__private::axum::IntoResponse for $set {
            fn into_response(self) -> $crate::__private::axum::Response {
                let error = <$whole as $crate::__private::From<Self>>::from(self);
                $crate::__private::axum::IntoResponse::into_response(error)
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

#[inline]
pub fn respond(error: &impl ApiErrorCatalog) -> Response {
    error.render().response()
}

/// `KeepProbe::NEW.__respond(error)` finds the inherent method if a hook can be given the value,
/// and that of [`DropsError`] if not.
#[derive(Debug)]
pub struct KeepProbe<E>(PhantomData<E>);

impl<E> KeepProbe<E> {
    pub const NEW: Self = Self(PhantomData);
}

impl<E: ApiErrorCatalog + Error + Send + Sync + 'static> KeepProbe<E> {
    #[inline]
    pub fn __respond(self, error: E) -> Response {
        if Observer::current() == Observer::Hook {
            respond_and_keep(error)
        } else {
            respond(&error)
        }
    }
}

#[cold]
fn respond_and_keep(error: impl ApiErrorCatalog + Error + Send + Sync + 'static) -> Response {
    let mut response = respond(&error);
    response.extensions_mut().insert(Original(Arc::new(error)));
    response
}

pub trait DropsError<E> {
    fn __respond(&self, error: E) -> Response;
}

impl<E: ApiErrorCatalog> DropsError<E> for KeepProbe<E> {
    #[inline]
    fn __respond(&self, error: E) -> Response {
        respond(&error)
    }
}
