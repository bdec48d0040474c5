//! Reading an error's body without taking it from the caller.

use std::pin::Pin;
use std::task::{Context, Poll};

use api_error_catalog::Received;
use bytes::{Bytes, BytesMut};
use http_body::{Body, Frame, SizeHint};
use http_body_util::BodyExt;
use reqwest::{Response, ResponseBuilderExt};

/// A response whose body is being read ahead.
pub(super) struct Peek {
    head: http::response::Parts,
    url: reqwest::Url,
    read: BytesMut,
    ending: Option<reqwest::Result<Frame<Bytes>>>,
    rest: Option<reqwest::Body>,
}

impl Peek {
    pub(super) fn new(response: Response) -> Self {
        let url = response.url().clone();
        let (head, rest) = http::Response::from(response).into_parts();
        Self { head, url, read: BytesMut::new(), ending: None, rest: Some(rest) }
    }

    /// Reads until the body ends, fails or is too long to decode. Cancelling it loses nothing.
    pub(super) async fn fill(&mut self) {
        while self.read.len() <= Received::MAX_BODY_LEN
            && let Some(rest) = &mut self.rest
        {
            match rest.frame().await.map(|frame| frame.map(Frame::into_data)) {
                Some(Ok(Ok(data))) => self.read.extend_from_slice(&data),
                Some(Ok(Err(trailers))) => (self.ending, self.rest) = (Some(Ok(trailers)), None),
                Some(Err(error)) => (self.ending, self.rest) = (Some(Err(error)), None),
                None => self.rest = None,
            }
        }
    }

    /// The response as it arrived, and the part of its body that was read.
    pub(super) fn finish(self) -> (Response, Bytes) {
        let Self { mut head, url, read, ending, rest } = self;
        // Only a builder can make the extension in which reqwest looks for the URL.
        if let Ok(with_url) = http::Response::builder().url(url).body(()) {
            head.extensions.extend(with_url.into_parts().0.extensions);
        }
        let read = read.freeze();
        let body = reqwest::Body::wrap(Replay { read: read.clone(), ending, rest });
        (http::Response::from_parts(head, body).into(), read)
    }
}

/// What was read ahead, then the trailers or the error that ended it, or else the rest.
struct Replay {
    read: Bytes,
    ending: Option<reqwest::Result<Frame<Bytes>>>,
    rest: Option<reqwest::Body>,
}

impl Body for Replay {
    type Data = Bytes;
    type Error = reqwest::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<reqwest::Result<Frame<Bytes>>>> {
        if !self.read.is_empty() {
            return Poll::Ready(Some(Ok(Frame::data(std::mem::take(&mut self.read)))));
        }
        match &mut self.rest {
            Some(rest) => Pin::new(rest).poll_frame(context),
            None => Poll::Ready(self.ending.take()),
        }
    }

    fn size_hint(&self) -> SizeHint {
        let rest = match (&self.rest, &self.ending) {
            (Some(rest), _) => rest.size_hint().exact(),
            (None, Some(Err(_))) => None,
            (None, _) => Some(0),
        };
        let length = rest.and_then(|rest| rest.checked_add(self.read.len() as u64));
        length.map_or_else(SizeHint::new, SizeHint::with_exact)
    }
}
