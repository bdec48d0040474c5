//! The service: which requests are guarded, and what each of them is answered.

use std::error::Error;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::{fmt, iter, mem};

use bytes::Bytes;
use http::request::Parts;
use http::{HeaderName, HeaderValue, Request, Response};
use http_body::Body as HttpBody;
use http_body_util::LengthLimitError;
use pin_project_lite::pin_project;
use tower_service::Service;

use super::body::{Body, BoxError, Reading};
use super::claim::{Claim, Ending, Taking};
use super::first_run::{self, spawn};
use super::layer::Settings;
use super::record::State;
use super::{IdempotencyError, KeyFault, StoreKey, digest, key};

const REPLAYED: HeaderName = HeaderName::from_static("idempotent-replayed");

type Answer<B, E> = Result<Response<Body<B>>, E>;

/// The service that [`IdempotencyLayer`](super::IdempotencyLayer) makes.
///
/// An `Err` of the inner service is passed on, and a repeat gets the catalog's fallback for 500.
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
        let Some(key) = self.settings.store_key(&head) else {
            let future = self.inner.call(Request::from_parts(head, Body::untouched(body)));
            return ResponseFuture { kind: Kind::Passed { future } };
        };
        // The original is the one that `poll_ready` has made ready.
        let clone = self.inner.clone();
        let (inner, settings) = (mem::replace(&mut self.inner, clone), Arc::clone(&self.settings));
        let future = Box::pin(async move {
            let (claim, request) = match receive(&settings, key, head, body).await {
                Ok(received) => received,
                Err(error) => return Ok(settings.refuse(error)),
            };
            // From here on, a client that disconnects cancels nothing.
            let task = spawn(answer(claim, inner, request));
            task.await.unwrap_or_else(|failure| {
                Ok(first_run::after_failed_task(failure, settings.catalog))
            })
        });
        ResponseFuture { kind: Kind::Guarded { future } }
    }
}

impl Settings {
    /// Returns `None` for a request that passes through.
    fn store_key(&self, request: &Parts) -> Option<Result<StoreKey, KeyFault>> {
        let is_guarded = self.methods.contains(&request.method)
            && (self.requires_key || request.headers.contains_key(key::HEADER));
        let caller = is_guarded.then(|| (self.caller)(request))??;
        let key = key::read(&request.headers, &self.key_length);
        Some(key.map(|key| digest::store_key(&caller, &key)))
    }

    fn refuse<B>(&self, error: IdempotencyError) -> Response<Body<B>> {
        (self.refusal)(error).map(Body::whole)
    }
}

async fn receive<B: HttpBody<Data = Bytes, Error: Into<BoxError>>>(
    settings: &Arc<Settings>,
    key: Result<StoreKey, KeyFault>,
    head: Parts,
    body: B,
) -> Result<(Claim, Request<Body<B>>), IdempotencyError> {
    let key = key.map_err(IdempotencyError::InvalidKey)?;
    let body = Body::read(body, settings.max_request_body).await;
    let fingerprint = match body.reading() {
        Reading::Whole(data) => digest::fingerprint(&head, data),
        Reading::Failed(error) if !is_outer_limit(&**error) => {
            return Err(IdempotencyError::RequestIncomplete);
        }
        Reading::TooLarge | Reading::Failed(_) => return Err(IdempotencyError::RequestTooLarge),
    };
    Ok((Claim::new(Arc::clone(settings), key, fingerprint), Request::from_parts(head, body)))
}

fn is_outer_limit(error: &(dyn Error + 'static)) -> bool {
    iter::successors(Some(error), |&link| link.source()).any(<dyn Error>::is::<LengthLimitError>)
}

async fn answer<S, RequestBody, B>(
    claim: Claim,
    inner: S,
    request: Request<RequestBody>,
) -> Answer<B, S::Error>
where
    S: Service<Request<RequestBody>, Response = Response<B>, Error: Send, Future: Send>,
    S: Send + 'static,
    RequestBody: Send + 'static,
    B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    let refusal = match claim.take().await {
        Ok(Taking::Taken) => {
            let (answer, mut ending) = first_run::run(&claim, inner, request).await;
            // The first try comes before the answer, so that a prompt retry finds its result.
            if let Err(error) = claim.end(&mut ending).await {
                claim.log("recording the outcome for an idempotency key failed; retrying", &error);
                spawn(async move { claim.keep_ending(ending).await });
            }
            return answer;
        }
        Ok(Taking::Held(first, _)) if first != claim.fingerprint => IdempotencyError::Conflict,
        Ok(Taking::Held(_, State::Running)) => IdempotencyError::InProgress,
        Ok(Taking::Held(_, State::NotKept(status))) => IdempotencyError::ResponseNotKept { status },
        Ok(Taking::Held(_, State::Response(mut response))) => {
            response.headers_mut().insert(REPLAYED, HeaderValue::from_static("true"));
            return Ok(response.map(Body::whole));
        }
        Err(error) => {
            claim.log("claiming an idempotency key failed", &error);
            let response = claim.settings.refuse(IdempotencyError::Unavailable);
            // The claim may have been stored all the same. If this fails too, its lease ends it.
            spawn(async move { claim.end(&mut Ending::Release).await });
            return Ok(response);
        }
    };
    Ok(claim.settings.refuse(refusal))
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
