//! An envelope as constant data.

use std::fmt;

use http::{HeaderValue, StatusCode};

use super::value::Value;
use crate::model::body::Writer;
use crate::model::status::status_code;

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
    headers: &'static [(&'static str, Value)],
    status_line: Option<StatusCode>,
    is_plain_text: bool,
    uses_request_path: bool,
    /// Whether it has headers, a status line or plain text. Most envelopes have none of them, and
    /// this lets a response skip all three checks at once.
    pub(crate) needs_head_overrides: bool,
    pub(crate) places: Places,
    pub(crate) content_type_header: fn() -> HeaderValue,
    /// `root` unrolled into calls, with its constant text joined and escaped.
    pub(crate) write_json: fn(&mut Writer<'_>),
    /// Writes the body of a response: `write_json`, or the message for a plain-text envelope.
    pub(crate) write_response: fn(&mut Writer<'_>),
}

/// What `envelope!` has worked out about its declaration, so that nobody need walk it again.
#[derive(Debug)]
#[doc(hidden)]
pub struct Places {
    /// A hash of the fields below, so that a constant check can compare two envelopes cheaply.
    pub digest: u64,
    pub has_details: bool,
    pub has_issues: bool,
    /// The keys that the body places with `detail("key")`, each once.
    pub named_details: &'static [&'static str],
    /// The declared keys of each object that holds `..details`.
    pub beside_details: &'static [&'static str],
    /// The keys that those objects gain from an error with issues.
    pub beside_details_with_issues: &'static [&'static str],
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

    /// The whole body.
    pub const fn root(&self) -> Value {
        self.root
    }

    /// The name and the value of each `#[header(..)]`. A value is a [`Value::String`], `Slot`,
    /// `Tag` or `Detail`, or an `Else` of those.
    pub const fn headers(&self) -> &'static [(&'static str, Value)] {
        self.headers
    }

    /// The `#[status = ..]` with which every declared error is sent, in place of its own.
    pub const fn status_line(&self) -> Option<StatusCode> {
        self.status_line
    }

    /// Whether the body is the message as plain text, instead of JSON.
    pub const fn is_plain_text(&self) -> bool {
        self.is_plain_text
    }

    /// The keys of the details that have a place of their own, which `..details` leaves out.
    pub(crate) const fn named_details(&self) -> &'static [&'static str] {
        self.places.named_details
    }

    /// Compares what was declared. Addresses would not do, as the compiler may copy a constant.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let declared = |of: &Self| (of.name, of.content_type, of.status_line, of.headers, of.root);
        declared(self) == declared(other)
    }
}

#[doc(hidden)]
impl Declaration {
    pub const fn __new(
        name: &'static str,
        content_type: &'static str,
        root: Value,
        places: Places,
        content_type_header: fn() -> HeaderValue,
        write: fn(&mut Writer<'_>),
    ) -> Self {
        Self {
            name,
            content_type,
            root,
            headers: &[],
            status_line: None,
            is_plain_text: false,
            uses_request_path: false,
            needs_head_overrides: false,
            places,
            content_type_header,
            write_json: write,
            write_response: write,
        }
    }

    pub const fn __headers(mut self, headers: &'static [(&'static str, Value)]) -> Self {
        (self.headers, self.needs_head_overrides) = (headers, true);
        self
    }

    pub const fn __status_line(mut self, status: u16) -> Self {
        // The macro has checked that it is a 2xx, so this never fails.
        if let Some(status) = status_code(status) {
            (self.status_line, self.needs_head_overrides) = (Some(status), true);
        }
        self
    }

    pub const fn __plain_text(mut self) -> Self {
        (self.is_plain_text, self.needs_head_overrides) = (true, true);
        self.write_response = |writer| writer.plain_message();
        self
    }

    pub const fn __with_request_path(mut self) -> Self {
        self.uses_request_path = true;
        self
    }

    /// Whether the body or a header has the slot `request_path`.
    #[inline]
    pub const fn __uses_request_path(&self) -> bool {
        self.uses_request_path
    }
}

impl fmt::Debug for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Declaration")
            .field("name", &self.name)
            .field("content_type", &self.content_type)
            .field("root", &self.root)
            .field("headers", &self.headers)
            .field("status_line", &self.status_line)
            .finish_non_exhaustive()
    }
}
