//! The sections that come from the catalog.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Topic {
    Body,
    Table,
    ByStatus,
    Codes,
    Validation,
    Handling,
    Retrying,
    OtherStatuses,
    OldCodes,
}

impl Topic {
    pub(super) const ALL: [Self; 9] = [
        Self::Body,
        Self::Table,
        Self::ByStatus,
        Self::Codes,
        Self::Validation,
        Self::Handling,
        Self::Retrying,
        Self::OtherStatuses,
        Self::OldCodes,
    ];

    /// Published pages link to these, so they never change. Each is the id that a site makes of
    /// the title.
    pub(super) const fn anchor(self) -> &'static str {
        match self {
            Self::Body => "the-error-body",
            Self::Table => "codes-at-a-glance",
            Self::ByStatus => "codes-by-status",
            Self::Codes => "codes-in-detail",
            Self::Validation => "validation-issues",
            Self::Handling => "handling-errors",
            Self::Retrying => "when-to-retry",
            Self::OtherStatuses => "other-failures",
            Self::OldCodes => "deprecated-and-retired-codes",
        }
    }

    pub(super) fn title(self) -> String {
        let (initial, rest) = self.anchor().split_at(1);
        initial.to_uppercase() + &rest.replace('-', " ")
    }

    /// A second id, which readers have copied from the tables of contents of published pages.
    pub(super) const fn alias(self) -> Option<&'static str> {
        Some(match self {
            Self::Body => "the-error-body-and-its-meaning",
            Self::Table => "codes-at-a-glance-with-statuses",
            Self::Codes => "codes-in-detail-with-examples",
            Self::Validation => "validation-issues-in-a-request",
            Self::Retrying => "when-to-retry-and-how",
            Self::OtherStatuses => "other-failures-by-status",
            Self::OldCodes => "deprecated-and-retired-codes-to-know-of",
            Self::ByStatus | Self::Handling => return None,
        })
    }
}
