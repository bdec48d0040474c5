//! From a received error back to the enum.

use super::received::Received;
use crate::render::error::ApiErrorCatalog;

/// A catalog whose variants [`Received::typed`] can rebuild. `#[api_error(decode)]` on the enum
/// implements it; it cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from a response",
    label = "not a catalog with `decode`",
    note = "put `#[api_error(decode)]` on the enum, and on each catalog that it nests"
)]
pub trait Decode: ApiErrorCatalog {
    #[doc(hidden)]
    fn __decode(received: &Received, failed: &mut FailedTypes) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<E: Decode> Decode for Box<E> {
    fn __decode(received: &Received, failed: &mut FailedTypes) -> Option<Self> {
        E::__decode(received, failed).map(Self::new)
    }
}

/// The nested catalogs that could not decode the response, so that no other route tries them again.
/// Each has its type's name too, because uses of a generic catalog differ in their fields' types.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct FailedTypes(Vec<(u64, &'static str)>);

#[doc(hidden)]
#[inline]
pub fn decode_nested<E: Decode>(received: &Received, failed: &mut FailedTypes) -> Option<E> {
    if !E::CATALOG.has_many_routes() {
        return E::__decode(received, failed);
    }
    let key = (E::CATALOG.tree_id, std::any::type_name::<E>());
    if failed.0.contains(&key) {
        return None;
    }
    let decoded = E::__decode(received, failed);
    failed.0.extend(decoded.is_none().then_some(key));
    decoded
}

impl Received {
    /// Rebuilds the error as a variant of `E`, which is the enum whose catalog read the response or
    /// an enum nested in it. Returns `None` if the code is not one of `E`'s, or if a field that is
    /// not an `Option` is missing or has the wrong type.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, Received};
    ///
    /// #[derive(Debug, PartialEq, ApiErrorCatalog)]
    /// #[api_error(decode)]
    /// enum ApiError {
    ///     #[api_error(status = 404)]
    ///     OrderNotFound {
    ///         #[api_error(detail)]
    ///         id: u64,
    ///     },
    /// }
    ///
    /// let response = ApiError::OrderNotFound { id: 7 }.to_response();
    /// let received = Received::new(ApiError::CATALOG, &response);
    /// assert_eq!(received.typed(), Some(ApiError::OrderNotFound { id: 7 }));
    /// ```
    pub fn typed<E: Decode>(&self) -> Option<E> {
        E::__decode(self, &mut FailedTypes::default())
    }
}
