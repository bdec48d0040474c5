//! The id of the request being served.

use std::cell::RefCell;
use std::fmt;
use std::future::{self, IntoFuture};
use std::pin::pin;

use http::HeaderValue;

thread_local! {
    // Set only for the length of a synchronous call, such as one poll of a request's future, so
    // that an id cannot outlive its request on a thread that serves many.
    static CURRENT: RefCell<Option<RequestId>> = const { RefCell::new(None) };
}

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
    const MAX_LEN: usize = 128;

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
        CURRENT.try_with(|current| current.borrow().clone()).unwrap_or(None)
    }

    /// Runs `work` with this id as the [current](Self::current) one.
    pub fn scope<R>(&self, work: impl FnOnce() -> R) -> R {
        struct Restore(Option<RequestId>);

        impl Drop for Restore {
            fn drop(&mut self) {
                replace_current(self.0.take());
            }
        }

        let _restore = Restore(replace_current(Some(self.clone())));
        work()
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
    /// task of its own.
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
        let id = Self::current();
        async move {
            match id {
                Some(id) => id.scope_future(future).await,
                None => future.await,
            }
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

fn replace_current(id: Option<RequestId>) -> Option<RequestId> {
    CURRENT.try_with(|current| current.replace(id)).unwrap_or(None)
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
