//! Reading a body up to a limit, and handing it on as if it had not been read.

use std::convert::Infallible;
use std::future::Pending;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;
use std::{fmt, future, mem};

use bytes::{Bytes, BytesMut};
use http::HeaderMap;
use http_body::{Body as HttpBody, Frame, SizeHint};
use pin_project_lite::pin_project;
use tokio::time::{self, Timeout};

pub(super) type BoxError = Box<dyn std::error::Error + Send + Sync>;

pin_project! {
    /// The body of the requests and responses that pass through
    /// [`IdempotencyService`](super::IdempotencyService). It yields the original body's data, even
    /// if the layer has already read some of it.
    pub struct Body<B> {
        // What has been read, which comes first.
        data: Bytes,
        #[pin]
        rest: Rest<B>,
    }
}

pin_project! {
    #[project = RestProjection]
    enum Rest<B> {
        Untouched { #[pin] body: B },
        Begun { body: Pin<Box<B>>, idle_timeout: Option<Box<IdleTimeout>> },
        // The trailers, or the error that ended the reading.
        Last { frame: Option<Result<Box<HeaderMap>, BoxError>> },
    }
}

/// Fails a body that is silent for too long.
struct IdleTimeout {
    longest: Duration,
    /// Starts when the reader begins to wait, so that time in which it was busy does not count.
    silence: Option<Pin<Box<Timeout<Pending<Infallible>>>>>,
}

impl IdleTimeout {
    fn limit<T>(
        &mut self,
        next: Poll<Option<Result<T, BoxError>>>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<T, BoxError>>> {
        if next.is_ready() {
            self.silence = None;
            return next;
        }
        let begin = || Box::pin(time::timeout(self.longest, future::pending()));
        let Err(elapsed) = ready!(self.silence.get_or_insert_with(begin).as_mut().poll(context));
        Poll::Ready(Some(Err(elapsed.into())))
    }
}

/// How far [`Body::read`] got.
pub(super) enum ReadOutcome<'a> {
    Whole(&'a Bytes),
    TooLarge,
    Failed(&'a BoxError),
}

impl<B> Body<B> {
    pub(super) const fn untouched(body: B) -> Self {
        Self { data: Bytes::new(), rest: Rest::Untouched { body } }
    }

    pub(super) const fn whole(data: Bytes) -> Self {
        Self { data, rest: Rest::Last { frame: None } }
    }

    /// Fails the unread rest of the body if it is silent for longer than `longest`.
    #[cfg(feature = "postgres")]
    pub(super) fn with_idle_timeout(mut self, longest: Duration) -> Self {
        if let Rest::Begun { idle_timeout, .. } = &mut self.rest {
            *idle_timeout = Some(Box::new(IdleTimeout { longest, silence: None }));
        }
        self
    }

    pub(super) const fn read_outcome(&self) -> ReadOutcome<'_> {
        match &self.rest {
            Rest::Untouched { .. } | Rest::Begun { .. } => ReadOutcome::TooLarge,
            Rest::Last { frame: Some(Err(error)) } => ReadOutcome::Failed(error),
            Rest::Last { .. } => ReadOutcome::Whole(&self.data),
        }
    }
}

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>>> Body<B> {
    /// Stops as soon as the body is known to have more than `limit` bytes. A longer silence than
    /// `idle_timeout` is a failure.
    pub(super) async fn read(body: B, limit: usize, idle_timeout: Option<Duration>) -> Self {
        if body.size_hint().lower() > limit as u64 {
            return Self::untouched(body);
        }
        Self::read_ahead(body, limit, idle_timeout).await
    }

    /// Stops only when it has read more than `limit` bytes, whatever the body says of its size.
    pub(super) async fn read_ahead(body: B, limit: usize, idle_timeout: Option<Duration>) -> Self {
        let (mut body, mut data) = (Box::pin(body), BytesMut::new());
        let rest = loop {
            let next = future::poll_fn(|context| body.as_mut().poll_frame(context));
            let frame = match idle_timeout {
                Some(idle_timeout) => match time::timeout(idle_timeout, next).await {
                    Ok(frame) => frame,
                    Err(silence) => break Rest::Last { frame: Some(Err(silence.into())) },
                },
                None => next.await,
            };
            match frame.map(|frame| frame.map(Frame::into_data)) {
                Some(Ok(Ok(chunk))) => data.extend_from_slice(&chunk),
                Some(Ok(Err(other))) => {
                    break Rest::Last { frame: other.into_trailers().ok().map(Box::new).map(Ok) };
                }
                Some(Err(error)) => break Rest::Last { frame: Some(Err(error.into())) },
                None => break Rest::Last { frame: None },
            }
            if data.len() > limit {
                break Rest::Begun { body, idle_timeout: None };
            }
        };
        Self { data: data.freeze(), rest }
    }
}

/// An empty body, which outer layers such as CORS need for their own answers.
impl<B> Default for Body<B> {
    fn default() -> Self {
        Self::whole(Bytes::new())
    }
}

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>>> HttpBody for Body<B> {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let this = self.project();
        if !this.data.is_empty() {
            return Poll::Ready(Some(Ok(Frame::data(mem::take(this.data)))));
        }
        match this.rest.project() {
            RestProjection::Untouched { body } => body.poll_frame(context).map_err(Into::into),
            RestProjection::Begun { body, idle_timeout } => {
                let next = body.as_mut().poll_frame(context).map_err(Into::into);
                match idle_timeout {
                    Some(idle_timeout) => idle_timeout.limit(next, context),
                    None => next,
                }
            }
            RestProjection::Last { frame } => {
                Poll::Ready(frame.take().map(|last| last.map(|fields| Frame::trailers(*fields))))
            }
        }
    }

    fn is_end_stream(&self) -> bool {
        self.data.is_empty()
            && match &self.rest {
                Rest::Untouched { body } => body.is_end_stream(),
                Rest::Begun { body, .. } => body.is_end_stream(),
                Rest::Last { frame } => frame.is_none(),
            }
    }

    fn size_hint(&self) -> SizeHint {
        let rest = match &self.rest {
            Rest::Untouched { body } => body.size_hint(),
            Rest::Begun { body, .. } => body.size_hint(),
            Rest::Last { frame: None } => SizeHint::with_exact(0),
            // With an exact length, a server would end the message before this frame.
            Rest::Last { frame: Some(_) } => SizeHint::new(),
        };
        let read = self.data.len() as u64;
        let mut hint = SizeHint::new();
        hint.set_lower(rest.lower().saturating_add(read));
        if let Some(upper) = rest.upper() {
            hint.set_upper(upper.saturating_add(read));
        }
        hint
    }
}

impl<B> fmt::Debug for Body<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").finish_non_exhaustive()
    }
}
