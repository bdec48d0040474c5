//! What happens to each call, and what must come of it.

use serde::{Deserialize, Serialize};

use Handler::*;
use Hop::*;

/// What the proxy does with one request. The last hop of a scenario holds for all later requests.
#[derive(Clone, Copy, PartialEq)]
pub enum Hop {
    Pass,
    /// Waits for the server's answer, and closes the connection.
    Lose,
    /// Closes the connection while the handler still runs.
    LoseEarly,
    /// Waits for the server's answer, and sends this status in its place.
    Swap(u16),
    /// Waits for the server's answer, and sends nothing.
    Hang,
    /// Answers by itself, with this status and these headers.
    Block(u16, &'static [(&'static str, &'static str)]),
    /// Nothing listens.
    Closed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Handler {
    Succeeds,
    /// Succeeds once the layer has told a repeat that it is still running.
    Lingers,
    /// Succeeds with the token `fresh`.
    WantsFreshToken,
    Crashes,
    FindsNothing,
    /// Fails with a 503 that is `no_effect`.
    IsPaused,
    HasNoQuota,
    /// Fails with a declared 409 that has a `Retry-After`, and is never retried.
    IsLocked,
    /// Fails with a declared 502 that is sent as a 418.
    PassesStatusOn,
    /// Does its work, and points to a page that answers 429.
    Redirects,
    /// Sends a declared error with the status line 200.
    FailsQuietly,
}

#[derive(Clone, Default, Serialize)]
pub struct Order {
    pub url: String,
    pub method: &'static str,
    pub adds_key: bool,
    pub own_key: Option<&'static str>,
    /// The token that the refresh gives, or `fails`.
    pub refresh: Option<&'static str>,
    pub deadline_ms: Option<u64>,
}

/// What the client tells its caller.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    /// 0 without a response.
    pub status: u16,
    pub stop: Option<String>,
    pub code: Option<String>,
    pub attempts: Option<u32>,
    pub may_have_run: Option<bool>,
    pub refreshes: u32,
    /// The key of a failed call, which is checked against those that arrived.
    #[serde(skip_serializing)]
    pub key: Option<String>,
}

#[derive(Default, Serialize)]
pub struct Tally {
    pub at_proxy: usize,
    pub at_server: usize,
    pub runs: usize,
}

pub struct Scenario {
    pub name: &'static str,
    pub call: Order,
    pub hops: &'static [Hop],
    pub handler: Handler,
    pub report: Report,
    pub tally: Tally,
}

impl Scenario {
    pub fn order(&self, url: &str) -> Order {
        Order { url: url.to_owned(), ..self.call.clone() }
    }
}

fn ok(status: u16) -> Report {
    Report { status, ..Report::default() }
}

fn stop(reason: &str, attempts: u32, status: u16, code: &str) -> Report {
    let code = (!code.is_empty()).then(|| code.to_owned());
    let (stop, attempts) = (Some(reason.to_owned()), Some(attempts));
    Report { status, stop, code, attempts, may_have_run: Some(false), ..Report::default() }
}

impl Report {
    fn maybe_run(self) -> Self {
        Self { may_have_run: Some(true), ..self }
    }

