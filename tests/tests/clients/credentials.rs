//! The token refresh.

use std::error::Error;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use api_error_catalog::StopReason::*;
use api_error_catalog::{ApiErrorCatalog, RetryPolicy};
use api_error_catalog_middleware::client::{NoResponse, Outcome, RetryMiddleware, TokenRefresh};
use api_error_catalog_tests::apis::flat::FlatError;
use futures_util::future::join_all;
use http::HeaderName;
use tokio::sync::Semaphore;

use crate::loopback::*;

/// Hands out `t1`, `t2` and so on, and counts them.
pub fn tokens() -> (TokenRefresh, impl Fn() -> usize) {
    let count = Arc::new(AtomicUsize::new(0));
    let issued = count.clone();
    let refresh = TokenRefresh::bearer(move || {
        let token = format!("t{}", issued.fetch_add(1, Relaxed) + 1);
        async { io::Result::Ok(token) }
    });
    (refresh.starting_with("t0").unwrap(), move || count.load(Relaxed))
}

fn renewing(refresh: TokenRefresh) -> RetryMiddleware {
    retries::<FlatError>().with_token_refresh(refresh)
}

fn accept_t1(arrival: &Arrival) -> Act {
    match arrival.header("authorization") {
        Some("Bearer t1") => ok(),
        _ => refuse(FlatError::Unauthenticated),
    }
}

#[tokio::test(start_paused = true)]
async fn a_refused_token_is_renewed_and_kept_for_later_calls() {
    let (server, (refresh, refreshes)) = (Server::start(accept_t1).await, tokens());
    let client = client(renewing(refresh));
    assert_eq!(ending(client.post(&server.url)).await, (2, None));
    assert_eq!(ending(client.post(&server.url)).await, (1, None));
    assert_eq!(server.seen("authorization"), ["Bearer t0", "Bearer t1", "Bearer t1"]);
    assert_eq!((refreshes(), server.waits()), (1, vec![0, 0]));
}

#[tokio::test(start_paused = true)]
async fn a_call_renews_the_token_only_once() {
    let refusal = || refuse(FlatError::Unauthenticated);
    let server = Server::playing([refusal(), bare(503, &[]), refusal()]).await;
    let (refresh, refreshes) = tokens();
    let client = client(renewing(refresh));
    assert_eq!(ending(client.get(&server.url)).await, (3, Some(AlreadyReauthenticated)));
    assert_eq!(refreshes(), 1);
    assert_eq!(ending(client.get(&server.url)).await, (2, Some(AlreadyReauthenticated)));
    assert_eq!(refreshes(), 2);
}

/// Makes 50 calls whose refresh ends only when the server has refused them all.
async fn stampede(result: Result<&'static str, &'static str>) -> (Vec<Outcome>, usize, usize) {
    let (refused, refreshes) = (Arc::new(Semaphore::new(0)), Arc::new(AtomicUsize::new(0)));
    let (gate, count) = (refused.clone(), refreshes.clone());
    let refresh = TokenRefresh::bearer(move || {
        count.fetch_add(1, Relaxed);
        let gate = gate.clone();
        async move {
            drop(gate.acquire_many(50).await);
            result.map(str::to_owned)
        }
    });
    let server = Server::start(move |arrival| {
        refused.add_permits(1);
        accept_t1(arrival)
    })
    .await;
    let client = client(renewing(refresh));
    let calls = (0..50).map(|_| tokio::spawn(client.post(&server.url).send()));
    let responses = join_all(calls).await.into_iter().map(|call| call.unwrap().unwrap());
    let outcomes = responses.map(|response| Outcome::of(&response).unwrap().clone()).collect();
    (outcomes, refreshes.load(Relaxed), server.count())
}

#[tokio::test(start_paused = true)]
async fn concurrent_refusals_share_one_refresh_and_spend_no_budget() {
    let (outcomes, refreshes, requests) = stampede(Ok("t1")).await;
    assert_eq!((refreshes, requests), (1, 100));
    assert!(outcomes.iter().all(|one| (one.attempts(), one.stop_reason()) == (2, None)));
}

