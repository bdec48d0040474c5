//! One request on its way through the layer. The tower and actix services only feed this.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::task::Poll;

use api_error_catalog::__private::{
    Cause, ErrorEvent, Observer, OnPanic, Reported, RequestContext,
};
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::Bytes;
use http::HeaderValue;

use super::bare;
use super::head::Head;
use super::incoming::Incoming;
use super::report::{Audience, Notes};
use super::scope::Scope;
use super::settings::Settings;
use super::text::Broken;
use crate::panic::{PANIC, cause_of_panic};

#[derive(Debug)]
pub(super) struct Exchange {
    /// It has an id until [`take_id`](Self::take_id).
    context: RequestContext,
    pub(super) catalog: &'static Catalog,
    pub(super) observes_only: bool,
    pub(super) is_grpc: bool,
    /// Whether the innermost hook of the context is this layer's.
    has_own_hook: bool,
    /// Who else may report this request's error, further out.
    outside: Observer,
}

/// A caught panic.
pub(super) struct Panicked(Box<Cause>);

impl Exchange {
    #[inline(always)]
    pub(super) fn begin(
        settings: &Settings,
        request: &mut impl Incoming,
        client_id: Option<RequestId>,
    ) -> Self {
        let (outer_id, on_thread) = (request.extension::<RequestId>(), Observer::current());
        let is_nested = outer_id.is_some();
        let id = outer_id.unwrap_or_else(|| {
            let id = client_id.unwrap_or_else(|| settings.new_id());
            request.insert_extension(id.clone());
            id
        });
        let mut exchange = Self {
            context: RequestContext {
                id: Some(id),
                scope: None,
                catalog: Some(settings.catalog),
                observer: Observer::ErrorLayer,
                on_panic: settings.on_panic,
                hides_id: false,
                adapts_errors: false,
            },
            catalog: settings.catalog,
            observes_only: false,
            is_grpc: false,
            has_own_hook: false,
            outside: Observer::Nobody,
        };
        if is_nested
            || on_thread != Observer::Nobody
            || settings.needs_scope()
            || settings.observes_only
            || settings.serves_grpc
        {
            exchange.complete_context(settings, request, is_nested);
        }
        exchange
    }

    /// Adds what the layer inherits, and what its settings need of the request. `is_nested` says
    /// whether the request came with an id. If not, it inherits nothing.
    #[inline(never)]
    fn complete_context(
        &mut self,
        settings: &Settings,
        request: &mut impl Incoming,
        is_nested: bool,
    ) {
        let on_thread = Observer::current();
        let outer = if is_nested {
            self.outside = on_thread.max(Observer::Basic);
            // A sub-request may have been given the id alone.
            request.extension().or_else(|| Scope::shared_of(self.outer_context()?))
        } else {
            // A layer on this thread that gave no id serves another request.
            self.outside = on_thread.min(Observer::Basic);
            if on_thread != Observer::Nobody {
                request.remove_extension::<Arc<Scope>>();
            }
            None
        };
        if settings.observes_only {
            (self.observes_only, self.context.hides_id) = (true, true);
            self.context.on_panic = OnPanic::ReportAndResume;
            // The application's own `RequestId::scope` has put this id in its bodies all along.
            if !is_nested
                && on_thread == Observer::Basic
                && let Some(id) = RequestId::current()
            {
                request.insert_extension(id.clone());
                self.context.id = Some(id);
            }
        }

        self.is_grpc = settings.serves_grpc && request.is_grpc();
        let scope = if settings.needs_scope() || self.is_grpc {
            let scope = Arc::new(Scope::new(settings, request, self.is_grpc, outer));
            request.insert_extension(Arc::clone(&scope));
            self.has_own_hook = scope.has_own_hook();
            Some(scope)
        } else {
            outer
        };
        if let Some(scope) = scope {
            self.context.observer =
                if scope.has_hooks() { Observer::Hook } else { Observer::ErrorLayer };
            self.context.adapts_errors = scope.adapts_errors();
            self.context.scope = Some(scope);
        }
    }

    /// The context that code further out has set for this same request.
    fn outer_context(&self) -> Option<RequestContext> {
        RequestContext::current_of(self.id()?)
    }

    pub(super) const fn id(&self) -> Option<&RequestId> {
        self.context.id.as_ref()
    }

    /// Runs a step of the inner service, which must not be resumed after a panic.
    #[inline(always)]
    pub(super) fn run<R>(&mut self, step: impl FnOnce() -> R) -> Result<R, Panicked> {
        if self.observes_only {
            self.defer_to_outer_context();
        }
        let outcome = {
            let _entered = self.context.enter();
            panic::catch_unwind(AssertUnwindSafe(step))
        };
        outcome.map_err(|payload| self.catch(payload))
    }

