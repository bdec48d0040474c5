//! How the layer is set up, and the request id that follows from it.

use std::fmt;
use std::sync::Arc;

use api_error_catalog::__private::wants_path;
use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use uuid::Uuid;
use uuid::fmt::Hyphenated;

use super::hook::Hook;

type Generator = dyn Fn() -> Option<RequestId> + Send + Sync;

/// axum clones a service for each request. With the defaults, that touches no shared counter.
#[derive(Clone)]
pub(super) struct Settings {
    pub(super) catalog: &'static Catalog,
    pub(super) header: HeaderName,
    pub(super) generator: Option<Arc<Generator>>,
    pub(super) trusts_client: bool,
    pub(super) catches_panics: bool,
    pub(super) hook: Option<Hook>,
    pub(super) wants_path: bool,
}

impl Settings {
    pub(super) fn new(catalog: &'static Catalog) -> Self {
        Self {
            catalog,
            header: HeaderName::from_static("x-request-id"),
            generator: None,
            trusts_client: true,
            catches_panics: true,
            hook: None,
            wants_path: wants_path(catalog),
        }
    }

    #[inline]
    pub(super) fn client_id(&self, header: Option<&[u8]>) -> Option<RequestId> {
        header.filter(|_| self.trusts_client).and_then(RequestId::new)
    }

    pub(super) fn new_id(&self) -> RequestId {
        self.generated().unwrap_or_else(uuid)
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
    RequestId::__from_uuid(text).expect("a UUID is 36 visible ASCII characters")
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Settings")
            .field("catalog", &self.catalog.name())
            .field("request_id_header", &self.header)
            .field("trust_client_id", &self.trusts_client)
            .field("catch_panics", &self.catches_panics)
            .field("on_error", &self.hook.is_some())
            .finish_non_exhaustive()
    }
}
