//! The table of facts about the slots.

use crate::model::envelope::{IssueSlot, Slot};

pub(crate) struct SlotFacts {
    /// As `envelope!` spells it. Manifests store it.
    pub(crate) name: &'static str,
    /// As JSON Schema names it. A code that was declared as a number is an integer instead.
    pub(crate) json_type: &'static str,
    pub(crate) availability: Availability,
    /// For readers of the page, with code between backticks.
    pub(crate) meaning: &'static str,
}

/// When a slot has a value that is not empty.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Availability {
    Always,
    /// If the catalog has a `docs_url`.
    WithDocsUrl,
    /// If the response has a `Retry-After`.
    WithWait,
    /// It depends on the request, or on the issue.
    WhenKnown,
}

impl Slot {
    #[rustfmt::skip]
    pub(crate) const fn facts(self) -> SlotFacts {
        use Availability::{Always, WhenKnown, WithDocsUrl, WithWait};
        let (name, json_type, availability, meaning) = match self {
            Self::Code => ("code", "string", Always, "What went wrong."),
            Self::Message => ("message", "string", Always, "An explanation for people. Do not parse it."),
            Self::Title => ("title", "string", Always, "A short summary of this kind of error."),
            Self::Status => ("status", "integer", Always, "The HTTP status of the error."),
            Self::StatusString => ("status_string", "string", Always, "The HTTP status of the error, as text."),
            Self::DocsUrl => ("docs_url", "string", WithDocsUrl, "A link to the code's documentation."),
            Self::RequestId => ("request_id", "string", WhenKnown, "The id of the request"),
            Self::RetryAfter => ("retry_after", "integer", WithWait, "The seconds to wait before trying again."),
            Self::RetryAfterMs => ("retry_after_ms", "integer", WithWait, "The milliseconds to wait before trying again."),
            Self::RetryAfterDuration => ("retry_after_duration", "string", WithWait, "The time to wait before trying again, such as `30s` or `1.500s`."),
            Self::Retryable => ("retryable", "boolean", Always, "Whether the same request may succeed later."),
            Self::RequestPath => ("request_path", "string", WhenKnown, "The path of the request, without its query."),
        };
        SlotFacts { name, json_type, availability, meaning }
    }

    /// Whether it is one of the forms of `Retry-After`.
    pub(crate) const fn is_wait(self) -> bool {
        matches!(self.facts().availability, Availability::WithWait)
    }
}

impl IssueSlot {
    #[rustfmt::skip]
    pub(crate) const fn facts(self) -> SlotFacts {
        use Availability::{Always, WhenKnown};
        let (name, json_type, availability, meaning) = match self {
            Self::Path => ("path", "array", WhenKnown, "The keys and positions that lead to the field."),
            Self::Field => ("field", "string", WhenKnown, "The field, such as `items[2].quantity`."),
            Self::Pointer => ("pointer", "string", Always, "A JSON Pointer (RFC 6901) to the field. Empty for the request as a whole."),
            Self::Fragment => ("fragment", "string", Always, "A JSON Pointer (RFC 6901) to the field, as a URI fragment. `#` for the request as a whole."),
            Self::Message => ("message", "string", Always, "What is wrong, for people to read."),
            Self::Code => ("code", "string", WhenKnown, "The name of the broken rule."),
            Self::Location => ("location", "string", Always, "The part of the request: `body`, `query`, `params` or `header`."),
        };
        SlotFacts { name, json_type, availability, meaning }
    }
}
