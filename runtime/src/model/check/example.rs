//! Whether an `example` is of its field's JSON type.

use super::sentence::Sentences;
use crate::model::detail::{Detail, DetailType};

/// An example without its values.
#[derive(Debug, Clone, Copy)]
pub enum ExampleShape {
    Null,
    Boolean,
    Integer,
    Number,
    String,
    List(&'static [Self]),
    Object(&'static [Self]),
}

/// `declared` is the field as it would be as a detail.
#[track_caller]
#[rustfmt::skip]
pub const fn check_example(field: &str, declared: Detail, example: ExampleShape) {
    if declared.is_optional() && matches!(example, ExampleShape::Null) {
        return;
    }
    let mut found = Sentences::NONE;
    if let Some((expected, given)) = first_misfit(declared.value_type(), example) {
        found.add(&[
            "the `example` of the field `", field, "` has ", given, " where the field's type has ",
            expected, "; write the value as the field is sent in JSON",
        ]);
    }
    found.report();
}

/// What was expected and what was given, in words.
const fn first_misfit(
    declared: DetailType,
    example: ExampleShape,
) -> Option<(&'static str, &'static str)> {
    use {DetailType as Type, ExampleShape as Shape};
    let expected = match (declared, example) {
        (Type::Any, _)
        | (Type::Nullable(_), Shape::Null)
        | (Type::Boolean, Shape::Boolean)
        | (Type::Integer | Type::Number, Shape::Integer)
        | (Type::Number, Shape::Number)
        | (Type::String, Shape::String) => return None,
        (Type::Nullable(present), _) => return first_misfit(*present, example),
        (Type::List(item), Shape::List(mut items))
        | (Type::Map(item), Shape::Object(mut items)) => {
            while let [first, rest @ ..] = items {
                if let Some(misfit) = first_misfit(*item, *first) {
                    return Some(misfit);
                }
                items = rest;
            }
            return None;
        }
        (Type::Boolean, _) => "`true` or `false`",
        (Type::Integer, _) => "a whole number",
        (Type::Number, _) => "a number",
        (Type::String, _) => "a string",
        (Type::List(_), _) => "a list",
        (Type::Map(_), _) => "an object",
    };
    let given = match example {
        Shape::Null => "`null`",
        Shape::Boolean => "a boolean",
        Shape::Integer => "a number",
        Shape::Number => "a fraction",
        Shape::String => "a string",
        Shape::List(_) => "a list",
        Shape::Object(_) => "an object",
    };
    Some((expected, given))
}
