//! Writing a body.

#[doc(hidden)]
mod by_field;
#[doc(hidden)]
mod details;
#[doc(hidden)]
mod issue_slots;
mod scratch;
#[doc(hidden)]
mod writer;

pub(crate) use writer::RareSlots;
pub use writer::Writer;

pub(crate) mod hidden {
    pub use super::writer::Writer;
}
