//! A catalog as markdown.

mod blocks;
mod body;
mod codes;
mod page;
mod retrying;
mod statuses;
mod table;
pub(crate) mod text;
mod validation;

#[cfg(feature = "export")]
pub(crate) use {blocks::prose_blocks, table::summary};
