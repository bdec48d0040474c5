//! Whether an envelope's link identifies an error, on which schemas and manifests must agree.

use crate::model::envelope::parts::{Holds, Part};
use crate::model::envelope::{Declaration, Slot, Value};

impl Declaration {
    /// The places of the body, then those of the headers.
    pub(super) fn all_parts(&self) -> Vec<Part> {
        [self.parts(), self.header_parts()].concat()
    }

    /// Whether clients tell errors apart by their `docs_url`, which then may not move.
    pub(super) fn is_identified_by_link(&self) -> bool {
        let parts = self.all_parts();
        let sends = |slot| parts.iter().any(|part| part.holds == Holds::Value(Value::Slot(slot)));
        let is_rfc_9457 = self.content_type().starts_with("application/problem+json");
        sends(Slot::DocsUrl) && (is_rfc_9457 || !sends(Slot::Code))
    }
}
