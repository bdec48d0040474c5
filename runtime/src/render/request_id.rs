//! The id of the request being served.

use std::fmt;
use std::future::{self, IntoFuture};
use std::pin::pin;

use bytes::Bytes;
use http::HeaderValue;

use crate::render::context::{self, Observer, RequestContext};

/// The id of one request: 1 to 128 visible ASCII characters.
///
/// The error layer makes one for each request, and errors rendered while that request is served
/// carry it.
///
/// ```
/// use api_error_catalog::RequestId;
///
/// let id = RequestId::new("req_42").unwrap();
/// assert_eq!(id.scope(RequestId::current), Some(id));
/// assert_eq!(RequestId::current(), None);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RequestId(HeaderValue);

impl RequestId {
    pub(crate) const MAX_LEN: usize = 128;

    /// Returns `None` unless `id` is 1 to 128 visible ASCII characters.
    pub fn new(id: impl AsRef<[u8]>) -> Option<Self> {
        let id = id.as_ref();
        if !(1..=Self::MAX_LEN).contains(&id.len()) || !id.iter().all(u8::is_ascii_graphic) {
            return None;
        }
        HeaderValue::from_bytes(id).ok().map(Self)
    }

    /// The id of the request that the calling code serves, if there is one.
    #[inline]
    pub fn current() -> Option<Self> {
        context::with_current(|current| current.id.clone())
    }

    /// Runs `work` with this id as the [current](Self::current) one.
    pub fn scope<R>(&self, work: impl FnOnce() -> R) -> R {
        let mut context = RequestContext::current();
        if context.id.as_ref() != Some(self) {
            (context.id, context.hides_id) = (Some(self.clone()), false);
        }
        context.observer = context.observer.max(Observer::Basic);
        let _entered = context.enter();
        work()
    }

    /// The text of a UUID, in one allocation that its clones share.
    #[doc(hidden)]
    #[inline]
    pub fn __from_uuid(text: [u8; 36]) -> Option<Self> {
        HeaderValue::from_maybe_shared(Bytes::from_owner(text)).ok().map(Self)
    }

    #[doc(hidden)]
    #[inline]
    pub fn __into_header_value(self) -> HeaderValue {
        self.0
    }

    /// Makes this id the [current](Self::current) one whenever `future` runs.
    ///
    /// ```
    /// use api_error_catalog::RequestId;
    /// # use std::task::{Context, Poll, Waker};
    ///
    /// let id = RequestId::new("job_7").unwrap();
    /// let job = id.clone().scope_future(async { RequestId::current() });
    /// # let polled = std::pin::pin!(job).poll(&mut Context::from_waker(Waker::noop()));
    /// # assert_eq!(polled, Poll::Ready(Some(id)));
    /// ```
    pub async fn scope_future<F: IntoFuture>(self, future: F) -> F::Output {
        let mut future = pin!(self.scope(|| future.into_future()));
        future::poll_fn(|context| self.scope(|| future.as_mut().poll(context))).await
    }

    /// Carries the [current](Self::current) id, if there is one, into a future that will run as a
    /// task of its own. The request's path, envelope, language and hooks go with it.
    ///
    /// ```
    /// use api_error_catalog::RequestId;
    /// # use std::task::{Context, Poll, Waker};
    ///
    /// let id = RequestId::new("req_42").unwrap();
    /// let task = id.scope(|| RequestId::propagate(async { RequestId::current() }));
    /// // tokio::spawn(task) yields `Some(id)`.
    /// # let polled = std::pin::pin!(task).poll(&mut Context::from_waker(Waker::noop()));
    /// # assert_eq!(polled, Poll::Ready(Some(id)));
    /// ```
    pub fn propagate<F: IntoFuture>(future: F) -> impl Future<Output = F::Output> {
        let mut request = RequestContext::current();
        async move {
            if request.id.is_none() {
                return future.await;
            }
            let mut future = pin!({
                let _entered = request.enter();
                future.into_future()
            });
            future::poll_fn(|context| {
                let _entered = request.enter();
                future.as_mut().poll(context)
            })
            .await
        }
    }

    /// The id as text.
    pub fn as_str(&self) -> &str {
        // Visible ASCII always converts.
        self.0.to_str().unwrap_or_default()
    }

    /// The id as the value of a header.
    pub fn as_header_value(&self) -> &HeaderValue {
        &self.0
    }
}

impl fmt::Display for RequestId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for RequestId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RequestId").field(&self.as_str()).finish()
    }
}
