//! The events of a store that fails.

use api_error_catalog::__private::Cause;
use api_error_catalog::RequestId;
use tracing::field;

use super::store::{StoreError, StoreKey};

pub(super) fn failure(event: &str, key: Option<&StoreKey>, cause: &StoreError) {
    let request_id = RequestId::current();
    tracing::error!(
        target: "api_error_catalog",
        request_id = request_id.as_ref().map(RequestId::as_str),
        store_key = key.map(field::display),
        cause = %Cause::of(cause),
        "{event}",
    );
}
