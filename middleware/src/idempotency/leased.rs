//! Serving a request with a key, when the store shares no transaction with the handler's writes.

use std::sync::Arc;

use api_error_catalog::{Catalog, Entry, Retry};
use bytes::Bytes;
use http::Response;
use http_body::Body as HttpBody;

use super::answer::{self, Answer, Keyed};
use super::body::{Body, BoxError};
use super::claim::{Claim, Ending};
use super::settings::Settings;
use super::store::Put;
use super::{handler, log, record};
use crate::error_layer::bare;
use crate::error_layer::head::{Head as _, WasBare};

pub(super) async fn serve<B, E: Send + 'static>(
    settings: Arc<Settings>,
    request: Keyed,
    handler: impl Future<Output = Answer<B, E>> + Send + 'static,
) -> Answer<B, E>
where
    B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    let claim = Claim::new(Arc::clone(&settings), request);
    match claim.take().await {
        Ok(Put::Stored) => {}
        Ok(Put::Occupied(record)) => return Ok(answer::repeat(&settings, &request, record)),
        Err(error) => {
            settings.tasks.spawn(claim.take_back());
            return Ok(answer::not_claimed(&settings, &request.key, &error));
        }
    }

    let catalog = settings.catalog;
    let stored = |response: &Response<Body<B>>| Ending::Store {
        status: response.status(),
        record: record::response(&request.fingerprint, response),
    };
    let (ending, answer) = match settings.tasks.admit(settings.max_running) {
        None => (Ending::Release, Ok(answer::past_max_running(&settings, &request.key))),
        Some(_place) => match claim.renew_during(settings.tasks.spawn(handler)).await {
            Ok(Ok(response)) if had_no_effect(&response, catalog) => {
                (Ending::Release, Ok(response))
            }
            Ok(Ok(response)) => (stored(&response), Ok(response)),
            Ok(Err(error)) => (stored(&answer::internal_error(catalog, None)), Err(error)),
            Err(failure) => {
                let response = handler::after_failed_task(failure, catalog);
                (stored(&response), Ok(response))
            }
        },
    };
    // The first try comes before the answer, so that a prompt retry finds its result.
    if let Err(error) = claim.end(&ending).await {
        let event = "recording the outcome for an idempotency key failed; retrying";
        log::failure(event, Some(&request.key), &error);
        settings.tasks.spawn(async move {
            if let Err(error) = claim.keep_ending(ending, error).await {
                let event = "gave up recording the outcome for an idempotency key";
                log::failure(event, Some(&request.key), &error);
            }
        });
    }
    answer
}

fn had_no_effect(response: &Response<impl HttpBody>, catalog: &Catalog) -> bool {
    let status = response.status();
    let fallback = match response.extension::<&'static Entry>() {
        // Its status may be an upstream's, which says nothing of what was done here.
        Some(declared) if response.extension::<WasBare>().is_none() => return declared.no_effect(),
        Some(fallback) => Some(fallback),
        None if bare::is_bare(response, response.body().size_hint().exact()) => {
            catalog.fallback_for(status)
        }
        None => None,
    };
    let Some(fallback) = fallback else { return false };
    if fallback.status() == status {
        return fallback.no_effect();
    }
    // A class fallback covers many statuses, so the status itself decides: a 429 came before the
    // write, and a 408 or 502 may have come after it.
    match Retry::for_status(status) {
        Retry::Reauthenticate | Retry::AfterDelay => true,
        Retry::Backoff => false,
        Retry::Never | Retry::AfterFix => status.is_client_error() && fallback.no_effect(),
    }
}
