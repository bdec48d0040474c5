//! The error and the body that the layer hands on under actix-web.

use std::cell::Cell;
use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::dev::ResponseHead;
use actix_web::http::StatusCode;
use actix_web::{Error, HttpResponse, ResponseError};
use api_error_catalog::__private::{Reported, Severity};
use api_error_catalog::{Entry, RequestId};
use bytes::Bytes;

/// An error with its finished response. An outer middleware may ask for that before the server
/// does, so each call gets one.
pub(super) struct Finished {
    error: Error,
    /// The response itself, whose extensions cannot all be copied.
    first: Cell<Option<HttpResponse>>,
    head: ResponseHead,
    /// `None` for a stream, which only `error` can make again.
    body: Option<Bytes>,
    entry: Option<&'static Entry>,
    severity: Option<Severity>,
    id: Option<RequestId>,
}

impl Finished {
    pub(super) fn new(error: Error, response: HttpResponse) -> Self {
        let (head, body) = response.into_parts();
        let (copy, body) = match body.try_into_bytes() {
            Ok(bytes) => (Some(bytes.clone()), BoxBody::new(bytes)),
            Err(stream) => (None, stream),
        };
        let (entry, severity, id) = {
            let extensions = head.extensions();
            (extensions.get().copied(), extensions.get().copied(), extensions.get().cloned())
        };
        Self {
            error,
            head: head.head().clone(),
            first: Cell::new(Some(head.set_body(body))),
            body: copy,
            entry,
            severity,
            id,
        }
    }

    fn copy(&self) -> HttpResponse {
        let again = || self.error.error_response().into_body();
        let body = self.body.clone().map_or_else(again, BoxBody::new);
        let mut response = HttpResponse::with_body(self.head.status, body);
        *response.head_mut() = self.head.clone();

        let mut extensions = response.extensions_mut();
        extensions.insert(Reported);
        self.entry.map(|entry| extensions.insert(entry));
        self.severity.map(|severity| extensions.insert(severity));
        self.id.clone().map(|id| extensions.insert(id));
        drop(extensions);
        response
    }
}

impl ResponseError for Finished {
    fn status_code(&self) -> StatusCode {
        self.head.status
    }

    fn error_response(&self) -> HttpResponse {
        self.first.take().unwrap_or_else(|| self.copy())
    }
}

impl fmt::Debug for Finished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.error, f)
    }
}

impl fmt::Display for Finished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.error, f)
    }
}

/// A body after a look at its first piece.
pub(super) struct Resumed<B> {
    pub(super) size: BodySize,
    pub(super) first: Option<Bytes>,
    pub(super) rest: Pin<Box<B>>,
}

impl<B: MessageBody> MessageBody for Resumed<B> {
    type Error = B::Error;

    fn size(&self) -> BodySize {
        self.size
    }

    fn poll_next(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Bytes, B::Error>>> {
        match self.first.take() {
            Some(first) => Poll::Ready(Some(Ok(first))),
            None => self.rest.as_mut().poll_next(context),
        }
    }
}
