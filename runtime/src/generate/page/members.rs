//! The rows of the table of an envelope's members.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use super::cases::distinct;
use super::details::{self, ANY};
use super::draft::{Draft, link, prose};
use super::topic::Topic;
use crate::describe::{
    Content, GroupAnalysis, Node, Occasion, PathSegment, Presence, Scope, Tree, When,
};
use crate::model::catalog::Entry;
use crate::model::envelope::{IssueSlot, Slot};
use crate::text::markdown::tree::Line;

/// Puts into words what some entries send in the envelope that they share.
pub(super) struct MemberRows<'a> {
    draft: &'a Draft<'a>,
    pub(super) group: GroupAnalysis<'a>,
}

impl<'a> MemberRows<'a> {
    pub(super) const fn new(draft: &'a Draft<'a>, entries: &'a [&'static Entry]) -> Self {
        Self { draft, group: GroupAnalysis { catalog: draft.catalog, entries } }
    }

    /// The name, the type, when it is present, and the meaning; `None` if it is never sent.
    pub(super) fn row(&self, node: Node) -> Option<[Line; 4]> {
        let present = match self.group.occasion(node)? {
            Occasion { is_otherwise: false, needs } => prose(needs.map_or("Always", only_with)),
            Occasion { needs: None, .. } => "Otherwise".into(),
            Occasion { needs: Some(content), .. } => {
                let (initial, rest) = only_with(content).split_at(1);
                prose(&format!("Otherwise, {}{rest}", initial.to_ascii_lowercase()))
            }
        };
        let (mut json_type, mut meaning) = self.type_and_meaning(node);
        match self.group.sends_null(node) {
            Presence::Always => json_type = "null".to_owned(),
            Presence::Sometimes if json_type != ANY => json_type += " or null",
            Presence::Sometimes | Presence::Never => {}
        }
        if matches!(node.path.last(), Some(PathSegment::VaryingIndex(_))) {
            meaning.push_text(" Its position may vary.");
        }
        Some([name(node), json_type.into(), present, meaning])
    }

    pub(super) fn first_issue_row(&self, tree: Tree) -> Option<[Line; 4]> {
        let places = tree.places().filter(|node| node.scope == Scope::FirstIssue);
        let names = Line::join(places.map(name), ", ");
        (!names.is_empty() && self.have_issues()).then(|| {
            let issue = self.draft.link("issue", Topic::Validation);
            let meaning = Line::from("The first ").then(issue).then(".");
            [names, "varies".into(), "With issues".into(), meaning]
        })
    }

    fn have_issues(&self) -> bool {
        self.group.entries.iter().any(|entry| entry.has_issues())
    }

    pub(super) fn type_and_meaning(&self, node: Node) -> (String, Line) {
        let issues = || match self.have_issues() {
            true => self.draft.link("issues", Topic::Validation),
            false => "issues".into(),
        };
        let has_sections = self.draft.shows(Topic::Codes);
        let source =
            if has_sections { " that the code's section gives." } else { " of the error." };
        let from_section = |name: &str| Line::from("The ").then(Line::code(name)).then(source);
        let details =
            if has_sections { "The details in the code's section" } else { "The details" };
        let is_empty = node.children().next().is_none();
        let (json_type, meaning) = match node.content {
            Content::Details { as_text: false } => ("varies", Line::from(details).then(".")),
            Content::Details { .. } => ("string", Line::from(details).then(", each as text.")),
            Content::ByField { lists_all, .. } => (
                if lists_all { "array of strings" } else { "string" },
                Line::from("One member for each field that has ").then(issues()).then("."),
            ),
            // The codes that the error layer makes of a status are text.
            Content::Slot(Slot::Code)
                if self.group.entries.iter().any(|entry| entry.has_numeric_code()) =>
            {
                ("integer or string", prose(Slot::Code.facts().meaning))
            }
            Content::Slot(Slot::RequestId) => ("string", self.request_id()),
            Content::Slot(slot) => (slot.facts().json_type, prose(slot.facts().meaning)),
            Content::IssueSlot(slot) => issue_slot(slot, node),
            Content::Tag(name) => ("string", from_section(name)),
            Content::Detail(key) => {
                let details = self.group.each().filter_map(|entry| entry.detail(key));
                let types = details.map(|detail| details::fields(detail)[0].json_type.words());
                match &Vec::from_iter(distinct(types, String::clone))[..] {
                    [only] => return (only.clone(), from_section(key)),
                    _ => ("varies", from_section(key)),
                }
            }
            Content::Issues => (
                "array of objects",
                Line::from("The request's ").then(issues()).then(", one object each."),
            ),
            Content::Object if is_empty => ("object", "Empty.".into()),
            Content::Object if node.children().all(|member| member.when != When::Always) => {
                ("object", "More about the error, if any.".into())
            }
            Content::Object | Content::FirstIssue | Content::Choice => {
                ("object", "Holds the members below.".into())
            }
            Content::List if is_empty => ("array", "Empty.".into()),
            Content::List => ("array", "Holds the items below.".into()),
            Content::PathSteps => {
                ("strings and integers", "Each key and position that leads to the field.".into())
            }
            Content::Constant(constant) => {
                let start = if node.is_under_if_or_else() { "The constant " } else { "Always " };
                let value = Line::code(&constant.json().inline());
                (constant.json_type(), Line::from(start).then(value).then("."))
            }
        };
        (json_type.to_owned(), meaning)
    }

    fn request_id(&self) -> Line {
        let header = self.draft.page.sections.iter().enumerate().find_map(|(position, section)| {
            let name = Line::code(&section.request_ids.as_ref()?.header);
            let name = link(name, &self.draft.anchor_of_section(position)?);
            Some(Line::from(", as in the ").then(name).then(" header"))
        });
        let meaning = Line::from(Slot::RequestId.facts().meaning).then(header.unwrap_or_default());
        meaning.then(". Quote it when you ask for help.")
    }
}