#[tokio::test(start_paused = true)]
async fn concurrent_refusals_share_a_failed_refresh() {
    let (outcomes, refreshes, requests) = stampede(Err("the account is locked")).await;
    assert_eq!((refreshes, requests), (1, 50));
    for outcome in outcomes {
        assert_eq!(outcome.stop_reason(), Some(TokenRefreshFailed));
        assert_eq!(outcome.refresh_error().unwrap().to_string(), "the account is locked");
        assert_eq!(outcome.received().unwrap().code(), Some("unauthenticated"));
    }
}

#[tokio::test(start_paused = true)]
async fn the_next_call_tries_again_after_a_failed_or_abandoned_refresh() {
    let (server, count) = (Server::start(accept_t1).await, AtomicUsize::new(0));
    let hanging = Arc::new(Semaphore::new(0));
    let hangs = hanging.clone();
    let client = client(renewing(TokenRefresh::bearer(move || {
        let (turn, hangs) = (count.fetch_add(1, Relaxed), hangs.clone());
        async move {
            if turn == 1 {
                hangs.add_permits(1);
                std::future::pending::<()>().await;
            }
            io::Result::Ok(if turn == 0 { "t1\n" } else { "t1" }.to_owned())
        }
    })));
    let response = client.get(&server.url).send().await.unwrap();
    let error = Outcome::of(&response).unwrap().refresh_error().unwrap();
    assert_eq!(error.to_string(), "the new token has a character that a header cannot hold");
    tokio::select! {
        _ = client.get(&server.url).send() => panic!("the refresh never ends"),
        _ = hanging.acquire() => {}
    }
    assert_eq!(ending(client.get(&server.url)).await, (2, None));
}

#[tokio::test(start_paused = true)]
async fn a_request_with_its_own_credentials_never_gets_the_clients() {
    let (server, (refresh, refreshes)) = (Server::start(accept_t1).await, tokens());
    let request = client(renewing(refresh)).get(&server.url).bearer_auth("guest");
    assert_eq!((ending(request).await, refreshes()), ((1, Some(NoTokenRefresh)), 0));
    assert_eq!(server.seen("authorization"), ["Bearer guest"]);
}

#[tokio::test(start_paused = true)]
async fn without_a_refresh_a_refusal_is_final() {
    let server = Server::start(accept_t1).await;
    let request = client(retries::<FlatError>()).get(&server.url);
    assert_eq!((ending(request).await, server.count()), ((1, Some(NoTokenRefresh)), 1));
}

#[tokio::test(start_paused = true)]
async fn a_call_that_cannot_be_repeated_renews_the_token_for_the_next() {
    let server = Server::start(accept_t1).await;
    let once = client(renewing(tokens().0).with_policy(RetryPolicy::new().with_max_attempts(1)));
    assert_eq!(ending(once.get(&server.url)).await, (1, Some(AttemptsExhausted(1))));
    assert_eq!(ending(once.get(&server.url)).await, (1, None));

    let uploads = client(renewing(tokens().0));
    let upload = || uploads.put(&server.url).body(reqwest::Body::wrap("file".to_owned()));
    assert_eq!(ending(upload()).await, (1, Some(StreamedBody)));
    assert_eq!(ending(upload()).await, (1, None));
}

#[tokio::test(start_paused = true)]
async fn any_header_and_any_status_may_be_the_catalogs_way_to_authenticate() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Keyed {
        #[api_error(status = 403, retry = reauthenticate)]
        KeyExpired,
    }
    let server = Server::playing([refuse(Keyed::KeyExpired), ok()]).await;
    let new_key = || async { io::Result::Ok("k1".to_owned()) };
    let refresh = TokenRefresh::header(HeaderName::from_static("x-api-key"), new_key);
    let client = client(retries::<Keyed>().with_token_refresh(refresh));
    assert_eq!(ending(client.get(&server.url)).await, (2, None));
    assert_eq!(server.seen("x-api-key"), ["", "k1"]);
}

