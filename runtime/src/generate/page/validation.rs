//! The page's section on validation issues.

use super::draft::{Draft, links_to_codes, prose};
use super::members::{self, MemberRows};
use super::topic::Topic;
use crate::describe::{Content, Node, Scope, Tree};
use crate::model::catalog::{Entry, ExampleOf};
use crate::model::issues::Issue;
use crate::text::markdown::tree::Line;

impl Draft<'_> {
    pub(super) fn validation(&mut self) {
        if !self.entries.iter().any(|entry| entry.has_issues()) {
            return;
        }
        self.open(Topic::Validation);
        let mut start = "An issue is one thing that is wrong with a request. Issues come with ";
        for envelope in self.catalog.envelopes() {
            let mut entries = self.sent_in(envelope);
            entries.retain(|entry| entry.has_issues());
            if !entries.is_empty() {
                self.issues_in(Tree::of(envelope), &entries, start);
                start = "In another shape, they come with ";
            }
        }
    }

    fn issues_in(&mut self, tree: Tree, entries: &[&'static Entry], start: &str) {
        let members = MemberRows::new(self, entries);
        let reached = tree.body_places().filter(|&node| members.group.reaches(node));
        let rows = reached.filter_map(|node| issue_row(&members, node)).collect();
        let end = if tree.lists_all_issues() { "." } else { ". Only the first issue is reported." };
        self.paragraph(Line::from(start).then(links_to_codes(entries.iter().copied())).then(end));
        self.table(["Member", "Type", "Meaning"], rows);
        // A code's section has an example already.
        if self.shows(Topic::Codes) {
            return;
        }
        let mut example = self.example_of(entries[0]);
        if entries[0].example(ExampleOf::Issues).is_none() {
            example.issues.push(Issue::new("must be an email address").key("email").code("format"));
        }
        if example.issues.iter().all(|issue| issue.field().is_some()) {
            example.issues.push(Issue::new("the start must precede the end"));
        }
        self.example(entries[0], &example);
    }
}

fn issue_row(members: &MemberRows<'_>, node: Node) -> Option<[Line; 3]> {
    let (json_type, mut meaning) = members.type_and_meaning(node);
    if let Content::ByField { pathless_key, lists_all } = node.content {
        let which = if lists_all { "messages" } else { "first message" };
        let start = prose(&format!(
            "The {which} for a field, under a key such as `items[2].quantity`. The key for the \
             request as a whole is "
        ));
        meaning = start.then(Line::code(pathless_key)).then(".");
    } else if node.scope == Scope::Error {
        return None;
    }
    let otherwise = if node.is_later_alternative() { ", otherwise" } else { "" };
    Some([members::name(node).then(otherwise), json_type.into(), meaning])
}
