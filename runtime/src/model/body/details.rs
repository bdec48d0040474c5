//! The writer's steps for details. `named` are the keys that have a place of their own.

use super::writer::Writer;
use crate::text::json;

impl Writer<'_> {
    #[inline]
    pub fn details(&mut self) {
        if self.values.may_have_details() {
            self.all_details();
        }
    }

    fn all_details(&mut self) {
        self.spread_details::<false>(|_| true);
    }

    pub fn details_except(&mut self, named: &[&str]) {
        if self.values.may_have_details() {
            self.spread_details::<false>(|key| !named.contains(&key));
        }
    }

    pub fn details_as_text(&mut self, named: &[&str]) {
        if self.values.may_have_details() {
            self.spread_details::<true>(|key| !named.contains(&key));
        }
    }

    /// Whether `..details` gives a member.
    pub fn has_details(&mut self, named: &[&str]) -> bool {
        self.is_present(|writer| {
            writer.raw("{");
            writer.details_except(named);
            writer.raw("}");
        })
    }

    pub fn detail(&mut self, key: &str) {
        let (start, mut is_written) = (self.out.0.len(), false);
        if self.values.may_have_details() {
            self.values.each_detail(|detail, value| {
                if !is_written && detail.key() == key {
                    self.out.0.truncate(start);
                    is_written = value.write_json(&mut self.out.0);
                }
            });
        }
        if !is_written {
            self.out.0.truncate(start);
            self.raw("null");
        }
    }

    /// Whether the error declares a detail with this key, itself or beside its kind.
    #[inline]
    pub(super) fn declares_detail(&self, key: &[u8]) -> bool {
        let mut is_declared = false;
        if self.values.may_have_details() {
            self.values.each_detail(|detail, _| is_declared |= detail.key().as_bytes() == key);
        }
        is_declared
    }

    #[inline]
    fn spread_details<const AS_TEXT: bool>(&mut self, is_wanted: impl Fn(&str) -> bool) {
        self.values.each_detail(|detail, value| {
            if !is_wanted(detail.key()) {
                return;
            }
            let start = self.out.0.len();
            self.comma();
            self.raw("\"");
            self.raw(detail.escaped_key);
            self.raw("\":");
            let value_start = self.out.0.len();
            if !value.write_json(&mut self.out.0) {
                self.out.0.truncate(start);
            } else if AS_TEXT && self.out.0.get(value_start) != Some(&b'"') {
                self.out.0.insert(value_start, b'"');
                json::escape_tail(&mut self.out.0, value_start + 1);
                self.raw("\"");
            }
        });
    }
}
