//! Each reference API's published retry rules, against a server that fails in that way for good.

use std::time::Duration;

use api_error_catalog::StopReason::{self, *};
use api_error_catalog::{ApiErrorCatalog, Issues};
use api_error_catalog_middleware::client::{Outcome, RetryMiddleware};
use api_error_catalog_tests::apis::flagged::{self, FlaggedError};
use api_error_catalog_tests::apis::flat::FlatError;
use api_error_catalog_tests::apis::matrix::MatrixError;
use api_error_catalog_tests::apis::minimal::MinimalError;
use api_error_catalog_tests::apis::nested::NestedError;
use api_error_catalog_tests::apis::tagged::{DeployError, TaggedError};
use http::{Method, StatusCode};

use crate::credentials::tokens;
use crate::loopback::*;

const GET: Method = Method::GET;
const POST: Method = Method::POST;
const SECOND: Duration = Duration::from_secs(1);

/// The waits between the requests that arrive, and why no more do.
async fn against(retries: RetryMiddleware, method: Method, act: Act) -> (Vec<u128>, StopReason) {
    let server = Server::playing([act]).await;
    let client = client(retries.with_token_refresh(tokens().0));
    let (attempts, reason) = ending(client.request(method, &server.url)).await;
    assert_eq!(attempts as usize, server.count());
    (server.waits(), reason.unwrap())
}

fn once(reason: StopReason) -> (Vec<u128>, StopReason) {
    (Vec::new(), reason)
}

fn after<const N: usize>(waits: [u128; N]) -> (Vec<u128>, StopReason) {
    (waits.into(), AttemptsExhausted(N as u32 + 1))
}

fn backoff() -> (Vec<u128>, StopReason) {
    after([200, 400, 800, 1600])
}

fn with_status(status: u16, error: impl ApiErrorCatalog) -> Act {
    let mut response = error.to_response();
    *response.status_mut() = StatusCode::from_u16(status).unwrap();
    response.into()
}

#[tokio::test(start_paused = true)]
async fn flat() {
    use FlatError::*;
    let (plain, keyed) = (retries::<FlatError>, || retries::<FlatError>().with_idempotency_keys());
    for error in [
        Validation(Issues::new()),
        Forbidden { scope: "pages:write".into() },
        NotFound,
        Conflict,
        IdempotencyMismatch,
        Gone { successor: "</v2>".into() },
        Unprocessable,
    ] {
        assert_eq!(against(plain(), GET, refuse(error)).await, once(NotRetryable));
    }
    let refused = against(plain(), POST, refuse(Unauthenticated)).await;
    assert_eq!(refused, (vec![0], AlreadyReauthenticated));
    let limited = against(plain(), POST, refuse(RateLimited(SECOND))).await;
    assert_eq!(limited, after([1000, 1000, 1000, 1600]));
    for status in [500, 502, 503, 504] {
        let failure = || with_status(status, Internal);
        assert_eq!(against(plain(), GET, failure()).await, backoff());
        assert_eq!(against(plain(), POST, failure()).await, once(NotRepeatable));
        assert_eq!(against(keyed(), POST, failure()).await, backoff());
    }
    assert_eq!(against(plain(), GET, with_status(501, Internal)).await, once(NotRetryable));
}

#[tokio::test(start_paused = true)]
async fn flat_adds_jitter() {
    let retries = RetryMiddleware::new(FlatError::CATALOG);
    let (waits, _) = against(retries, GET, refuse(FlatError::Internal)).await;
    let least = backoff().0;
    assert!(waits.iter().zip(&least).all(|(wait, &least)| (least..=2 * least).contains(wait)));
    assert_eq!(waits.len(), least.len());
    // One call in a million has no measurable jitter, so two get the chance.
    let again = against(RetryMiddleware::new(FlatError::CATALOG), GET, bare(503, &[])).await.0;
    assert!(waits != least || again != least);
}

