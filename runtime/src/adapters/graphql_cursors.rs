//! Telling a client's unreadable cursor from a resolver's own failure.
//!
//! `connection::query` returns the bare error of the cursor's parser, such as a `ParseIntError`,
//! which a resolver may as well let through. It is the client's if parsing what the client sent
//! gives that very error.

use std::any::Any;
use std::convert::Infallible;
use std::sync::Arc;

use async_graphql::connection::{CursorType, OpaqueCursor};
use async_graphql::parser::types::{ExecutableDocument, Field};
use async_graphql::{ServerError, Value, Variables};

/// Takes the place of such an error's source.
pub(super) struct UnreadableCursor;

/// Whether this cursor gives this error, which has this text.
type Check = fn(&str, &dyn Any, &str) -> bool;

#[derive(Debug, Clone)]
pub(super) struct Cursors(Arc<[Check]>);

impl Cursors {
    pub(super) fn built_in() -> Self {
        // An integer overflows only if the narrowest does, and meets a bad digit only if the
        // widest does.
        Self(Arc::new([
            fails_as::<u8>,
            fails_as::<i8>,
            fails_as::<u128>,
            fails_as::<i128>,
            fails_as::<f64>,
            fails_as::<bool>,
            fails_as::<char>,
            fails_as_opaque,
        ]))
    }

    pub(super) fn and<C: CursorType<Error: 'static>>(&self) -> Self {
        Self(self.0.iter().copied().chain([fails_as::<C> as Check]).collect())
    }

    /// Whether `error` is what one of the field's cursors gives.
    pub(super) fn explain(
        &self,
        error: &ServerError,
        field: &Field,
        variables: &Variables,
    ) -> bool {
        let Some(source) = error.source.as_deref() else { return false };
        let fails = |cursor: &str| self.0.iter().any(|check| check(cursor, source, &error.message));
        field.arguments.iter().any(|(name, value)| {
            let variable =
                |name| Ok::<_, Infallible>(variables.get(&name).cloned().unwrap_or_default());
            let Ok(value) = value.node.clone().into_const_with(variable);
            any_cursor(&name.node, &value, &fails)
        })
    }
}

/// A cursor has one of Relay's two names, or says what it is. It may be a field of an input object.
fn any_cursor(name: &str, value: &Value, fails: &dyn Fn(&str) -> bool) -> bool {
    match value {
        Value::String(cursor) => {
            (matches!(name, "after" | "before") || name.to_ascii_lowercase().contains("cursor"))
                && fails(cursor)
        }
        Value::Object(fields) => fields.iter().any(|(name, value)| any_cursor(name, value, fails)),
        _ => false,
    }
}

fn fails_as<C: CursorType<Error: 'static>>(cursor: &str, source: &dyn Any, text: &str) -> bool {
    source.is::<C::Error>()
        && C::decode_cursor(cursor).is_err_and(|error| error.to_string() == text)
}

/// The type inside is not known here, so JSON of another shape is told by the error's class and by
/// a position that lies within the cursor.
fn fails_as_opaque(cursor: &str, source: &dyn Any, text: &str) -> bool {
    type Opaque = OpaqueCursor<serde_json::Value>;
    let boxed = source.downcast_ref::<<Opaque as CursorType>::Error>();
    let json = boxed.and_then(|error| error.downcast_ref::<serde_json::Error>());
    // serde_json calls an array with too many items a syntax error.
    let is_misfit = |json: &serde_json::Error| json.is_data() || text.starts_with("trailing char");
    fails_as::<Opaque>(cursor, source, text)
        || json.is_some_and(|json| is_misfit(json) && json.column() <= cursor.len() * 3 / 4)
}

pub(super) fn with_defaults(given: &Variables, document: &ExecutableDocument) -> Variables {
    let mut variables = given.clone();
    for (_, operation) in document.operations.iter() {
        for definition in &operation.node.variable_definitions {
            if let Some(default) = &definition.node.default_value {
                let name = definition.node.name.node.clone();
                variables.entry(name).or_insert_with(|| default.node.clone());
            }
        }
    }
    variables
}
