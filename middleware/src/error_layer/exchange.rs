//! One request on its way through the layer. The tower and actix services only feed this.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::task::Poll;

use api_error_catalog::__private::{Cause, Observer, RequestContext};
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::Bytes;
use http::{HeaderValue, Method};

use super::bare;
use super::head::{Extension, Head};
use super::hook::Hooks;
use super::report::{Audience, Notes, Reported};
use super::settings::Settings;
use super::text::Broken;
use crate::panic::panic_text;

/// A request, whichever framework made it.
pub(super) trait Incoming {
    fn method(&self) -> Method;
    fn path(&self) -> &str;
    fn extension<T: Extension>(&self) -> Option<T>;
    fn insert_extension<T: Extension>(&mut self, value: T);
}

#[derive(Debug)]
pub(super) struct Exchange {
    id: RequestId,
    surroundings: RequestContext,
    catalog: &'static Catalog,
    hooks: Option<Hooks>,
    /// Whether the first of `hooks` is this layer's.
    #[cfg_attr(not(feature = "tower"), allow(dead_code))]
    has_own_hook: bool,
    catches_panics: bool,
    /// Who else may report this request's error, further out.
    outside: Observer,
}

/// A caught panic.
pub(super) struct Panicked(Box<Cause>);

impl Panicked {
    #[cold]
    fn or_resume(payload: Box<dyn Any + Send>, catches: bool) -> Self {
        if !catches {
            panic::resume_unwind(payload);
        }
        let text = format!("panicked: {}", panic_text(&*payload));
        Self(Box::new(Cause::named(Some("panic"), text)))
    }
}

impl Exchange {
    #[inline(always)]
    pub(super) fn begin(
        settings: &Settings,
        request: &mut impl Incoming,
        client_id: Option<RequestId>,
    ) -> Self {
        let (id, hooks, outside) = match request.extension::<RequestId>() {
            Some(outer_id) => {
                (outer_id, request.extension(), Observer::current().max(Observer::Basic))
            }
            None => {
                let id = client_id.unwrap_or_else(|| settings.new_id());
                request.insert_extension(id.clone());
                // A layer on this thread that gave no id serves another request.
                (id, None, Observer::current().min(Observer::Basic))
            }
        };
        let mut exchange = Self {
            id,
            surroundings: RequestContext { path: None, watcher: Observer::ErrorLayer },
            catalog: settings.catalog,
            hooks,
            has_own_hook: false,
            catches_panics: settings.catches_panics,
            outside,
        };
        if settings.wants_path || settings.hook.is_some() || exchange.hooks.is_some() {
            exchange.note(settings, request);
        }
        exchange
    }

    /// Keeps what the envelope and the hooks need of the request.
    #[inline(never)]
    fn note(&mut self, settings: &Settings, request: &mut impl Incoming) {
        self.surroundings.path = settings.wants_path.then(|| request.path().into());
        if let Some(hook) = &settings.hook
            && !self.hooks.as_ref().is_some_and(|outer| outer.contains(hook))
        {
            let hooks =
                Hooks::new(hook.clone(), request.method(), request.path(), self.hooks.take());
            request.insert_extension(hooks.clone());
            (self.hooks, self.has_own_hook) = (Some(hooks), true);
        }
        if self.hooks.is_some() {
            self.surroundings.watcher = Observer::Hook;
        }
    }

    #[cfg(feature = "tower")]
    pub(super) const fn id(&self) -> &RequestId {
        &self.id
    }

    /// Runs a step of the inner service, which must not be resumed after a panic.
    #[inline(always)]
    pub(super) fn run<R>(&mut self, step: impl FnOnce() -> R) -> Result<R, Panicked> {
        let _entered = self.id.__enter(&self.surroundings);
        panic::catch_unwind(AssertUnwindSafe(step))
            .map_err(|payload| Panicked::or_resume(payload, self.catches_panics))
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
            self.id = named;
        }
    }

    /// Reports an error whose body stays as it is.
    pub(super) fn pass(&mut self, head: &mut impl Head) {
        let notes = Notes::take(head);
        let entry = head.extension();
        self.report(head, entry, &notes);
        if let Some(named) = notes.id {
            self.id = named;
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
        self.audience().tell(head.status(), entry, notes);
        if self.outside != Observer::Nobody {
            head.insert_extension(Reported);
        }
    }

    /// The value of the id's header, which ends the exchange.
    #[inline]
    pub(super) fn take_id(&mut self) -> HeaderValue {
        self.id.__take_header_value()
    }

    /// Reports a bare error whose body was `text`, and returns its new body.
    pub(super) fn wrap(&mut self, head: &mut impl Head, text: &[u8]) -> Bytes {
        let id = head.extension().unwrap_or_else(|| self.id.clone());
        let entered = self.id.__enter(&self.surroundings);
        let body = bare::put_in_envelope(head, text, self.catalog, &id);
        drop(entered);
        self.pass(head);
        body
    }

    /// As [`wrap`](Self::wrap), for the `head` of a new 500.
    pub(super) fn wrap_panic(&mut self, head: &mut impl Head, Panicked(cause): Panicked) -> Bytes {
        head.insert_extension(*cause);
        self.wrap(head, b"")
    }

    /// An `Err` cannot be marked as reported, so each layer runs its own hook, and the outermost
    /// logs.
    #[cfg(feature = "tower")]
    #[cold]
    pub(super) fn report_no_response<E>(&self) {
        if self.outside < Observer::ErrorLayer {
            self.audience().log_no_response::<E>();
        }
        self.audience().run_hooks_for_no_response(self.has_own_hook.into());
    }

    fn audience(&self) -> Audience<'_> {
        Audience { id: Some(&self.id), hooks: self.hooks.as_ref() }
    }
}
