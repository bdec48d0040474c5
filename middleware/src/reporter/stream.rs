//! A stream that ends with its first error, which is reported.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::pin::Pin;
use std::task::{Context, Poll};

use api_error_catalog::__private::{Bare, ErrorEvent, Incident, OnPanic};
use api_error_catalog::{ApiErrorCatalog, Catalog, Render, StatusCode};
use futures_core::Stream;
use pin_project_lite::pin_project;

use super::Reporter;
use crate::panic::{PANIC, cause_of_panic};

impl Reporter {
    /// Passes on the items of `events` until the first `Err`. That error is
    /// [reported](Self::report), `on_error` turns it into the last item, and the stream ends.
    ///
    /// A panic in `events` reaches `on_error` as the error layer's fallback for 500. Outside a
    /// layer, `E`'s fallback is used. With `catch_panics(false)` or `observe_only()`, the panic
    /// goes on unwinding. `RequestId::current()` works while `events` is polled.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, Render};
    /// use api_error_catalog_middleware::Reporter;
    /// use axum::response::{IntoResponse, Sse, sse::Event};
    /// use std::convert::Infallible;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// enum ApiError {
    ///     #[api_error(status = 503)]
    ///     Overloaded,
    /// }
    ///
    /// async fn answer() -> impl IntoResponse {
    ///     let words = [Ok(Event::default().data("Hello")), Err(ApiError::Overloaded)];
    ///     let events = futures_util::stream::iter(words);
    ///     Sse::new(Reporter::current().stream(events, |error: Render<'_>| {
    ///         Ok::<_, Infallible>(Event::default().event("error").data(error.to_json()))
    ///     }))
    /// }
    /// ```
    pub fn stream<S, T, E, F, X>(
        &self,
        events: S,
        on_error: F,
    ) -> impl Stream<Item = Result<T, X>> + use<S, T, E, F, X>
    where
        S: Stream<Item = Result<T, E>>,
        E: ApiErrorCatalog,
        F: FnOnce(Render<'_>) -> Result<T, X>,
    {
        ReportedStream { events: Some(events), on_error: Some(on_error), reporter: self.clone() }
    }

    /// `own` is the catalog of the stream's errors.
    fn answer_panic<R>(
        &self,
        payload: Box<dyn Any + Send>,
        own: &'static Catalog,
        answer: impl FnOnce(Render<'_>) -> R,
    ) -> R {
        let cause = cause_of_panic(&*payload);
        if self.context.on_panic == OnPanic::ReportAndResume {
            let id = self.context.id.as_ref();
            self.tell_event(ErrorEvent { severity: PANIC, code: None, id, cause: Some(&cause) });
        }
        if self.context.on_panic != OnPanic::Answer {
            panic::resume_unwind(payload);
        }
        let catalog = self.context.catalog.unwrap_or(own);
        let bare = Bare::new(catalog, StatusCode::INTERNAL_SERVER_ERROR).expect("500 is an error");
        let render = self.bind(bare.render());
        self.tell(&Incident { cause: Some(cause), ..Incident::of(&render, self.context.observer) });
        answer(render)
    }
}

pin_project! {
    struct ReportedStream<S, F> {
        // Dropped at the end, so that it lets go of what it holds while the last item is sent.
        #[pin]
        events: Option<S>,
        on_error: Option<F>,
        reporter: Reporter,
    }
}

impl<S, T, E, F, X> Stream for ReportedStream<S, F>
where
    S: Stream<Item = Result<T, E>>,
    E: ApiErrorCatalog,
    F: FnOnce(Render<'_>) -> Result<T, X>,
{
    type Item = Result<T, X>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut this = self.project();
        let Some(events) = this.events.as_mut().as_pin_mut() else { return Poll::Ready(None) };
        let polled = {
            let _entered = this.reporter.context.enter();
            panic::catch_unwind(AssertUnwindSafe(|| events.poll_next(context)))
        };
        let failure = match polled {
            Ok(Poll::Pending) => return Poll::Pending,
            Ok(Poll::Ready(Some(Ok(item)))) => return Poll::Ready(Some(Ok(item))),
            Ok(Poll::Ready(None)) => None,
            Ok(Poll::Ready(Some(Err(error)))) => Some(Ok(error)),
            Err(payload) => Some(Err(payload)),
        };

        let mut request = this.reporter.context.clone();
        let _entered = request.enter();
        this.events.set(None);
        Poll::Ready(failure.zip(this.on_error.take()).map(|(failure, on_error)| match failure {
            Ok(error) => on_error(this.reporter.report(&error)),
            Err(payload) => this.reporter.answer_panic(payload, E::CATALOG, on_error),
        }))
    }
}
