//! The layer for actix-web.
//!
//! ```
//! use actix_web::{App, web};
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog_middleware::ErrorLayer;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! #[api_error(actix)]
//! enum ApiError {
//!     #[api_error(status = 404, fallback)]
//!     NotFound,
//! }
//!
//! async fn order() -> Result<String, ApiError> {
//!     Err(ApiError::NotFound)
//! }
//!
//! let app = App::new().route("/order", web::get().to(order)).wrap(ErrorLayer::<ApiError>::new());
//! ```

use std::fmt;
use std::future::{self, Ready};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use actix_web::body::{BodySize, BoxBody, EitherBody, MessageBody};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform};
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::{Error, HttpMessage as _, HttpResponse};
use api_error_catalog::__private::actix::{header, inspect};
use api_error_catalog::__private::{ErrorEvent, Severity, is_rejection};
use pin_project_lite::pin_project;

use super::ErrorLayer;
use super::actix_answers::{Finished, Resumed};
use super::bare::{self, Verdict};
use super::exchange::{Exchange, Panicked};
use super::head::{Extension, Head};
use super::incoming::{HeaderLine, Incoming};
use super::settings::Settings;
use super::text::{Broken, Text};

type Outcome<B> = Result<ServiceResponse<B>, Error>;

impl<E, S, B> Transform<S, ServiceRequest> for ErrorLayer<E>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Transform = ErrorMiddleware<S>;
    type InitError = ();
    type Future = Ready<Result<ErrorMiddleware<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        let settings = self.settings.clone();
        let header = HeaderName::from_bytes(settings.header.as_ref()).map_err(|_| {
            let header = settings.header.as_str();
            tracing::error!(target: "api_error_catalog", header, "actix-web refuses this header name");
        });
        future::ready(header.map(|header| ErrorMiddleware { inner, settings, header }))
    }
}

/// The actix-web service that [`ErrorLayer`] makes.
///
/// After a panic, or an `Err` from an inner middleware, the request is gone, so no
/// `ServiceResponse` can be built. The service then returns an `Err` that holds the finished
/// response, and the server sends that.
#[derive(Debug)]
pub struct ErrorMiddleware<S> {
    inner: S,
    settings: Settings,
    header: HeaderName,
}

impl<S, B> Service<ServiceRequest> for ErrorMiddleware<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse<EitherBody<B>>;
    type Error = Error;
    type Future = ResponseFuture<S::Future, B>;

    fn poll_ready(&self, context: &mut Context<'_>) -> Poll<Result<(), Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&self, mut request: ServiceRequest) -> Self::Future {
        let client_id = request.headers().get(&self.header).map(HeaderValue::as_bytes);
        let client_id = self.settings.client_id(client_id);
        let mut exchange = Exchange::begin(&self.settings, &mut request, client_id);

        let called = exchange.run(|| self.inner.call(request));
        let ending = Ending { exchange, header: self.header.clone() };
        let state = match called {
            Ok(future) => State::Running { future, ending: Some(ending) },
            Err(panicked) => State::Failing { future: Box::pin(ending.fail(Err(panicked))) },
        };
        ResponseFuture { state }
    }
}

pin_project! {
    /// The future of [`ErrorMiddleware`].
    pub struct ResponseFuture<F, B> {
        #[pin]
        state: State<F, B>,
    }
}

pin_project! {
    #[project = StateProjection]
    enum State<F, B> {
        Running { #[pin] future: F, ending: Option<Ending> },
        Failing { future: Pin<Box<dyn Future<Output = Outcome<EitherBody<B>>>>> },
    }
}

impl<F, B> Future for ResponseFuture<F, B>
where
    F: Future<Output = Outcome<B>>,
    B: MessageBody + 'static,
{
    type Output = Outcome<EitherBody<B>>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        const POLLED_AGAIN: &str = "a future was polled after its end";
        let mut state = self.project().state;
        loop {
            let (future, ending) = match state.as_mut().project() {
                StateProjection::Running { future, ending } => (future, ending),
                StateProjection::Failing { future } => return future.as_mut().poll(context),
            };
            let exchange = &mut ending.as_mut().expect(POLLED_AGAIN).exchange;
            let outcome = match exchange.run(|| future.poll(context)) {
                Ok(poll) => Ok(ready!(poll)),
                Err(panicked) => Err(panicked),
            };
            let mut ending = ending.take().expect(POLLED_AGAIN);
            match outcome {
                Ok(outcome) if ending.exchange.observes_only => {
                    return Poll::Ready(ending.observe(outcome));
                }
                Ok(Ok(mut response)) if !response.response().is_failure() => {
                    ending.exchange.pass_success(response.response());
                    ending.set_id(response.response_mut());
                    return Poll::Ready(Ok(response.map_into_left_body()));
                }
                failure => state.set(State::Failing { future: Box::pin(ending.fail(failure)) }),
            }
        }
    }
}

/// What it takes to finish a response.
struct Ending {
    exchange: Exchange,
    header: HeaderName,
}

impl Ending {
    fn observe<B>(mut self, mut outcome: Outcome<B>) -> Outcome<EitherBody<B>> {
        match &mut outcome {
            Ok(response) if response.response().is_failure() => {
                self.exchange.pass(response.response_mut());
            }
            // An inner layer has reported the error that it has finished.
            Err(error) if error.as_error::<Finished>().is_none() => self.observe_error(error),
            _ => {}
        }
        outcome.map(ServiceResponse::map_into_left_body)
    }

