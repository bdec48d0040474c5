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
    fn __decode(received: &Received) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<E: Decode> Decode for Box<E> {
    fn __decode(received: &Received) -> Option<Self> {
        E::__decode(received).map(Self::new)
    }
}

impl Received {
    /// The error as a variant of `E`: the enum whose catalog read the response, or one nested in
    /// it. It is `None` if the code is not one of `E`'s, or if a field that is no `Option` is
    /// missing or of the wrong type.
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
        E::__decode(self)
    }
}
