//! Issues as members named after their fields: the only keys that are not known at compile time.

use std::collections::HashMap;
use std::iter;

use super::Writer;
use crate::issues::Issue;
use crate::json;

/// Up to this many issues, comparing each with each is quicker than hashing.
const FEW: usize = 24;

/// Where an issue stands among those of its field.
#[derive(Clone, Copy, Default)]
struct Link {
    is_repeat: bool,
    next: Option<usize>,
}

impl Writer<'_> {
    #[inline]
    pub fn messages_by_field(&mut self, pathless_key: &str, declared: &[&str]) {
        if !self.marked.issues.is_empty() {
            self.by_field(pathless_key, declared, true);
        }
    }

    #[inline]
    pub fn message_by_field(&mut self, pathless_key: &str, declared: &[&str]) {
        if !self.marked.issues.is_empty() {
            self.by_field(pathless_key, declared, false);
        }
    }

    fn by_field(&mut self, pathless_key: &str, declared: &[&str], lists_all: bool) {
        let issues = self.marked.issues;
        let (mut few, mut many) = ([Link::default(); FEW], Vec::new());
        let links = few.get_mut(..issues.len()).unwrap_or_else(|| {
            many.resize(issues.len(), Link::default());
            &mut many
        });
        link_by_field(issues, pathless_key, links);

        for (first, issue) in issues.iter().enumerate().filter(|&(at, _)| !links[at].is_repeat) {
            let key = issue.field().unwrap_or(pathless_key);
            let start = self.out.0.len();
            self.comma();
            self.string(key);
            self.raw(":");
            if lists_all {
                let group = iter::successors(Some(first), |&at| links[at].next);
                self.list(group, |writer, at| writer.issue_message(&issues[at]));
            } else {
                self.issue_message(issue);
            }
            let details = self.render.entry.details();
            if declared.contains(&key) || details.iter().any(|detail| detail.key() == key) {
                self.contested.push(start..self.out.0.len());
            }
        }
    }

    /// Writes an object that holds members by field. Whether an optional member or a detail is
    /// there shows only once it is written, so clashes are settled afterwards.
    #[inline]
    pub fn object_by_field(&mut self, object: impl FnOnce(&mut Self)) {
        let (start, outer) = (self.out.0.len(), self.contested.len());
        object(self);
        if self.contested.len() > outer {
            self.settle_clashes(start, outer);
        }
    }

    /// Rewrites the object from `start` on without the issues that lose to a declared key.
    #[cold]
    fn settle_clashes(&mut self, start: usize, outer: usize) {
        let contested = self.contested.split_off(outer);
        let object = self.out.0.split_off(start);
        let Ok(members) = json::members(&object) else {
            return self.out.0.extend(object);
        };
        self.raw("{");
        for (key, value) in &members {
            let position = start + (value.get().as_ptr().addr() - object.as_ptr().addr());
            let loses = contested.iter().any(|member| member.contains(&position))
                && members.iter().filter(|(other, _)| other == key).count() > 1;
            if !loses {
                self.comma();
                self.string(key);
                self.raw(":");
                self.raw(value.get());
            }
        }
        self.raw("}");
    }
}

fn link_by_field(issues: &[Issue], pathless_key: &str, links: &mut [Link]) {
    let key = |at: usize| issues[at].field().unwrap_or(pathless_key);
    let mut link = |earlier: Option<usize>, at: usize| {
        if let Some(earlier) = earlier {
            links[earlier].next = Some(at);
            links[at].is_repeat = true;
        }
    };
    if issues.len() <= FEW {
        let mut keys = [""; FEW];
        for at in 0..issues.len() {
            keys[at] = key(at);
            link(keys[..at].iter().rposition(|&earlier| earlier == keys[at]), at);
        }
    } else {
        let mut latest = HashMap::with_capacity(issues.len());
        (0..issues.len()).for_each(|at| link(latest.insert(key(at), at), at));
    }
}
