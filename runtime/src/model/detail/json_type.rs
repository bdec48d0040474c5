//! What a detail is in JSON.

/// The JSON type of a detail. It is known for the standard library's types, and is `Any` for
/// others.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DetailType {
    /// A type of the user's own, or of another crate.
    Any,
    /// `true` or `false`.
    Boolean,
    /// A whole number.
    Integer,
    /// Any number.
    Number,
    /// Text.
    String,
    /// An array of this type.
    List(&'static DetailType),
    /// An object whose members are of this type.
    Map(&'static DetailType),
    /// This type or `null`.
    Nullable(&'static DetailType),
}

impl DetailType {
    /// Whether no part of it is `Any`.
    pub(crate) const fn is_known(self) -> bool {
        match self {
            Self::Any => false,
            Self::List(inner) | Self::Map(inner) | Self::Nullable(inner) => inner.is_known(),
            Self::Boolean | Self::Integer | Self::Number | Self::String => true,
        }
    }
}

/// Which values of its JSON type an ordinary detail's innermost Rust type can hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Whole,
    /// With its number of bits, as the next two.
    Signed(u8),
    Unsigned(u8),
    Positive(u8),
    Character,
    Ip,
    Ipv4,
    Ipv6,
}
