//! Issues as members named after their fields: the only keys that are not known at compile time.

use std::collections::HashMap;
use std::iter;
use std::num::NonZeroUsize;

use super::issue_slots::Scanned;
use super::writer::Writer;
use crate::model::issues::Issue;
use crate::text::json;

/// Up to this many issues, comparing each with each is quicker than hashing.
const FEW: usize = 24;

/// Where an issue stands among those of its field.
#[derive(Clone, Copy, Default)]
struct Link {
    is_repeat: bool,
    next: Option<NonZeroUsize>,
}

impl Writer<'_> {
    #[inline]
    pub fn messages_by_field(&mut self, pathless_key: &str, declared: &[&str]) {
        if !self.values.issues.is_empty() {
            self.by_field::<true>(pathless_key, declared);
        }
    }

    #[inline]
    pub fn message_by_field(&mut self, pathless_key: &str, declared: &[&str]) {
        if !self.values.issues.is_empty() {
            self.by_field::<false>(pathless_key, declared);
        }
    }

    fn by_field<const LISTS_ALL: bool>(&mut self, pathless_key: &str, declared: &[&str]) {
        let issues = self.values.issues;
        let (mut few, mut many) = ([Link::default(); FEW], Vec::new());
        let links = few.get_mut(..issues.len()).unwrap_or_else(|| {
            many.resize(issues.len(), Link::default());
            &mut many
        });
        link_by_field(issues, pathless_key, links);

        for (issue, link) in issues.iter().zip(&*links).filter(|(_, link)| !link.is_repeat) {
            let (first, start) = (Scanned::new(issue), self.out.0.len());
            let key = first.field.unwrap_or(pathless_key.as_bytes());
            self.comma();
            self.raw("\"");
            match first.field {
                Some(field) => self.part_of(&first, field),
                None => json::write_escaped(&mut self.out.0, key),
            }
            self.raw(if LISTS_ALL { "\":[\"" } else { "\":\"" });
            self.issue_message(&first);
            if LISTS_ALL {
                for at in iter::successors(link.next, |at| links[at.get()].next) {
                    self.raw("\",\"");
                    self.issue_message(&Scanned::new(&issues[at.get()]));
                }
            }
            self.raw(if LISTS_ALL { "\"]" } else { "\"" });
            if declared.iter().any(|other| other.as_bytes() == key) || self.declares_detail(key) {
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
        let object = json::into_string(self.out.0.split_off(start));
        let members = Vec::from_iter(json::split::members(&object));
        self.raw("{");
        for (key, value) in &members {
            let position = start + (value.as_ptr().addr() - object.as_ptr().addr());
            let loses = contested.iter().any(|member| member.contains(&position))
                && members.iter().filter(|(other, _)| other == key).count() > 1;
            if !loses {
                self.comma();
                self.string(key);
                self.raw(":");
                self.raw(value);
            }
        }
        self.raw("}");
    }
}

/// One of 64 bits, the same for equal keys. Keys in one request mostly differ at their end.
#[inline]
fn bit_of(key: &[u8]) -> u64 {
    let ends =
        key.first().zip(key.last()).map_or(0, |(&first, &last)| first.wrapping_mul(7) ^ last);
    1 << ((usize::from(ends) + key.len() * 11) % 64)
}

fn link_by_field(issues: &[Issue], pathless_key: &str, links: &mut [Link]) {
    let key = |at: usize| issues[at].message_and_field().1.unwrap_or(pathless_key.as_bytes());
    let mut link = |earlier: Option<usize>, at: usize| {
        if let Some(earlier) = earlier {
            links[earlier].next = NonZeroUsize::new(at);
            links[at].is_repeat = true;
        }
    };
    if issues.len() <= FEW {
        let mut seen = 0;
        for at in 0..issues.len() {
            let bit = bit_of(key(at));
            if seen & bit != 0 {
                link((0..at).rfind(|&earlier| key(earlier) == key(at)), at);
            }
            seen |= bit;
        }
    } else {
        let mut latest = HashMap::with_capacity(issues.len());
        (0..issues.len()).for_each(|at| link(latest.insert(key(at), at), at));
    }
}
