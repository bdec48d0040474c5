//! An error on its way out, and its body.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use http::StatusCode;

use super::binding::Binding;
use crate::model::body::{RareSlots, Writer};
use crate::model::catalog::{Catalog, Entry, Retry};
use crate::model::envelope::Declaration;
use crate::model::values::Values;
use crate::model::values::fields::Fields;
use crate::render::context::{self, IdBuffer, RequestContext};
use crate::text::json;

/// An error about to be rendered, from [`ApiErrorCatalog::render`](crate::ApiErrorCatalog::render).
/// It has the same methods for every catalog, so a translator or an adapter takes this type.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, envelope::Flat};
///
/// #[derive(Debug, ApiErrorCatalog)]
/// #[api_error(envelope = Flat)]
/// enum ApiError {
///     #[api_error(status = 404)]
///     NotFound,
/// }
///
/// assert_eq!(
///     ApiError::NotFound.render().request_id("r1").to_json(),
///     r#"{"error":"not_found","message":"Not Found","requestId":"r1"}"#,
/// );
/// ```
#[derive(Clone)]
pub struct Render<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) entry: &'static Entry,
    pub(crate) envelope: &'static Declaration,
    /// The entry's status, unless it stands in for a whole class.
    pub(crate) status: StatusCode,
    pub(crate) fields: &'a dyn Fields,
    /// Whether `fields` may hold what the entry does not declare, as those beside a `kind` do.
    pub(crate) is_open: bool,
    /// Whether the failure is a framework's, which keeps its status line in any envelope.
    pub(crate) is_bare: bool,
    pub(crate) request_id: Option<Cow<'a, str>>,
    pub(crate) binding: Option<Rc<Binding>>,
}

impl<'a> Render<'a> {
    #[inline]
    pub(crate) fn new(catalog: &'a Catalog, entry: &'static Entry, fields: &'a dyn Fields) -> Self {
        let (envelope, status) = (catalog.envelope_of(entry), entry.status());
        Self {
            catalog,
            entry,
            envelope,
            status,
            fields,
            is_open: catalog.varies_by_route,
            is_bare: false,
            request_id: None,
            binding: None,
        }
    }

    /// Sets the id for the envelope's `request_id` slot, in place of the
    /// [current](crate::RequestId::current) one. It sets no header; the error layer does that.
    #[must_use = "call `to_json` or `to_response`"]
    pub fn request_id(mut self, id: impl Into<Cow<'a, str>>) -> Self {
        self.request_id = Some(id.into());
        self
    }

    /// The body, which is always valid JSON: a detail that fails to serialize is left out, and if a
    /// placeholder's `Display` fails, the message keeps the text that was written before the
    /// failure.
    ///
    /// It is in the catalog's own envelope and language, unless this `Render` came from a
    /// `Reporter`.
    pub fn to_json(&self) -> String {
        let mut buffer = None;
        let request_id = self.id_for_slot(&mut buffer);
        json::into_string(self.write(self.envelope.write_json, &self.values(), request_id).into())
    }

    /// The value of the `request_id` slot.
    #[inline]
    pub(crate) fn id_for_slot<'b>(&'b self, buffer: &'b mut IdBuffer) -> Option<&'b [u8]> {
        match &self.request_id {
            Some(id) => Some(id.as_bytes()),
            None if self.binding.is_some() => None,
            None => context::with_current(|current| current.copy_id(buffer)),
        }
    }

    /// The error's own values, without a translation.
    #[inline]
    pub(crate) fn values(&self) -> Values<'a> {
        let mut values = self.declared_values();
        values.gather();
        values
    }

    #[inline]
    pub(super) fn declared_values(&self) -> Values<'a> {
        Values::declared(&self.entry.constants, self.status, self.fields, self.is_open)
    }

    #[inline(always)]
    pub(super) fn write(
        &self,
        steps: impl FnOnce(&mut Writer<'_>),
        values: &Values<'a>,
        request_id: Option<&[u8]>,
    ) -> Box<[u8]> {
        if values.has_more_issues || self.binding.is_some() {
            return self.write_adjusted(steps, values, request_id);
        }
        Writer::write(steps, values, self, request_id)
    }

    /// Applies the translation, and joins the issues of several fields in one list.
    #[cold]
    #[inline(never)]
    fn write_adjusted(
        &self,
        steps: impl FnOnce(&mut Writer<'_>),
        values: &Values<'a>,
        request_id: Option<&[u8]>,
    ) -> Box<[u8]> {
        let values = self.binding.as_ref().map_or(*values, |binding| binding.translate(values));
        if !values.has_more_issues {
            return Writer::write(steps, &values, self, request_id);
        }
        values
            .lend_all_issues(|all| Writer::write(steps, &values.with_issues(all), self, request_id))
    }
}

impl RareSlots for Render<'_> {
    fn docs_url(&self) -> Option<String> {
        let other = self.binding.as_ref().and_then(|binding| binding.answers_as());
        other.unwrap_or(self.catalog).docs_url(self.entry)
    }

    fn is_retryable(&self, status: StatusCode) -> bool {
        matches!(self.entry.retry_at(status), Retry::AfterDelay | Retry::Backoff)
    }

    fn request_path(&self) -> Option<Arc<str>> {
        match &self.binding {
            Some(binding) => binding.path(),
            None => context::with_current(RequestContext::path),
        }
    }
}

impl fmt::Debug for Render<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Render")
            .field("code", &self.entry.code())
            .field("request_id", &self.request_id)
            .finish_non_exhaustive()
    }
}
