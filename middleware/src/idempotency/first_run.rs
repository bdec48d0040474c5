//! Running the inner service for a claimed key, and what its outcome means for the key.

use std::future;
use std::pin::pin;

use api_error_catalog::__private::{Bare, Cause, watched};
use api_error_catalog::{Catalog, Entry, RequestId, Retry};
use bytes::Bytes;
use http::{Request, Response, StatusCode};
use http_body::Body as HttpBody;
use tokio::task::{JoinError, JoinHandle};
use tower_service::Service;
use tracing::Instrument as _;

use super::body::{Body, BoxError, Reading};
use super::claim::{Claim, Ending};
use super::record;
use crate::error_layer::bare;
use crate::error_layer::head::Head as _;
use crate::panic::panic_text;

/// Spawns a task that has the current request id and span.
pub(super) fn spawn<T: Send + 'static>(
    task: impl Future<Output = T> + Send + 'static,
) -> JoinHandle<T> {
    tokio::spawn(RequestId::propagate(task).in_current_span())
}

/// Returns the first caller's answer, and how the claim is to end.
pub(super) async fn run<S, RequestBody, B>(
    claim: &Claim,
    mut inner: S,
    request: Request<RequestBody>,
) -> (Result<Response<Body<B>>, S::Error>, Ending)
where
    S: Service<Request<RequestBody>, Response = Response<B>, Error: Send, Future: Send>,
    S: Send + 'static,
    RequestBody: Send + 'static,
    B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    let (catalog, limit) = (claim.settings.catalog, claim.settings.max_response_body);
    let handler = spawn(async move {
        let mut response = pin!(watched(|| inner.call(request)));
        let response = future::poll_fn(|cx| watched(|| response.as_mut().poll(cx))).await?;
        // Events are read as they come, so holding them back would break them.
        let is_live = response.has_media_type("text/event-stream");
        let (head, body) = response.into_parts();
        let body = if is_live { Body::untouched(body) } else { Body::read(body, limit).await };
        Ok(Response::from_parts(head, body))
    });
    match claim.renew_during(handler).await {
        Ok(Ok(response)) if had_no_effect(&response, catalog) => (Ok(response), Ending::Release),
        Ok(Ok(response)) => {
            let (response, ending) = stored(claim, response);
            (Ok(response), ending)
        }
        Ok(Err(error)) => (Err(error), stored(claim, internal_error::<B>(catalog)).1),
        Err(failure) => {
            let (response, ending) = stored(claim, after_failed_task(failure, catalog));
            (Ok(response), ending)
        }
    }
}

fn had_no_effect(response: &Response<impl HttpBody>, catalog: &Catalog) -> bool {
    let status = response.status();
    let entry = response.extension::<&'static Entry>().or_else(|| {
        let is_bare = bare::is_bare(response, response.body().size_hint().exact());
        is_bare.then(|| catalog.fallback_for(status))?
    });
    let Some(entry) = entry else { return false };
    if entry.status() == status {
        return entry.no_effect();
    }
    // The fallback for a class knows nothing of a timeout, a failure or a refusal that it stands
    // in for.
    match Retry::for_status(status) {
        Retry::Reauthenticate | Retry::AfterDelay => true,
        Retry::Backoff => false,
        Retry::Never | Retry::AfterFix => status.is_client_error() && entry.no_effect(),
    }
}

fn stored<B>(claim: &Claim, response: Response<Body<B>>) -> (Response<Body<B>>, Ending) {
    let (head, body) = response.into_parts();
    let record = match body.reading() {
        Reading::Whole(data) => {
            record::response(&claim.fingerprint, &head, data, RequestId::current().as_ref())
        }
        Reading::TooLarge | Reading::Failed(_) => None,
    };
    let ending = Ending::Store { status: head.status, record };
    (Response::from_parts(head, body), ending)
}

fn internal_error<B>(catalog: &'static Catalog) -> Response<Body<B>> {
    let bare = Bare::new(catalog, StatusCode::INTERNAL_SERVER_ERROR).expect("500 is an error");
    bare.render().to_response().map(Body::whole)
}

/// The panic's text goes to the error layer's log, and not into the store.
pub(super) fn after_failed_task<B>(
    failure: JoinError,
    catalog: &'static Catalog,
) -> Response<Body<B>> {
    let cause: BoxError = match failure.try_into_panic() {
        Ok(payload) => format!("panicked: {}", panic_text(&*payload)).into(),
        Err(cancelled) => cancelled.into(),
    };
    let mut response = internal_error(catalog);
    response.extensions_mut().insert(Cause::of(&*cause));
    response
}