    fn observe_error(&mut self, error: &Error) {
        let Ok((status, incident)) = self.exchange.run(|| inspect(error)) else { return };
        let status = http::StatusCode::from_u16(status.as_u16()).unwrap_or_default();
        if incident.is_some() || status.is_client_error() || status.is_server_error() {
            let incident = incident.as_ref();
            self.exchange.report_unmarked(ErrorEvent {
                severity: incident.map_or(Severity { status, declared: None }, |it| it.severity),
                code: incident.map(|it| it.entry.code()),
                id: self.exchange.id(),
                cause: incident.and_then(|it| it.cause.as_ref()),
            });
        }
    }

    async fn fail<B: MessageBody + 'static>(
        mut self,
        outcome: Result<Outcome<B>, Panicked>,
    ) -> Outcome<EitherBody<B>> {
        let rendered = match outcome {
            Ok(Ok(response)) => {
                let (request, response) = response.into_parts();
                return Ok(ServiceResponse::new(request, self.finish(response).await));
            }
            Ok(Err(error)) => self.exchange.run(|| (error.error_response(), error)),
            Err(panicked) => Err(panicked),
        };
        let finished = match rendered {
            Ok((response, error)) => {
                Finished::new(error, self.finish(response).await.map_into_boxed_body())
            }
            Err(panicked) => {
                let mut head = HttpResponse::with_body(StatusCode::INTERNAL_SERVER_ERROR, ());
                let body = self.exchange.wrap_panic(&mut head, panicked);
                self.set_id(&mut head);
                // The error's text is a body as soon as an outer middleware prints it.
                let error = actix_web::error::ErrorInternalServerError("the handler panicked");
                Finished::new(error, head.set_body(BoxBody::new(body)))
            }
        };
        Err(finished.into())
    }

    /// The server takes the length from the body, and drops that of an answer to HEAD. A
    /// `Content-Length` of the layer's would outlive the body under `Compress`.
    async fn finish<B: MessageBody + 'static>(
        mut self,
        mut response: HttpResponse<B>,
    ) -> HttpResponse<EitherBody<B>> {
        let size = response.body().size();
        let len = match size {
            BodySize::None => Some(0),
            BodySize::Sized(len) => Some(len),
            BodySize::Stream => None,
        };
        let verdict = bare::verdict(&response, len);
        if verdict == Verdict::Keep {
            self.exchange.pass(&mut response);
            self.set_id(&mut response);
            return response.map_into_left_body();
        }

        let (mut head, body) = response.into_parts();
        let mut body = Box::pin(body);
        let mut next =
            |context: &mut Context<'_>| self.exchange.read(|| body.as_mut().poll_next(context));
        let text = if verdict == Verdict::Replace {
            let mut text = Text::of(&head);
            Ok(future::poll_fn(|context| text.poll_read(context, &mut next)).await.into())
        } else {
            match future::poll_fn(|context| Poll::Ready(next(context))).await {
                Poll::Ready(None | Some(Err(Broken))) => Ok(bytes::Bytes::new()),
                Poll::Ready(Some(Ok(first))) if is_rejection(&first) => Ok(first),
                Poll::Ready(Some(Ok(first))) => Err(Some(first)),
                Poll::Pending => Err(None),
            }
        };
        let body = match text {
            Ok(text) => BoxBody::new(self.exchange.wrap(&mut head, &text)),
            Err(first) => {
                self.exchange.pass(&mut head);
                BoxBody::new(Resumed { size, first, rest: body })
            }
        };
        self.set_id(&mut head);
        head.set_body(EitherBody::right(body))
    }

    fn set_id<B>(&mut self, response: &mut HttpResponse<B>) {
        if let Some(id) = self.exchange.take_id()
            && let Ok(id) = HeaderValue::from_bytes(id.as_bytes())
        {
            response.headers_mut().insert(self.header.clone(), id);
        }
    }
}

impl Incoming for ServiceRequest {
    fn method(&self) -> http::Method {
        // Both versions of `http` take any token.
        http::Method::from_bytes(self.method().as_str().as_bytes()).unwrap_or_default()
    }

    fn path(&self) -> &str {
        self.uri().path()
    }

    fn header_lines(&self, name: &http::HeaderName) -> impl Iterator<Item = HeaderLine> {
        self.headers().get_all(name.as_str()).cloned().map(HeaderLine::Actix)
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

impl<B> Head for HttpResponse<B> {
    fn status(&self) -> http::StatusCode {
        // Both versions of `http` take 100 to 999.
        http::StatusCode::from_u16(self.status().as_u16()).unwrap_or_default()
    }

    fn header(&self, name: &http::HeaderName) -> Option<&[u8]> {
        self.headers().get(name.as_str()).map(HeaderValue::as_bytes)
    }

    fn header_lines(&self, name: &http::HeaderName) -> impl Iterator<Item = &[u8]> {
        self.headers().get_all(name.as_str()).map(HeaderValue::as_bytes)
    }

    fn append_header(&mut self, name: &http::HeaderName, value: &http::HeaderValue) {
        if let Some((name, value)) = header(name, value) {
            self.headers_mut().append(name, value);
        }
    }

    fn remove_header(&mut self, name: &http::HeaderName) {
        self.headers_mut().remove(name.as_str());
    }

    fn extension<T: Extension>(&self) -> Option<T> {
        self.extensions().get().cloned()
    }

    fn insert_extension<T: Extension>(&mut self, value: T) {
        self.extensions_mut().insert(value);
    }

    fn remove_extension<T: Extension>(&mut self) -> Option<T> {
        self.extensions_mut().remove()
    }
}

impl<F, B> fmt::Debug for ResponseFuture<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResponseFuture").finish_non_exhaustive()
    }
}
