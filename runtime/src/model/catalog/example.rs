//! The key `example`.

/// What an example is the value of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExampleOf<'a> {
    /// The field with this name or position, as a placeholder calls it.
    Placeholder(&'a str),
    /// The field that is sent as this header.
    Header(&'a str),
    Message,
    Status,
    /// In seconds.
    RetryAfter,
    /// As `Issues` is deserialized.
    Issues,
    /// No field: the offsets in the message of each `{` that an example must not fill.
    Braces,
}
