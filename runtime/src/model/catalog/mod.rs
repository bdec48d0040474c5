//! Which errors exist: the constant data that the derive emits.

#[doc(hidden)]
mod body_cache;
#[doc(hidden)]
mod case;
mod definition;
mod entry;
mod entry_builder;
#[doc(hidden)]
mod example;
mod fallback;
mod listing;
mod retry_class;
mod visited;

pub use definition::Catalog;
pub use entry::{Entry, Fallback};
pub use retry_class::Retry;
pub(crate) use visited::Visited;
#[doc(hidden)]
pub use {body_cache::BodyCache, case::Case, definition::Nested, example::ExampleOf};

pub use crate::model::detail::{Detail, DetailType};
