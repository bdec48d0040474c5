//! [`ErrorLayer`], the services that it makes, and the types that its settings take.

#[cfg(feature = "actix")]
pub mod actix;
#[cfg(feature = "actix")]
mod actix_answers;
pub(crate) mod bare;
#[cfg(feature = "tower")]
mod body;
#[cfg(feature = "idempotency")]
mod detached;
mod exchange;
#[cfg(feature = "tonic")]
mod grpc;
pub(crate) mod head;
mod hook;
mod incoming;
mod negotiation;
mod page_section;
pub(crate) mod report;
mod scope;
mod settings;
mod text;
#[cfg(feature = "tower")]
mod tower;
mod user_code;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use api_error_catalog::__private::{OnPanic, wants_path};
use api_error_catalog::page::Section;
use api_error_catalog::{ApiErrorCatalog, RequestId};
use http::HeaderName;

pub use self::hook::Report;
use self::negotiation::Languages;
pub use self::negotiation::{Translate, When};
use self::settings::Settings;
#[cfg(feature = "tower")]
pub use self::{
    body::ResponseBody,
    tower::{ErrorService, ResponseFuture},
};

/// Gives every request an id, and sends every failure in the envelope of the catalog `E`.
///
/// It is a tower `Layer` (feature `tower`) and an actix-web middleware (feature `actix`). Add it
/// after the layers that can refuse a request, such as auth and timeouts, so that it sees their
/// refusals. Add a tracing layer after it, so that errors are logged inside the request's span.
///
/// ```
/// # #[cfg(feature = "tower")] {
/// use api_error_catalog::ApiErrorCatalog;
/// use api_error_catalog_middleware::ErrorLayer;
/// use axum::{Router, routing::get};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// #[api_error(axum)]
/// enum ApiError {
///     #[api_error(status = 404, fallback)]
///     NotFound,
///     #[api_error(status = 500, fallback = "5xx")]
///     Internal,
/// }
///
/// async fn order() -> Result<String, ApiError> {
///     Err(ApiError::NotFound)
/// }
///
/// let app: Router = Router::new().route("/order", get(order)).layer(ErrorLayer::<ApiError>::new());
/// # }
/// ```
///
/// - The [`RequestId`] is in a header of every response, in error bodies, in the log, and in the
///   request's extensions.
/// - A 4xx or 5xx whose body is empty or plain text gets the catalog's
///   [fallback](api_error_catalog::Catalog::fallback_for) as its body, and keeps its status and the
///   headers that do not describe the old body. A 4xx text of up to 1 KiB becomes the message; a
///   5xx text is only logged. Other content types pass through unchanged. So does a 4xx text that
///   has a `Content-Encoding`, and one that is streamed or at least 64 KiB long unless it comes
///   from an extractor.
/// - A panic becomes the fallback for 500.
/// - Each error is one `tracing` event, and its response has the
///   [`&'static Entry`](api_error_catalog::Entry) as an extension.
pub struct ErrorLayer<E> {
    settings: Settings,
    catalog: PhantomData<fn() -> E>,
}

impl<E: ApiErrorCatalog> ErrorLayer<E> {
    /// A layer that echoes a client's `X-Request-Id` or else makes a UUID v4, and catches panics.
    pub fn new() -> Self {
        Self { settings: Settings::new(E::CATALOG), catalog: PhantomData }
    }
}

impl<E> ErrorLayer<E> {
    /// Sets the header that carries the id, in requests and in responses.
    ///
    /// ```
    /// # use api_error_catalog_middleware::ErrorLayer;
    /// # #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    /// use api_error_catalog::http::HeaderName;
    ///
    /// let layer = ErrorLayer::<ApiError>::new().request_id_header(HeaderName::from_static("x-trace-id"));
    /// ```
    #[must_use]
    pub fn request_id_header(mut self, name: HeaderName) -> Self {
        self.settings.header = name;
        self
    }

    /// Sets how ids are made. An id that is not 1 to 128 visible ASCII characters is replaced by a
    /// UUID, with a warning in the log.
    ///
    /// ```
    /// # use api_error_catalog_middleware::ErrorLayer;
    /// # #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    /// use ulid::Ulid;
    ///
    /// let layer = ErrorLayer::<ApiError>::new().request_id_generator(|| format!("req_{}", Ulid::generate()));
    /// ```
    #[must_use]
    pub fn request_id_generator<Id: AsRef<str>>(
        mut self,
        generate: impl Fn() -> Id + Send + Sync + 'static,
    ) -> Self {
        self.settings.generator = Some(Arc::new(move || RequestId::new(generate().as_ref())));
        self
    }

    /// Sets whether an id that the client sends is used. The default is `true`. An id that is not 1
    /// to 128 visible ASCII characters is always replaced.
    #[must_use]
    pub fn trust_client_id(mut self, trust: bool) -> Self {
        self.settings.trusts_client = trust;
        self
    }