    /// A layer that only observes must not undo what an outer one does. That one is known to be
    /// on this thread only during a poll.
    #[cold]
    fn defer_to_outer_context(&mut self) {
        let Some(outer) = self.outer_context() else { return };
        self.context.hides_id = outer.hides_id;
        if outer.catalog.is_some() {
            (self.context.catalog, self.context.on_panic) = (outer.catalog, outer.on_panic);
        }
    }

    #[cold]
    fn catch(&self, payload: Box<dyn Any + Send>) -> Panicked {
        let cause = cause_of_panic(&*payload);
        if self.observes_only {
            let id = self.id();
            self.report_unmarked(ErrorEvent {
                severity: PANIC,
                code: None,
                id,
                cause: Some(&cause),
            });
        }
        if self.observes_only || self.context.on_panic != OnPanic::Answer {
            panic::resume_unwind(payload);
        }
        Panicked(Box::new(cause))
    }

    /// Polls a bare error's old body.
    pub(super) fn read<T, E>(
        &mut self,
        poll: impl FnOnce() -> Poll<Option<Result<T, E>>>,
    ) -> Poll<Option<Result<T, Broken>>> {
        match self.run(poll) {
            Ok(polled) => polled.map_err(|_| Broken),
            Err(Panicked(_)) => Poll::Ready(Some(Err(Broken))),
        }
    }

    /// A response that names its own id, as a replayed one does, is sent under that.
    #[inline]
    pub(super) fn pass_success(&mut self, head: &impl Head) {
        if let Some(named) = head.extension() {
            self.context.id = Some(named);
        }
    }

    /// Reports an error whose body stays as it is.
    pub(super) fn pass(&mut self, head: &mut impl Head) {
        let notes = Notes::take(head);
        let entry = head.extension();
        self.report(head, entry, &notes);
        if let Some(named) = notes.id {
            self.context.id = Some(named);
        }
    }

    /// As [`pass`](Self::pass), without its search, for an error whose one extension is its entry.
    #[cfg(feature = "tower")]
    #[inline]
    pub(super) fn pass_plain(&self, head: &mut impl Head, entry: &'static Entry) {
        static NONE: Notes = Notes::NONE;
        self.report(head, Some(entry), &NONE);
    }

    #[inline]
    fn report(&self, head: &mut impl Head, entry: Option<&'static Entry>, notes: &Notes) {
        let audience = Audience::of(&self.context);
        let typed_span = audience.tell(head.status(), entry, notes);
        if self.outside != Observer::Nobody {
            head.insert_extension(Reported);
            typed_span.into_iter().for_each(|span| head.insert_extension(span));
        }
        if let Some(scope) = audience.scope.filter(|_| !self.observes_only) {
            scope.add_vary(head);
        }
    }

    /// The value of the id's header, which ends the exchange.
    #[inline]
    pub(super) fn take_id(&mut self) -> Option<HeaderValue> {
        self.context.id.take().map(RequestId::__into_header_value)
    }

    /// Reports a bare error whose body was `text`, and returns its new body.
    pub(super) fn wrap(&mut self, head: &mut impl Head, text: &[u8]) -> Bytes {
        let scope = self.context.scope.clone();
        let entered = self.context.enter();
        let answers_as = scope.and_then(|scope| scope.answers_as());
        let body = bare::put_in_envelope(head, text, self.catalog, answers_as);
        drop(entered);
        self.pass(head);
        body
    }

    /// As [`wrap`](Self::wrap), for the `head` of a new 500.
    pub(super) fn wrap_panic(&mut self, head: &mut impl Head, Panicked(cause): Panicked) -> Bytes {
        head.insert_extension(*cause);
        self.wrap(head, b"")
    }

    /// Reports a failure that travels on unchanged, and so cannot be marked as reported. Each
    /// layer runs its own hook, and the outermost logs.
    #[cold]
    pub(super) fn report_unmarked(&self, event: ErrorEvent<'_>) {
        let audience = Audience::of(&self.context);
        if self.outside < Observer::ErrorLayer {
            Audience::log(event);
        }
        audience.run_hooks(self.has_own_hook.into(), event, None);
    }

    /// As [`report_unmarked`](Self::report_unmarked), for a tower service's `Err`.
    #[cfg(feature = "tower")]
    #[cold]
    pub(super) fn report_no_response<E>(&self) {
        let audience = Audience::of(&self.context);
        if self.outside < Observer::ErrorLayer {
            audience.log_no_response::<E>();
        }
        audience.run_hooks_for_no_response(self.has_own_hook.into());
    }
}
