//! One request on its way through the layer. The tower and actix services only feed this.

use std::panic::{self, AssertUnwindSafe};

use api_error_catalog::__private::Cause;
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::Bytes;

use super::bare;
use super::head::Head;
use super::settings::Settings;
use crate::panic::panic_text;

#[derive(Debug)]
pub(super) struct Exchange {
    id: RequestId,
    catalog: &'static Catalog,
    catches_panics: bool,
    /// Whether the id came from further out, where there may be another error layer.
    is_nested: bool,
}

/// A caught panic, as the text of the bare 500 that answers it.
pub(super) struct Panicked(pub(super) String);

/// Tells an outer error layer that an inner one has logged this response.
#[derive(Clone)]
struct Logged;

impl Exchange {
    pub(super) fn begin(
        settings: &Settings,
        outer_id: Option<RequestId>,
        client_id: Option<&[u8]>,
    ) -> Self {
        Self {
            is_nested: outer_id.is_some(),
            id: outer_id.unwrap_or_else(|| settings.request_id(client_id)),
            catalog: settings.catalog,
            catches_panics: settings.catches_panics,
        }
    }

    pub(super) const fn id(&self) -> &RequestId {
        &self.id
    }

    /// Runs a step of the inner service, which must not be resumed after a panic.
    pub(super) fn run<R>(&self, step: impl FnOnce() -> R) -> Result<R, Panicked> {
        self.id.scope(|| {
            if !self.catches_panics {
                return Ok(step());
            }
            panic::catch_unwind(AssertUnwindSafe(step))
                .map_err(|payload| Panicked(format!("panicked: {}", panic_text(&*payload))))
        })
    }

    /// A response that names its own id, as a replayed one does, is sent under that.
    pub(super) fn adopt_id(&mut self, head: &impl Head) {
        if let Some(id) = head.extension() {
            self.id = id;
        }
    }

    /// Ends with a response whose body stays as it is.
    pub(super) fn pass(&self, head: &mut impl Head) {
        if head.is_error() {
            let cause = head.remove_extension::<Cause>();
            self.log(head, cause.as_ref().map(Cause::as_str));
        }
    }

    /// Ends with a bare error whose body was `text`, and returns its new body.
    pub(super) fn wrap(&self, head: &mut impl Head, text: &[u8]) -> Bytes {
        let body = bare::put_in_envelope(head, text, self.catalog, &self.id);
        let text = String::from_utf8_lossy(text.trim_ascii());
        self.log(head, Some(&*text).filter(|text| !text.is_empty()));
        body
    }

    fn log(&self, head: &mut impl Head, cause: Option<&str>) {
        if head.extension::<Logged>().is_some() {
            return;
        }
        if self.is_nested {
            head.insert_extension(Logged);
        }
        let code = head.extension::<&'static Entry>().map(Entry::code);
        let (status, request_id) = (head.status().as_u16(), self.id.as_str());
        if head.status().is_server_error() {
            tracing::error!(target: "api_error_catalog", code, status, request_id, cause, "request failed");
        } else {
            // The text of a 4xx may quote what the user sent.
            tracing::info!(target: "api_error_catalog", code, status, request_id, "request refused");
        }
    }
}
