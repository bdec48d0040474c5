//! The layer for tower.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, mem};

use bytes::Bytes;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderName, HeaderValue, Method, Request, Response, StatusCode};
use http_body::Body;
use pin_project_lite::pin_project;
use tower_layer::Layer;
use tower_service::Service;

use super::bare::{self, LARGE_BODY};
use super::exchange::{Exchange, Panicked};
use super::head::Head;
use super::settings::Settings;
use super::{ErrorLayer, ResponseBody};

impl<E, S> Layer<S> for ErrorLayer<E> {
    type Service = ErrorService<S>;

    fn layer(&self, inner: S) -> ErrorService<S> {
        ErrorService { inner, settings: self.settings.clone() }
    }
}

/// The tower service that [`ErrorLayer`] makes.
///
/// An `Err` of the inner service is no response, and is passed on as it is.
#[derive(Debug, Clone)]
pub struct ErrorService<S> {
    inner: S,
    settings: Settings,
}

impl<S, RequestBody, B> Service<Request<RequestBody>> for ErrorService<S>
where
    S: Service<Request<RequestBody>, Response = Response<B>>,
    B: Body<Data = Bytes>,
{
    type Response = Response<ResponseBody<B>>;
    type Error = S::Error;
    type Future = ResponseFuture<S::Future, B>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request<RequestBody>) -> Self::Future {
        let header = self.settings.header.clone();
        let client_id = request.headers().get(&header).map(HeaderValue::as_bytes);
        let outer_id = request.extensions().get().cloned();
        let exchange = Exchange::begin(&self.settings, outer_id, client_id);
        request.extensions_mut().insert(exchange.id().clone());

        let is_head = request.method() == Method::HEAD;
        let state = match exchange.run(|| self.inner.call(request)) {
            Ok(future) => State::Running { future },
            Err(panicked) => State::after(panicked),
        };
        ResponseFuture { state, exchange, header, is_head }
    }
}

pin_project! {
    /// The future of [`ErrorService`].
    pub struct ResponseFuture<F, B> {
        #[pin]
        state: State<F, B>,
        exchange: Exchange,
        header: HeaderName,
        is_head: bool,
    }
}

pin_project! {
    #[project = StateProjection]
    enum State<F, B> {
        Running { #[pin] future: F },
        // A bare error. Its head is boxed to keep the future of a success small.
        Reading { head: Box<Response<()>>, #[pin] body: Option<B>, text: Vec<u8> },
    }
}

impl<F, B> State<F, B> {
    fn after(Panicked(text): Panicked) -> Self {
        let mut head = Box::new(Response::new(()));
        *head.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
        Self::Reading { head, body: None, text: text.into_bytes() }
    }
}

impl<F, B, E> Future for ResponseFuture<F, B>
where
    F: Future<Output = Result<Response<B>, E>>,
    B: Body<Data = Bytes>,
{
    type Output = Result<Response<ResponseBody<B>>, E>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let mut response = loop {
            let next = match this.state.as_mut().project() {
                StateProjection::Running { future } => {
                    match this.exchange.run(|| future.poll(context)) {
                        Ok(poll) => {
                            let mut response = ready!(poll)?;
                            this.exchange.adopt_id(&response);
                            if !is_bare(&response, *this.is_head) {
                                this.exchange.pass(&mut response);
                                break response.map(ResponseBody::inner);
                            }
                            let (parts, body) = response.into_parts();
                            let head = Box::new(Response::from_parts(parts, ()));
                            State::Reading { head, body: Some(body), text: Vec::new() }
                        }
                        Err(panicked) => State::after(panicked),
                    }
                }
                StateProjection::Reading { head, body, text } => {
                    if let Some(body) = body.as_pin_mut() {
                        ready!(read(body, text, context));
                    }
                    break wrap(this.exchange, mem::take(head), text, *this.is_head);
                }
            };
            this.state.set(next);
        };
        let id = this.exchange.id().as_header_value().clone();
        response.headers_mut().insert(&*this.header, id);
        Poll::Ready(Ok(response))
    }
}

fn is_bare<B: Body>(response: &Response<B>, is_head: bool) -> bool {
    if !response.is_error() {
        return false;
    }
    let body = response.body();
    let len = match if body.is_end_stream() { Some(0) } else { body.size_hint().exact() } {
        // A router may have dropped the body already, and then only the headers tell what it was.
        Some(0) if is_head && response.headers().contains_key(CONTENT_TYPE) => {
            declared_len(response)
        }
        Some(0) if is_head => declared_len(response).or(Some(0)),
        len => len,
    };
    bare::is_bare(response, len)
}

fn declared_len(head: &impl Head) -> Option<u64> {
    head.header_text(&CONTENT_LENGTH)?.parse().ok()
}

/// Leaves `text` empty if the body fails, or turns out large after all.
fn read<B: Body<Data = Bytes>>(
    mut body: Pin<&mut B>,
    text: &mut Vec<u8>,
    context: &mut Context<'_>,
) -> Poll<()> {
    while !body.is_end_stream() {
        let Some(frame) = ready!(body.as_mut().poll_frame(context)) else { break };
        match frame.map(|frame| frame.into_data().unwrap_or_default()) {
            Ok(data) if text.len() + data.len() < LARGE_BODY => text.extend_from_slice(&data),
            _ => {
                text.clear();
                break;
            }
        }
    }
    Poll::Ready(())
}

fn wrap<B>(
    exchange: &Exchange,
    mut head: Response<()>,
    text: &[u8],
    is_head: bool,
) -> Response<ResponseBody<B>> {
    let lost_its_message =
        head.status().is_client_error() && text.is_empty() && declared_len(&head) > Some(0);
    let body = exchange.wrap(&mut head, text);
    if !is_head {
        return head.map(|()| ResponseBody::envelope(body));
    }
    // The length must be that of the answer to a GET, or be left out (RFC 9110, 8.6).
    if lost_its_message {
        head.remove_header(&CONTENT_LENGTH);
    }
    head.map(|()| ResponseBody::withheld())
}

impl<F, B> fmt::Debug for ResponseFuture<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResponseFuture").field("id", self.exchange.id()).finish_non_exhaustive()
    }
}