#[tokio::test(start_paused = true)]
async fn tagged() {
    use TaggedError::*;
    let plain = retries::<TaggedError>;
    let keyed = || plain().with_idempotency_keys();
    let deploy = Deploy(DeployError::DeployFailed);
    for error in
        [InvalidIdempotencyKey, Forbidden, NotFound, Conflict, IdempotencyKeyConflict, deploy]
    {
        assert_eq!(against(keyed(), POST, refuse(error)).await, once(NotRetryable));
    }
    let closed = PeriodClosed { period: "2026-01".into() };
    for error in [Unauthorized, ValidationError(Issues::new()), closed] {
        assert_eq!(against(keyed(), POST, refuse(error)).await, once(NeedsFix));
    }
    assert_eq!(against(plain(), POST, refuse(RateLimited { seconds: 2 })).await, after([2000; 4]));
    for failure in [refuse(ServerError), refuse(WorkflowCrashed)] {
        assert_eq!(against(plain(), GET, failure.clone()).await, backoff());
        assert_eq!(against(plain(), POST, failure.clone()).await, once(NotRepeatable));
        assert_eq!(against(keyed(), POST, failure).await, backoff());
    }

    let server = Server::playing([refuse(IdempotencyKeyInProgress), ok()]).await;
    assert_eq!(ending(client(keyed()).post(&server.url)).await, (2, None));
    let keys = server.seen("idempotency-key");
    assert!(keys[0] == keys[1] && !keys[0].is_empty());
}

#[tokio::test(start_paused = true)]
async fn minimal() {
    use MinimalError::*;
    let plain = retries::<MinimalError>;
    let scope = InsufficientScope { required: "reports:write".into(), present: Vec::new() };
    for error in
        [EmptyBody, BodyTooLarge { max_bytes: 9 }, BodyOverServerLimit, scope, TeamNotFound]
    {
        assert_eq!(against(plain(), GET, refuse(error)).await, once(NotRetryable));
    }
    assert_eq!(against(plain(), POST, refuse(RateLimited(3 * SECOND))).await, after([3000; 4]));
    for status in [500, 502, 503, 504] {
        assert_eq!(against(plain(), GET, bare(status, &[])).await, backoff());
    }

    let server = Server::playing([bare(413, &[("x-request-id", "r1")])]).await;
    let response = client(plain()).post(&server.url).send().await.unwrap();
    let received = Outcome::of(&response).unwrap().received().unwrap();
    assert_eq!((received.code(), received.request_id(), server.count()), (None, Some("r1"), 1));
}

#[tokio::test(start_paused = true)]
async fn flagged() {
    use FlaggedError::*;
    let plain = || RetryMiddleware::new(FlaggedError::CATALOG).with_policy(flagged::POLICY);
    for failure in [refuse(RateLimitError(None)), refuse(Error), refuse(ServiceUnavailable)] {
        assert_eq!(against(plain(), GET, failure.clone()).await, after([1000, 2000, 4000]));
        assert_eq!(against(plain(), POST, failure).await, once(NotRepeatable));
    }
    let limited = refuse(RateLimitError(Some(9 * SECOND)));
    assert_eq!(against(plain(), Method::PUT, limited).await, after([9000; 3]));
    for error in [
        AuthenticationRequired,
        NoTokenProvided,
        InvalidOrExpiredToken,
        InvalidApiKey,
        UserNotActive,
        MfaRequired,
        FailedCreate,
    ] {
        assert_eq!(against(plain(), GET, refuse(error)).await, once(NotRetryable));
    }
}

#[tokio::test(start_paused = true)]
async fn nested() {
    use NestedError::*;
    let plain = retries::<NestedError>;
    for error in [InvalidArgument, PermissionDenied, NotFound, MethodNotAllowed] {
        assert_eq!(against(plain(), GET, refuse(error)).await, once(NotRetryable));
    }
    for failure in [refuse(InternalError), refuse(UpstreamError { service: None })] {
        assert_eq!(against(plain(), GET, failure.clone()).await, backoff());
        assert_eq!(against(plain(), POST, failure).await, once(NotRepeatable));
    }
    let without_header = crate::response(429, &[], RateLimited(Some(5 * SECOND)).to_json());
    assert_eq!(against(plain(), POST, without_header.into()).await, after([5000; 4]));
}

#[tokio::test(start_paused = true)]
async fn matrix() {
    let body = MatrixError::LimitExceeded(Duration::from_millis(2500)).to_json();
    let limited = crate::response(429, &[], body).into();
    assert_eq!(against(retries::<MatrixError>(), POST, limited).await, after([2500; 4]));
}
