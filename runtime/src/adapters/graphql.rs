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
use std::sync::{Arc, OnceLock};

use async_graphql::connection::CursorType;
use async_graphql::extensions::{
    Extension, ExtensionContext, ExtensionFactory, NextParseQuery, NextRequest, NextResolve,
    NextSubscribe, ResolveInfo,
};
use async_graphql::parser::types::ExecutableDocument;
use async_graphql::{
    Error, ErrorExtensionValues, Response, ServerError, ServerResult, Value, Variables,
};
use futures_util::stream::{BoxStream, StreamExt as _};
use http::StatusCode;

use super::graphql_cursors::{self as cursors, Cursors, UnreadableCursor};
use crate::model::catalog::Catalog;
use crate::model::envelope::Envelope as _;
use crate::render::cause::{Cause, Severity};
use crate::render::context::RequestContext;
use crate::render::error::ApiErrorCatalog;
use crate::render::event::ErrorEvent;
use crate::render::request_id::RequestId;
use crate::render::response::{Bare, Render};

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
/// async-graphql turns any error into its `Display` text. This extension puts the public message in
/// its place, and the code, details, issues and request id under `extensions`. An error of any
/// other type that a resolver lets through becomes the catalog's fallback for 500, and its text
/// goes to the log. A string, an error from `Error::new`, and an error that has extensions already
/// are sent unchanged. A cursor that `connection::query` cannot read becomes the fallback for 400.
#[derive(Debug, Clone)]
pub struct CatalogErrors {
    catalog: &'static Catalog,
    converters: Arc<[Converter]>,
    cursors: Cursors,
}

type Converter = fn(&dyn Any) -> Option<Error>;

impl CatalogErrors {
    /// Recognizes `E`, also in a `Box` or in the `Arc` that a data loader gives.
    pub fn new<E: ApiErrorCatalog + 'static>() -> Self {
        Self {
            catalog: E::CATALOG,
            converters: Arc::new([convert::<E>]),
            cursors: Cursors::built_in(),
        }
    }

    /// Recognizes `E` too, such as a nested catalog that resolvers return unwrapped.
    #[must_use]
    pub fn also<E: ApiErrorCatalog + 'static>(self) -> Self {
        let converters = self.converters.iter().copied().chain([convert::<E> as Converter]);
        Self { converters: converters.collect(), ..self }
    }

    /// Registers the cursor type `C`, so that a client who sends an invalid cursor of that type
    /// gets the fallback for 400. Numbers, `bool`, `char` and `OpaqueCursor` are registered
    /// already.
    ///
    /// ```
    /// # use api_error_catalog::graphql::CatalogErrors;
    /// # #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    /// use async_graphql::connection::CursorType;
    /// use std::net::{AddrParseError, IpAddr};
    ///
    /// struct Host(IpAddr);
    ///
    /// impl CursorType for Host {
    ///     type Error = AddrParseError;
    ///
    ///     fn decode_cursor(text: &str) -> Result<Self, AddrParseError> {
    ///         text.parse().map(Self)
    ///     }
    ///
    ///     fn encode_cursor(&self) -> String {
    ///         self.0.to_string()
    ///     }
    /// }
    ///
    /// let errors = CatalogErrors::new::<ApiError>().cursor::<Host>();
    /// ```
    #[must_use]
    pub fn cursor<C: CursorType<Error: 'static>>(self) -> Self {
        Self { cursors: self.cursors.and::<C>(), ..self }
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
        if source.is::<UnreadableCursor>() {
            let mut bare = Bare::new(self.catalog, StatusCode::BAD_REQUEST)?;
            bare.message = Some("The cursor is not valid.");
            return Some(public(bare.render()));
        }
        let bare = Bare::new(self.catalog, StatusCode::INTERNAL_SERVER_ERROR)?;
        log(&bare.render(), || Some(foreign_cause(source, &error.message)));
        Some(converted(bare.render()))
    }
}

impl ExtensionFactory for CatalogErrors {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Rewriter { errors: self.clone(), variables: OnceLock::new() })
    }
}

/// The extension for one request.
struct Rewriter {
    errors: CatalogErrors,
    variables: OnceLock<Variables>,
}

#[async_trait::async_trait]
impl Extension for Rewriter {
    async fn request(&self, context: &ExtensionContext<'_>, next: NextRequest<'_>) -> Response {
        self.errors.rewrite_all(next.run(context).await)
    }

    async fn parse_query(
        &self,
        context: &ExtensionContext<'_>,
        query: &str,
        variables: &Variables,
        next: NextParseQuery<'_>,
    ) -> ServerResult<ExecutableDocument> {
        let document = next.run(context, query, variables).await?;
        self.variables.get_or_init(|| cursors::with_defaults(variables, &document));
        Ok(document)
    }

    async fn resolve(
        &self,
        context: &ExtensionContext<'_>,
        info: ResolveInfo<'_>,
        next: NextResolve<'_>,
    ) -> ServerResult<Option<Value>> {
        let (field, place) = (info.field, info.path_node);
        next.run(context, info).await.map_err(|mut error| {
            // An error of a field further down passes through here too.
            let is_own = error.path.len() <= place.parents().count() + 1;
            if is_own
                && let Some(variables) = self.variables.get()
                && self.errors.cursors.explain(&error, field, variables)
            {
                error.source = Some(Arc::new(UnreadableCursor));
            }
            error
        })
    }

    fn subscribe<'s>(
        &self,
        context: &ExtensionContext<'_>,
        stream: BoxStream<'s, Response>,
        next: NextSubscribe<'_>,
    ) -> BoxStream<'s, Response> {
        // The stream is polled as a body or by a socket's task, after the error layer has ended.
        let (errors, mut request) = (self.errors.clone(), RequestContext::current());
        let rewrite = move |response| {
            let _entered = request.id.is_some().then(|| request.enter());
            errors.rewrite_all(response)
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
    log(&render, || Cause::from_origin(render.fields.origin()));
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

/// async-graphql keeps an error as `Any`, so its chain is known only for the usual types.
fn foreign_cause(source: &dyn Any, text: &str) -> Cause {
    if let Some(error) = source.downcast_ref::<Box<dyn std::error::Error + Send + Sync>>() {
        return Cause::of(&**error);
    }
    match source.downcast_ref::<std::io::Error>() {
        Some(error) => Cause::of(error),
        None => Cause::named(None, text.to_owned()),
    }
}

/// A GraphQL response is a 200, so the error layer never hears of these errors.
fn log(render: &Render<'_>, cause: impl FnOnce() -> Option<Cause>) {
    let values = render.values();
    let severity = Severity { status: values.status, declared: values.log_level() };
    let (id, cause) = (RequestId::current(), severity.logs_cause().then(cause).flatten());
    let (code, id) = (Some(render.entry.code()), id.as_ref());
    crate::__log_error!("resolver", ErrorEvent { severity, code, id, cause: cause.as_ref() });
}
