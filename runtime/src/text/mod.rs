//! JSON, markdown and percent coding. Nothing here knows about catalogs.

pub(crate) mod char_boundary;
pub(crate) mod json;
pub(crate) mod markdown;
pub(crate) mod percent;
pub(crate) mod texts;
