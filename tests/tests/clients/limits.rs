//! What bounds a call: `Retry-After`, the deadline and the budget.

use std::time::Duration;

use api_error_catalog::StopReason::*;
use api_error_catalog_middleware::client::{NoResponse, Outcome, RetryBudget, TokenRefresh};
use api_error_catalog_tests::apis::flat::FlatError;
use futures_util::future::join_all;
use tokio::time::Instant;

use crate::loopback::*;

const SECOND: Duration = Duration::from_secs(1);

#[tokio::test(start_paused = true)]
async fn the_wait_is_retry_after_or_else_the_backoff() {
    let date = ("date", "Sun, 06 Nov 1994 08:49:30 GMT");
    for (value, wait) in [
        ("7", 7000),
        ("0.5", 500),
        ("Sun, 06 Nov 1994 08:49:37 GMT", 7000),
        ("Sun, 06 Nov 1994 08:49:00 GMT", 200),
        ("-5", 200),
        ("inf", 200),
        ("soon", 200),
    ] {
        let server = Server::playing([bare(429, &[("retry-after", value), date]), ok()]).await;
        assert_eq!(ending(client(retries::<FlatError>()).post(&server.url)).await, (2, None));
        assert_eq!(server.waits(), [wait], "{value}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_huge_retry_after_stops_at_once() {
    let (server, start) =
        (Server::playing([bare(503, &[("retry-after", "9999999999")])]).await, Instant::now());
    let ending = ending(client(retries::<FlatError>()).get(&server.url)).await;
    assert_eq!(ending, (1, Some(RetryAfterTooLong(Duration::from_secs(9_999_999_999)))));
    assert_eq!((start.elapsed(), server.count()), (Duration::ZERO, 1));
}

#[tokio::test(start_paused = true)]
async fn a_wait_that_would_pass_the_deadline_is_not_begun() {
    let (_held, start) = (hold_clock(), Instant::now());
    let server = Server::playing([refuse(FlatError::RateLimited(3 * SECOND)), ok()]).await;
    let client = client(retries::<FlatError>().with_deadline(2 * SECOND));
    let response = client.get(&server.url).send().await.unwrap();
    assert_eq!(Outcome::of(&response).unwrap().stop_reason(), Some(DeadlineReached));
    assert_eq!((response.status().as_u16(), start.elapsed()), (429, Duration::ZERO));
    assert_eq!(server.count(), 1);
}

#[tokio::test(start_paused = true)]
async fn the_deadline_is_for_all_attempts_together() {
    // It answers in place of a server, so that the clock moves by the waits alone.
    let outage = middleware(|_, _, _| Box::pin(async { Ok(crate::response(503, &[], "").into()) }));
    let client = builder(retries::<FlatError>().with_deadline(SECOND)).with(outage).build();
    let (server, start) = (Server::playing([ok()]).await, Instant::now());
    assert_eq!(ending(client.get(&server.url)).await, (3, Some(DeadlineReached)));
    assert_eq!(start.elapsed().as_millis() / 10, (200 + 400) / 10);
}

#[tokio::test(start_paused = true)]
async fn the_deadline_cuts_an_attempt_short() {
    let (release, start) = (hold_clock(), Instant::now());
    let server = Server::start(move |_| {
        release();
        Act::Stall(Vec::new())
    })
    .await;
    let client = client(retries::<FlatError>().with_deadline(5 * SECOND));
    let error = client.get(&server.url).send().await.unwrap_err();
    let failure = NoResponse::of(&error).unwrap();
    assert_eq!(failure.outcome().stop_reason(), Some(DeadlineReached));
    assert!(failure.cause().is_none());
    assert_eq!((start.elapsed().as_secs(), server.count()), (5, 1));
}

#[tokio::test(start_paused = true)]
async fn the_deadline_ends_the_wait_for_an_errors_body() {
    let head = b"HTTP/1.1 503 \r\ncontent-length: 99\r\n\r\n";
    let server = Server::playing([Act::Stall(head.to_vec())]).await;
    let retries = retries::<FlatError>().with_deadline(5 * SECOND);
    let client = builder(retries).with(after_attempt(hold_clock())).build();
    let response = client.get(&server.url).send().await.unwrap();
    assert_eq!(Outcome::of(&response).unwrap().stop_reason(), Some(DeadlineReached));
    assert_eq!((response.status().as_u16(), response.content_length()), (503, Some(99)));
}

#[tokio::test(start_paused = true)]
async fn the_deadline_ends_the_wait_for_a_token() {
    let server = Server::playing([refuse(FlatError::Unauthenticated)]).await;
    let release = hold_clock();
    let never = TokenRefresh::bearer(move || {
        release();
        std::future::pending::<std::io::Result<String>>()
    });
    let client = client(retries::<FlatError>().with_deadline(SECOND).with_token_refresh(never));
    assert_eq!(ending(client.get(&server.url)).await, (1, Some(DeadlineReached)));
}

#[tokio::test(start_paused = true)]
async fn the_longest_deadline_is_none() {
    let server = Server::playing([bare(503, &[]), ok()]).await;
    let client = client(retries::<FlatError>().with_deadline(Duration::MAX));
    assert_eq!(ending(client.get(&server.url)).await, (2, None));
}

#[tokio::test(start_paused = true)]
async fn an_outage_is_not_multiplied_by_five() {
    let server = Server::playing([bare(503, &[])]).await;
    let client = client(retries::<FlatError>());
    let mut last = None;
    for _ in 0..100 {
        last = ending(client.get(&server.url)).await.1;
    }
    // The reserve, and a fifth of the 99 calls that did not find the budget full.
    assert_eq!((server.count(), last), (100 + 20 + 19, Some(BudgetSpent)));
}

#[tokio::test(start_paused = true)]
async fn concurrent_calls_draw_on_one_budget() {
    let server = Server::playing([bare(503, &[])]).await;
    let client = client(retries::<FlatError>());
    join_all((0..100).map(|_| ending(client.get(&server.url)))).await;
    assert_eq!(server.count(), 100 + 20 + 19);
}

#[tokio::test(start_paused = true)]
async fn without_a_budget_each_call_has_all_its_attempts() {
    let server = Server::playing([bare(503, &[])]).await;
    let client = client(retries::<FlatError>().without_budget());
    join_all((0..30).map(|_| ending(client.get(&server.url)))).await;
    assert_eq!(server.count(), 150);
}

#[tokio::test(start_paused = true)]
async fn calls_refill_a_shared_budget_up_to_its_reserve() {
    let (down, up) = (Server::playing([bare(503, &[])]).await, Server::playing([ok()]).await);
    let budget = RetryBudget::new(2, 50);
    let [first, second] =
        [(); 2].map(|()| client(retries::<FlatError>().with_budget(budget.clone())));
    assert_eq!(ending(first.get(&down.url)).await, (3, Some(BudgetSpent)));
    assert_eq!(ending(second.get(&down.url)).await, (1, Some(BudgetSpent)));
    let mut left = Vec::new();
    for _ in 0..6 {
        ending(first.get(&up.url)).await;
        left.push(budget.retries_left());
    }
    assert_eq!(left, [1, 1, 2, 2, 2, 2]);
}

#[tokio::test(start_paused = true)]
async fn a_budget_without_a_reserve_still_earns_retries() {
    let server = Server::playing([bare(503, &[])]).await;
    let client = client(retries::<FlatError>().with_budget(RetryBudget::new(0, 50)));
    assert_eq!(ending(client.get(&server.url)).await, (1, Some(BudgetSpent)));
    assert_eq!(ending(client.get(&server.url)).await, (2, Some(BudgetSpent)));
}
