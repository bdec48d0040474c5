//! The limit on retries across calls.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// The balance is kept in hundredths of a retry.
const RETRY: u64 = 100;

/// Limits retries to a share of the calls, so that an outage does not multiply a server's load.
///
/// A budget starts with a reserve of retries. Each retry spends one, and each call earns back a
/// fraction of one, up to the size of the reserve. Clones share one balance.
///
/// ```
/// use api_error_catalog_middleware::client::RetryBudget;
///
/// // 50 retries at once, and after those one for every ten calls.
/// let budget = RetryBudget::new(50, 10);
/// assert_eq!(budget.retries_left(), 50);
/// ```
#[derive(Debug, Clone)]
pub struct RetryBudget {
    balance: Arc<AtomicU64>,
    capacity: u64,
    per_call: u64,
    per_answer: u64,
}

impl RetryBudget {
    /// A budget of `reserve` retries, which earns `percent` retries for every 100 calls.
    pub fn new(reserve: u32, percent: u32) -> Self {
        let (reserve, per_call) = (u64::from(reserve) * RETRY, u64::from(percent));
        // Without a reserve, the shares must still be able to add up to a retry.
        let capacity = reserve.max(RETRY).max(per_call);
        Self { balance: Arc::new(AtomicU64::new(reserve)), capacity, per_call, per_answer: 0 }
    }

    /// Earns `percent` more retries for every 100 calls that end in a success, or in an error that
    /// a retry would not fix. So a server that fails only now and then earns the retries that it
    /// needs, and a server that is down earns no extra ones.
    ///
    /// ```
    /// use api_error_catalog_middleware::client::RetryBudget;
    ///
    /// // The default, with a reserve for larger bursts.
    /// let budget = RetryBudget::new(200, 20).with_share_of_answers(50);
    /// ```
    #[must_use]
    pub fn with_share_of_answers(mut self, percent: u32) -> Self {
        self.per_answer = percent.into();
        self
    }

    /// How many retries the budget would allow now.
    pub fn retries_left(&self) -> u64 {
        self.balance.load(Relaxed) / RETRY
    }

    pub(super) fn count_call(&self) {
        self.earn(self.per_call);
    }

    pub(super) fn count_answer(&self) {
        self.earn(self.per_answer);
    }

    fn earn(&self, share: u64) {
        let add = |balance| Some(self.capacity.min(balance + share));
        _ = self.balance.fetch_update(Relaxed, Relaxed, add);
    }

    pub(super) fn take_retry(&self) -> bool {
        self.balance.fetch_update(Relaxed, Relaxed, |balance| balance.checked_sub(RETRY)).is_ok()
    }
}

/// Starts with 20 retries. It earns 20 for every 100 calls, and 50 more for every 100 calls that
/// are [answered](RetryBudget::with_share_of_answers).
impl Default for RetryBudget {
    fn default() -> Self {
        Self::new(20, 20).with_share_of_answers(50)
    }
}
