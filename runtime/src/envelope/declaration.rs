//! An envelope as constant data.

use std::fmt;

use http::HeaderValue;

use crate::render::Writer;

/// An envelope's shape, from which its encoder, decoder, schemas and docs all come.
///
/// ```
/// use api_error_catalog::envelope::{Envelope, Member, Minimal, Slot, Value};
///
/// let Value::Object(members) = Minimal::DECLARATION.root() else { unreachable!() };
/// assert_eq!(members[0], Member::Required("error", Value::Slot(Slot::Code)));
/// ```
pub struct Declaration {
    name: &'static str,
    content_type: &'static str,
    root: Value,
    pub(crate) places: Places,
    pub(crate) content_type_header: fn() -> HeaderValue,
    /// `root` unrolled into calls, with its constant text joined and escaped.
    pub(crate) write: fn(&mut Writer<'_>),
}

/// What `envelope!` has worked out about its declaration, so that nobody need walk it again.
#[derive(Debug)]
#[doc(hidden)]
pub struct Places {
    /// Equal for two envelopes whose places are.
    pub digest: u64,
    pub has_details: bool,
    pub has_issues: bool,
    /// The declared keys of each object that holds `..details`.
    pub beside_details: &'static [&'static str],
    /// The keys that those objects gain from an error with issues.
    pub beside_details_with_issues: &'static [&'static str],
}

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
    /// A fact about the error.
    Slot(Slot),
    /// `tag("name")`: the value of the entry's tag; absent if it has none.
    Tag(&'static str),
    /// `issues { .. }`: a list with one such object per issue.
    Issues(&'static [Member]),
    /// A fact about one issue, inside `issues { .. }` or `..first_issue { .. }`.
    IssueSlot(IssueSlot),
}

/// What stands between the commas of an object in an envelope.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Member {
    /// `"key": value`, always written.
    Required(&'static str, Value),
    /// `"key"?: value`, left out when the value is absent or empty.
    Optional(&'static str, Value),
    /// `..details`.
    Details,
    /// `..first_issue { .. }`.
    FirstIssue(&'static [Member]),
    /// `..messages_by_field("key")`, with the key for issues without a path.
    MessagesByField(&'static str),
    /// `..message_by_field("key")`, with the key for issues without a path.
    MessageByField(&'static str),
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

impl Declaration {
    /// The name of the declared struct.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The `Content-Type` of responses.
    pub const fn content_type(&self) -> &'static str {
        self.content_type
    }

    /// The whole body: an object or an array.
    pub const fn root(&self) -> Value {
        self.root
    }

    #[doc(hidden)]
    pub const fn __new(
        name: &'static str,
        content_type: &'static str,
        root: Value,
        places: Places,
        content_type_header: fn() -> HeaderValue,
        write: fn(&mut Writer<'_>),
    ) -> Self {
        Self { name, content_type, root, places, content_type_header, write }
    }
}

impl fmt::Debug for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Declaration")
            .field("name", &self.name)
            .field("content_type", &self.content_type)
            .field("root", &self.root)
            .finish_non_exhaustive()
    }
}
