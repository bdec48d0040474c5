//! The body of the tower service's responses.

use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use pin_project_lite::pin_project;

pin_project! {
    /// The inner service's body, or the envelope that took its place.
    #[derive(Debug)]
    pub struct ResponseBody<B> {
        #[pin]
        kind: Kind<B>,
    }
}

pin_project! {
    #[project = KindProjection]
    #[derive(Debug)]
    enum Kind<B> {
        Inner { #[pin] body: B },
        Envelope { unsent: Bytes },
        // The inner body after a look at its first frame.
        Resumed { first: Option<Box<Frame<Bytes>>>, rest: Pin<Box<B>> },
        // An answer to HEAD that claims no size, which a server would send as `Content-Length: 0`.
        Withheld,
    }
}

impl<B> ResponseBody<B> {
    pub(super) const fn inner(body: B) -> Self {
        Self { kind: Kind::Inner { body } }
    }

    pub(super) const fn envelope(unsent: Bytes) -> Self {
        Self { kind: Kind::Envelope { unsent } }
    }

    pub(super) fn resumed(first: Option<Frame<Bytes>>, rest: Pin<Box<B>>) -> Self {
        Self { kind: Kind::Resumed { first: first.map(Box::new), rest } }
    }

    pub(super) const fn withheld() -> Self {
        Self { kind: Kind::Withheld }
    }
}

/// An empty body, which outer layers such as CORS need for their own answers.
impl<B> Default for ResponseBody<B> {
    fn default() -> Self {
        Self::envelope(Bytes::new())
    }
}

impl<B: Body<Data = Bytes>> Body for ResponseBody<B> {
    type Data = Bytes;
    type Error = B::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, B::Error>>> {
        match self.project().kind.project() {
            KindProjection::Inner { body } => body.poll_frame(context),
            KindProjection::Envelope { unsent } => {
                Poll::Ready((!unsent.is_empty()).then(|| Ok(Frame::data(std::mem::take(unsent)))))
            }
            KindProjection::Resumed { first, rest } => match first.take() {
                Some(frame) => Poll::Ready(Some(Ok(*frame))),
                None => rest.as_mut().poll_frame(context),
            },
            KindProjection::Withheld => Poll::Ready(None),
        }
    }

    fn is_end_stream(&self) -> bool {
        match &self.kind {
            Kind::Inner { body } => body.is_end_stream(),
            Kind::Envelope { unsent } => unsent.is_empty(),
            Kind::Resumed { first, rest } => first.is_none() && rest.is_end_stream(),
            Kind::Withheld => true,
        }
    }

    fn size_hint(&self) -> SizeHint {
        match &self.kind {
            Kind::Inner { body } => body.size_hint(),
            Kind::Envelope { unsent } => SizeHint::with_exact(unsent.len() as u64),
            Kind::Resumed { first, rest } => {
                let data = first.as_ref().and_then(|frame| frame.data_ref());
                let first_len = data.map_or(0, |data| data.len() as u64);
                // `SizeHint` has `+` only from http-body 1.1.
                let (rest, mut whole) = (rest.size_hint(), SizeHint::new());
                whole.set_lower(rest.lower().saturating_add(first_len));
                if let Some(upper) = rest.upper().and_then(|upper| upper.checked_add(first_len)) {
                    whole.set_upper(upper);
                }
                whole
            }
            Kind::Withheld => SizeHint::new(),
        }
    }
}
