//! The list of details in a code's section.

use super::cases::{Case, distinct};
use super::members;
use crate::describe::{Content, EntryAnalysis, Presence};
use crate::generate::field::Field;
use crate::model::catalog::{Detail, DetailType};
use crate::text::markdown::flatten;
use crate::text::markdown::tree::{Block, Line};

pub(super) const ANY: &str = "any JSON value";

/// Each detail of the case's entries, followed by its fields. `None` if there are none.
pub(super) fn list(case: &Case<'_>) -> Option<Block> {
    let each = case.analyses().flat_map(|analysis| {
        analysis.entry.details().iter().map(move |detail| (analysis, detail, fields(detail)))
    });
    let outline = |field: &Field| (field.path.clone(), field.json_type.words());
    let mut items = Vec::new();
    for (analysis, detail, mut fields) in
        distinct(each, |it| Vec::from_iter(it.2.iter().map(outline)))
    {
        let condition = [presence(case, detail).into(), placement(analysis, detail)];
        fields[0].condition = Line::join(condition, ", ");
        for Field { path, json_type, condition, meaning } in fields {
            let about = Line::join([json_type, condition], "; ");
            let name = Line::code(&path).then(" (").then(about).then(")");
            items.push(vec![Block::Paragraph(Line::join([name, meaning], ": "))]);
        }
    }
    (!items.is_empty()).then_some(Block::List { start: None, items })
}

/// The detail itself, and then its fields if schemars describes them.
pub(super) fn fields(detail: &Detail) -> Vec<Field> {
    #[cfg(feature = "export")]
    if let Some(fields) = crate::generate::export::shape::fields_of(detail) {
        return fields;
    }
    vec![Field {
        path: detail.key().to_owned(),
        json_type: type_name(detail.value_type(), false).into(),
        meaning: flatten::comment(detail.description()),
        ..Field::default()
    }]
}

/// Empty for a detail that every response of the case has.
fn presence(case: &Case<'_>, detail: &Detail) -> &'static str {
    #[cfg(feature = "export")]
    let may_be_none = crate::generate::export::shape::may_be_none(detail);
    #[cfg(not(feature = "export"))]
    let may_be_none = false;
    let sends = |it: EntryAnalysis<'_>| {
        it.detail(detail.key()).map_or(Presence::Never, |own| it.sends(own))
    };
    match (case.analyses().map(sends).min(), case.analyses().map(sends).max()) {
        (Some(Presence::Always), _) if !may_be_none => "",
        (_, Some(Presence::Never)) => "never sent",
        _ => "optional",
    }
}

/// Empty for a detail that `..details` sends as it is.
fn placement(analysis: EntryAnalysis<'_>, detail: &Detail) -> Line {
    let spread = analysis.tree.details_spread();
    let is_text = spread.is_some_and(|it| it.content == Content::Details { as_text: true });
    match analysis.tree.place_of_detail(detail.key()) {
        Some(node) if node.name().is_empty() => "sent as the whole body".into(),
        Some(node) => Line::from("sent as ").then(members::name(node)),
        None if is_text && detail.value_type() != DetailType::String => "sent as text".into(),
        None => Line::new(),
    }
}

fn type_name(json_type: DetailType, is_plural: bool) -> String {
    let s = if is_plural { "s" } else { "" };
    match json_type {
        DetailType::Any if is_plural => "JSON values".to_owned(),
        DetailType::Any => ANY.to_owned(),
        DetailType::Boolean => format!("boolean{s}"),
        DetailType::Integer => format!("integer{s}"),
        DetailType::Number => format!("number{s}"),
        DetailType::String => format!("string{s}"),
        DetailType::List(item) => format!("array{s} of {}", type_name(*item, true)),
        DetailType::Map(value) => format!("object{s} of {}", type_name(*value, true)),
        DetailType::Nullable(present) => format!("{} or null{s}", type_name(*present, is_plural)),
    }
}
