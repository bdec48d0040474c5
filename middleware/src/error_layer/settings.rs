//! How the layer is set up, and the request id that follows from it.

use std::fmt;
use std::sync::Arc;

use api_error_catalog::__private::{OnPanic, wants_path};
use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use uuid::Uuid;
use uuid::fmt::Hyphenated;

use super::hook::Hook;
use super::negotiation::Negotiation;

type Generator = dyn Fn() -> Option<RequestId> + Send + Sync;

/// axum clones a service for each request. With the defaults, that touches no shared counter.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) catalog: &'static Catalog,
    pub(super) header: HeaderName,
    pub(super) generator: Option<Arc<Generator>>,
    pub(super) trusts_client: bool,
    pub(super) on_panic: OnPanic,
    pub(super) observes_only: bool,
    pub(super) hook: Option<Hook>,
    pub(super) negotiation: Option<Arc<Negotiation>>,
    /// Whether an envelope has the slot `request_path`.
    pub(super) wants_path: bool,
    pub(super) serves_grpc: bool,
}

impl Settings {
    pub(super) fn new(catalog: &'static Catalog) -> Self {
        if catalog.__serves_grpc() && cfg!(all(feature = "tower", not(feature = "tonic"))) {
            tracing::warn!(
                target: "api_error_catalog",
                "the catalog has the key `tonic`, but the error layer treats gRPC calls as HTTP; \
                 enable the feature `tonic` of api-error-catalog-middleware",
            );
        }
        Self {
            catalog,
            header: HeaderName::from_static("x-request-id"),
            generator: None,
            trusts_client: true,
            on_panic: OnPanic::Answer,
            observes_only: false,
            hook: None,
            negotiation: None,
            wants_path: wants_path(catalog),
            serves_grpc: catalog.__serves_grpc(),
        }
    }

    pub(super) fn negotiation_mut(&mut self) -> &mut Negotiation {
        Arc::make_mut(self.negotiation.get_or_insert_default())
    }

    /// Whether the layer has to keep more of a request than its id.
    #[inline]
    pub(super) const fn needs_scope(&self) -> bool {
        self.wants_path || self.hook.is_some() || self.negotiation.is_some()
    }

    #[inline]
    pub(super) fn client_id(&self, header: Option<&[u8]>) -> Option<RequestId> {
        header.filter(|_| self.trusts_client).and_then(RequestId::new)
    }

    #[inline]
    pub(super) fn new_id(&self) -> RequestId {
        self.generator.as_deref().and_then(generated).unwrap_or_else(uuid)
    }
}

fn generated(generate: &Generator) -> Option<RequestId> {
    let id = generate();
    if id.is_none() {
        tracing::warn!(
            target: "api_error_catalog",
            "the request id generator must give 1 to 128 visible ASCII characters; using a UUID",
        );
    }
    id
}

fn uuid() -> RequestId {
    let mut text = [0; Hyphenated::LENGTH];
    Uuid::new_v4().hyphenated().encode_lower(&mut text);
    RequestId::__from_uuid(text).expect("a UUID is visible ASCII")
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("catalog", &self.catalog.name())
            .field("request_id_header", &self.header)
            .field("trust_client_id", &self.trusts_client)
            .field("catch_panics", &(self.on_panic == OnPanic::Answer))
            .field("observe_only", &self.observes_only)
            .field("on_error", &self.hook.is_some())
            .finish_non_exhaustive()
    }
}