    /// Sets whether a panic is answered with the fallback for 500. The default is `true`. With
    /// `false`, a panic unwinds into the server.
    #[must_use]
    pub fn catch_panics(mut self, catch: bool) -> Self {
        self.settings.on_panic = if catch { OnPanic::Answer } else { OnPanic::Resume };
        self
    }

    /// Sets a hook that runs once for each error, whatever its log level. That includes panics and
    /// the framework's own errors. It runs before the response is sent, so it should not block. If
    /// it panics, that is logged and the response is still sent.
    ///
    /// ```
    /// # use api_error_catalog_middleware::ErrorLayer;
    /// # #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    /// let layer = ErrorLayer::<ApiError>::new().on_error(|report| {
    ///     let original: Option<&ApiError> = report.error().and_then(|error| error.downcast_ref());
    ///     eprintln!("{} {}: {:?}, {original:?}", report.method(), report.path(), report.code());
    /// });
    /// ```
    #[must_use]
    pub fn on_error(mut self, hook: impl Fn(&Report<'_>) + Send + Sync + 'static) -> Self {
        self.settings.hook = Some(Arc::new(hook));
        self
    }

    /// Answers the requests that `when` matches as the catalog `V` would, while handlers keep
    /// returning `E`. If you call this several times, the first condition that matches wins.
    ///
    /// An error gets `V`'s envelope and `docs_url` if `V` nests its catalog and declares all its
    /// details and issues. Any other error keeps its own catalog's envelope. Bare errors and panics
    /// get `V`'s fallback.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, envelope};
    /// use api_error_catalog_middleware::{ErrorLayer, error_layer::When};
    /// # #[derive(Debug, ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// #[api_error(envelope = envelope::Problem)]
    /// enum V2 {
    ///     #[api_error(transparent)]
    ///     All(ApiError),
    /// }
    ///
    /// let layer = ErrorLayer::<ApiError>::new().answer_as::<V2>(When::accepted());
    /// ```
    #[must_use]
    pub fn answer_as<V: ApiErrorCatalog>(mut self, when: When) -> Self {
        self.settings.wants_path |= wants_path(V::CATALOG);
        self.settings.negotiation_mut().add_alternative(V::CATALOG, when);
        self
    }

    /// Sends each error's message in the language that the request's `Accept-Language` prefers.
    ///
    /// The first of `languages` is the one that the catalog is written in, and the default.
    /// `translator` is called only for the others. Errors get `Vary: Accept-Language` and a
    /// `Content-Language`. Each language must be a tag such as `pt-BR`. Anything else is ignored,
    /// with a warning in the log.
    ///
    /// ```
    /// use api_error_catalog::Render;
    /// # use api_error_catalog_middleware::ErrorLayer;
    /// # #[derive(Debug, api_error_catalog::ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    ///
    /// fn translate(language: &str, error: &Render<'_>) -> Option<String> {
    ///     match (language, error.code()) {
    ///         ("fr", "not_found") => Some("Introuvable.".to_owned()),
    ///         _ => None,
    ///     }
    /// }
    ///
    /// let layer = ErrorLayer::<ApiError>::new().translate(["en", "fr"], translate);
    /// ```
    #[must_use]
    pub fn translate(
        mut self,
        languages: impl IntoIterator<Item = impl AsRef<str>>,
        translator: impl Translate,
    ) -> Self {
        self.settings.negotiation_mut().set_languages(Languages::new(languages, translator));
        self
    }

    /// Makes the layer log errors and run its hook, and change no byte of any response.
    ///
    /// `RequestId::current()` works, but the id is in no header or body. No body is read, so a bare
    /// error is reported without a code or a text. A panic is reported and then goes on unwinding.
    /// This overrides `answer_as`, `translate` and `catch_panics`, whether you call them before or
    /// after it.
    #[must_use]
    pub fn observe_only(mut self) -> Self {
        self.settings.observes_only = true;
        self
    }

    /// Returns a section on request ids for the reference page. It describes this layer's settings.
    ///
    /// ```
    /// # use api_error_catalog::ApiErrorCatalog;
    /// # use api_error_catalog_middleware::ErrorLayer;
    /// # #[derive(Debug, ApiErrorCatalog)]
    /// # enum ApiError { #[api_error(status = 500)] Internal }
    /// let page = ApiError::CATALOG.page().section(ErrorLayer::<ApiError>::new().page_section());
    /// assert!(page.to_string().contains("`X-Request-Id`"));
    /// ```
    pub fn page_section(&self) -> Section {
        page_section::of(&self.settings)
    }
}

impl<E: ApiErrorCatalog> Default for ErrorLayer<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E> Clone for ErrorLayer<E> {
    fn clone(&self) -> Self {
        Self { settings: self.settings.clone(), catalog: PhantomData }
    }
}

impl<E> fmt::Debug for ErrorLayer<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ErrorLayer").field(&self.settings).finish()
    }
}
