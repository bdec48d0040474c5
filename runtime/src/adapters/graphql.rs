//! Catalog errors in async-graphql's `errors` list.
//!
//! ```
//! use api_error_catalog::{ApiErrorCatalog, graphql::CatalogErrors};
//! use async_graphql::{EmptyMutation, EmptySubscription, Object, Schema};
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     #[api_error(status = 404, message = "Order {id} was not found.")]
//!     OrderNotFound {
//!         #[api_error(detail)]
//!         id: u64,
//!     },
//! }
//!
//! struct Query;
//!
//! #[Object]
//! impl Query {
//!     async fn order(&self, id: u64) -> Result<String, ApiError> {
//!         Err(ApiError::OrderNotFound { id })
//!     }
//! }
//!
//! let schema = Schema::build(Query, EmptyMutation, EmptySubscription)
//!     .extension(CatalogErrors::new::<ApiError>())
//!     .finish();
//! ```

use std::any::Any;
use std::sync::Arc;

use async_graphql::extensions::{
    Extension, ExtensionContext, ExtensionFactory, NextRequest, NextSubscribe,
};
use async_graphql::{Error, ErrorExtensionValues, Response, ServerError};
use futures_util::stream::{BoxStream, StreamExt as _};
use http::StatusCode;

use crate::catalog::{Catalog, Entry};
use crate::cause::Cause;
use crate::envelope::Envelope as _;
use crate::error::ApiErrorCatalog;
use crate::request_id::RequestId;
use crate::response::{Bare, Render};

crate::envelope! {
    struct Extensions {
        "code": code,
        "details"?: { ..details },
        "issues"?: issues { "path": path, "message": message, "code"?: code },
        "retryAfter"?: retry_after,
        "requestId"?: request_id,
    }
}

/// A schema extension that lets resolvers return catalog errors with `?`.
///
/// async-graphql turns any error into its `Display` text. This extension puts the public message
/// in its place, and the code, details, issues and request id under `extensions`. An error of any
/// other type that a resolver lets through becomes the catalog's fallback for 500, and its text
/// goes to the log. Strings, and errors made with `Error::new` or given extensions, stay as they
/// are.
#[derive(Debug, Clone)]
pub struct CatalogErrors {
    catalog: &'static Catalog,
    converters: Arc<[Converter]>,
}

type Converter = fn(&dyn Any) -> Option<Error>;

impl CatalogErrors {
    /// Recognizes `E`, also in a `Box` or in the `Arc` that a data loader gives.
    pub fn new<E: ApiErrorCatalog + 'static>() -> Self {
        Self { catalog: E::CATALOG, converters: Arc::new([convert::<E>]) }
    }

    /// Recognizes `E` too, such as a nested catalog that resolvers return unwrapped.
    #[must_use]
    pub fn also<E: ApiErrorCatalog + 'static>(self) -> Self {
        let converters = self.converters.iter().copied().chain([convert::<E> as Converter]);
        Self { converters: converters.collect(), ..self }
    }

    fn rewrite_all(&self, mut response: Response) -> Response {
        for error in &mut response.errors {
            if let Some(public) = self.public_form(error) {
                error.message = public.message;
                error.extensions = merged(error.extensions.take(), public.extensions);
            }
        }
        response
    }

    fn public_form(&self, error: &ServerError) -> Option<Error> {
        let source: &dyn Any = error.source.as_deref()?;
        if let Some(public) = self.converters.iter().find_map(|convert| convert(source)) {
            return Some(public);
        }
        if source.is::<&str>() || source.is::<String>() || error.extensions.is_some() {
            return None;
        }
        let bare = Bare::new(self.catalog, StatusCode::INTERNAL_SERVER_ERROR)?;
        log(bare.entry(), Some(&error.message));
        Some(converted(bare.render()))
    }
}

impl ExtensionFactory for CatalogErrors {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Rewriter(self.clone()))
    }
}

struct Rewriter(CatalogErrors);

#[async_trait::async_trait]
impl Extension for Rewriter {
    async fn request(&self, context: &ExtensionContext<'_>, next: NextRequest<'_>) -> Response {
        self.0.rewrite_all(next.run(context).await)
    }

    fn subscribe<'s>(
        &self,
        context: &ExtensionContext<'_>,
        stream: BoxStream<'s, Response>,
        next: NextSubscribe<'_>,
    ) -> BoxStream<'s, Response> {
        // The stream is polled as a body or by a socket's task, after the error layer has ended.
        let (errors, id) = (self.0.clone(), RequestId::current());
        let rewrite = move |response| match &id {
            Some(id) => id.scope(|| errors.rewrite_all(response)),
            None => errors.rewrite_all(response),
        };
        next.run(context, stream).map(rewrite).boxed()
    }
}

/// Converts and logs one error, as [`CatalogErrors`] does, for a schema without that extension.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, graphql};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// enum ApiError {
///     #[api_error(status = 403, message = "This is not allowed.")]
///     Forbidden,
/// }
///
/// let error = Err::<(), _>(ApiError::Forbidden).map_err(graphql::to_error).unwrap_err();
/// assert_eq!(error.message, "This is not allowed.");
/// assert_eq!(error.extensions.unwrap().get("code"), Some(&"forbidden".into()));
/// ```
pub fn to_error(error: impl ApiErrorCatalog) -> Error {
    public(error.render())
}

fn convert<E: ApiErrorCatalog + 'static>(source: &dyn Any) -> Option<Error> {
    let error = (source.downcast_ref::<E>())
        .or_else(|| source.downcast_ref::<Box<E>>().map(|error| &**error))
        .or_else(|| source.downcast_ref::<Arc<E>>().map(|error| &**error))?;
    Some(public(error.render()))
}

fn public(render: Render<'_>) -> Error {
    let is_failure = render.entry.status().is_server_error();
    let cause = is_failure.then(|| Cause::from_origin(render.fields.origin())).flatten();
    log(render.entry, cause.as_ref().map(Cause::as_str));
    converted(render)
}

fn converted(render: Render<'_>) -> Error {
    let message = render.values().message();
    Error { extensions: extensions(render), ..Error::new(message) }
}

fn extensions(render: Render<'_>) -> Option<ErrorExtensionValues> {
    let entry = render.entry;
    let json = Render { envelope: Extensions::DECLARATION, ..render }.to_json();
    // Only a detail that is nested deeper than the parser goes can fail here.
    serde_json::from_str(&json).ok().or_else(|| {
        let mut extensions = ErrorExtensionValues::default();
        extensions.set("code", entry.code());
        Some(extensions)
    })
}

/// Keeps the extensions that a resolver added.
fn merged(
    added: Option<ErrorExtensionValues>,
    ours: Option<ErrorExtensionValues>,
) -> Option<ErrorExtensionValues> {
    let Some(mut added) = added else { return ours };
    for key in ["code", "details", "issues", "retryAfter", "requestId"] {
        if let Some(value) = ours.as_ref().and_then(|ours| ours.get(key)) {
            added.set(key, value.clone());
        }
    }
    Some(added)
}

/// A GraphQL response is a 200, so the error layer never hears of these errors.
fn log(entry: &Entry, cause: Option<&str>) {
    let id = RequestId::current();
    let request_id = id.as_ref().map(RequestId::as_str);
    let (code, status) = (entry.code(), entry.status().as_u16());
    if entry.status().is_server_error() {
        tracing::error!(target: "api_error_catalog", code, status, request_id, cause, "resolver failed");
    } else {
        tracing::info!(target: "api_error_catalog", code, status, request_id, "resolver refused");
    }
}
