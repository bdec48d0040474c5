//! The answers that the layer gives by itself.

use api_error_catalog::__private::{Bare, Cause, watched};
use api_error_catalog::Catalog;
use bytes::Bytes;
use http::{HeaderName, HeaderValue, Response, StatusCode};

use super::body::Body;
use super::error::IdempotencyError;
use super::fingerprint::Fingerprint;
use super::log;
use super::record::{self, State};
use super::settings::Settings;
use super::store::{StoreError, StoreKey};
use crate::error_layer::report::Replayed;

const REPLAYED: HeaderName = HeaderName::from_static("idempotent-replayed");

pub(super) type Answer<B, E> = Result<Response<Body<B>>, E>;

/// A request with a key, whose body has arrived.
#[derive(Clone, Copy)]
pub(super) struct Keyed {
    pub(super) key: StoreKey,
    pub(super) fingerprint: Fingerprint,
}

pub(super) fn refusal<B>(settings: &Settings, error: IdempotencyError) -> Response<Body<B>> {
    (settings.refusal)(error).map(Body::whole)
}

/// For a request that finds its key holding `record`.
pub(super) fn repeat<B>(settings: &Settings, request: &Keyed, record: Bytes) -> Response<Body<B>> {
    let error = match record::read(record, settings.catalog) {
        Ok((first, _)) if !first.matches(&request.fingerprint) => IdempotencyError::Conflict,
        Ok((_, State::Running)) => IdempotencyError::InProgress,
        Ok((_, State::NotKept(status))) => IdempotencyError::ResponseNotKept { status },
        Ok((_, State::Response(mut response))) => {
            response.headers_mut().insert(REPLAYED, HeaderValue::from_static("true"));
            response.extensions_mut().insert(Replayed);
            return response.map(Body::whole);
        }
        Err(error) => return not_claimed(settings, &request.key, &error),
    };
    refusal(settings, error)
}

pub(super) fn not_claimed<B>(
    settings: &Settings,
    key: &StoreKey,
    cause: &StoreError,
) -> Response<Body<B>> {
    log::failure("claiming an idempotency key failed", Some(key), cause);
    refusal(settings, IdempotencyError::Unavailable)
}

pub(super) fn past_max_running<B>(settings: &Settings, key: &StoreKey) -> Response<Body<B>> {
    let cause = format!("`max_running` is {}, and so many handlers run", settings.max_running);
    not_claimed(settings, key, &StoreError::new(cause))
}

/// A bare 500. Its cause goes to the error layer's log, and not into the store.
pub(super) fn internal_error<B>(
    catalog: &'static Catalog,
    cause: Option<Cause>,
) -> Response<Body<B>> {
    let bare = Bare::new(catalog, StatusCode::INTERNAL_SERVER_ERROR).expect("500 is an error");
    let mut response = watched(|| bare.render().to_response()).map(Body::whole);
    if let Some(cause) = cause {
        response.extensions_mut().insert(cause);
    }
    response
}
