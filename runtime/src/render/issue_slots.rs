//! The writer's steps for one issue.

use super::Writer;
use crate::issues::{Issue, Segment};
use crate::percent;

impl Writer<'_> {
    pub fn issue_path(&mut self, issue: &Issue) {
        self.list(issue.path(), |writer, segment| match segment {
            Segment::Key(key) => writer.string(key),
            Segment::Index(index) => writer.raw(itoa::Buffer::new().format(index)),
        });
    }

    #[inline]
    pub fn issue_field(&mut self, issue: &Issue) {
        self.string_or_null(issue.field());
    }

    pub fn issue_pointer(&mut self, issue: &Issue) {
        self.string(issue.pointer());
    }

    pub fn issue_fragment(&mut self, issue: &Issue) {
        self.raw("\"#");
        // Percent-encoding leaves nothing that JSON would escape.
        self.raw(&percent::fragment(&issue.pointer()));
        self.raw("\"");
    }

    #[inline]
    pub fn issue_message(&mut self, issue: &Issue) {
        self.string(issue.message());
    }

    pub fn issue_code(&mut self, issue: &Issue) {
        self.string_or_null(issue.get_code());
    }

    #[inline]
    pub fn issue_location(&mut self, issue: &Issue) {
        self.quoted(issue.get_location().as_str());
    }
}
