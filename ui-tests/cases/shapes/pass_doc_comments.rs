#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;

#[derive(Debug, ApiErrorCatalog)]
enum ApiError {
    /// Two
    /// lines.
    #[api_error(status = 400)]
    Lines,
    /** A block. */
    #[api_error(status = 400)]
    Block,
    /**
     * A block
     * with stars.
     */
    #[api_error(status = 400)]
    Starred,
    #[doc = "An attribute."]
    #[doc(hidden)]
    #[doc(alias = "other")]
    #[api_error(status = 400)]
    Attribute,
    #[doc = include_str!("description.md")]
    #[api_error(status = 400)]
    Included,
    /// Before.
    #[doc = concat!("Number ", 1, ".")]
    #[api_error(status = 400)]
    /// After.
    Mixed,
}

fn main() {
    assert_eq!(
        Vec::from_iter(ApiError::CATALOG.entries().map(|entry| entry.description())),
        [
            "Two\nlines.",
            "A block.",
            "A block\nwith stars.",
            "An attribute.",
            "From a file.",
            "Before.\nNumber 1.\nAfter.",
        ],
    );
}
