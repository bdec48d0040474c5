//! Reading error responses.

pub(crate) mod hidden {}
pub(crate) mod public {}
