//! Building the JSON of a generated document.

use crate::text::json::Json;

impl Json {
    pub(super) fn object<K: Into<String>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        Self::Object(members.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub(super) fn array<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }

    /// A number or a boolean.
    pub(super) fn literal(value: impl ToString) -> Self {
        Self::Literal(value.to_string())
    }

    /// Adds a member to an object.
    pub(super) fn with(mut self, key: &str, value: impl Into<Self>) -> Self {
        if let Self::Object(members) = &mut self {
            members.push((key.to_owned(), value.into()));
        }
        self
    }

    /// Adds a member to an object, unless it is empty text or an empty container.
    pub(super) fn with_any(self, key: &str, value: impl Into<Self>) -> Self {
        match value.into() {
            Self::String(text) if text.is_empty() => self,
            Self::Array(items) if items.is_empty() => self,
            Self::Object(members) if members.is_empty() => self,
            value => self.with(key, value),
        }
    }

    /// The members of an object; none for anything else.
    pub(super) fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    pub(super) fn member(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|(own, _)| own == key).map(|(_, value)| value)
    }

    pub(super) fn text_at(&self, key: &str) -> Option<&str> {
        if let Self::String(text) = self.member(key)? { Some(text) } else { None }
    }

    pub(super) fn take(&mut self, key: &str) -> Option<Self> {
        let Self::Object(members) = self else { return None };
        Some(members.remove(members.iter().position(|(own, _)| own == key)?).1)
    }

    /// Replaces a member of an object where it stands, or adds it.
    pub(super) fn set(&mut self, key: &str, value: impl Into<Self>) {
        let Self::Object(members) = self else { return };
        match members.iter_mut().find(|(own, _)| own == key) {
            Some((_, old)) => *old = value.into(),
            None => members.push((key.to_owned(), value.into())),
        }
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}
