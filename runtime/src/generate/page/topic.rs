//! The sections that come from the catalog.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Body,
    Table,
    Codes,
    Validation,
    Retrying,
    OtherStatuses,
    OldCodes,
}

impl Topic {
    pub(super) const ALL: [Self; 7] = [
        Self::Body,
        Self::Table,
        Self::Codes,
        Self::Validation,
        Self::Retrying,
        Self::OtherStatuses,
        Self::OldCodes,
    ];

    /// Published pages link to these, so they never change.
    pub(super) const fn anchor(self) -> &'static str {
        match self {
            Self::Body => "the-error-body",
            Self::Table => "codes-at-a-glance",
            Self::Codes => "codes-in-detail",
            Self::Validation => "validation-issues",
            Self::Retrying => "when-to-retry",
            Self::OtherStatuses => "other-failures",
            Self::OldCodes => "deprecated-and-retired-codes",
        }
    }

    /// Each says more than its anchor, or the id that a site makes of it would repeat that.
    pub(super) const fn title(self) -> &'static str {
        match self {
            Self::Body => "The error body and its meaning",
            Self::Table => "Codes at a glance, with statuses",
            Self::Codes => "Codes in detail, with examples",
            Self::Validation => "Validation issues in a request",
            Self::Retrying => "When to retry, and how",
            Self::OtherStatuses => "Other failures, by status",
            Self::OldCodes => "Deprecated and retired codes to know of",
        }
    }
}
