//! Telling the log and the hooks of an error, once.

use api_error_catalog::__private::{Cause, LogLevel, Original, Severity, log_at};
use api_error_catalog::{Entry, RequestId};
use http::StatusCode;

use super::head::Head;
use super::hook::{Failure, Hooks};
#[cfg(feature = "idempotency")]
pub(crate) use witness::DetachedReporter;

/// Marks a response that was reported when it was first sent.
#[derive(Debug, Clone)]
pub(crate) struct Replayed;

/// Tells the layers further out that this response has been reported.
#[derive(Clone)]
pub(super) struct Reported;

/// What an error's extensions say beside its entry.
pub(super) struct Notes {
    severity: Option<Severity>,
    cause: Option<Cause>,
    original: Option<Original>,
    /// The id under which the response is to be sent.
    pub(super) id: Option<RequestId>,
    is_reported: bool,
    is_replayed: bool,
}

impl Notes {
    #[cfg(feature = "tower")]
    pub(super) const NONE: Self = Self {
        severity: None,
        cause: None,
        original: None,
        id: None,
        is_reported: false,
        is_replayed: false,
    };

    /// Takes from `head` what is only for the log and the hooks.
    pub(super) fn take(head: &mut impl Head) -> Self {
        Self {
            severity: head.extension(),
            cause: head.remove_extension(),
            original: head.remove_extension(),
            id: head.extension(),
            is_reported: head.extension::<Reported>().is_some(),
            is_replayed: head.extension::<Replayed>().is_some(),
        }
    }
}

/// Who hears of one request's error.
#[derive(Clone, Copy)]
pub(super) struct Audience<'a> {
    pub(super) id: Option<&'a RequestId>,
    pub(super) hooks: Option<&'a Hooks>,
}

impl Audience<'_> {
    pub(super) fn tell(
        self,
        status_line: StatusCode,
        entry: Option<&'static Entry>,
        notes: &Notes,
    ) {
        let Notes { cause, original, .. } = notes;
        if notes.is_reported {
            return;
        }
        let severity = severity(status_line, notes.severity.or(entry.map(Severity::of)));
        let (code, status) = (entry.map(Entry::code), severity.status);
        let id = notes.id.as_ref().or(self.id);

        if notes.is_replayed {
            return log_at!(
                if severity.logs_cause() { LogLevel::Info } else { severity.level() },
                code,
                status = status.as_u16(),
                request_id = id.map(RequestId::as_str),
                retry_request_id = self.id.map(RequestId::as_str),
                "error replayed",
            );
        }
        let logged = cause.as_ref().filter(|_| severity.logs_cause());
        log_at!(
            severity.level(),
            code,
            status = status.as_u16(),
            request_id = id.map(RequestId::as_str),
            cause = logged.map(Cause::as_str),
            error = logged.map(Cause::as_error),
            "error.type" = severity.is_fault().then(|| code.unwrap_or(status.as_str())),
            "request {}",
            if status.is_server_error() { "failed" } else { "refused" },
        );
        if let (Some(hooks), Some(id)) = (self.hooks, id) {
            let original = original.as_ref().map(|Original(error)| &**error as _);
            let error = original.or(cause.as_ref().map(Cause::as_error));
            hooks.run(usize::MAX, Failure { code, status, id, error });
        }
    }

    /// A tower service's error need not implement any trait, so its type is all that is known.
    #[cfg(feature = "tower")]
    pub(super) fn log_no_response<E>(self) {
        tracing::error!(
            target: "api_error_catalog",
            request_id = self.id.map(RequestId::as_str),
            "error.type" = std::any::type_name::<E>(),
            "request failed without a response",
        );
    }

    #[cfg(feature = "tower")]
    pub(super) fn run_hooks_for_no_response(self, count: usize) {
        if let (Some(hooks), Some(id)) = (self.hooks, self.id) {
            let status = StatusCode::INTERNAL_SERVER_ERROR;
            hooks.run(count, Failure { code: None, status, id, error: None });
        }
    }
}

/// The status line counts if it is an error's, as other code may have changed it.
fn severity(status_line: StatusCode, own: Option<Severity>) -> Severity {
    match own {
        Some(own) if !(400..600).contains(&status_line.as_u16()) => own,
        _ => Severity { status: status_line, declared: own.and_then(|own| own.declared) },
    }
}

#[cfg(feature = "idempotency")]
mod witness {
    use api_error_catalog::{Catalog, RequestId};
    use http::Response;
    use http::request::Parts;

    use super::super::bare;
    use super::{Audience, Head as _, Hooks, Notes};

    /// Reports in the error layer's place, when a request's outcome will never reach that.
    #[derive(Debug, Clone)]
    pub(crate) struct DetachedReporter {
        id: Option<RequestId>,
        hooks: Option<Hooks>,
        catalog: &'static Catalog,
    }

    impl DetachedReporter {
        pub(crate) fn of(request: &Parts, catalog: &'static Catalog) -> Self {
            let id = request.extensions.get().cloned().or_else(RequestId::current);
            Self { id, hooks: request.extensions.get().cloned(), catalog }
        }

        /// `body` is `None` for a stream. A success is not reported.
        pub(crate) fn report(self, head: &mut Response<()>, body: Option<&[u8]>) {
            if bare::is_bare(head, body.map(|body| body.len() as u64)) {
                bare::classify(head, body.unwrap_or_default(), self.catalog);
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
            Audience { id: self.id.as_ref(), hooks: self.hooks.as_ref() }
        }
    }
}
