//! What `Retry-After` says.

use std::time::{Duration, SystemTime};

/// The last second of the year 9999, where HTTP's dates end.
const LAST_DATE: u64 = 253_402_300_799;

#[derive(Debug, Clone, Copy)]
pub enum Wait {
    For(Duration),
    /// A whole second that HTTP can write.
    Until(SystemTime),
}

/// What the type of a `retry_after` field allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct WaitForm {
    pub(crate) may_be_absent: bool,
    pub(crate) may_be_date: bool,
}

impl Wait {
    /// Rounds up, so that no client comes back early.
    pub(super) fn until(time: SystemTime) -> Self {
        let since_epoch = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let seconds = whole_seconds(since_epoch).min(LAST_DATE);
        Self::Until(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds))
    }
}

#[inline]
pub(super) fn whole_seconds(wait: Duration) -> u64 {
    wait.as_secs().saturating_add(u64::from(wait.subsec_nanos() > 0))
}
