//! Running the inner service, also when its client goes away.

use std::any::Any;
use std::future;
use std::pin::pin;

use api_error_catalog::__private::{Cause, watched};
use api_error_catalog::Catalog;
use bytes::Bytes;
use http::{Request, Response};
use http_body::Body as HttpBody;
use tokio::sync::oneshot;
use tokio::task::JoinError;
use tower_service::Service;
use tracing::Span;

use super::answer::{self, Answer};
use super::body::{Body, BoxError, ReadOutcome};
use super::settings::Settings;
use crate::error_layer::head::Head as _;
use crate::error_layer::report::DetachedReporter;
use crate::panic::cause_of_panic;

/// Calls the service, and reads its response's body up to `limit`, if there is one.
pub(super) async fn run<S, RequestBody, B>(
    mut inner: S,
    request: Request<RequestBody>,
    limit: Option<usize>,
) -> Answer<B, S::Error>
where
    S: Service<Request<RequestBody>, Response = Response<B>>,
    B: HttpBody<Data = Bytes, Error: Into<BoxError>>,
{
    let mut response = pin!(watched(|| inner.call(request)));
    let response = future::poll_fn(|context| watched(|| response.as_mut().poll(context))).await?;
    // Events are read as they come, so holding them back would break them.
    let limit = limit.filter(|_| !response.has_media_type("text/event-stream"));
    let (head, body) = response.into_parts();
    let body = match limit {
        Some(limit) => Body::read(body, limit, None).await,
        None => Body::untouched(body),
    };
    Ok(Response::from_parts(head, body))
}

pub(super) fn after_panic<B>(
    payload: &(dyn Any + Send),
    catalog: &'static Catalog,
) -> Response<Body<B>> {
    answer::internal_error(catalog, Some(cause_of_panic(payload)))
}

pub(super) fn after_failed_task<B>(
    failure: JoinError,
    catalog: &'static Catalog,
) -> Response<Body<B>> {
    match failure.try_into_panic() {
        Ok(payload) => after_panic(&*payload, catalog),
        Err(cancelled) => answer::internal_error(catalog, Some(Cause::of(&cancelled))),
    }
}

/// Does `work` in a task of its own, so that a client that disconnects cancels nothing.
pub(super) async fn detach<B: Send + 'static, E: Send + 'static>(
    settings: &Settings,
    reporter: DetachedReporter,
    work: impl Future<Output = Answer<B, E>> + Send + 'static,
) -> Answer<B, E> {
    let catalog = settings.catalog;
    // A task's own output is dropped after it has ended, when `drain` may have returned.
    let (sender, receiver) = oneshot::channel();
    let task = settings.tasks.spawn(async move {
        let unseen = Some((work.await, reporter));
        _ = sender.send(Delivery { unseen, catalog, span: Span::current() });
    });
    match receiver.await {
        Ok(mut delivery) => delivery.unseen.take().expect("only a drop takes it otherwise").0,
        Err(_) => Ok(after_failed_task(task.await.expect_err("it has sent nothing"), catalog)),
    }
}

/// An answer on its way to the error layer. If it is dropped, nobody else will log its failure.
struct Delivery<B, E: 'static> {
    unseen: Option<(Answer<B, E>, DetachedReporter)>,
    catalog: &'static Catalog,
    span: Span,
}

impl<B, E: 'static> Drop for Delivery<B, E> {
    fn drop(&mut self) {
        let Some((answer, reporter)) = self.unseen.take() else { return };
        let _entered = self.span.enter();
        let response = match answer {
            Ok(response) => response,
            Err(error) => match (&error as &dyn Any).downcast_ref::<BoxError>() {
                Some(cause) => answer::internal_error(self.catalog, Some(Cause::of(&**cause))),
                None => return reporter.report_no_response::<E>(),
            },
        };
        let (head, body) = response.into_parts();
        let text = match body.read_outcome() {
            ReadOutcome::Whole(text) => Some(&**text),
            ReadOutcome::TooLarge | ReadOutcome::Failed(_) => None,
        };
        reporter.report(&mut Response::from_parts(head, ()), text);
    }
}