pub(super) fn name(node: Node) -> Line {
    match node.name().as_str() {
        "" => "The whole body".into(),
        name => Line::code(name),
    }
}

/// The "Present" column, for a member that is sent only while `content` is.
const fn only_with(content: Content) -> &'static str {
    match content {
        Content::Slot(slot) if slot.is_wait() => "With `Retry-After`",
        Content::Slot(Slot::Retryable) => "If a retry may help",
        Content::Slot(_) => "When known",
        Content::Issues | Content::FirstIssue | Content::ByField { .. } => "With issues",
        Content::Object | Content::List => "Unless empty",
        Content::Constant(_)
        | Content::IssueSlot(_)
        | Content::Tag(_)
        | Content::Detail(_)
        | Content::Details { .. }
        | Content::Choice
        | Content::PathSteps => "With some codes",
    }
}

fn issue_slot(slot: IssueSlot, node: Node) -> (&'static str, Line) {
    let innermost = node.ancestry().find_map(|it| match it.when {
        When::If(_) => Some(true),
        When::Alternative { .. } => Some(false),
        When::Always | When::UnlessEmpty | When::Spread => None,
    });
    let is_left_out = node.is_skipped_if_empty() || innermost == Some(true);
    let (facts, whole) = (slot.facts(), "for the request as a whole");
    let (json_type, absent, when) = match slot {
        IssueSlot::Path => ("array of strings and integers", "Empty", whole),
        IssueSlot::Field => (facts.json_type, "Null", whole),
        IssueSlot::Code => (facts.json_type, "Null", "if it has none"),
        IssueSlot::Pointer | IssueSlot::Fragment | IssueSlot::Message | IssueSlot::Location => {
            return (facts.json_type, prose(facts.meaning));
        }
    };
    let absent = if is_left_out { "Left out" } else { absent };
    let json_type = if absent == "Null" { "string or null" } else { json_type };
    (json_type, prose(&format!("{} {absent} {when}.", facts.meaning)))
}
