//! Where a variant's message comes from.

use proc_macro2::Span;

use super::attr::At;
use super::model::Field;
use super::outline::Outline;
use super::template::Template;

pub enum Message {
    ReasonPhrase,
    Template(At<Template>),
    Display {
        /// Of the key, which is the enum's if it `is_inherited`.
        span: Span,
        is_inherited: bool,
        outline: Option<Outline>,
    },
}

impl Message {
    /// The message, if it has placeholders.
    pub fn template(&self) -> Option<&At<Template>> {
        match self {
            Self::Template(template) if !template.value.placeholders.is_empty() => Some(template),
            _ => None,
        }
    }

    /// Whether the message is a template that has a placeholder for `field`.
    pub fn shows(&self, field: &Field<'_>) -> bool {
        let mut placeholders =
            self.template().into_iter().flat_map(|text| &text.value.placeholders);
        placeholders.any(|placeholder| placeholder.field == field.index)
    }

    /// The format spec of the message's first placeholder for `field`; empty if there is none.
    pub fn spec_of(&self, field: &Field<'_>) -> &str {
        let spec = match self {
            Self::Template(template) => {
                let mut placeholders = template.value.placeholders.iter();
                placeholders.find(|it| it.field == field.index).map(|it| &it.spec.text)
            }
            Self::Display { outline: Some(outline), .. } => {
                outline.specs.iter().find(|(name, _)| *name == field.name).map(|(_, spec)| spec)
            }
            Self::Display { outline: None, .. } | Self::ReasonPhrase => None,
        };
        spec.map_or("", String::as_str)
    }

    /// Where `message = display` stands, if the message can only be had by calling `Display`.
    pub fn calls_display(&self) -> Option<Span> {
        match self {
            Self::Display { outline: Some(Outline { is_constant: true, .. }), .. } => None,
            Self::Display { span, .. } => Some(*span),
            Self::ReasonPhrase | Self::Template(_) => None,
        }
    }

    /// The message for the docs, with `{name}` for each placeholder.
    pub fn outline(&self, fields: &[Field<'_>]) -> Option<String> {
        match self {
            Self::ReasonPhrase => None,
            Self::Template(template) => Some(template.value.outline(&Field::names(fields))),
            Self::Display { outline, .. } => Some(outline.as_ref()?.text.clone()),
        }
    }

    /// The offsets in the outline of each `{` that opens no placeholder.
    pub fn braces(&self, fields: &[Field<'_>]) -> Vec<usize> {
        match self {
            Self::Template(template) => template.value.braces(&Field::names(fields)),
            Self::Display { outline: Some(outline), .. } => outline.braces.clone(),
            Self::Display { outline: None, .. } | Self::ReasonPhrase => Vec::new(),
        }
    }
}
