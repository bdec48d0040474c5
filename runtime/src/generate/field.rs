//! A detail, or a field inside one, as the page lists it.

use crate::text::markdown::tree::Line;

#[derive(Default)]
pub(super) struct Field {
    /// Such as `due`, `due.cents` or `lines[].sku`.
    pub(super) path: String,
    pub(super) json_type: Line,
    /// When it is sent, such as "optional". Empty if it always is.
    pub(super) condition: Line,
    pub(super) meaning: Line,
}
