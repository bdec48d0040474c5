//! Choosing a request's envelope and language.

mod language;
mod media_type;
mod weighted;
mod when;

use std::sync::Arc;

use api_error_catalog::{Catalog, RequestId};
use http::HeaderName;
use http::header::{ACCEPT, ACCEPT_LANGUAGE};

pub(super) use self::language::Languages;
pub use self::language::Translate;
use self::when::Condition;
pub use self::when::When;
use super::incoming::{HeaderLine, Incoming};
use super::user_code;

/// Lines of one header beyond this number are ignored.
const MOST_LINES: usize = 16;

/// What `answer_as` and `translate` have set up.
#[derive(Clone, Default)]
pub(super) struct Negotiation {
    /// In the order in which they are tried.
    alternatives: Vec<(&'static Catalog, When)>,
    pub(super) languages: Option<Arc<Languages>>,
    /// The request headers that the choices depend on, each once. Errors name them in `Vary`.
    pub(super) headers: Vec<HeaderName>,
}

/// A request's values of [`Negotiation::headers`], each with its name's position there. They share
/// the request's bytes, and are parsed only if an error occurs.
#[derive(Default)]
pub(super) struct Preferences(Vec<(usize, HeaderLine)>);

impl Negotiation {
    pub(super) fn add_alternative(&mut self, catalog: &'static Catalog, when: When) {
        match &when.0 {
            Condition::Accepted => self.depend_on(&ACCEPT),
            Condition::Header(name, _) => self.depend_on(name),
            Condition::Path(_) => {}
        }
        self.alternatives.push((catalog, when));
    }

    pub(super) fn set_languages(&mut self, languages: Languages) {
        self.depend_on(&ACCEPT_LANGUAGE);
        self.languages = Some(Arc::new(languages));
    }

    fn depend_on(&mut self, name: &HeaderName) {
        if !self.headers.contains(name) {
            self.headers.push(name.clone());
        }
    }

    pub(super) const fn has_alternatives(&self) -> bool {
        !self.alternatives.is_empty()
    }

    pub(super) fn needs_path(&self) -> bool {
        self.alternatives.iter().any(|(_, when)| matches!(when.0, Condition::Path(_)))
    }

    pub(super) fn preferences_of(&self, request: &impl Incoming) -> Preferences {
        let mut lines = Vec::new();
        for (position, name) in self.headers.iter().enumerate() {
            lines.extend(request.header_lines(name).take(MOST_LINES).map(|line| (position, line)));
        }
        Preferences(lines)
    }

    fn lines<'a>(
        &self,
        Preferences(lines): &'a Preferences,
        name: &HeaderName,
    ) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let wanted = self.headers.iter().position(|own| own == name);
        let lines = lines.iter().filter(move |(position, _)| Some(*position) == wanted);
        lines.map(|(_, line)| line.as_bytes())
    }

    /// The catalog of the first `answer_as` that matches. `own` is the layer's.
    pub(super) fn choose_catalog(
        &self,
        own: &Catalog,
        preferences: &Preferences,
        path: &str,
    ) -> Option<&'static Catalog> {
        let passes = |test: &when::Predicate, text| {
            let id = RequestId::current();
            user_code::call("a predicate of answer_as", id.as_ref(), || test(text)) == Some(true)
        };
        let accept = weighted::elements(self.lines(preferences, &ACCEPT));
        let weight = |of: &Catalog| media_type::weight(&accept, of.envelope().content_type());
        let matching = self.alternatives.iter().find(|(other, when)| match &when.0 {
            Condition::Accepted => weight(other) > weight(own),
            Condition::Header(name, test) => (self.lines(preferences, name).next())
                .and_then(|line| str::from_utf8(line).ok())
                .is_some_and(|value| passes(test, value)),
            Condition::Path(test) => passes(test, path),
        });
        matching.map(|&(catalog, _)| catalog)
    }

    pub(super) fn accept_language<'a>(
        &self,
        preferences: &'a Preferences,
    ) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.lines(preferences, &ACCEPT_LANGUAGE)
    }
}