#[test]
fn a_token_is_checked_and_never_shown() {
    assert!(tokens().0.starting_with("secret\r\nx: y").is_err());
    let shown = format!("{:?}", renewing(tokens().0.starting_with("secret").unwrap()));
    assert!(shown.contains("authorization") && !shown.contains("secret"), "{shown}");
}

fn forbid_strangers(arrival: &Arrival) -> Act {
    arrival.header("authorization").map_or_else(|| bare(403, &[]), |_| ok())
}

#[tokio::test(start_paused = true)]
async fn a_token_that_is_fetched_first_is_fetched_once_for_all_calls() {
    let server = Server::start(forbid_strangers).await;
    let fetches = Arc::new(AtomicUsize::new(0));
    let count = fetches.clone();
    let refresh = TokenRefresh::bearer(move || {
        count.fetch_add(1, Relaxed);
        async {
            tokio::task::yield_now().await;
            io::Result::Ok("t1".to_owned())
        }
    });
    let lazy = client(renewing(refresh.clone()));
    assert_eq!(ending(lazy.get(&server.url)).await, (1, Some(NotRetryable)));

    let eager = client(renewing(refresh.fetched_first()));
    let endings = join_all((0..10).map(|_| ending(eager.get(&server.url)))).await;
    assert_eq!((endings, fetches.load(Relaxed)), (vec![(1, None); 10], 1));

    let (saved, refreshes) = tokens();
    assert_eq!(ending(client(renewing(saved.fetched_first())).get(&server.url)).await, (1, None));
    assert_eq!(refreshes(), 0);
}

#[tokio::test(start_paused = true)]
async fn nothing_is_sent_until_there_is_a_first_token() {
    let (server, count) = (Server::start(forbid_strangers).await, AtomicUsize::new(0));
    let refresh = TokenRefresh::bearer(move || {
        let is_first = count.fetch_add(1, Relaxed) == 0;
        async move { if is_first { Err("the account is locked") } else { Ok("t1".to_owned()) } }
    });
    let client = client(renewing(refresh.fetched_first()).with_reqwest_errors());
    let error = client.post(&server.url).send().await.unwrap_err();
    let failure = NoResponse::of(&error).unwrap();
    assert_eq!(
        error.to_string(),
        "no response; never sent: fetching a token failed; sign in again"
    );
    assert_eq!(failure.source().unwrap().to_string(), "the account is locked");
    assert_eq!((failure.outcome().may_have_run(), server.count()), (false, 0));
    assert_eq!(ending(client.post(&server.url)).await, (1, None));
}

#[tokio::test(start_paused = true)]
async fn the_deadline_ends_the_wait_for_a_first_token() {
    let server = Server::start(forbid_strangers).await;
    let never = TokenRefresh::bearer(std::future::pending::<io::Result<String>>);
    let client = client(renewing(never.fetched_first()).with_deadline(Duration::from_secs(1)));
    assert_eq!(ending(client.post(&server.url)).await, (0, Some(DeadlineReached)));
}

#[tokio::test(start_paused = true)]
async fn a_token_for_one_origin_is_neither_sent_nor_renewed_for_another() {
    let (api, other) = (Server::start(accept_t1).await, Server::start(accept_t1).await);
    let (refresh, refreshes) = tokens();
    let client = client(renewing(refresh.only_for(format!("{}v1/", api.url).parse().unwrap())));
    assert_eq!((ending(client.get(&other.url)).await, refreshes()), ((1, Some(NoTokenRefresh)), 0));
    assert_eq!(ending(client.get(format!("{}orders", api.url))).await, (2, None));
    assert_eq!(ending(client.get(&other.url)).await, (1, Some(NoTokenRefresh)));
    assert_eq!(other.seen("authorization"), ["", ""]);

    let secure = api.url.replace("http:", "https:").parse().unwrap();
    let client = crate::loopback::client(renewing(tokens().0.only_for(secure)));
    assert_eq!(ending(client.get(&api.url)).await, (1, Some(NoTokenRefresh)));
}
