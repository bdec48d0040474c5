//! How the layer is set up, and the request id that follows from it.

use std::fmt;
use std::sync::Arc;

use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use uuid::Uuid;
use uuid::fmt::Hyphenated;

type Generator = dyn Fn() -> Option<RequestId> + Send + Sync;

/// axum clones a service for each request. With the defaults, that touches no shared counter.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) catalog: &'static Catalog,
    pub(super) header: HeaderName,
    pub(super) generator: Option<Arc<Generator>>,
    pub(super) trusts_client: bool,
    pub(super) catches_panics: bool,
}

impl Settings {
    pub(super) const fn new(catalog: &'static Catalog) -> Self {
        let header = HeaderName::from_static("x-request-id");
        Self { catalog, header, generator: None, trusts_client: true, catches_panics: true }
    }

    pub(super) fn request_id(&self, from_client: Option<&[u8]>) -> RequestId {
        let trusted = from_client.filter(|_| self.trusts_client).and_then(RequestId::new);
        trusted.or_else(|| self.generated()).unwrap_or_else(uuid)
    }

    fn generated(&self) -> Option<RequestId> {
        let id = self.generator.as_ref()?();
        if id.is_none() {
            tracing::warn!(
                target: "api_error_catalog",
                "the request id generator must give 1 to 128 visible ASCII characters; using a UUID",
            );
        }
        id
    }
}

fn uuid() -> RequestId {
    let mut text = [0; Hyphenated::LENGTH];
    Uuid::new_v4().hyphenated().encode_lower(&mut text);
    RequestId::new(text).expect("a UUID is 36 visible ASCII characters")
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("catalog", &self.catalog.name())
            .field("request_id_header", &self.header)
            .field("trust_client_id", &self.trusts_client)
            .field("catch_panics", &self.catches_panics)
            .finish_non_exhaustive()
    }
}
