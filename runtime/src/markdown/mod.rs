//! A catalog as markdown.

mod table;
mod text;
