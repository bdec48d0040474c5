//! An error of which only the status is known.

use std::time::Duration;

use http::StatusCode;

use super::render::Render;
use crate::model::catalog::{Catalog, Entry};
use crate::model::platform;
use crate::model::values::fields::{Field, Fields, Visit};
use crate::model::values::message::Given;
use crate::model::values::wait::Wait;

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
        self.retry_after = header
            .parse()
            .map(Duration::from_secs)
            .ok()
            .or_else(|| platform::time_until(httpdate::parse_http_date(header).ok()?));
    }

    pub const fn entry(&self) -> &'static Entry {
        self.entry
    }

    pub fn render(&self) -> Render<'_> {
        let declared = Render::new(self.catalog, self.entry, self);
        Render { status: self.status, is_open: true, is_bare: true, ..declared }
    }
}

impl Fields for Bare<'_> {
    fn visit<'a>(&'a self, visit: &mut Visit<'_, 'a>) {
        visit(Field::Message(self.message.map(Given::Text)));
        visit(Field::RetryAfter(self.retry_after.map(Wait::For)));
    }
}
