//! From a declaration to its tree.

use std::collections::BTreeMap;
use std::ptr;
use std::sync::{Mutex, PoisonError};

use super::content::Content;
use super::tree::{NodeData, PathSegment, Scope, Tree, When};
use crate::model::envelope::{Condition, Declaration, Member, Value};

impl Tree {
    /// Lowers a declaration on first use, and keeps the tree for the rest of the process.
    pub(crate) fn of(envelope: &'static Declaration) -> Self {
        static KEPT: Mutex<BTreeMap<usize, Tree>> = Mutex::new(BTreeMap::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        *kept.entry(ptr::from_ref(envelope).addr()).or_insert_with(|| {
            let mut lowering = Lowering::default();
            lowering.value(envelope.root(), When::Always, None, None);
            for &(name, value) in envelope.headers() {
                lowering.value(value, When::UnlessEmpty, None, Some(PathSegment::Header(name)));
            }
            Self(lowering.nodes.leak())
        })
    }
}

/// Whether `value` is present wherever `if condition` holds: it is what the condition tests, or
/// both are forms of the wait.
pub(crate) fn ensures(condition: Condition, value: Value) -> bool {
    match (condition.subject(), value) {
        (Value::Slot(tested), Value::Slot(slot)) if tested.is_wait() => slot.is_wait(),
        (Value::Issues(_), Value::Issues(_)) => true,
        (tested, _) => tested == value && condition != Condition::Details,
    }
}

#[derive(Default)]
struct Lowering {
    nodes: Vec<NodeData>,
    /// The condition of each `if` around the value that is being lowered.
    conditions: Vec<Condition>,
}

impl Lowering {
    /// Adds a node whose path is that of its parent and then `segment`, and returns its index.
    fn add(
        &mut self,
        content: Content,
        when: When,
        parent: Option<usize>,
        segment: Option<PathSegment>,
    ) -> usize {
        let (index, mut path, mut scope) = (self.nodes.len(), Vec::new(), Scope::Error);
        if let Some(outer) = parent.map(|parent| &mut self.nodes[parent]) {
            outer.children.push(index);
            (path, scope) = (outer.path.clone(), outer.scope);
            if outer.content == Content::Issues {
                path.push(PathSegment::EachIssue);
                scope = Scope::EachIssue;
            } else if outer.content == Content::FirstIssue {
                scope = Scope::FirstIssue;
            }
        }
        path.extend(segment);
        let (is_ensured, children) = (false, Vec::new());
        self.nodes.push(NodeData { content, when, path, scope, is_ensured, parent, children });
        index
    }

    fn value(&mut self, value: Value, when: When, parent: Option<usize>, at: Option<PathSegment>) {
        if let Value::If(&value, condition) = value {
            self.conditions.push(condition);
            self.value(value, When::If(Content::tested_by(condition)), parent, at);
            self.conditions.pop();
            return;
        }
        let index = self.add(Content::of(value), when, parent, at);
        self.nodes[index].is_ensured = self.conditions.iter().any(|&it| ensures(it, value));
        if let Value::Object(members) | Value::Issues(members) = value {
            self.members(members, index);
        } else if let Value::Array(items) = value {
            let mut varies = false;
            for (position, &item) in items.iter().enumerate() {
                varies |= matches!(item, Value::If(..) | Value::PathSteps);
                let segment = if varies { PathSegment::VaryingIndex } else { PathSegment::Index };
                let when = if item == Value::PathSteps { When::Spread } else { When::Always };
                self.value(item, when, Some(index), Some(segment(position)));
            }
        } else if let Value::Else(options) = value {
            for (position, &option) in options.iter().enumerate() {
                let is_last = position + 1 == options.len();
                self.value(option, When::Alternative { position, is_last }, Some(index), None);
            }
        }
    }

    fn members(&mut self, members: &[Member], object: usize) {
        for &member in members {
            let mut spread = |content| self.add(content, When::Spread, Some(object), None);
            match member {
                Member::Required(key, value) => {
                    self.value(value, When::Always, Some(object), Some(PathSegment::Key(key)));
                }
                Member::Optional(key, value) => {
                    self.value(value, When::UnlessEmpty, Some(object), Some(PathSegment::Key(key)));
                }
                Member::FirstIssue(members) => {
                    let first_issue = spread(Content::FirstIssue);
                    self.members(members, first_issue);
                }
                Member::Details | Member::DetailsAsText => {
                    spread(Content::Details { as_text: member == Member::DetailsAsText });
                }
                Member::MessagesByField(pathless_key) | Member::MessageByField(pathless_key) => {
                    let lists_all = matches!(member, Member::MessagesByField(_));
                    spread(Content::ByField { pathless_key, lists_all });
                }
            }
        }
    }
}
