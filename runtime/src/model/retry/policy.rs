//! The numbers behind a retry decision, and the decision itself.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::{Attempt, Decision, StopReason};
use crate::model::catalog::{Catalog, Retry};
use crate::model::platform;

/// How often to try, and how long to wait in between.
///
/// The wait after attempt `n` is `base * 2^n` plus jitter of up to as much again, at most `cap`,
/// and never less than `Retry-After`. Once the backoff reaches the cap, random jitter chooses a
/// wait between half of the cap and all of it.
///
/// ```
/// use api_error_catalog::{Attempt, Decision, Jitter, Method, Retry, RetryPolicy};
/// use std::time::Duration;
///
/// let policy = RetryPolicy::new().with_base(Duration::from_millis(500)).with_jitter(Jitter::None);
/// assert_eq!(
///     policy.decide(Retry::Backoff, None, Attempt::new(2, &Method::GET)),
///     Decision::Wait(Duration::from_secs(2)),
/// );
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct RetryPolicy {
    max_attempts: u32,
    base: Duration,
    cap: Duration,
    longest_wait: Duration,
    jitter: Jitter,
    repeatable_only: bool,
}

/// How much is added to each backoff, as a share of it, so that clients do not all retry at the
/// same moment.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Jitter {
    /// A random share from 0 to 1, limited so that the wait stays under the cap. Once the backoff
    /// itself reaches the cap, the wait is between half of the cap and all of it.
    ///
    /// `wasm32-unknown-unknown` has no source of randomness, so there the share depends on the
    /// responses that [`Received`](crate::Received) has read, such as their request ids.
    Random,
    /// This share, clamped to between 0 and 1.
    Fixed(f64),
    /// No jitter.
    None,
}

impl Catalog {
    /// The policy that the enum's `backoff(..)` declares.
    pub const fn retry_policy(&self) -> RetryPolicy {
        RetryPolicy::new()
            .with_max_attempts(self.backoff.max_attempts)
            .with_base(Duration::from_millis(self.backoff.base_ms))
            .with_cap(Duration::from_millis(self.backoff.cap_ms))
    }
}

impl RetryPolicy {
    /// 5 attempts, a base of 100 ms, a cap of 30 s, a longest wait of 60 s and random jitter.
    pub const fn new() -> Self {
        Self {
            max_attempts: 5,
            base: Duration::from_millis(100),
            cap: Duration::from_secs(30),
            longest_wait: Duration::from_secs(60),
            jitter: Jitter::Random,
            repeatable_only: false,
        }
    }

    /// Sets how many attempts are made at most, including the first.
    pub const fn with_max_attempts(mut self, max_attempts: u32) -> Self {
        self.max_attempts = max_attempts;
        self
    }

    /// Sets the base of the backoff. The first wait is twice as long, before jitter.
    pub const fn with_base(mut self, base: Duration) -> Self {
        self.base = base;
        self
    }

    /// Sets the longest backoff, jitter included.
    pub const fn with_cap(mut self, cap: Duration) -> Self {
        self.cap = cap;
        self
    }

    /// Sets the longest `Retry-After` that is waited for.
    pub const fn with_longest_wait(mut self, longest_wait: Duration) -> Self {
        self.longest_wait = longest_wait;
        self
    }

    /// Sets the jitter.
    pub const fn with_jitter(mut self, jitter: Jitter) -> Self {
        self.jitter = jitter;
        self
    }

    /// Sets whether an `after_delay` error, too, is retried only if the request
    /// [is repeatable](Attempt::is_repeatable).
    pub const fn with_repeatable_only(mut self, repeatable_only: bool) -> Self {
        self.repeatable_only = repeatable_only;
        self
    }

    /// How many attempts are made at most, including the first.
    pub const fn max_attempts(&self) -> u32 {
        self.max_attempts
    }

    /// The base of the backoff.
    pub const fn base(&self) -> Duration {
        self.base
    }

    /// The longest backoff.
    pub const fn cap(&self) -> Duration {
        self.cap
    }

    /// The longest `Retry-After` that is waited for.
    pub const fn longest_wait(&self) -> Duration {
        self.longest_wait
    }

    /// The jitter.
    pub const fn jitter(&self) -> Jitter {
        self.jitter
    }

    /// Whether an `after_delay` error is retried only if the request is repeatable.
    pub const fn repeatable_only(&self) -> bool {
        self.repeatable_only
    }

    /// What to do after `attempt` failed with an error of this class and `Retry-After`.
    pub fn decide(
        &self,
        retry: Retry,
        retry_after: Option<Duration>,
        attempt: Attempt,
    ) -> Decision {
        let retry_after = retry_after.unwrap_or_default();
        let is_last = attempt.number() >= self.max_attempts;
        let reason = match retry {
            Retry::Never => StopReason::NotRetryable,
            Retry::AfterFix => StopReason::NeedsFix,
            Retry::Reauthenticate if attempt.is_reauthenticated => {
                StopReason::AlreadyReauthenticated
            }
            Retry::Reauthenticate if !is_last => return Decision::Reauthenticate,
            Retry::Backoff if !attempt.is_repeatable() => StopReason::NotRepeatable,
            Retry::AfterDelay if self.repeatable_only && !attempt.is_repeatable() => {
                StopReason::NotRepeatable
            }
            Retry::AfterDelay | Retry::Backoff if retry_after > self.longest_wait => {
                StopReason::RetryAfterTooLong(retry_after)
            }
            _ if is_last => StopReason::AttemptsExhausted(attempt.number()),
            _ => return Decision::Wait(self.backoff_after(attempt.number()).max(retry_after)),
        };
        Decision::Stop(reason)
    }

    /// The waits among which random jitter picks after this attempt.
    pub(crate) fn backoff_range(&self, attempt: u32) -> RangeInclusive<Duration> {
        let backoff = self.capped_backoff(attempt);
        let least = if backoff < self.cap { backoff } else { self.cap / 2 };
        least..=backoff.saturating_mul(2).min(self.cap)
    }

    fn backoff_after(&self, attempt: u32) -> Duration {
        let backoff = self.capped_backoff(attempt);
        match self.jitter {
            Jitter::Random => {
                let (least, most) = self.backoff_range(attempt).into_inner();
                least + part_of(most - least, platform::random_share())
            }
            Jitter::Fixed(share) if share > 0.0 => {
                backoff.saturating_add(part_of(backoff, share)).min(self.cap)
            }
            Jitter::Fixed(_) | Jitter::None => backoff,
        }
    }

    fn capped_backoff(&self, attempt: u32) -> Duration {
        // The longest `Duration` is under 2^94 ns, so further doublings change nothing.
        let doubled = (0..attempt.min(94)).fold(self.base, |wait, _| wait.saturating_mul(2));
        doubled.min(self.cap)
    }
}

fn part_of(whole: Duration, share: f64) -> Duration {
    Duration::try_from_secs_f64(whole.as_secs_f64() * share).map_or(whole, |part| part.min(whole))
}

impl Default for RetryPolicy {
    fn default() -> Self {
        Self::new()
    }
}
