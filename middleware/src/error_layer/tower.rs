//! The layer for tower.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, mem};

use api_error_catalog::__private::{is_inside_route, is_rejection, sent_path};
use bytes::Bytes;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderName, HeaderValue, Method, Request, Response, StatusCode};
use http_body::{Body, Frame};
use pin_project_lite::pin_project;
use tower_layer::Layer;
use tower_service::Service;

use super::ErrorLayer;
use super::bare::{self, Verdict};
use super::body::ResponseBody;
use super::exchange::{Exchange, Panicked};
use super::head::{Extension, Head};
use super::incoming::{HeaderLine, Incoming};
use super::settings::Settings;
use super::text::{Broken, Text};

impl<E, S> Layer<S> for ErrorLayer<E> {
    type Service = ErrorService<S>;

    fn layer(&self, inner: S) -> ErrorService<S> {
        ErrorService { inner, settings: self.settings.clone() }
    }
}

/// The tower service that [`ErrorLayer`] makes.
///
/// If the inner service returns an `Err` instead of a response, that is logged and passed on
/// unchanged.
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

    #[inline]
    fn call(&mut self, mut request: Request<RequestBody>) -> Self::Future {
        let header = self.settings.header.clone();
        let client_id =
            self.settings.client_id(request.headers().get(&header).map(HeaderValue::as_bytes));
        let mut exchange = Exchange::begin(&self.settings, &mut request, client_id);

        let is_head = request.method() == Method::HEAD;
        let is_routed_head = is_head && is_inside_route(request.extensions());
        let state = match exchange.run(|| self.inner.call(request)) {
            Ok(future) => State::Running { future },
            Err(panicked) => State::Panicked { panicked: Some(panicked) },
        };
        ResponseFuture { state, ending: Ending { exchange, header, is_head, is_routed_head } }
    }
}

impl<B> Incoming for Request<B> {
    fn method(&self) -> Method {
        self.method().clone()
    }

    fn path(&self) -> &str {
        sent_path(self.uri(), self.extensions())
    }

    #[cfg(feature = "tonic")]
    fn is_grpc(&self) -> bool {
        super::grpc::is_call(self.headers())
    }

    fn header_lines(&self, name: &HeaderName) -> impl Iterator<Item = HeaderLine> {
        self.headers().get_all(name).into_iter().cloned().map(HeaderLine::Tower)
    }

    fn extension<T: Extension>(&self) -> Option<T> {
        self.extensions().get().cloned()
    }

    fn insert_extension<T: Extension>(&mut self, value: T) {
        self.extensions_mut().insert(value);
    }

    fn remove_extension<T: Extension>(&mut self) {
        self.extensions_mut().remove::<T>();
    }
}

pin_project! {
    /// The future of [`ErrorService`].
    pub struct ResponseFuture<F, B> {
        #[pin]
        state: State<F, B>,
        ending: Ending,
    }
}

pin_project! {
    #[project = StateProjection]
    enum State<F, B> {
        Running { #[pin] future: F },
        Panicked { panicked: Option<Panicked> },
        // Boxed to keep the future of a success small.
        Reading { reading: Box<Reading<B>> },
    }
}

/// A bare error whose old body is being read.
struct Reading<B> {
    head: Response<()>,
    body: Pin<Box<B>>,
    text: Text,
}

impl<F, B, E> Future for ResponseFuture<F, B>
where
    F: Future<Output = Result<Response<B>, E>>,
    B: Body<Data = Bytes>,
{
    type Output = Result<Response<ResponseBody<B>>, E>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let ending = this.ending;
        loop {
            let next = match this.state.as_mut().project() {
                StateProjection::Running { future } => {
                    match ending.exchange.run(|| future.poll(context)) {
                        Ok(Poll::Ready(Ok(mut response))) => {
                            if ending.exchange.observes_only {
                                return Poll::Ready(Ok(ending.observe(response)));
                            }
                            #[cfg(feature = "tonic")]
                            if ending.exchange.pass_grpc_status(&mut response) {
                                ending.set_id(&mut response);
                                return Poll::Ready(Ok(response.map(ResponseBody::inner)));
                            } else if ending.exchange.needs_grpc_status(&response) {
                                ending.exchange.pass(&mut response);
                                return Poll::Ready(Ok(
                                    ending.with_body(response.map(drop), Bytes::new())
                                ));
                            }
                            let entry = response.extension();
                            if let Some(entry) = entry
                                && response.extensions().len() == 1
                            {
                                ending.exchange.pass_plain(&mut response, entry);
                            } else if entry.is_some() || response.is_error() {
                                match verdict(&response, ending.is_head) {
                                    Verdict::Keep => ending.exchange.pass(&mut response),
                                    Verdict::Peek => {
                                        return Poll::Ready(Ok(ending.peek(response, context)));
                                    }
                                    Verdict::Replace => {
                                        this.state
                                            .set(State::Reading { reading: Reading::of(response) });
                                        continue;
                                    }
                                }
                            } else {
                                ending.exchange.pass_success(&response);
                            }
                            ending.set_id(&mut response);
                            return Poll::Ready(Ok(response.map(ResponseBody::inner)));
                        }
                        Ok(Poll::Ready(Err(error))) => {
                            ending.exchange.report_no_response::<E>();
                            return Poll::Ready(Err(error));
                        }
                        Ok(Poll::Pending) => return Poll::Pending,
                        Err(panicked) => State::Panicked { panicked: Some(panicked) },
                    }
                }
                StateProjection::Panicked { panicked } => {
                    let panicked = panicked.take().expect("a future was polled after its end");
                    return Poll::Ready(Ok(ending.after_panic(panicked)));
                }
                StateProjection::Reading { reading } => {
                    let text = ready!(reading.poll_text(&mut ending.exchange, context));
                    return Poll::Ready(Ok(ending.wrap(mem::take(&mut reading.head), &text)));
                }
            };
            this.state.set(next);
        }
    }
}

