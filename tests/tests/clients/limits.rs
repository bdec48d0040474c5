//! What bounds a call: `Retry-After`, the deadline and the budget.

use std::collections::HashSet;
use std::sync::Mutex;
use std::time::Duration;

use api_error_catalog::StopReason::*;
use api_error_catalog::{Attempt, Decision, Jitter, Method, Retry, RetryPolicy};
use api_error_catalog_middleware::client::{NoResponse, Outcome, RetryBudget, TokenRefresh};
use api_error_catalog_tests::apis::flat::FlatError;
use futures_util::StreamExt;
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
    let (server, start) = (silent_server().await, Instant::now());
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

/// Of 2,000 calls, so many at once, how many fail when 30% of the attempts do. Each takes 20 ms.
async fn given_up(at_once: usize, usual_status: u16) -> usize {
    let dice = Mutex::new(fastrand::Rng::with_seed(17));
    let flaky = middleware(move |_, _, _| {
        let status = if dice.lock().unwrap().u8(..10) < 3 { 503 } else { usual_status };
        Box::pin(async move {
            tokio::time::sleep(Duration::from_millis(20)).await;
            Ok(crate::response(status, &[], "").into())
        })
    });
    let client = builder(retries::<FlatError>()).with(flaky).build();
    let (_socket, url) = closed_port();
    let calls = futures_util::stream::iter(0..2000).map(|_| client.get(&url).send());
    let statuses = calls.buffer_unordered(at_once).map(|response| response.unwrap().status());
    statuses.filter(|status| std::future::ready(*status == 503)).count().await
}

#[tokio::test(start_paused = true)]
async fn a_server_that_fails_three_attempts_in_ten_does_not_spend_the_budget() {
    for (at_once, usual_status) in [(1, 200), (50, 200), (2000, 200), (1, 404)] {
        let given_up = given_up(at_once, usual_status).await;
        println!("{at_once} at once, {usual_status}: {given_up} of 2000 gave up");
        assert!(given_up <= 40, "{given_up} of 2000 gave up, with {at_once} at once");
    }
}

#[tokio::test(start_paused = true)]
async fn good_times_save_up_no_more_than_the_reserve_for_an_outage() {
    let script = |arrival: &Arrival| if arrival.number <= 100 { ok() } else { bare(503, &[]) };
    let (server, client) = (Server::start(script).await, client(retries::<FlatError>()));
    for _ in 0..200 {
        ending(client.get(&server.url)).await;
    }
    assert_eq!(server.count(), 200 + 20 + 19);
}

#[test]
fn random_waits_at_the_cap_are_spread_below_it() {
    let policy = RetryPolicy::new().with_max_attempts(u32::MAX);
    let wait = |policy: &RetryPolicy, number| match policy.decide(
        Retry::Backoff,
        None,
        Attempt::new(number, &Method::GET),
    ) {
        Decision::Wait(wait) => wait,
        other => panic!("{other:?}"),
    };
    for (number, least, most) in
        [(7, 12.8, 25.6), (8, 25.6, 30.0), (9, 15.0, 30.0), (500, 15.0, 30.0)]
    {
        let waits: HashSet<_> = (0..1000).map(|_| wait(&policy, number)).collect();
        assert!(waits.len() > 990, "attempt {number} has {} waits", waits.len());
        let share =
            |wait: Option<&Duration>| (wait.unwrap().as_secs_f64() - least) / (most - least);
        assert!((0.0..0.1).contains(&share(waits.iter().min())), "attempt {number}");
        assert!((0.9..=1.0).contains(&share(waits.iter().max())), "attempt {number}");
    }
    for exact in [Jitter::None, Jitter::Fixed(0.5)] {
        assert_eq!(wait(&policy.clone().with_jitter(exact), 9), 30 * SECOND);
    }
    assert!(wait(&policy.with_cap(Duration::MAX), 500) >= Duration::MAX / 2);
}
