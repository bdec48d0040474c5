//! Which errors exist: the constant data that the derive emits.

#[doc(hidden)]
mod body_cache;
#[doc(hidden)]
mod case;
mod entry;
mod entry_builder;
#[doc(hidden)]
mod example;
mod fallback;
mod listing;
mod retry_class;
mod whole;

pub use entry::{Entry, Fallback};
pub use retry_class::Retry;
pub use whole::Catalog;
#[doc(hidden)]
pub use {body_cache::BodyCache, case::Case, example::ExampleOf, whole::Nested};

pub use crate::model::detail::{Detail, DetailType};
