//! How the layer is set up, and the request id that follows from it.

use std::fmt;
use std::sync::Arc;

use api_error_catalog::__private::{OnPanic, wants_path};
use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use uuid::Uuid;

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
    RequestId::__from_uuid(hyphenated(Uuid::new_v4())).expect("a UUID is visible ASCII")
}

/// As `Uuid::hyphenated`, which takes one digit at a time.
#[inline]
fn hyphenated(uuid: Uuid) -> [u8; 36] {
    let [a, b, c, d] = [96, 64, 32, 0].map(|shift| hex((uuid.as_u128() >> shift) as u32));
    let mut text = [b'-'; 36];
    text[..8].copy_from_slice(&a);
    text[9..13].copy_from_slice(&b[..4]);
    text[14..18].copy_from_slice(&b[4..]);
    text[19..23].copy_from_slice(&c[..4]);
    text[24..28].copy_from_slice(&c[4..]);
    text[28..].copy_from_slice(&d);
    text
}

/// Spreads the nibbles over the bytes of one integer, and makes digits of all at once.
#[inline]
const fn hex(word: u32) -> [u8; 8] {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let mut nibbles = word as u64;
    nibbles = (nibbles | nibbles << 16) & 0x0000_ffff_0000_ffff;
    nibbles = (nibbles | nibbles << 8) & 0x00ff_00ff_00ff_00ff;
    nibbles = (nibbles | nibbles << 4) & (0x0f * ONES);
    let letters = ((nibbles + 6 * ONES) >> 4) & ONES;
    (nibbles + b'0' as u64 * ONES + letters * (b'a' - b'0' - 10) as u64).to_be_bytes()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_written_as_the_uuid_crate_writes_it() {
        for turn in 0..128 {
            let uuid =
                Uuid::from_u128(0x0123_4567_89ab_cdef_f0e1_d2c3_b4a5_9687_u128.rotate_left(turn));
            assert_eq!(hyphenated(uuid), uuid.to_string().as_bytes());
        }
    }
}
