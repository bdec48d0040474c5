//! The forms of which a declaration is made.

/// A JSON value in an envelope.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A constant number, as JSON writes it.
    Number(&'static str),
    /// Constant text.
    String(&'static str),
    /// `{ .. }`.
    Object(&'static [Member]),
    /// `[ .. ]`.
    Array(&'static [Value]),
    /// A fact about the error. Inside an issue it is declared as `error.slot`.
    Slot(Slot),
    /// `tag("name")`: the value of the entry's tag; absent if it has none.
    Tag(&'static str),
    /// `issues { .. }`: a list with one such object per issue.
    Issues(&'static [Member]),
    /// A fact about one issue, inside `issues { .. }` or `..first_issue { .. }`.
    IssueSlot(IssueSlot),
    /// `detail("key")`: that one detail; absent if the error has none.
    Detail(&'static str),
    /// `a else b else ..`: the first that is neither absent nor an empty list or object, or else
    /// the last. There are at least two, and none is an `Else` itself.
    Else(&'static [Value]),
    /// `value if condition`, only as an element of an [`Array`](Self::Array).
    If(&'static Value, Condition),
    /// `..path`: an element for each step of an issue's path, only in an [`Array`](Self::Array).
    PathSteps,
}

impl Value {
    /// Whether the value has this slot. One inside an issue or under an `if` does not count, as
    /// most errors lack it.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) const fn holds(self, slot: Slot) -> bool {
        match self {
            Self::Slot(own) => return own as u8 == slot as u8,
            Self::Object(mut members) => {
                while let [member, rest @ ..] = members {
                    if let Member::Required(_, value) | Member::Optional(_, value) = *member
                        && value.holds(slot)
                    {
                        return true;
                    }
                    members = rest;
                }
            }
            Self::Array(mut items) | Self::Else(mut items) => {
                while let [item, rest @ ..] = items {
                    if item.holds(slot) {
                        return true;
                    }
                    items = rest;
                }
            }
            Self::Null | Self::Bool(_) | Self::Number(_) | Self::String(_) | Self::Tag(_) => {}
            Self::Detail(_) | Self::Issues(_) | Self::IssueSlot(_) => {}
            Self::If(..) | Self::PathSteps => {}
        }
        false
    }
}

/// What follows `if` in a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Condition {
    /// The slot is present. [`Slot::Retryable`] is never absent, so for it the condition is that it
    /// is `true`.
    Slot(Slot),
    /// The entry has this tag.
    Tag(&'static str),
    /// The error has this detail, and it is neither `null` nor an empty list or object.
    Detail(&'static str),
    /// `issues`: the error has at least one.
    Issues,
    /// `details`: `..details` gives at least one member.
    Details,
    /// The issue's slot is present, and is not an empty list.
    IssueSlot(IssueSlot),
}

impl Condition {
    /// The value that the condition tests for presence.
    pub(crate) const fn subject(self) -> Value {
        match self {
            Self::Slot(slot) => Value::Slot(slot),
            Self::Tag(name) => Value::Tag(name),
            Self::Detail(key) => Value::Detail(key),
            Self::Issues => Value::Issues(&[]),
            Self::Details => Value::Object(&[Member::Details]),
            Self::IssueSlot(slot) => Value::IssueSlot(slot),
        }
    }
}

/// One member of an object in an envelope, or a `..` form that stands for several.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Member {
    /// `"key": value`, always written.
    Required(&'static str, Value),
    /// `"key"?: value`, left out when the value is absent or empty.
    Optional(&'static str, Value),
    /// `..details`: those that the body does not place with `detail("key")`.
    Details,
    /// `..first_issue { .. }`.
    FirstIssue(&'static [Member]),
    /// `..messages_by_field("key")`, with the key for issues without a path.
    MessagesByField(&'static str),
    /// `..message_by_field("key")`, with the key for issues without a path.
    MessageByField(&'static str),
    /// `..details_as_text`: like `..details`, but every value is a string, so `7` becomes `"7"`.
    DetailsAsText,
}

/// A fact about an error that an envelope can place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Slot {
    /// `code`: text, or a number if it was declared as one.
    Code,
    /// `message`.
    Message,
    /// `title`.
    Title,
    /// `status`: a number.
    Status,
    /// `status_string`: the status's digits as text.
    StatusString,
    /// `docs_url`: absent if the catalog has none.
    DocsUrl,
    /// `request_id`: absent if none is known.
    RequestId,
    /// `retry_after`: seconds, rounded up; absent without a `Retry-After`.
    RetryAfter,
    /// `retry_after_ms`: milliseconds, rounded up; absent without a `Retry-After`.
    RetryAfterMs,
    /// `retry_after_duration`: the milliseconds as protobuf's JSON writes a duration, such as
    /// `"30s"` or `"1.500s"`; absent without a `Retry-After`.
    RetryAfterDuration,
    /// `retryable`: `true` for the retry classes `after_delay` and `backoff`, else `false`.
    Retryable,
    /// `request_path`: the request's path without its query; absent outside the error layer.
    RequestPath,
}

/// A fact about one issue that an envelope can place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IssueSlot {
    /// `path`: `["pages",2,"title"]`.
    Path,
    /// `field`: `pages[2].title`; absent for an issue without a path.
    Field,
    /// `pointer`: `/pages/2/title` (RFC 6901).
    Pointer,
    /// `fragment`: `#/pages/2/title`, percent-encoded.
    Fragment,
    /// `message`.
    Message,
    /// `code`: absent if the issue has none.
    Code,
    /// `location`: `body`, `query`, `params` or `header`.
    Location,
}
