//! The context of the request that this thread is working on.

use std::cell::RefCell;
use std::mem::{self, ManuallyDrop};
use std::sync::Arc;

use super::scope::RequestScope;
use crate::model::catalog::Catalog;
use crate::render::request_id::RequestId;

thread_local! {
    // It is empty when the thread ends, and without a destructor each access saves a check.
    static CURRENT: ManuallyDrop<RefCell<RequestContext>> =
        const { ManuallyDrop::new(RefCell::new(RequestContext::NONE)) };
}

/// All that an error needs to know about its request. It is replaced only as a whole, so no part
/// of one request's context can show through another's.
#[derive(Debug, Clone)]
pub struct RequestContext {
    pub id: Option<RequestId>,
    /// `None` under a layer with default settings, which then allocates nothing for it.
    pub scope: Option<Arc<dyn RequestScope>>,
    /// The error layer's catalog, whose fallback answers a panic in a stream.
    pub catalog: Option<&'static Catalog>,
    pub observer: Observer,
    pub on_panic: OnPanic,
    /// Whether the id stays out of responses, as it does under `observe_only`.
    pub hides_id: bool,
    /// Whether `scope` has to see each error before it is sent.
    pub adapts_errors: bool,
}

/// Who reads the extensions of a response. Each needs all that the one before it does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Observer {
    Nobody,
    /// Whoever set a request id, or the idempotency layer.
    Basic,
    ErrorLayer,
    /// An error layer's hook, which gets each error's cause or value, whatever its log level.
    Hook,
}

/// What happens to a panic of the code that serves a request.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OnPanic {
    /// It is reported, and the client gets the fallback for 500.
    Answer,
    ReportAndResume,
    Resume,
}

/// Room for a copy of the current id.
pub(crate) type IdBuffer = Option<[u8; RequestId::MAX_LEN]>;

impl RequestContext {
    pub const NONE: Self = Self {
        id: None,
        scope: None,
        catalog: None,
        observer: Observer::Nobody,
        on_panic: OnPanic::Answer,
        hides_id: false,
        adapts_errors: false,
    };

    pub fn current() -> Self {
        with_current(Self::clone)
    }

    /// The current context, if it is that of the request with this id.
    pub fn current_of(id: &RequestId) -> Option<Self> {
        with_current(|current| (current.id.as_ref() == Some(id)).then(|| current.clone()))
    }

    /// Makes this the current context until the result is dropped. It is swapped with the
    /// thread's, because a clone would cost atomic operations in each poll.
    #[inline]
    #[must_use]
    pub fn enter(&mut self) -> impl Sized + use<'_> {
        swap_current(self);
        Entered { outer: self }
    }

    /// The id for an envelope's `request_id` slot.
    #[inline]
    pub fn visible_id(&self) -> Option<&RequestId> {
        self.id.as_ref().filter(|_| !self.hides_id)
    }

    /// Copies the [visible id](Self::visible_id), which is cheaper than counting a reference to it.
    #[inline]
    pub(crate) fn copy_id<'a>(&self, buffer: &'a mut IdBuffer) -> Option<&'a [u8]> {
        let id = self.visible_id()?.as_header_value().as_bytes();
        let copy = buffer.insert([0; RequestId::MAX_LEN]).get_mut(..id.len())?;
        copy.copy_from_slice(id);
        Some(copy)
    }

    /// The path for an envelope's `request_path` slot.
    pub(crate) fn path(&self) -> Option<Arc<str>> {
        self.scope.as_ref()?.path()
    }
}

/// `read` must run none of the user's code, which could enter another context.
#[inline(always)]
pub(crate) fn with_current<R>(read: impl FnOnce(&RequestContext) -> R) -> R {
    CURRENT.with(|current| read(&current.borrow()))
}

#[inline(always)]
fn swap_current(context: &mut RequestContext) {
    CURRENT.with(|current| mem::swap(&mut *current.borrow_mut(), context));
}

struct Entered<'a> {
    outer: &'a mut RequestContext,
}

impl Drop for Entered<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        swap_current(self.outer);
    }
}

impl Observer {
    #[inline]
    pub fn current() -> Self {
        with_current(|current| current.observer)
    }
}

/// Runs `work` so that its responses get their extensions, as they do under a request id.
pub fn watched<R>(work: impl FnOnce() -> R) -> R {
    let is_unwatched = Observer::current() == Observer::Nobody;
    let mut basic = RequestContext { observer: Observer::Basic, ..RequestContext::NONE };
    let _entered = is_unwatched.then(|| basic.enter());
    work()
}