fn verdict<B: Body>(response: &Response<B>, is_head: bool) -> Verdict {
    let body = response.body();
    match if body.is_end_stream() { Some(0) } else { body.size_hint().exact() } {
        // A router may have dropped the body already, and then only the headers tell what it was.
        Some(0) if is_head => {
            let untyped_len = (!response.headers().contains_key(CONTENT_TYPE)).then_some(0);
            match bare::verdict(response, response.declared_len().or(untyped_len)) {
                Verdict::Peek => Verdict::Keep,
                verdict => verdict,
            }
        }
        len => bare::verdict(response, len),
    }
}

impl<B: Body<Data = Bytes>> Reading<B> {
    fn of(response: Response<B>) -> Box<Self> {
        let (head, body) = split(response);
        Box::new(Self { text: Text::of(&head), head, body })
    }

    fn poll_text(&mut self, exchange: &mut Exchange, context: &mut Context<'_>) -> Poll<Vec<u8>> {
        self.text.poll_read(context, |context| {
            if self.body.is_end_stream() {
                return Poll::Ready(None);
            }
            let frame = exchange.read(|| self.body.as_mut().poll_frame(context));
            frame.map_ok(|frame| frame.into_data().unwrap_or_default())
        })
    }
}

fn split<B>(response: Response<B>) -> (Response<()>, Pin<Box<B>>) {
    let (parts, body) = response.into_parts();
    (Response::from_parts(parts, ()), Box::pin(body))
}

/// What it takes to finish a response.
struct Ending {
    exchange: Exchange,
    header: HeaderName,
    is_head: bool,
    /// Whether it is a HEAD request inside a route of an axum router.
    is_routed_head: bool,
}

impl Ending {
    #[inline]
    fn set_id<B>(&mut self, response: &mut Response<B>) {
        if let Some(id) = self.exchange.take_id() {
            // Any other name would do to leave behind; this one needs no drop.
            response.headers_mut().insert(mem::replace(&mut self.header, CONTENT_TYPE), id);
        }
    }

    #[inline(never)]
    fn observe<B>(&mut self, mut response: Response<B>) -> Response<ResponseBody<B>> {
        #[cfg(feature = "tonic")]
        if self.exchange.pass_grpc_status(&mut response) {
            return response.map(ResponseBody::inner);
        }
        if response.is_failure() {
            self.exchange.pass(&mut response);
        }
        response.map(ResponseBody::inner)
    }

    #[inline(never)]
    fn peek<B: Body<Data = Bytes>>(
        &mut self,
        response: Response<B>,
        context: &mut Context<'_>,
    ) -> Response<ResponseBody<B>> {
        let (mut head, mut body) = split(response);
        let first = match self.exchange.read(|| body.as_mut().poll_frame(context)) {
            Poll::Ready(None | Some(Err(Broken))) => return self.wrap(head, b""),
            Poll::Ready(Some(Ok(frame))) => Some(frame),
            Poll::Pending => None,
        };
        if let Some(text) =
            first.as_ref().and_then(Frame::data_ref).filter(|text| is_rejection(text))
        {
            return self.wrap(head, text);
        }
        self.exchange.pass(&mut head);
        self.set_id(&mut head);
        head.map(|()| ResponseBody::resumed(first, body))
    }

    fn after_panic<B>(&mut self, panicked: Panicked) -> Response<ResponseBody<B>> {
        let mut head = Response::new(());
        *head.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
        let body = self.exchange.wrap_panic(&mut head, panicked);
        self.with_body(head, body)
    }

    fn wrap<B>(&mut self, mut head: Response<()>, text: &[u8]) -> Response<ResponseBody<B>> {
        let lost_its_message =
            head.status().is_client_error() && text.is_empty() && head.declared_len() > Some(0);
        let body = self.exchange.wrap(&mut head, text);
        if !(self.is_head && lost_its_message) {
            return self.with_body(head, body);
        }
        // The length must be that of the answer to a GET, or be left out (RFC 9110, 8.6). An axum
        // route would send an empty body's size as the length, so it gets a body of unknown size,
        // which it drops. Anywhere else the body must be plainly empty, or a compression layer
        // would encode it and send bytes.
        self.set_id(&mut head);
        head.map(|()| {
            if self.is_routed_head { ResponseBody::withheld() } else { ResponseBody::default() }
        })
    }

    fn with_body<B>(&mut self, mut head: Response<()>, body: Bytes) -> Response<ResponseBody<B>> {
        #[cfg(feature = "tonic")]
        if self.exchange.is_grpc {
            let mut response = self.exchange.trailers_only(head);
            self.set_id(&mut response);
            return response;
        }
        head.headers_mut().insert(CONTENT_LENGTH, body.len().into());
        self.set_id(&mut head);
        head.map(|()| ResponseBody::envelope(if self.is_head { Bytes::new() } else { body }))
    }
}

impl<F, B> fmt::Debug for ResponseFuture<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResponseFuture")
            .field("id", &self.ending.exchange.id())
            .finish_non_exhaustive()
    }
}
