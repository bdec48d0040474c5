//! The service: which requests are guarded, and what each of them is answered.

use std::error::Error;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::{fmt, iter, mem};

use bytes::Bytes;
use http::request::Parts;
use http::{Request, Response};
use http_body::Body as HttpBody;
use http_body_util::LengthLimitError;
use pin_project_lite::pin_project;
use tower_service::Service;

use super::answer::{self, Answer, Keyed};
use super::body::{Body, BoxError, ReadOutcome};
use super::error::{IdempotencyError, KeyFault};
use super::fingerprint::Fingerprint;
use super::settings::Settings;
use super::store::StoreKey;
#[cfg(feature = "postgres")]
use super::transactional::Transactional;
use super::{handler, key, leased};
use crate::error_layer::report::DetachedReporter;

/// The service that [`IdempotencyLayer`](super::IdempotencyLayer) makes.
///
/// If the inner service returns an `Err`, it is passed on, and a repeat of that request gets the
/// catalog's fallback for 500.
#[derive(Debug, Clone)]
pub struct IdempotencyService<S> {
    pub(super) inner: S,
    pub(super) settings: Arc<Settings>,
}

impl<S, RequestBody, B> Service<Request<RequestBody>> for IdempotencyService<S>
where
    S: Service<Request<Body<RequestBody>>, Response = Response<B>, Error: Send, Future: Send>,
    S: Clone + Send + 'static,
    RequestBody: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response<Body<B>>;
    type Error = S::Error;
    type Future = ResponseFuture<S::Future, B, S::Error>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request<RequestBody>) -> Self::Future {
        let (head, body) = request.into_parts();
        let is_ours = self.settings.methods.contains(&head.method);
        let kind = match is_ours.then(|| store_key(&self.settings, &head)) {
            Some(Some(key)) => {
                let settings = Arc::clone(&self.settings);
                let future = serve_keyed(settings, self.take_ready(), key, head, body);
                Kind::Guarded { future: Box::pin(future) }
            }
            #[cfg(feature = "postgres")]
            Some(None) if self.settings.transactional_store.is_some() => {
                let transactional =
                    Transactional::of(&self.settings).expect("the layer is transactional");
                let (settings, inner) = (Arc::clone(&self.settings), self.take_ready());
                let future = async move {
                    // A client that stalls must not keep a connection of the pool.
                    let body = Body::read_ahead(body, settings.max_request_body, None).await;
                    let request =
                        Request::from_parts(head, body.with_idle_timeout(settings.body_timeout));
                    let handler = handler::run(inner, transactional.with_tx(request), None);
                    transactional.serve_unkeyed(handler).await
                };
                Kind::Guarded { future: Box::pin(future) }
            }
            _ => {
                let request = Request::from_parts(head, Body::untouched(body));
                Kind::Passed { future: self.inner.call(request) }
            }
        };
        ResponseFuture { kind }
    }
}

impl<S: Clone> IdempotencyService<S> {
    /// The original is the one that `poll_ready` has made ready.
    fn take_ready(&mut self) -> S {
        let clone = self.inner.clone();
        mem::replace(&mut self.inner, clone)
    }
}

/// Returns `None` for a request that has no caller, or has no key and needs none.
fn store_key(settings: &Settings, request: &Parts) -> Option<Result<StoreKey, KeyFault>> {
    let is_guarded = settings.requires_key || request.headers.contains_key(key::HEADER);
    let caller = is_guarded.then(|| (settings.caller)(request))??;
    let key = key::read(&request.headers, &settings.key_length);
    Some(key.map(|key| StoreKey::new(&caller, &key)))
}

async fn serve_keyed<S, RequestBody, B>(
    settings: Arc<Settings>,
    inner: S,
    key: Result<StoreKey, KeyFault>,
    head: Parts,
    body: RequestBody,
) -> Answer<B, S::Error>
where
    S: Service<Request<Body<RequestBody>>, Response = Response<B>, Error: Send, Future: Send>,
    S: Send + 'static,
    RequestBody: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    let reporter = DetachedReporter::of(&head, settings.catalog);
    let (keyed, request) = match receive(&settings, key, head, body).await {
        Ok(received) => received,
        Err(error) => return Ok(answer::refusal(&settings, error)),
    };
    // Boxed, because each future that it is handed to would grow by its size.
    let run = |request| Box::pin(handler::run(inner, request, Some(settings.max_response_body)));
    #[cfg(feature = "postgres")]
    if let Some(transactional) = Transactional::of(&settings) {
        let handler = run(transactional.with_tx(request));
        return Box::pin(transactional.serve(keyed, reporter, handler)).await;
    }
    let work = leased::serve(Arc::clone(&settings), keyed, run(request));
    handler::detach(&settings, reporter, Box::pin(work)).await
}

async fn receive<B: HttpBody<Data = Bytes, Error: Into<BoxError>>>(
    settings: &Settings,
    key: Result<StoreKey, KeyFault>,
    head: Parts,
    body: B,
) -> Result<(Keyed, Request<Body<B>>), IdempotencyError> {
    let key = key.map_err(IdempotencyError::InvalidKey)?;
    let body = Body::read(body, settings.max_request_body, Some(settings.body_timeout)).await;
    let fingerprint = match body.read_outcome() {
        ReadOutcome::Whole(data) => Fingerprint::of(&head, data),
        ReadOutcome::Failed(error) if !is_outer_limit(&**error) => {
            return Err(IdempotencyError::RequestIncomplete);
        }
        ReadOutcome::TooLarge | ReadOutcome::Failed(_) => {
            return Err(IdempotencyError::RequestTooLarge);
        }
    };
    Ok((Keyed { key, fingerprint }, Request::from_parts(head, body)))
}

fn is_outer_limit(error: &(dyn Error + 'static)) -> bool {
    iter::successors(Some(error), |&link| link.source()).any(<dyn Error>::is::<LengthLimitError>)
}

pin_project! {
    /// The future of [`IdempotencyService`].
    pub struct ResponseFuture<F, B, E> {
        #[pin]
        kind: Kind<F, B, E>,
    }
}

pin_project! {
    #[project = KindProjection]
    enum Kind<F, B, E> {
        Passed { #[pin] future: F },
        Guarded { future: Pin<Box<dyn Future<Output = Answer<B, E>> + Send>> },
    }
}

impl<F: Future<Output = Result<Response<B>, E>>, B, E> Future for ResponseFuture<F, B, E> {
    type Output = Answer<B, E>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match self.project().kind.project() {
            KindProjection::Passed { future } => {
                future.poll(context).map_ok(|response| response.map(Body::untouched))
            }
            KindProjection::Guarded { future } => future.as_mut().poll(context),
        }
    }
}

impl<F, B, E> fmt::Debug for ResponseFuture<F, B, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResponseFuture").finish_non_exhaustive()
    }
}
