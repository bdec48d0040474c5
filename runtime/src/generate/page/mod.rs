//! The "Errors" page of an API's documentation, as markdown or as one HTML file.
//!
//! ```
//! use api_error_catalog::ApiErrorCatalog;
//! use api_error_catalog::page::Section;
//!
//! #[derive(Debug, ApiErrorCatalog)]
//! enum ApiError {
//!     /// No order with this id is visible to the caller.
//!     #[api_error(status = 404, tags(area = "Orders"))]
//!     OrderNotFound,
//! }
//!
//! let page = ApiError::CATALOG
//!     .page()
//!     .title("Shop errors")
//!     .intro("Each failure has a **stable** code.")
//!     .group_by_tag("area")
//!     .section(Section::new("Common problems", "Test keys see only test orders."))
//!     .omit("other-failures");
//! assert!(page.to_string().starts_with("# Shop errors\n"));
//! ```

mod anchors;
mod body;
mod cases;
mod codes;
mod details;
mod draft;
mod facts;
mod handling;
#[cfg(feature = "export")]
mod html;
mod members;
mod outline;
mod retrying;
#[doc(hidden)]
mod section;
mod settings;
mod statuses;
mod table;
mod topic;
mod validation;

pub use section::Section;
pub use settings::Page;

pub(crate) mod hidden {
    pub use super::section::code_link;
    pub use crate::text::markdown::code_span;
}
