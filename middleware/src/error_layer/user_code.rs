//! Calling a hook, a translator or a predicate.

use std::panic::{self, AssertUnwindSafe};

use api_error_catalog::__private::{Observer, RequestContext};
use api_error_catalog::RequestId;

use crate::panic::panic_text;

/// Runs `work`, and logs it as "`what` panicked" if it does.
///
/// Of the request's context it sees only the id. So an error that it renders or reports cannot
/// lead back to it.
pub(super) fn call<R>(what: &str, id: Option<&RequestId>, work: impl FnOnce() -> R) -> Option<R> {
    let mut only_id =
        RequestContext { id: id.cloned(), observer: Observer::Basic, ..RequestContext::NONE };
    let _entered = only_id.enter();
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    if let Err(payload) = &outcome {
        let (request_id, cause) = (id.map(RequestId::as_str), panic_text(&**payload));
        tracing::error!(target: "api_error_catalog", request_id, cause, "{what} panicked");
    }
    outcome.ok()
}
