//! An error of which only the status is known.

use std::time::{Duration, SystemTime};

use http::StatusCode;

use super::Render;
use super::fields::{Field, Fields, Visit};
use super::message::{self, MessageWriter};
use crate::catalog::status::reason_phrase;
use crate::catalog::{Catalog, Entry};

/// A framework's own failure, to be sent with the catalog's fallback entry and its own status.
#[derive(Debug, Clone)]
pub struct Bare<'a> {
    catalog: &'static Catalog,
    entry: &'static Entry,
    status: StatusCode,
    /// Replaces the entry's message.
    pub message: Option<&'a str>,
    retry_after: Option<Duration>,
}

impl Bare<'_> {
    /// Returns `None` if the status is not from 400 to 599.
    pub fn new(catalog: &'static Catalog, status: StatusCode) -> Option<Self> {
        let entry = catalog.fallback_for(status)?;
        Some(Self { catalog, entry, status, message: None, retry_after: None })
    }

    /// Takes the wait for the body from the response's own `Retry-After`.
    pub fn set_retry_after(&mut self, header: &str) {
        let header = header.trim();
        self.retry_after = header.parse().map(Duration::from_secs).ok().or_else(|| {
            let date = httpdate::parse_http_date(header).ok()?;
            Some(date.duration_since(SystemTime::now()).unwrap_or_default())
        });
    }

    pub const fn entry(&self) -> &'static Entry {
        self.entry
    }

    pub(crate) fn text(&self) -> &str {
        let declared = self.entry.message.map(|text| text.plain);
        self.message.or(declared).unwrap_or(reason_phrase(self.status.as_u16()))
    }

    pub fn render(&self) -> Render<'_> {
        Render { status: self.status, is_bare: true, ..Render::new(self.catalog, self.entry, self) }
    }
}

impl Fields for Bare<'_> {
    fn message(&self, out: &mut MessageWriter) {
        message::text(out, self.text());
    }

    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        visit(Field::RetryAfter(self.retry_after));
    }
}
