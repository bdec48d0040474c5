//! The writer's steps for one issue.

use super::writer::Writer;
use crate::model::issues::{Issue, Location, Segment};
use crate::text::{json, percent};

/// An issue whose message and field have been scanned for escapes, both at once.
#[derive(Debug)]
pub struct Scanned<'a> {
    issue: &'a Issue,
    message: &'a [u8],
    pub(super) field: Option<&'a [u8]>,
    is_plain: bool,
}

impl<'a> Scanned<'a> {
    #[inline(always)]
    pub(super) fn new(issue: &'a Issue) -> Self {
        let (message, field) = issue.message_and_field();
        Self { issue, message, field, is_plain: !json::needs_escapes(issue.text()) }
    }
}

impl Writer<'_> {
    #[inline]
    pub fn issues(&mut self, item: impl Fn(&mut Self, &Scanned<'_>)) {
        self.list(self.values.issues, |writer, issue| item(writer, &Scanned::new(issue)));
    }

    #[inline]
    pub fn first_issue(&mut self, members: impl FnOnce(&mut Self, &Scanned<'_>)) {
        if let Some(issue) = self.values.issues.first() {
            members(self, &Scanned::new(issue));
        }
    }

    pub fn issue_path(&mut self, scanned: &Scanned<'_>) {
        self.list(scanned.issue.path(), Self::segment);
    }

    /// Writes elements into a list that is open.
    pub fn issue_path_steps(&mut self, scanned: &Scanned<'_>) {
        for segment in scanned.issue.path() {
            self.comma();
            self.segment(segment);
        }
    }

    #[inline]
    fn segment(&mut self, segment: Segment<'_>) {
        match segment {
            Segment::Key(key) => self.string(key),
            Segment::Index(index) => self.raw(itoa::Buffer::new().format(index)),
        }
    }

    #[inline(always)]
    pub fn issue_field(&mut self, scanned: &Scanned<'_>) {
        let Some(field) = scanned.field else { return self.raw("null") };
        self.raw("\"");
        self.part_of(scanned, field);
        self.raw("\"");
    }

    pub fn issue_pointer(&mut self, scanned: &Scanned<'_>) {
        self.string(scanned.issue.pointer());
    }

    pub fn issue_fragment(&mut self, scanned: &Scanned<'_>) {
        self.raw("\"#");
        // Percent-encoding leaves nothing that JSON would escape.
        self.raw(&percent::fragment(&scanned.issue.pointer()));
        self.raw("\"");
    }

    /// Writes no quotes.
    #[inline(always)]
    pub fn issue_message(&mut self, scanned: &Scanned<'_>) {
        self.part_of(scanned, scanned.message);
    }

    pub fn issue_code(&mut self, scanned: &Scanned<'_>) {
        self.string_or_null(scanned.issue.get_code());
    }

    /// Writes no quotes.
    #[inline]
    pub fn issue_location(&mut self, scanned: &Scanned<'_>) {
        match scanned.issue.get_location() {
            // A copy of constant length is a store, where any other is a call.
            Location::Body => self.raw(Location::Body.as_str()),
            other => self.raw(other.as_str()),
        }
    }

    /// Writes the message or the field, without quotes.
    #[inline(always)]
    pub(super) fn part_of(&mut self, scanned: &Scanned<'_>, part: &[u8]) {
        if scanned.is_plain {
            self.out.0.extend_from_slice(part);
        } else {
            json::write_escaped(&mut self.out.0, part);
        }
    }
}