    fn refreshed(self) -> Self {
        Self { refreshes: 1, ..self }
    }
}

pub const ONE_SECOND: &[(&str, &str)] = &[("retry-after", "1")];

#[rustfmt::skip]
pub fn table() -> Vec<Scenario> {
    let post = || Order { method: "POST", ..Order::default() };
    let put = || Order { method: "PUT", ..Order::default() };
    let keyed = || Order { adds_key: true, ..post() };
    let own = |key| Order { own_key: Some(key), ..post() };
    let renewing = |token| Order { refresh: Some(token), ..keyed() };
    let within = |ms, order| Order { deadline_ms: Some(ms), ..order };
    let row = |name, call, hops, handler, report, [at_proxy, at_server, runs]: [usize; 3]| {
        Scenario { name, call, hops, handler, report, tally: Tally { at_proxy, at_server, runs } }
    };
    vec![
        row("a success", keyed(), &[Pass], Succeeds, ok(201), [1, 1, 1]),
        row("a keyed write is lost twice", keyed(), &[Lose, Lose, Pass], Succeeds, ok(201), [3, 3, 1]),
        row("the caller's key", own("order-17"), &[Lose, Pass], Succeeds, ok(201), [2, 2, 1]),
        row("an unkeyed write is lost", post(), &[Lose, Pass], Succeeds, stop("not_repeatable", 1, 0, "").maybe_run(), [1, 1, 1]),
        row("a PUT is lost", put(), &[Lose, Pass], Succeeds, ok(201), [2, 2, 2]),
        row("each answer is lost", keyed(), &[Lose], Succeeds, stop("attempts_exhausted", 3, 0, "").maybe_run(), [3, 3, 1]),
        row("nothing listens", post(), &[Closed], Succeeds, stop("attempts_exhausted", 3, 0, ""), [0, 0, 0]),
        row("a 504, then 429s", keyed(), &[Swap(504), Block(429, &[])], Succeeds, stop("attempts_exhausted", 3, 429, "").maybe_run(), [3, 1, 1]),
        row("only 429s", keyed(), &[Block(429, &[])], Succeeds, stop("attempts_exhausted", 3, 429, ""), [3, 0, 0]),
        row("lost, then refused", keyed(), &[Lose, Block(403, &[])], Succeeds, stop("not_retryable", 2, 403, "").maybe_run(), [2, 1, 1]),
        row("a keyed 522", keyed(), &[Swap(522), Pass], Succeeds, ok(201), [2, 2, 1]),
        row("an unkeyed 524", post(), &[Swap(524), Pass], Succeeds, stop("not_repeatable", 1, 524, "").maybe_run(), [1, 1, 1]),
        row("a 501", keyed(), &[Block(501, &[]), Pass], Succeeds, stop("not_retryable", 1, 501, "").maybe_run(), [1, 0, 0]),
        row("the first run goes on", keyed(), &[LoseEarly, Pass], Lingers, ok(201), [3, 3, 1]),
        row("an earlier call's run goes on", own("order-18"), &[Block(409, &[("retry-after", "3600")])], Succeeds, stop("retry_after_too_long", 1, 409, "").maybe_run(), [1, 0, 0]),
        row("an unkeyed 409", put(), &[Block(409, ONE_SECOND), Pass], Succeeds, stop("not_retryable", 1, 409, ""), [1, 0, 0]),
        row("a 409 without a wait", keyed(), &[Block(409, &[]), Pass], Succeeds, stop("not_retryable", 1, 409, ""), [1, 0, 0]),
        row("a declared 409", keyed(), &[Pass], IsLocked, stop("not_retryable", 1, 409, "locked").maybe_run(), [1, 1, 1]),
        row("a replayed error", keyed(), &[Pass], Crashes, stop("replayed", 2, 500, "internal").maybe_run(), [2, 2, 1]),
        row("a refusal", keyed(), &[Pass], FindsNothing, stop("not_retryable", 1, 404, "no_order"), [1, 1, 1]),
        row("a 503 without effect", keyed(), &[Pass], IsPaused, stop("attempts_exhausted", 3, 503, "paused"), [3, 3, 3]),
        row("a spent quota", keyed(), &[Pass], HasNoQuota, stop("not_retryable", 1, 429, "quota_spent"), [1, 1, 1]),
        row("Retry-After", post(), &[Block(429, ONE_SECOND), Pass], Succeeds, ok(201), [2, 1, 1]),
        row("too long a wait", keyed(), &[Block(429, &[("retry-after", "3600")])], Succeeds, stop("retry_after_too_long", 1, 429, ""), [1, 0, 0]),
        row("a wait past the deadline", within(30_000, keyed()), &[Block(429, &[("retry-after", "50")])], Succeeds, stop("deadline_reached", 1, 429, ""), [1, 0, 0]),
        row("the deadline cuts a write off", within(4000, post()), &[Hang], Succeeds, stop("deadline_reached", 1, 0, "").maybe_run(), [1, 1, 1]),
        row("a refresh", renewing("fresh"), &[Pass, Lose, Pass], WantsFreshToken, ok(201).refreshed(), [3, 3, 2]),
        row("only one refresh", renewing("stale"), &[Pass], WantsFreshToken, stop("already_reauthenticated", 2, 401, "expired").refreshed(), [2, 2, 2]),
        row("a refresh that fails", renewing("fails"), &[Pass], WantsFreshToken, stop("token_refresh_failed", 1, 401, "expired").refreshed(), [1, 1, 1]),
        row("no refresh", keyed(), &[Pass], WantsFreshToken, stop("no_token_refresh", 1, 401, "expired"), [1, 1, 1]),
        row("a redirect's target refuses", post(), &[Pass], Redirects, stop("not_repeatable", 1, 429, "").maybe_run(), [2, 2, 1]),
        row("a status that varies keeps its class", put(), &[Pass], PassesStatusOn, stop("attempts_exhausted", 3, 418, "provider").maybe_run(), [3, 3, 3]),
        row("a doubled Retry-After", keyed(), &[Block(429, &[("retry-after", "120, 120")])], Succeeds, stop("retry_after_too_long", 1, 429, ""), [1, 0, 0]),
        row("a doubled Idempotent-Replayed", keyed(), &[Block(500, &[("idempotent-replayed", "true"); 2])], Succeeds, stop("replayed", 1, 500, "").maybe_run(), [1, 0, 0]),
        row("the status line decides", keyed(), &[Pass], FailsQuietly, ok(200), [1, 1, 1]),
    ]
}
