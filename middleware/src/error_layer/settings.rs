//! How the layer is set up, and the request id that follows from it.

use std::fmt;
use std::sync::Arc;

use api_error_catalog::__private::wants_path;
use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use uuid::Uuid;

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
    RequestId::__from_uuid(hyphenated(Uuid::new_v4())).expect("a UUID is visible ASCII")
}

/// As `Uuid::hyphenated`, in a form that compiles to a few vector instructions.
#[inline]
fn hyphenated(uuid: Uuid) -> [u8; 36] {
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 };
    let pairs = uuid.into_bytes().map(|byte| [digit(byte >> 4), digit(byte & 15)]);
    let hex = pairs.as_flattened();

    let mut text = [b'-'; 36];
    text[..8].copy_from_slice(&hex[..8]);
    text[9..13].copy_from_slice(&hex[8..12]);
    text[14..18].copy_from_slice(&hex[12..16]);
    text[19..23].copy_from_slice(&hex[16..20]);
    text[24..].copy_from_slice(&hex[20..]);
    text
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
