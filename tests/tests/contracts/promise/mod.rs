//! The manifest's whole promise: where it calls an edit compatible, an old client notices nothing.
//!
//! A catalog is made by the compiler, so the edits are all pairs of some dozens of versions of one
//! code, in each envelope. The values in their fields come from a seed.

mod property;
mod releases;
mod values;
mod versions;
