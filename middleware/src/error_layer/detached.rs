//! Reporting for the idempotency layer, whose handlers go on when their client has gone.

use std::sync::Arc;

use api_error_catalog::__private::RequestScope as _;
use api_error_catalog::{Catalog, RequestId};
use http::Response;
use http::request::Parts;

use super::bare;
use super::head::Head as _;
use super::report::{Audience, Notes};
use super::scope::Scope;

/// Reports in the error layer's place, when a request's outcome will never reach that layer.
#[derive(Debug, Clone)]
pub(crate) struct DetachedReporter {
    id: Option<RequestId>,
    scope: Option<Arc<Scope>>,
    catalog: &'static Catalog,
}

impl DetachedReporter {
    pub(crate) fn of(request: &Parts, catalog: &'static Catalog) -> Self {
        let id = request.extensions.get().cloned().or_else(RequestId::current);
        Self { id, scope: request.extensions.get().cloned(), catalog }
    }

    /// `body` is `None` for a stream. A success is not reported.
    pub(crate) fn report(self, head: &mut Response<()>, body: Option<&[u8]>) {
        if bare::is_bare(head, body.map(|body| body.len() as u64)) {
            let answers_as = self.scope.as_ref().and_then(|scope| scope.answers_as());
            bare::classify(head, body.unwrap_or_default(), answers_as.unwrap_or(self.catalog));
        }
        if head.is_failure() {
            self.audience().tell(head.status(), head.extension(), &Notes::take(head));
        }
    }

    pub(crate) fn report_no_response<E>(self) {
        self.audience().log_no_response::<E>();
        self.audience().run_hooks_for_no_response(usize::MAX);
    }

    fn audience(&self) -> Audience<'_> {
        Audience { id: self.id.as_ref(), scope: self.scope.as_deref() }
    }
}
