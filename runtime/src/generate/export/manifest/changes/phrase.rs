//! The words of a change, for the maintainer and for the API's users.

use crate::text::markdown::tree::Line;

/// Like `format!`. Text that fills a `{}` is shown as code, and a number or a [`Phrase`] as it is.
macro_rules! phrase {
    ($template:literal $(, $part:expr)* $(,)?) => {
        Phrase::fill($template, [$(Phrase::from($part)),*])
    };
}
pub(super) use phrase;

#[derive(Clone, Default)]
pub(super) struct Phrase {
    /// Plain text, for a failing test. It may name variants and attributes.
    pub(super) for_maintainer: String,
    /// For release notes, so it names only what a client can see.
    pub(super) for_users: Line,
}

impl Phrase {
    pub(super) fn fill<const N: usize>(template: &str, parts: [Self; N]) -> Self {
        debug_assert_eq!(template.matches("{}").count(), N, "{template}");
        let (mut whole, mut parts) = (Self::default(), parts.into_iter());
        for words in template.split("{}") {
            let part = parts.next().unwrap_or_default();
            whole.for_maintainer.extend([words, &part.for_maintainer]);
            whole.for_users = whole.for_users.then(words).then(part.for_users);
        }
        whole
    }

    /// Gives users other words than the maintainer.
    pub(super) fn or_for_users(self, other: Self) -> Self {
        Self { for_users: other.for_users, ..self }
    }

    /// "a or b".
    pub(super) fn any_of(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(|all, part| phrase!("{} or {}", all, part)).unwrap_or_default()
    }
}

impl From<&str> for Phrase {
    fn from(code: &str) -> Self {
        Self { for_maintainer: format!("`{code}`"), for_users: Line::code(code) }
    }
}

impl From<&String> for Phrase {
    fn from(code: &String) -> Self {
        code.as_str().into()
    }
}

impl From<u16> for Phrase {
    fn from(number: u16) -> Self {
        Self::fill(&number.to_string(), [])
    }
}

impl From<&Self> for Phrase {
    fn from(phrase: &Self) -> Self {
        phrase.clone()
    }
}
