//! The page's sections on the envelopes.

use http::StatusCode;

use super::draft::{Draft, link, links_to_codes, prose};
use super::members::{MemberRows, name};
use super::topic::Topic;
use crate::describe::{Content, Identity, Node, Scope, Tree};
use crate::model::catalog::Entry;
use crate::model::envelope::{Declaration, Slot};
use crate::text::markdown::tree::{Block, Line};

impl Draft<'_> {
    /// The paragraph under the title.
    pub(super) fn overview(&mut self) {
        let envelope = self.catalog.envelope();
        let body = if envelope.is_plain_text() { "a line of text" } else { "a JSON body" };
        let status = match envelope.status_line() {
            Some(line) => format!("the status line {}, as a rule,", line.as_u16()),
            None => "a 4xx or 5xx status".to_owned(),
        };
        let advice = match self.catalog.identity() {
            Identity::Code => {
                "Branch on the error's code, since wording may change. Expect new codes and new \
                 members."
            }
            Identity::Link => {
                "Branch on the link to the error's documentation, since wording may change. Expect \
                 new codes and new members."
            }
            Identity::StatusOrCode => {
                "Branch on the status, since wording may change. The codes on this page are names \
                 for the errors, and only some responses hold them."
            }
            Identity::Status => {
                "Branch on the status, since wording may change. The codes on this page are names \
                 for the errors, and a response does not hold them."
            }
        };
        let text = format!("A failed request is answered with {status} and {body}. {advice}");
        self.paragraph(text.into());
        if self.catalog.serves_grpc {
            let start = prose(
                "A failed gRPC call has a `google.rpc.ErrorInfo` among its status's details. Its \
                 `reason` is the error's code, its `metadata` has the error's details as text, and \
                 its `domain` is",
            );
            self.paragraph(
                Line::join([start, Line::code(self.catalog.grpc_domain)], " ").then("."),
            );
        }
    }

    pub(super) fn body(&mut self) {
        self.open(Topic::Body);
        let envelopes = self.catalog.envelopes();
        for (position, &envelope) in envelopes.iter().enumerate() {
            let mut entries = self.sent_in(envelope);
            let subject = match (position, envelopes.len()) {
                (0, 1) => "Every error is sent as ".into(),
                (0, _) => "Unless its section says otherwise, an error is sent as ".into(),
                _ => {
                    self.heading(3, format!("Shape {}", position + 1), self.shape_anchor(position));
                    Line::from("For ")
                        .then(links_to_codes(entries.iter().copied()))
                        .then(", the error is sent as ")
                }
            };
            let shape = match envelope.is_plain_text() {
                true => ". The body is the message alone, for people to read:",
                false => ":",
            };
            self.paragraph(subject.then(Line::code(envelope.content_type())).then(shape));
            let typical = typical(&entries);
            // What the error layer answers has no tags and no details.
            let bare = self.bare_entries(envelope);
            if let Some(entry) = typical.or(bare.first().copied()) {
                self.example(entry, &self.example_of(entry));
            }
            entries.extend(bare);
            self.members(envelope, &entries);
        }
    }

    fn members(&mut self, envelope: &'static Declaration, entries: &[&'static Entry]) {
        let (members, tree) = (MemberRows::new(self, entries), Tree::of(envelope));
        let of_error = tree.body_places().filter(|node| node.scope == Scope::Error);
        let mut rows: Vec<_> = of_error.filter_map(|node| members.row(node)).collect();
        rows.extend(members.first_issue_row(tree));
        let headers = tree.header_places().filter_map(|node| members.row(node));
        let headers = headers.map(|[name, _, present, meaning]| [name, present, meaning]).collect();
        if !envelope.is_plain_text() {
            self.table(["Member", "Type", "Present", "Meaning"], rows);
        }
        self.table(["Header", "Present", "Meaning"], headers);
        if let Some(line) = envelope.status_line() {
            self.paragraph(prose(&format!(
                "The status line is `{line}`, so it does not tell an error from a success. The \
                 statuses on this page say what kind of error each is. A request that fails \
                 outside an endpoint's own logic still has its real status line."
            )));
        }
    }

    /// The end of the error layer's section.
    pub(super) fn places_of_request_id(&mut self, header: &str) {
        let example = format!("{}: {}", header.to_lowercase(), self.request_id());
        self.blocks.push(Block::code("text", &example));
        let holds_id = |node: &Node| node.content == Content::Slot(Slot::RequestId);
        let place = |envelope| Tree::of(envelope).body_places().find(holds_id);
        let places: Vec<_> = self.catalog.envelopes().into_iter().map(place).collect();
        let path = |place: &Option<Node>| place.map(Node::name);
        let is_uniform = places.windows(2).all(|pair| path(&pair[0]) == path(&pair[1]));
        self.paragraph(match places.first() {
            _ if !is_uniform => Line::from("An error's body has the same id, if ")
                .then(self.link("its shape", Topic::Body))
                .then(" has a place for it."),
            Some(&Some(node)) => {
                Line::from("An error's body has the same id, in ").then(name(node)).then(".")
            }
            _ => "An error's body does not hold the id.".into(),
        });
    }

    pub(super) fn sent_in(&self, envelope: &Declaration) -> Vec<&'static Entry> {
        let is_sent = |entry: &&Entry| self.catalog.envelope_of(entry).is_same_as(envelope);
        self.entries.iter().copied().filter(is_sent).collect()
    }

    fn bare_entries(&self, envelope: &Declaration) -> Vec<&'static Entry> {
        let statuses = [404, 499, 599].map(|status| StatusCode::from_u16(status).ok());
        let entries = statuses.into_iter().filter_map(|status| self.catalog.fallback_for(status?));
        entries.filter(|entry| self.catalog.envelope_of(entry).is_same_as(envelope)).collect()
    }

    fn shape_anchor(&self, position: usize) -> Option<String> {
        (position > 0).then(|| self.free_anchor(&format!("error-body-{}", position + 1)))
    }

    /// A link to the entry's envelope among the catalog's, unless that is the first.
    pub(super) fn own_shape(&self, entry: &Entry, envelopes: &[&Declaration]) -> Option<Line> {
        let own = self.catalog.envelope_of(entry);
        let position = envelopes.iter().position(|envelope| envelope.is_same_as(own))?;
        Some(link("a shape of its own".into(), &self.shape_anchor(position)?))
    }
}

/// The entry whose example shows the envelope best: one with details, or else a constant one.
fn typical(entries: &[&'static Entry]) -> Option<&'static Entry> {
    entries.iter().copied().min_by_key(|entry| {
        (entry.deprecation().is_some(), entry.details().is_empty(), !entry.is_constant())
    })
}
