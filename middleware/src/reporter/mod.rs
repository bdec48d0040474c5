//! [`Reporter`], for errors that no response carries.

#[cfg(feature = "stream")]
mod stream;

use std::fmt;

use api_error_catalog::__private::{ErrorEvent, Incident, RequestContext, log_error};
use api_error_catalog::{ApiErrorCatalog, Render};
use tracing::Span;

/// Reports errors that the error layer cannot see, such as those in a stream, on a WebSocket or in
/// a background job. It logs the error, runs the hooks, and renders the error with its request's
/// id, envelope and language.
///
/// ```
/// use api_error_catalog::ApiErrorCatalog;
/// use api_error_catalog_middleware::Reporter;
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 502, message = "The carrier is not answering.")]
///     CarrierDown,
/// }
///
/// let reporter = Reporter::current(); // in the handler
/// let job = std::thread::spawn(move || reporter.report(&ApiError::CarrierDown).to_json());
/// assert!(job.join().unwrap().contains(r#""code":"carrier_down""#));
/// ```
#[derive(Clone)]
pub struct Reporter {
    context: RequestContext,
}

impl Reporter {
    /// Captures the current request's id, path, envelope, language and hooks. Call it in the
    /// handler. Outside an error layer there is nothing to capture, and the reporter only logs.
    pub fn current() -> Self {
        Self { context: RequestContext::current() }
    }

    /// Logs the error and runs the hooks, which get a copy of its cause.
    ///
    /// Every method of the result uses the captured id, path, envelope and language. A response or
    /// a gRPC status that is made from it is not reported again.
    pub fn report<'a, E: ApiErrorCatalog>(&self, error: &'a E) -> Render<'a> {
        let render = self.bind(error.render());
        self.tell(&Incident::of(&render, self.context.observer));
        render
    }

    /// The translator sees the captured id as the current one.
    fn bind<'a>(&self, render: Render<'a>) -> Render<'a> {
        let mut context = self.context.clone();
        let _entered = context.enter();
        self.context.bind_reported(render)
    }

    fn tell(&self, Incident { entry, severity, cause }: &Incident) {
        let (code, id) = (Some(entry.code()), self.context.id.as_ref());
        self.tell_event(ErrorEvent { severity: *severity, code, id, cause: cause.as_ref() });
    }

    fn tell_event(&self, event: ErrorEvent<'_>) {
        if let Some(error_type) = event.error_type() {
            record_error_type(&Span::current(), error_type);
        }
        log(event);
        #[cfg(any(feature = "tower", feature = "actix"))]
        crate::error_layer::report::run_hooks(&self.context, event);
    }
}

pub(crate) fn log(event: ErrorEvent<'_>) {
    log_error!("request", event);
}

/// OpenTelemetry's HTTP conventions want this on the request's span. A span that has not declared
/// the field ignores it.
pub(crate) fn record_error_type(span: &Span, error_type: &str) {
    span.record("error.type", error_type);
}

impl fmt::Debug for Reporter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reporter").field("request_id", &self.context.id).finish_non_exhaustive()
    }
}
