//! Integrations with other crates, a feature each.

pub(crate) mod hidden {}
