//! Telling the log and the hooks of an error, once.

use std::error::Error;

use api_error_catalog::__private::{
    Cause, ErrorEvent, LogLevel, Original, Reported, RequestContext, Severity, log_at,
};
use api_error_catalog::{Entry, RequestId};
use http::StatusCode;
use tracing::{Span, span};

#[cfg(feature = "idempotency")]
pub(crate) use super::detached::DetachedReporter;
use super::head::Head;
use super::hook::Failure;
use super::scope::Scope;
use crate::reporter::{self, record_error_type};

/// Marks a response that was reported when it was first sent.
#[derive(Debug, Clone)]
pub(crate) struct Replayed;

/// The span on which an inner layer has recorded `error.type`. A subscriber would show it twice if
/// an outer layer in the same span did so again.
#[derive(Clone, PartialEq)]
pub(super) struct TypedSpan(span::Id);

/// What an error's extensions say beside its entry.
pub(super) struct Notes {
    severity: Option<Severity>,
    cause: Option<Cause>,
    original: Option<Original>,
    /// The id under which the response is to be sent.
    pub(super) id: Option<RequestId>,
    typed_span: Option<TypedSpan>,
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
        typed_span: None,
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
            typed_span: head.extension(),
            is_reported: head.extension::<Reported>().is_some(),
            is_replayed: head.extension::<Replayed>().is_some(),
        }
    }
}

/// Who hears of one request's error.
#[derive(Clone, Copy)]
pub(super) struct Audience<'a> {
    pub(super) id: Option<&'a RequestId>,
    pub(super) scope: Option<&'a Scope>,
}

impl<'a> Audience<'a> {
    #[inline]
    pub(super) fn of(context: &'a RequestContext) -> Self {
        Self { id: context.id.as_ref(), scope: Scope::of(context) }
    }

    /// Reports an error response, unless that has been done.
    pub(super) fn tell(
        self,
        status_line: StatusCode,
        entry: Option<&'static Entry>,
        notes: &Notes,
    ) -> Option<TypedSpan> {
        let event = ErrorEvent {
            severity: severity(status_line, notes.severity.or(entry.map(Severity::of))),
            code: entry.map(Entry::code),
            id: notes.id.as_ref().or(self.id),
            cause: notes.cause.as_ref(),
        };
        let typed_span = event.error_type().and_then(|it| type_span(it, notes.typed_span.as_ref()));
        if notes.is_reported {
            return typed_span;
        }
        if notes.is_replayed {
            self.log_replay(event);
        } else {
            reporter::log(event);
            let original = notes.original.as_ref().map(|Original(error)| &**error as _);
            self.run_hooks(usize::MAX, event, original);
        }
        typed_span
    }

    /// Logs an error that has no response.
    pub(super) fn log(event: ErrorEvent<'_>) {
        event.error_type().and_then(|it| type_span(it, None));
        reporter::log(event);
    }

    /// The failure was logged when it happened, so its replay is at most `INFO`.
    #[cold]
    fn log_replay(self, ErrorEvent { severity, code, id, .. }: ErrorEvent<'_>) {
        log_at!(
            if severity.logs_cause() { LogLevel::Info } else { severity.level() },
            code,
            status = severity.status.as_u16(),
            request_id = id.map(RequestId::as_str),
            retry_request_id = self.id.map(RequestId::as_str),
            "error replayed",
        );
    }

    /// Runs the `count` innermost hooks. They get `original` if there is one, and else the cause.
    #[inline]
    pub(super) fn run_hooks(
        self,
        count: usize,
        event: ErrorEvent<'_>,
        original: Option<&(dyn Error + 'static)>,
    ) {
        if let (Some(scope), Some(id)) = (self.scope, event.id) {
            let error = original.or(event.cause.map(Cause::as_error));
            scope.run_hooks(
                count,
                Failure { code: event.code, status: event.severity.status, id, error },
            );
        }
    }

    /// A tower service's error need not implement any trait, so its type is all that is known.
    #[cfg(feature = "tower")]
    pub(super) fn log_no_response<E>(self) {
        let error_type = std::any::type_name::<E>();
        type_span(error_type, None);
        tracing::error!(
            target: "api_error_catalog",
            request_id = self.id.map(RequestId::as_str),
            "error.type" = error_type,
            "request failed without a response",
        );
    }

    #[cfg(feature = "tower")]
    pub(super) fn run_hooks_for_no_response(self, count: usize) {
        let severity = Severity { status: StatusCode::INTERNAL_SERVER_ERROR, declared: None };
        self.run_hooks(count, ErrorEvent { severity, code: None, id: self.id, cause: None }, None);
    }
}

/// Runs every hook of the request, for a `Reporter`.
pub(crate) fn run_hooks(context: &RequestContext, event: ErrorEvent<'_>) {
    Audience::of(context).run_hooks(usize::MAX, event, None);
}

/// Records `error.type` on the current span, unless that is `done`.
#[cold]
fn type_span(error_type: &str, done: Option<&TypedSpan>) -> Option<TypedSpan> {
    let span = Span::current();
    let typed = TypedSpan(span.id()?);
    if done != Some(&typed) {
        record_error_type(&span, error_type);
    }
    Some(typed)
}

/// The status line counts if it is an error's, as other code may have changed it.
fn severity(status_line: StatusCode, own: Option<Severity>) -> Severity {
    match own {
        Some(own) if !(400..600).contains(&status_line.as_u16()) => own,
        _ => Severity { status: status_line, declared: own.and_then(|own| own.declared) },
    }
}
