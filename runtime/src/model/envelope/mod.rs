//! The formats in which errors are sent: seven presets, and the types that describe a format that
//! you declare with [`envelope!`](crate::envelope!).
//!
//! ```
//! use api_error_catalog::{ApiErrorCatalog, envelope};
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! #[api_error(envelope = envelope::Minimal)]
//! enum ApiError {
//!     #[api_error(status = 401)]
//!     Unauthorized,
//! }
//!
//! assert_eq!(ApiError::Unauthorized.to_json(), r#"{"error":"unauthorized"}"#);
//! ```

mod declaration;
mod presets;
mod value;

pub use declaration::Declaration;
#[doc(hidden)]
pub use declaration::Places;
pub use presets::{Flagged, Flat, Minimal, Nested, Problem, Tagged, Text};
pub use value::{Condition, IssueSlot, Member, Slot, Value};

/// A wire format for errors. [`envelope!`](crate::envelope!) implements it; it cannot be
/// implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an envelope",
    label = "not an envelope",
    note = "name a preset from `api_error_catalog::envelope`, or a type declared with `envelope!`"
)]
pub trait Envelope {
    /// The shape as data.
    const DECLARATION: &'static Declaration;

    #[doc(hidden)]
    const __IMPLEMENTED_BY_MACRO: ();
}

/// Declares the wire format of a catalog's errors: body, content type, status line and headers.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, envelope};
///
/// envelope! {
///     #[content_type = "application/json"] // optional; this is the default
///     pub struct Payments {
///         "error": { "type": tag("type"), "code": code, "doc_url"?: docs_url, ..details }
///     }
/// }
///
/// #[derive(Debug, ApiErrorCatalog)]
/// #[api_error(envelope = Payments, tags(type = "card_error"))]
/// enum ApiError {
///     #[api_error(status = 402)]
///     CardDeclined,
/// }
///
/// assert_eq!(
///     ApiError::CardDeclined.to_json(),
///     r#"{"error":{"type":"card_error","code":"card_declined"}}"#,
/// );
/// ```
///
/// | Form | Meaning |
/// |---|---|
/// | `"key": value` | Always written, in the declared order; an absent value is `null`. |
/// | `"key"?: value` | Left out when the value is absent, or an empty object or list. |
/// | a JSON literal, `{ .. }`, `[ .. ]` | Constants and nesting. |
/// | `code`, `message`, … | A [`Slot`](crate::envelope::Slot). |
/// | `tag("name")` | The value of the entry's tag. |
/// | `detail("name")` | That one detail; absent if the error has none. |
/// | `..details` | The other detail fields, as members of this object. |
/// | `..details_as_text` | The same, but every value is a string: `7` becomes `"7"`. |
/// | `a else b` | `b` where `a` is absent, or an empty list or object. |
/// | `value if slot` | A list's element that is written only when the slot is present. `issues` and `details` count as slots. |
/// | `issues { .. }` | A list with one such object per issue, of [`IssueSlot`](crate::envelope::IssueSlot)s. |
/// | `..first_issue { .. }` | Those members, for the first issue only. |
/// | `..messages_by_field("key")` | `"field": ["message", ..]` members; `key` is for issues without a path. |
/// | `..message_by_field("key")` | `"field": "first message"` members. |
/// | `error.slot` | Inside an issue: a slot, tag or detail of the error. |
/// | `..path` | Inside an issue's list: the steps of its path. |
/// | `struct Name(value);` | Any one value as the whole body. |
/// | `#[header("name" = value)]` | A response header from a slot, a tag, a detail or a string; left out when that is absent. |
/// | `#[status = 200]` | The status line of every declared error: any 2xx that has a body. |
#[macro_export]
macro_rules! envelope {
    ($($declaration:tt)*) => {
        $crate::__private::envelope! { ($crate) $($declaration)* }
    };
}
