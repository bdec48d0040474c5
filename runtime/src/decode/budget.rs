//! Keeps the memory for one response in proportion to its body.
//!
//! Three bytes of JSON, `"",`, can be an issue, which takes over a hundred. So the scan, the issues
//! and the details share a budget, and what does not fit is left out.

use crate::model::issues::Issue;
use crate::text::json::Document;

/// The budget for each byte of the body. The scan may take half of it.
const BYTES_PER_BYTE: usize = 8;

/// A small body gets as much as one of this size, which is enough for 10,000 issues.
const SMALLEST_BODY: usize = 448 * 1024;

/// The client modules have the same limit.
const MOST_ISSUES: usize = 100_000;

/// About what the allocator hands out for a short text.
const SMALLEST_ALLOCATION: usize = 32;

/// So many details are kept even if the issues have used up the budget.
const FREE_DETAILS: usize = 1024;

/// A detail's place in a list that grows by doubling, and in the copy that sorts it.
const BYTES_PER_DETAIL: usize = 168;

/// The bytes that are left.
pub(super) struct Budget(usize);

impl Budget {
    #[inline]
    pub(super) fn for_body(len: usize) -> Self {
        Self(len.max(SMALLEST_BODY).saturating_mul(BYTES_PER_BYTE))
    }

    /// How many values the scan of the body may keep.
    #[inline]
    pub(super) const fn most_values(&self) -> usize {
        self.0 / 2 / Document::BYTES_PER_VALUE
    }

    #[inline]
    pub(super) const fn spend(&mut self, bytes: usize) {
        self.0 = self.0.saturating_sub(bytes);
    }

    #[inline]
    pub(super) const fn can_afford(&self, bytes: usize) -> bool {
        bytes <= self.0
    }

    #[inline]
    const fn try_spend(&mut self, bytes: usize) -> bool {
        let can_afford = self.can_afford(bytes);
        if can_afford {
            self.0 -= bytes;
        }
        can_afford
    }

    /// Pays for a detail that follows `earlier` others, and returns whether it may be kept.
    #[inline]
    pub(super) const fn admits_detail(&mut self, earlier: usize) -> bool {
        earlier < FREE_DETAILS || self.try_spend(BYTES_PER_DETAIL)
    }
}

/// Collects issues for as long as the budget lasts.
pub(super) struct BoundedIssues {
    issues: Vec<Issue>,
    /// How many issues the list was paid for.
    most: usize,
    has_more: bool,
}

impl BoundedIssues {
    /// Pays for a list of `count` issues, or of as many as leaves room for their texts.
    #[inline]
    pub(super) fn new(count: usize, budget: &mut Budget) -> Self {
        let affordable = budget.0 / (size_of::<Issue>() + SMALLEST_ALLOCATION);
        let most = count.min(affordable).min(MOST_ISSUES);
        budget.spend(most * size_of::<Issue>());
        // One more place is for the issue that says that there are more.
        let capacity = if count == 0 { 0 } else { most + 1 };
        Self { issues: Vec::with_capacity(capacity), most, has_more: false }
    }

    /// Takes issues until one does not fit. After that, it takes no others.
    #[inline]
    pub(super) fn extend(&mut self, issues: impl Iterator<Item = Issue>, budget: &mut Budget) {
        if self.has_more {
            return;
        }
        for issue in issues {
            let bytes = issue.heap_size().max(SMALLEST_ALLOCATION);
            if self.issues.len() == self.most || !budget.try_spend(bytes) {
                self.has_more = true;
                return;
            }
            self.issues.push(issue);
        }
    }

    /// Notes that the scan has left out values that follow these issues.
    #[inline]
    pub(super) const fn note_cut_off(&mut self, is_cut_off: bool) {
        self.has_more |= is_cut_off && !self.issues.is_empty();
    }

    #[inline]
    pub(super) fn finish(mut self) -> Vec<Issue> {
        if self.has_more {
            self.issues.push(Issue::too_many());
        }
        // Most of the values that were counted may have been something else.
        if self.most > 2 * self.issues.len() + 64 {
            self.issues.shrink_to_fit();
        }
        self.issues
    }
}
